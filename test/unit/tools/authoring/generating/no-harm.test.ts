import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generate } from '#lib/tools/authoring/generating/generate.ts';
import { choice, files, intents } from '../../../../support/authoring-cases.ts';
import { afterRuns, ask, deployed, siteWith } from '../../../../support/authoring.ts';
import { holds } from '../../../../support/property.ts';
import { NOW } from '../../../../support/site.ts';

// The expected values come from this table and this small reader of RFC 9309, which share nothing with the generator.
const WATCHED = {
  GPTBot: { purpose: 'training' },
  ClaudeBot: { purpose: 'training', follows: ['anthropic-ai'] },
  'Google-Extended': { purpose: 'training' },
  PerplexityBot: { purpose: 'ai-search' },
  'ChatGPT-User': { purpose: 'user' },
  Googlebot: { purpose: 'search' },
  Applebot: { purpose: 'search', follows: ['Googlebot'] },
  ImagesiftBot: { follows: ['Googlebot'] },
  'anthropic-ai': {},
  Lark: {},
  NeverNamed: {},
};
const PATHS = [
  '/',
  '/news',
  '/open/a',
  '/old/a',
  '/old/a.pdf',
  '/hr/a',
  '/hr/a.pdf',
  '/hr/jobs/a',
  '/b.pdf',
  '/open/a.xls',
];

function rulesFor(text, token) {
  const groups = [];
  for (const line of text.split(/\r?\n/)) {
    const [, key, value] = /^([\w-]+): *([^#]*?) *(#|$)/.exec(line) ?? [];
    if (key === 'User-agent') {
      if (!groups.at(-1) || groups.at(-1).rules.length > 0) groups.push({ names: [], rules: [] });
      groups.at(-1).names.push(value.toLowerCase());
    } else if (key === 'Allow' || key === 'Disallow') groups.at(-1)?.rules.push({ allows: key === 'Allow', value });
  }
  const naming = (name) => groups.filter(({ names }) => names.includes(name.toLowerCase()));
  const own = [token, ...(WATCHED[token]?.follows ?? []), '*'].map(naming).find(({ length }) => length > 0);
  return (own ?? []).flatMap(({ rules }) => rules).filter(({ value }) => value);
}

const fits = (value, path) => new RegExp(`^${value.replaceAll('.', '\\.').replaceAll('*', '.*')}`).test(path);
const permits = (rules, path) =>
  rules
    .filter(({ value }) => fits(value, path))
    .sort((a, b) => b.value.length - a.value.length || b.allows - a.allows)[0]?.allows ?? true;
const narrower = (rules) => rules.filter(({ value }) => value !== '/' && value !== '/*');

const choiceOf = ({ exceptions, purposes }, token) =>
  exceptions.find((exception) => exception.token === token)?.choice ?? purposes[WATCHED[token].purpose];

/** As the publishers' guide has it: the site-wide block goes, and the bot keeps its own narrower rules and those of the `*` group. */
function permitsOnceLifted(own, token, path) {
  const [its, forAll] = [token, '*'].map((name) => narrower(rulesFor(own, name)));
  return permits([...its, ...forAll], path);
}

function harmDone(own, after, intent) {
  return Object.keys(WATCHED).flatMap((token) => {
    const [old, next] = [rulesFor(own, token), rulesFor(after, token)];
    const isLifted = choiceOf(intent, token) === 'allow' && !permits(old, '/news');
    return PATHS.flatMap((path) => {
      const [was, is] = [permits(old, path), permits(next, path)];
      const mustBlock = choiceOf(intent, token) === 'block' || intent.privatePaths.some((value) => fits(value, path));
      const wanted = !mustBlock && (isLifted ? permitsOnceLifted(own, token, path) : was);
      return is === wanted ? [] : `${token} on ${path}: ${was} became ${is}`;
    });
  });
}

test('nothing opens or closes unasked, and all that is asked for happens', () => {
  const outcomes = { offered: 0, refused: 0 };
  holds(
    fc.property(files, intents, fc.boolean(), (own, intent, onlyAppends) => {
      const { changed, faults } = generate(intent, siteWith({ 'robots.txt': own }), { now: NOW, onlyAppends });
      outcomes[faults.length > 0 ? 'refused' : 'offered']++;
      if (faults.length > 0) return void expect(changed).toEqual({});
      const after = changed['robots.txt'] ?? own;
      expect(harmDone(own, after, intent)).toEqual([]);
      for (const line of own.split('\n')) expect(after).toContain(line);
      if (onlyAppends && !after.includes('# Disabled')) expect(after.startsWith(own)).toBe(true);
    }),
    200,
  );
  // Refusing is safe, so a generator that always refused would pass the above.
  expect(outcomes.refused).toBeLessThan(outcomes.offered / 20);
});

test('a use that was not chosen keeps its verdict for every bot that could and still may fetch', () =>
  holds(
    fc.property(files, fc.constantFrom('training', 'search'), choice, (own, use, wanted) => {
      const before = { 'robots.txt': own, 'llmtag.txt': 'spec_version: 3.0\nai_use: search_indexing\n' };
      const [old, next] = [before, afterRuns(before, ask({ [use]: wanted })).texts].map((texts) => deployed(texts));
      const other = use === 'training' ? 'search' : 'training';
      const fetching = ['PerplexityBot', 'ChatGPT-User', 'ImagesiftBot'].filter(
        (token) => old.crawl(token) === 'allowed',
      );
      const usesIn = (site) => fetching.map((token) => [token, site.use(token, other), site.use(token, 'aiAnswers')]);
      expect(usesIn(next)).toEqual(usesIn(old));
    }),
    50,
  ));
