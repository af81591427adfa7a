import { expect, test } from 'vitest';
import { resultOfPass } from '#lib/tools/watch/pass.ts';
import { NOW } from '../../../support/site.ts';
import { checkedPage, startRecording } from '../../../support/snapshots.ts';

async function passOver(robots, state, agents) {
  const recording = startRecording();
  recording.add(await checkedPage({ robots }));
  return resultOfPass(state, recording, NOW, agents);
}

test.each([
  ['PanguBot', 1],
  ['Owl', 1],
  ['img2dataset', 0],
  ['Lark', 0],
  ['AdsBot-Google', 0],
])('a change to the * group is told for %s only if that bot follows it', async (agent, amount) => {
  const named = ['User-agent: img2dataset', 'User-agent: Lark', 'Disallow: /a/'];
  const { state } = await passOver([...named, 'User-agent: *', 'Allow: /'], new Map());
  const { changed } = await passOver([...named, 'User-agent: *', 'Disallow: /hr/'], state, [agent]);
  expect(changed).toHaveLength(amount);
});
