import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readSavedDraft } from '#lib/extension/saved-draft.ts';
import { EXTRAS, extrasAtOdds } from '#lib/tools/authoring/drafts/extras.ts';
import { draftsOf, NO_WORK, withEdit, withForm, withSetup } from '#lib/tools/authoring/drafts/work.ts';
import { afterRuns, preset, siteWith } from '../../../../support/authoring.ts';
import { NOW } from '../../../../support/site.ts';

const OWN = { 'robots.txt': 'User-agent: *\nDisallow: /office/\n' };
const live = siteWith(OWN);
const chosen = (setup) => withForm({ ...NO_WORK, ...setup }, preset('no-training'), live, NOW);
const idsOf = (work) => Object.keys(draftsOf(work, live, NOW).drafts).sort();

test('by default a preset changes robots.txt alone', () => expect(idsOf(chosen())).toEqual(['robots.txt']));

test('a ticked extra that the platform cannot take makes no draft', () =>
  expect(idsOf(chosen({ platform: 'shopify', extras: EXTRAS }))).toEqual(['meta', 'robots.txt']));

describe('after an edit by hand', () => {
  const text = 'User-agent: CCBot\nDisallow: /\n';
  const edited = withEdit(chosen({ extras: ['llmtag.txt'] }), 'robots.txt', text, live, NOW);

  test('the edit stands as it was typed', () => expect(draftsOf(edited, live, NOW).drafts['robots.txt']).toBe(text));

  test('what was ticked stays, also through the disk', () =>
    expect(idsOf(readSavedDraft({ ...edited, version: 3 }))).toEqual(['llmtag.txt', 'robots.txt']));

  test('one extra can be unticked, and another ticked', () =>
    expect(idsOf(withSetup(edited, { extras: ['tdmrep'] }, live, NOW))).toEqual(['robots.txt', 'tdmrep']));

  test('a discarded extra does not come back', () =>
    expect(idsOf(withEdit(edited, 'llmtag.txt', undefined, live, NOW))).toEqual(['robots.txt']));
});

describe('a live extra', () => {
  const atOdds = (texts, name) => {
    const site = siteWith(texts);
    const work = withForm(NO_WORK, preset(name), site, NOW);
    return extrasAtOdds(work, draftsOf(work, site, NOW).generated, site, NOW);
  };
  const { texts } = afterRuns(OWN, preset('no-training'));

  test('that still objects contradicts allowing', () =>
    expect(atOdds(texts, 'open')).toEqual(['robots-trust.json', 'llmtag.txt', 'tdmrep', 'meta', 'headers']));

  test('that agrees, or says nothing of the matter, contradicts nothing', () => {
    expect(atOdds(texts, 'no-training')).toEqual([]);
    expect(atOdds({ meta: '<meta name="robots" content="max-image-preview:large">\n' }, 'no-training')).toEqual([]);
  });
});

describe('a draft from before extras were ticked', () => {
  const released = (name) => JSON.parse(readFileSync(`test/released/${name}/draft.json`, 'utf8'));
  const FILES = ['robots-trust.json', 'llmtag.txt', 'tdmrep', 'meta', 'headers'];

  test.each([
    ['edits alone', released('version-1'), ['refusal']],
    ['a file left out', released('version-2'), ['robots-trust.json', 'tdmrep', 'meta', 'headers', 'refusal']],
    ['nothing unticked', released('version-3'), [...FILES, 'refusal']],
    ['the 403 unticked', { ...released('version-3'), skipsRefusal: true }, FILES],
    ['nothing stored', undefined, undefined],
  ])('with %s keeps what it meant', (_, stored, extras) => expect(readSavedDraft(stored).extras).toEqual(extras));
});
