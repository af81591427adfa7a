import robotsParser from 'robots-parser';
import { describe, expect, test } from 'vitest';
import { judge } from '#lib/inspect/judge.ts';
import { isMajor } from '#lib/policy/bots/registry.ts';
import { earlierChoices } from '#lib/tools/authoring/generating/robots/choices.ts';
import { readEntries, readExpectations } from '#lib/tools/gates/expectation-file.ts';
import { unmet } from '#lib/tools/gates/expectations.ts';
import { withRowsFor } from '#lib/tools/gates/failure.ts';
import { afterRuns, ask, preset } from '../../support/authoring.ts';
import { NOW, PAGE, gatherSite, inspectSite, meta, text } from '../../support/site.ts';
import { failuresSince } from '../../support/snapshots.ts';

const blocking = (...tokens) => [...tokens.map((token) => `User-agent: ${token}`), 'Disallow: /'];
const MAJOR_TRAINERS = blocking(
  ...'GPTBot ClaudeBot meta-externalagent Amazonbot CCBot Bytespider MistralAI-Training'.split(' '),
  ...'KimiBot HySpider AI2Bot ElevenlabsCrawler DeepSeekBot Timpibot'.split(' '),
);
const judged = async (site, options) => judge((await gatherSite(site)).artifacts, { now: NOW, ...options });
const robotsAfter = (before, ...intents) => afterRuns({ 'robots.txt': before }, ...intents).texts['robots.txt'];

describe('in a report', () => {
  test('a lesser-known bot counts whether or not it has a row', async () => {
    const site = await inspectSite({ robots: blocking('pangubot') });
    expect(site.bot('PanguBot')).toMatchObject({ operator: 'Huawei', purpose: 'training', known: true });
    expect([site.bots.length, site.aiUsageAllowed]).toEqual([71, false]);
    expect(site.summary.fetch.training).toEqual({ allowed: 29, blocked: 1, unknown: 0 });
  });

  test('allBots adds rows, and changes no answer', async () => {
    const usual = (await judged({ robots: MAJOR_TRAINERS })).report;
    const all = (await judged({ robots: MAJOR_TRAINERS }, { allBots: true })).report;
    expect([usual.bots.length, all.bots.length]).toEqual([70, 166]);
    expect(all.summary).toEqual(usual.summary);
  });

  test.each([
    [
      MAJOR_TRAINERS,
      'Blocks the major AI training bots; 17 lesser-known ones may fetch. Open to AI answers and search.',
    ],
    [
      [...blocking('*'), 'User-agent: PanguBot', 'Allow: /'],
      'Blocks all bots for AI answers and search engines, and the major AI training bots; 1 lesser-known one may fetch.',
    ],
    [
      [...MAJOR_TRAINERS, ...blocking('PerplexityBot')],
      'Blocks the major AI training bots (17 lesser-known ones may fetch), and some bots for AI answers: PerplexityBot. Open to search.',
    ],
    [blocking('*'), 'Blocks all AI training bots, bots for AI answers and search engines.'],
  ])('the sentence says "all" only of all, case %#', async (robots, sentence) =>
    expect((await inspectSite({ robots })).summary.policy).toBe(sentence),
  );

  test('a block on a general scraper is no objection to AI', async () =>
    expect((await inspectSite({ robots: blocking('Exabot', 'Scrapy') })).aiUsageAllowed).toBe(true));
});

describe('under an expectation', () => {
  const BLOCKED = [{ purpose: 'training', crawl: 'blocked' }];
  const SCOPE = { agents: [], isProbing: false };
  const failing = async (entry, robots = MAJOR_TRAINERS) => unmet(entry, (await inspectSite({ robots })).report);

  test.each([
    [{}, {}, 17],
    [{ version: 2 }, {}, 17],
    [{ version: 1 }, {}, 0],
    [{ version: 1 }, { allBots: true }, 17],
  ])('a purpose in a file with %j, run with %j, fails for %i bots', async (file, scope, amount) => {
    const whole = { ...file, expect: BLOCKED };
    expect(await failing(readExpectations(JSON.stringify(whole), { ...SCOPE, ...scope })[0])).toHaveLength(amount);
    expect(await failing(readEntries(whole, { ...SCOPE, ...scope })[0])).toHaveLength(amount);
  });

  test('a file of a later version says so', () =>
    expect(() => readExpectations(JSON.stringify({ version: 3, expect: BLOCKED }), SCOPE)).toThrow(/later release/));

  test('AdsBot passes over the * group', async () =>
    expect(await failing({ bot: 'AdsBot-Google', crawl: 'blocked' }, blocking('*'))).toMatchObject([
      { found: 'allowed' },
    ]));

  test('a bot that a failure names gets a row', async () => {
    const { report, everyBot } = await judged({ robots: MAJOR_TRAINERS });
    const { bots } = withRowsFor(report, everyBot, unmet({ bot: 'pangubot', crawl: 'blocked' }, report));
    expect(bots.slice(70)).toMatchObject([{ token: 'PanguBot', crawl: { verdict: 'allowed' } }]);
  });
});

describe('a lesser-known bot that a file singles out without naming it', () => {
  const SITE = {
    robots: ['User-agent: *', 'Content-Signal: search=yes', 'Disallow: /'],
    files: { '/llmtag.txt': text('spec_version: 3.0', 'User-agent: Spider', 'ai_training_data: disallow') },
  };

  test('has a row, so that the report alone gives its verdict', async () => {
    const site = await inspectSite(SITE);
    expect([site.use('TikTokSpider'), site.use('AdsBot-Google', 'search')]).toEqual(['denied', 'unstated']);
    expect(site.bot('PanguBot')).toBeUndefined();
  });

  const since = (saved, site) => failuresSince(JSON.stringify(saved), site);

  test('is a change against a baseline in which nothing did', async () => {
    const { report } = await judged(SITE);
    expect(await since(report, SITE)).toEqual([]);
    expect(await since(report, { ...SITE, head: meta('img2dataset', 'noai') })).toMatchObject([
      { subject: 'training', bots: ['img2dataset'], to: 'denied' },
    ]);
  });

  test('is no change against a baseline from 0.2, which counted 70 bots and has no such row', async () => {
    const { report } = await judged(SITE);
    const summary = { ...report.summary, fetch: { other: { allowed: 3, blocked: 67, unknown: 0 } } };
    const bots = report.bots.filter(({ token, known }) => isMajor(token) || !known);
    expect(await since({ ...report, summary, bots }, SITE)).toEqual([]);
  });
});

describe('in generate', () => {
  const mayFetch = (robotsTxt, ...tokens) =>
    tokens.filter((token) => robotsParser('https://site.test/robots.txt', robotsTxt).isAllowed(PAGE, token));

  test.each([
    ['no-training', undefined, ['TavilyBot', 'AddSearchBot', 'Anomura']],
    ['no-training', false, ['PanguBot', 'TavilyBot', 'AddSearchBot', 'Anomura']],
    ['search-only', undefined, ['AddSearchBot', 'Anomura']],
  ])('%s with allBots %s leaves %j, and so a site’s own search', (name, allBots, left) =>
    expect(
      mayFetch(
        robotsAfter('', preset(name, { allBots })),
        'GPTBot',
        'PanguBot',
        'TavilyBot',
        'AddSearchBot',
        'Anomura',
      ),
    ).toEqual(left),
  );

  test('a bot that the file lacks, as one from a later release would be, is no exception of the owner’s', () => {
    const older = robotsAfter('', preset('no-training')).replace('User-agent: PanguBot\n', '');
    expect(earlierChoices(older).exceptions).toEqual([]);
  });

  test('closing a path leaves an earlier run’s choice of bots as it was', () => {
    const after = robotsAfter('', preset('no-training', { allBots: false }), ask({}, { privatePaths: ['/hr/'] }));
    expect([earlierChoices(after).allBots, mayFetch(after, 'PanguBot')]).toEqual([false, ['PanguBot']]);
  });
});
