import { existsSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { trstdTag } from '../../demo/authority.ts';
import { until } from '../../demo/chromium.ts';
import { json, redirect, xml } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { intoWorld, runCommand, scratchFile } from '../support/command.ts';
import { canonical, meta } from '../support/site.ts';
import { authority, identity, page, QUIET, ROBOTS, robots, told, watching } from '../support/watching.ts';
import { held, webPage } from '../support/world.ts';

test.for([
  [
    'a path',
    robots(...ROBOTS, 'User-agent: ClaudeBot', 'Disallow: /blog/'),
    ['ClaudeBot may now fetch /cart/\\.', 'ClaudeBot may no longer fetch /blog/\\.', '\\+ Disallow: /blog/'],
  ],
  ['a crawl delay', robots(...ROBOTS, 'Crawl-delay: 5'), ['crawl delay for .* is now 5 s\\. It was none']],
  [
    'a use in a file, on a path that we do not visit',
    { 'site.test/.well-known/tdmrep.json': json([{ location: '/docs/', 'tdm-reservation': 1 }]) },
    ['TDMRep: new', 'Training on /docs/ is now denied'],
  ],
  ['a use in a header', page('', { 'x-robots-tag': 'noai' }), ['Training is now denied']],
  [
    'a use in a licence',
    {
      ...page('<link rel="license" type="application/rsl+xml" href="/rsl.xml">'),
      'site.test/rsl.xml': xml(
        '<rsl xmlns="https://rslstandard.org/rsl"><content url="/"><license><prohibits type="usage">ai-train</prohibits></license></content></rsl>',
      ),
    },
    ['Training is now denied'],
  ],
  [
    'indexable',
    page(meta('robots', 'noindex')),
    ['^1 change', 'Now kept out of search: <meta name="robots"> says `noindex`'],
  ],
  [
    'the canonical',
    page(canonical('https://other.test/')),
    ['canonical address is now https://other.test/\\. It was missing'],
  ],
  ['follow', page(meta('robots', 'nofollow')), ['may no longer follow the links']],
  ['the trust status', authority({ status: 'revoked' }), ['trust status is now revoked\\. It was verified']],
  ['the entity', { 'site.test/': webPage(trstdTag('pots')), ...authority({ id: 'pots' }) }, ['entity is now `pots`']],
  [
    'the legal name',
    authority({ signals: [identity('Pots Ltd')] }),
    ['legal name is now `Pots Ltd`\\. It was `Lamps Ltd`'],
  ],
  ['the address', { 'site.test/': redirect('https://other.test/') }, ['Now redirects to other\\.test']],
])('a change in %s is told, once', async ([, changes, words], { world }) => {
  const { pass } = watching(world);
  expect(await pass()).toMatchObject(QUIET);
  expect(await pass(changes)).toMatchObject(told(...words));
  expect(await pass(changes)).toMatchObject(QUIET);
});

describe('what cannot be read', () => {
  const everything = (reply) => ({ 'site.test/': reply, 'site.test/robots.txt': reply, 'site.test/*': reply });

  test.for([
    ['a bot check', everything({ status: 403, headers: { 'cf-mitigated': 'challenge' } }), 3],
    ['a site that is all 404', everything({ status: 404 }), 3],
    ['robots.txt alone', { 'site.test/robots.txt': { status: 403 } }],
    ['the authority', Object.fromEntries(Object.keys(authority()).map((name) => [name, { status: 400 }]))],
  ])(
    '%s is told once, and the site is then compared with its last good state',
    async ([, outage, code = 0], { world }) => {
      const { pass } = watching(world);
      await pass();
      expect(await pass(outage)).toMatchObject(told('^1 change', 'could not be read'));
      expect(await pass(outage)).toMatchObject({ ...QUIET, code });
      expect(await pass()).toMatchObject(QUIET);
      await pass(outage);
      expect(await pass(robots(...ROBOTS.slice(3)))).toMatchObject(told('^1 change', 'GPTBot may now fetch the site'));
    },
  );

  test('a first pass that reads nothing exits 3, and a site’s first reading is no change', async ({ world }) => {
    const { pass, state } = watching(world);
    const down = everything({ status: 500 });
    expect([(await pass(down)).code, existsSync(state)]).toEqual([3, false]);
    expect(await pass(down, 'other.test')).toMatchObject(QUIET);
    expect(await pass({}, 'other.test')).toMatchObject({
      ...QUIET,
      stderr: expect.stringContaining('first time, so not compared: https://site.test.'),
    });
  });
});

test('passes that end at the same moment lose no site', async ({ world }) => {
  const hosts = ['a', 'b', 'c', 'd'].map((name) => `${name}.many.test`);
  const { route, release } = held(webPage());
  for (const host of hosts) world.routes[`${host}/`] = route;
  const state = scratchFile('shared-state.json');
  const passes = hosts.map((host) => runCommand(['watch', host, '--state', state, ...intoWorld(world)]));
  await until('every pass to begin', () => hosts.every((host) => world.requestsTo(host).length > 0));
  release();
  expect((await Promise.all(passes)).map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(Object.keys(JSON.parse(readFileSync(state, 'utf8')).sites)).toEqual(hosts.map((host) => `https://${host}`));
});
