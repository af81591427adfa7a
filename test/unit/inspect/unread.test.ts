import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { judge } from '#lib/inspect/judge.ts';
import { csvExporter } from '#lib/tools/export/csv.ts';
import { unmet } from '#lib/tools/gates/expectations.ts';
import { findingsFailures } from '#lib/tools/gates/failure.ts';
import { DEMO_AUTHORITY } from '../../../demo/authority.ts';
import { holds } from '../../support/property.ts';
import { DOWN, NOW, PAGE, gatherSite, inspectSite, json, meta, page, text } from '../../support/site.ts';
import { failuresSince } from '../../support/snapshots.ts';
import { ENDPOINT, KEYS, TAG, authorityRoutes } from '../../support/trust.ts';

const at = (path) => `https://site.test${path}`;
const LICENSED = ['License: https://site.test/l.xml'];
const licence = (terms) => ({
  body: `<rsl xmlns="https://rslstandard.org/rsl"><content url="/"><license><${terms} type="usage">all</${terms}></license></content></rsl>`,
});
const accountOf = ({ unread }) => Object.fromEntries(unread.map(({ source, affects }) => [source, affects.join(' ')]));

describe('the account of what was not read', () => {
  test.each([
    ['a site with no files', {}, {}],
    ['a host that refuses every missing file', { robots: [], routes: { '*': { status: 403 } } }, {}],
    ['a robots.txt that is a web page', { files: { '/robots.txt': page('', {}, '<h1>Home</h1>') } }, {}],
    ['a file with a syntax error', { files: { '/.well-known/tdmrep.json': text('[') } }, {}],
    ['a refused robots.txt', { files: { '/robots.txt': { status: 403 } } }, { 'robots.txt': 'crawl uses indexable' }],
    [
      'a robots.txt in UTF-16',
      { files: { '/robots.txt': { body: Buffer.from('\uFEFFUser-agent: *', 'utf16le') } } },
      { 'robots.txt': 'uses' },
    ],
    ['a page that is down', { routes: { [PAGE]: DOWN } }, { page: 'uses indexable trust' }],
    ['a page that nests too deep', { body: '<div>'.repeat(20_000) }, { meta: 'uses indexable trust' }],
    ['a licence that is refused', { robots: LICENSED, files: { '/l.xml': { status: 403 } } }, { rsl: 'uses' }],
    ['a licence that is named and gone', { robots: LICENSED }, { rsl: 'uses' }],
    [
      'one licence of two',
      {
        robots: [...LICENSED, 'License: https://site.test/m.xml'],
        files: { '/l.xml': licence('permits'), '/m.xml': DOWN },
      },
      { rsl: 'uses' },
    ],
    [
      'more licences than are read',
      {
        robots: Array.from({ length: 11 }, (_, index) => `License: https://terms.test/${index}`),
        routes: { '*': ({ url }) => (url.host === 'terms.test' ? licence('permits') : { status: 404 }) },
      },
      { rsl: 'uses' },
    ],
    [
      'a file behind a tag of its format',
      { head: meta('tdm-reservation', '0'), files: { '/.well-known/tdmrep.json': { status: 503 } } },
      { tdmrep: 'uses' },
    ],
    ['a file that states no use', { files: { '/llms.txt': { status: 503 } } }, { 'llms.txt': '' }],
    ['an authority', { head: TAG, authorities: [DEMO_AUTHORITY], routes: { [ENDPOINT]: DOWN } }, { trstd: 'trust' }],
  ])('%s', async (_, site, account) => expect(accountOf(await inspectSite(site))).toEqual(account));

  test('headers that a tab did not show, and files that are on their way', async () => {
    const { artifacts } = await gatherSite();
    const { 'llmtag.txt': _, ...files } = artifacts.files;
    const unseen = { ...artifacts.page, headers: { seen: false, why: 'the tab was open already' } };
    const { report } = judge({ ...artifacts, page: unseen, files }, { now: NOW });
    expect(accountOf(report)).toEqual({ 'x-robots-tag': 'uses indexable', headers: 'uses', 'llmtag.txt': 'uses' });
    expect(report.aiUsageAllowed).toBeNull();
  });
});

describe('with one source broken, nothing that rests on it is green', () => {
  /** Each source: what rests on it, and its reply when the site allows or refuses. */
  const SOURCES = {
    [PAGE]: ['uses indexable trust', (allows) => page(TAG + meta('robots', allows ? 'all' : 'noai, noindex'))],
    [at('/robots.txt')]: [
      'crawl uses indexable',
      (allows) =>
        text(...LICENSED, 'License: https://cdn.test/l.xml', 'User-agent: *', `Disallow: ${allows ? '' : '/'}`),
    ],
    [at('/l.xml')]: ['uses', (allows) => licence(allows ? 'permits' : 'prohibits')],
    'https://cdn.test/l.xml': ['uses', (allows) => licence(allows ? 'permits' : 'prohibits')],
    [at('/.well-known/tdmrep.json')]: [
      'uses',
      (allows) => json([{ location: '/', 'tdm-reservation': allows ? 0 : 1 }]),
    ],
    [at('/.well-known/robots-trust.json')]: [
      'uses',
      (allows) => json({ robot_trust_version: '1.0', robot_access: { ai_training: allows ? 'allowed' : 'denied' } }),
    ],
    [at('/llmtag.txt')]: [
      'uses',
      (allows) => text('spec_version: 3.0', `ai_training_data: ${allows ? '' : 'dis'}allow`),
    ],
    [at('/ai.txt')]: ['uses', (allows) => text('User-Agent: *', `${allows ? 'Allow' : 'Disallow'}: /`)],
    [at('/.well-known/ai.txt')]: ['uses', (allows) => text(`Training: ${allows ? 'allow' : 'deny'}`)],
    [ENDPOINT]: ['trust', () => authorityRoutes()[ENDPOINT]],
    [KEYS]: ['trust', () => authorityRoutes()[KEYS]],
  };
  const BREAKAGES = {
    503: () => ({ status: 503 }),
    wall: () => page(meta('robots', 'all'), { 'cf-mitigated': 'challenge' }),
    cut: (reply) => (request) => ({ ...(typeof reply === 'function' ? reply(request) : reply), isCut: true }),
  };
  /** For each aspect: its CSV columns, and every expectation of it that is good news. */
  const ASPECTS = {
    crawl: [['GPTBot'], [{ bot: 'GPTBot', crawl: 'allowed' }]],
    uses: [
      ['ai_usage_allowed', 'training', 'ai_answers', 'search'],
      [
        { aiUsageAllowed: true },
        ...['allowed', 'restricted', 'unstated'].map((training) => ({ bot: 'GPTBot', uses: { training } })),
      ],
    ],
    indexable: [['indexable'], [{ indexable: true }]],
    trust: [['trust'], [{ trust: 'verified' }, { trust: 'absent' }, { assessment: 'proceed' }]],
  };
  const NOT_GREEN = ['unknown', 'blocked', 'denied', 'false'];
  const reportOn = async (routes) => (await inspectSite({ routes, authorities: [DEMO_AUTHORITY] })).report;
  const cellsOf = (report) => {
    const exporter = csvExporter(['GPTBot']);
    return Papa.parse(exporter.start() + exporter.add(report, []), { header: true }).data[0];
  };
  const choices = fc.record(
    Object.fromEntries(Object.keys(SOURCES).map((url) => [url, fc.constantFrom(true, true, true, true, false)])),
  );

  test.each(Object.keys(SOURCES).flatMap((url) => Object.keys(BREAKAGES).map((kind) => [url, kind])))(
    '%s: %s',
    (broken, kind) =>
      holds(
        fc.asyncProperty(choices, async (allows) => {
          const routes = Object.fromEntries(
            Object.entries(SOURCES).map(([url, [, reply]]) => [url, reply(allows[url])]),
          );
          const whole = await reportOn(routes);
          const damaged = { ...routes, [broken]: BREAKAGES[kind](routes[broken]) };
          const report = await reportOn(damaged);
          const aspects = SOURCES[broken][0].split(' ');
          const cells = cellsOf(report);
          expect(whole.unread).toEqual([]);
          for (const [columns, entries] of aspects.map((aspect) => ASPECTS[aspect])) {
            expect(columns.filter((column) => !NOT_GREEN.includes(cells[column]))).toEqual([]);
            expect(entries.filter((entry) => unmet(entry, report).length === 0)).toEqual([]);
          }
          if (aspects.includes('uses')) {
            expect(report.summary.policy).toMatch(/^((?!\. ).)* could not be read/);
            expect(report.summary.policy).not.toMatch(/open to/i);
          }
          if (aspects.includes('trust')) expect(report.summary.badge).toBe('none');
          expect(
            await failuresSince(JSON.stringify(whole), { routes: damaged, authorities: [DEMO_AUTHORITY] }),
          ).not.toEqual([]);
          expect(findingsFailures('warning', report).length).toBeGreaterThan(0);
        }),
        8,
      ),
  );
});

test('--fail-on error does not pass while the authority, which might have revoked, is unread', async () => {
  const { report } = await inspectSite({ head: TAG, authorities: [DEMO_AUTHORITY], routes: { [ENDPOINT]: DOWN } });
  expect(findingsFailures('error', report)).toMatchObject([{ subject: 'trstd', found: 'unknown', isUnseen: true }]);
});

test('--fail-on error passes without a file that can hold no error', async () =>
  expect(findingsFailures('error', (await inspectSite({ files: { '/llmtag.txt': DOWN } })).report)).toEqual([]));

describe('a verdict that rests on something unread is unknown in the report itself', () => {
  const LICENCE_DOWN = { robots: LICENSED, files: { '/l.xml': DOWN } };
  const verdictsOf = (uses) => Object.values(uses).map(({ verdict }) => verdict);

  test('after a plain 403 at robots.txt', async () => {
    const { summary, bots } = await inspectSite({ files: { '/robots.txt': { status: 403 } } });
    const all = bots.flatMap(({ crawl, uses }) => [crawl.verdict, ...verdictsOf(uses)]);
    expect([...new Set([...all, summary.crawl.verdict, ...verdictsOf(summary.asks)])]).toEqual(['unknown']);
    expect(summary.fetch.search).toMatchObject({ allowed: 0, blocked: 0 });
  });

  test('a licence leaves the fetching known, and a denied use denied', async () => {
    const site = await inspectSite({ ...LICENCE_DOWN, head: meta('robots', 'noai') });
    expect([site.crawl('GPTBot'), ...site.uses('GPTBot')]).toEqual(['allowed', 'denied', 'unknown', 'unknown']);
  });

  test('a limit that was read keeps its evidence, and is still told', async () => {
    const site = await inspectSite({ ...LICENCE_DOWN, head: meta('robots', 'noimageai') });
    expect(site.bot('GPTBot').uses.training).toMatchObject({
      verdict: 'unknown',
      evidence: [{ verdict: 'restricted' }],
    });
    expect(site.summary.policy).toContain('Sets limits on AI training');
  });

  test('a baseline from 0.2, which called the uses of a missing page unstated, shows no change', async () => {
    const { report } = await inspectSite({ routes: { [PAGE]: { status: 404 } } });
    const saved = JSON.stringify(report).replaceAll('"verdict":"unknown"', '"verdict":"unstated"');
    expect(await failuresSince(saved, { routes: { [PAGE]: { status: 404 } } })).toEqual([]);
  });

  test('a stored report of 0.2, which called them allowed after a 403, meets no expectation', async () => {
    const { report } = await inspectSite({ files: { '/robots.txt': { status: 403 } } });
    const saved = JSON.parse(JSON.stringify(report).replaceAll('"verdict":"unknown"', '"verdict":"allowed"'));
    const failures = unmet({ bot: 'GPTBot', crawl: 'allowed', uses: { training: 'allowed' } }, saved);
    expect(failures.map(({ found }) => found)).toEqual(['unknown', 'unknown']);
  });
});
