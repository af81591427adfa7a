import { describe, expect, test } from 'vitest';
import { inspectSite, json, meta, text } from '../../../support/site.ts';

const licensed = (content, root = '<rsl xmlns="https://rslstandard.org/rsl">') => ({
  robots: ['License: https://site.test/terms.xml'],
  files: { '/terms.xml': { headers: { 'content-type': 'application/rsl+xml' }, body: `${root}${content}</rsl>` } },
});
const licence = (terms) => licensed(`<content url="/"><license>${terms}</license></content>`);
const aiTxt = (...lines) => ({ files: { '/ai.txt': text(...lines) } });
const tdmrep = (value) => ({
  files: { '/.well-known/tdmrep.json': typeof value === 'string' ? text(value) : json(value) },
});

describe('robots.txt', () => {
  test.each([
    ['Disallow: /Sitemap: https://site.test/s.xml'],
    ['Disallow: /a Disallow: /b'],
    ['Allow: /User-agent: GPTBot'],
    ['User-agent: GPTBot Disallow: /'],
    ['User-agent: Owl\\nDisallow: /drafts'],
    ['Sitemap: https://site.test/a.xmlSitemap:https://site.test/b.xml'],
    ['# rules\\r\\nUser-agent: GPTBot\\r\\nDisallow: /'],
  ])('%s is two directives on one line', async (line) =>
    expect((await inspectSite({ robots: ['User-agent: *', 'Allow: /', line] })).problems).toEqual([
      'robots-lines-run-together:3',
    ]),
  );

  test.each([
    'Disallow: /wiki/Sitemap:Old',
    'Disallow: /a # Disallow: /b',
    '# User-agent: * Disallow: /',
    'Disallow: /*?allow:',
  ])('%s is one', async (line) =>
    expect((await inspectSite({ robots: ['User-agent: *', line] })).problems).toEqual([]),
  );

  test.each([
    ['https://site.test/', 'http://localhost:3000', true],
    ['https://site.test/', 'http://192.168.1.4', true],
    ['https://site.test/', 'http://[::1]:4000', true],
    ['https://site.test/', 'https://cdn.test', false],
    ['http://localhost:3000/', 'http://localhost:3000', false],
  ])('on %s, a sitemap at %s is out of reach: %s', async (url, host, isWarned) =>
    expect((await inspectSite({ url, robots: [`Sitemap: ${host}/s.xml`] })).problems).toEqual(
      isWarned ? ['robots-sitemap-private:1'] : [],
    ),
  );
});

describe('tags and headers', () => {
  test.each([
    [meta('noai', 'noai, noimageai'), 'noai, noimageai'],
    [meta('noindex', 'noindex'), 'noindex'],
  ])('%s is named for its rule', async (head, rules) =>
    expect((await inspectSite({ head })).finding('statement-not-read').fix).toContain(meta('robots', rules)),
  );

  test('such a tag is no fault beside the right one', async () =>
    expect((await inspectSite({ head: meta('noai', 'noai') + meta('robots', 'noai') })).problems).toEqual([]));

  test('noml is mentioned, and is no fault', async () => {
    const site = await inspectSite({ headers: { 'x-robots-tag': 'noarchive, noml' } });
    expect([site.problems, site.finding('input-not-read').message]).toEqual([[], expect.stringContaining('`noml`')]);
  });

  test('noai beside a block of the training bots by name needs no word', async () =>
    expect(
      (await inspectSite({ head: meta('robots', 'noai'), robots: ['User-agent: GPTBot', 'Disallow: /'] })).ids,
    ).not.toContain('noai-never-seen'));
});

describe('ai.txt', () => {
  test.each(['Model-Fine-Tuning: Explicit-Consent-Required', 'Fine-Tuning: with prior consent'])(
    '%s is no grant',
    async (line) => {
      const site = await inspectSite(aiTxt('User-agent: *', 'Allow: /', line));
      expect([site.use('GPTBot'), site.problems]).toEqual(['unstated', ['statement-not-read:3']]);
    },
  );

  test('in a file of neither format, a refusal gets a warning at its line', async () =>
    expect((await inspectSite(aiTxt('# Ours', 'Contact: a@site.test', 'AI-Training: disallowed'))).problems).toContain(
      'statement-not-read:3',
    ));
});

describe('RSL', () => {
  const SEARCH = '<content url="/"><license><permits type="usage">search</permits></license></content>';

  test.each([
    ['<meta><publisher>Kettles</publisher></meta>', 'allowed'],
    ['<metadata><created>2026-01-01</created></metadata>', 'allowed'],
    ['<meta><search>prohibited</search></meta>', 'unstated'],
    ['<fee>5</fee>', 'unstated'],
  ])('beside %s, a grant of search is %s', async (element, verdict) =>
    expect((await inspectSite(licensed(element + SEARCH))).use('Googlebot', 'search')).toBe(verdict),
  );

  test.each([
    ['geo', '*', true],
    ['geo', 'US UK', true],
    ['geo', 'worldwide', true],
    ['geo', 'QX', true],
    ['geo', 'de GB EU', false],
    ['user', 'everyone', true],
    ['user', 'non-commercial education x:members', false],
  ])('the %s list %j gets a warning: %s', async (type, tokens, isWarned) => {
    const site = await inspectSite(
      licence(`<permits type="usage">all</permits><permits type="${type}">${tokens}</permits>`),
    );
    expect([site.ids.includes('invalid-value'), site.use('GPTBot')]).toEqual([isWarned, 'restricted']);
  });

  test.each([
    ['<permits type="ai-train">no</permits>', '<prohibits type="usage">ai-train</prohibits>'],
    ['<permits type="search">true</permits>', '<permits type="usage">search</permits>'],
    ['<prohibits type="ai-training"/>', '<prohibits type="usage">ai-train</prohibits>'],
  ])('%s is told to be %s', async (written, meant) =>
    expect((await inspectSite(licence(written))).finding('invalid-value').fix).toContain(meant),
  );
});

describe('the summary', () => {
  test.each([
    tdmrep({ tdm_reservation: 1 }),
    tdmrep([{ 'tdm-reservation': 1 }]),
    tdmrep([{ location: '/', 'tdm-reservation': true }]),
    tdmrep({ policy: { ai_training: { allowed: false } } }),
    tdmrep('[{"location": "/", "tdm-reservation": 1,}]'),
    aiTxt('AI-Training: disallowed'),
    aiTxt('Disallow: /'),
    aiTxt('User-agent: *', 'Allow: /', 'Disallow-Training: /'),
    aiTxt('Our pages may not be used to train AI models.'),
    licence('<permits type="ai-train">no</permits>'),
    licensed('<prohibits><use>ai-train</use></prohibits>', '<rsl>'),
    licensed('<ai-training allowed="false"/>', '<rsl version="1">'),
    licensed('<owner>A & B</owner><ai-training>prohibited</ai-training>'),
    { head: meta('noai', 'noai') },
    { robots: ['User-agent: *', 'Disallow-AI-Training: /'] },
  ])('leads with the refusal that %j seems to mean', async (site) => {
    const { summary } = await inspectSite(site);
    expect(summary.policy).toMatch(
      /^The site seems to mean to refuse AI training, but .* crawlers will not see \(.*\)\. Open to AI answers and search\.$/,
    );
  });

  test.each([
    tdmrep({ tdm_reservation: 0 }),
    tdmrep([{ path: '/archive/', 'tdm-reservation': 1 }]),
    aiTxt('AI-Training: allowed', 'Caching: no'),
    aiTxt('User-agent: *', 'Allow: /', 'Disallow-Training: /archive/'),
    licence('<permits type="ai-train">yes</permits>'),
    { head: meta('robots', 'no-folow') },
  ])('sees none in %j', async (site) =>
    expect((await inspectSite(site)).summary.policy).toMatch(/^Open to AI training/),
  );

  test('does not lead with one that the site also makes properly', async () =>
    expect(
      (await inspectSite({ ...tdmrep({ tdm_reservation: 1 }), head: meta('robots', 'noai') })).summary.policy,
    ).toMatch(/^Asks not/));
});
