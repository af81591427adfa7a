import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generate } from '#lib/tools/authoring/generating/generate.ts';
import { files, intents } from '../../../../support/authoring-cases.ts';
import { ask, siteWith } from '../../../../support/authoring.ts';
import { holds } from '../../../../support/property.ts';
import { NOW } from '../../../../support/site.ts';

const TRUST = { robot_trust_version: '1.0', ai_policy: { training: 'allowed', agents: 'denied' } };
const sites = fc.record({
  'robots.txt': fc.oneof(
    files,
    files.map((text) => text.trimEnd()),
    files.map((text) => text.replaceAll('\n', '\r\n')),
    fc.constantFrom('', 'User-agent: *\nDisallow: /old/\n '),
  ),
  'robots-trust.json': fc.constantFrom(
    '',
    JSON.stringify(TRUST),
    JSON.stringify({ ...TRUST, ai_training: { training_allowed: false } }, null, '\t'),
    '{ "site_identity": { "name": "Kettles" }, "ai_policy": {} }\n',
  ),
  tdmrep: fc.constantFrom(
    '',
    '[]',
    '[\n  {\n    "location": "/",\n    "tdm-reservation": 1\n  }\n]\n',
    '[{"location":"/*","tdm-reservation":0}]',
    '[\r\n  { "location": "/paid/", "tdm-reservation": 1 }\r\n]',
    '[{"location":"/paid/","tdm-reservation":1}]',
  ),
  'llmtag.txt': fc.constantFrom(
    '',
    'spec_version: 3.0',
    'spec_version: 3.0\r\nai_training_data: allow\r\nai_use: search_indexing\r\n\r\n',
    'spec_version: 3.0\nai_training_data: disallow\n\nPath: /paid/\nai_use: none\n',
  ),
});

const sometimes = (value) => fc.option(value, { freq: 2, nil: undefined });
const runs = fc
  .tuple(intents, sometimes(fc.boolean()), sometimes(fc.boolean()), fc.integer({ min: 0, max: 7 }))
  .map(([intent, startsOver, allBots, die]) => ({ ...intent, startsOver, allBots, undo: die === 0 }));

/** As the publishers' guide has it: a later choice replaces an earlier one, and a preset replaces all four purposes. */
function finalChoices(sequence) {
  return sequence.reduce((before, run) => {
    const earlier = run.undo ? ask() : before;
    const kept = earlier.exceptions.filter(({ token }) => !run.exceptions.some((one) => one.token === token));
    return {
      purposes: { ...(run.startsOver ? {} : earlier.purposes), ...run.purposes },
      exceptions: [...run.exceptions, ...kept],
      privatePaths: [...run.privatePaths, ...earlier.privatePaths],
      allBots: run.allBots ?? earlier.allBots,
    };
  }, ask());
}

function filesAfter(own, sequence, onlyAppends) {
  return sequence.reduce((texts, run) => {
    const options = { now: NOW, onlyAppends, leftOut: ['meta', 'headers'] };
    const { changed, faults } = generate(run, siteWith(texts), options);
    fc.pre(faults.length === 0);
    return { ...texts, ...changed };
  }, own);
}

test('any sequence of choices gives the same files as its final choices at once, and an undo gives the owner’s back', () =>
  holds(
    fc.property(sites, fc.array(runs, { minLength: 2, maxLength: 4 }), fc.boolean(), (own, sequence, onlyAppends) => {
      const result = filesAfter(own, sequence, onlyAppends);
      expect(result).toEqual(filesAfter(own, [finalChoices(sequence)], onlyAppends));
      expect(filesAfter(result, [ask({}, { undo: true })], onlyAppends)).toEqual(own);
    }),
    100,
  ));
