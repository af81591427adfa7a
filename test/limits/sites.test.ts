import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { KIB, MIB } from '#lib/base/limits.ts';
import { sitemapEntries } from '#lib/tools/site/crawl/sitemap-entries.ts';
import { DENSE_SITES, OVER_BUDGET_SITES } from '../../bench/dense-sites.ts';
import { times } from '../../bench/inputs.ts';
import { answerFor, endpointOf, trstdTag } from '../../demo/authority.ts';
import { redirect, text, typed } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { reportsFrom } from '../support/command.ts';
import { bomb, endless, trickle } from '../support/endless-replies.ts';
import { asking, meta } from '../support/site.ts';
import { DEMO_KEY, webPage } from '../support/world.ts';

const TRUST_FILE = 'site.test/.well-known/robots-trust.json';
const BLOCK = 'User-agent: GPTBot\nDisallow: /\n';
const asJson = typed('application/json');
const nested = (depth) => `{"robot_trust_version":"1.0","a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
const rsl = (inner) => `<rsl xmlns="https://rslstandard.org/rsl">${inner}</rsl>`;
const redirects = (amount) =>
  Object.fromEntries(
    Array.from({ length: amount }, (_, hop) => [
      `site.test/${hop === 0 ? 'robots.txt' : hop}`,
      redirect(`/${hop + 1}`),
    ]),
  );

async function inspect(world, routes, ...args) {
  Object.assign(world.routes, routes);
  return asking((await reportsFrom(world, ['site.test', ...args]))[0]);
}

const signedAnswer = (size) => (request) =>
  asJson(
    Buffer.from(
      JSON.stringify(DEMO_KEY.sign(answerFor({ id: 'big', status: 'verified', signals: [] }, request))).padEnd(size),
    ),
  );

describe('just under a limit, everything counts', () => {
  test('sizes, nesting and redirects', async ({ world }) => {
    const site = await inspect(world, {
      ...redirects(5),
      'site.test/5': {
        body: `License: https://site.test/l.xml\n`.padEnd(500 * KIB - BLOCK.length - 1, '#') + `\n${BLOCK}`,
      },
      'site.test/': {
        headers: { 'content-type': 'text/html' },
        body: `${trstdTag('big')}<p>`.padEnd(5 * MIB - meta('robots', 'noindex').length) + meta('robots', 'noindex'),
      },
      [TRUST_FILE]: asJson(nested(64).padEnd(256 * KIB)),
      'site.test/l.xml': { body: rsl(`${'<x xmlns="urn:x">'.repeat(63)}${'</x>'.repeat(63)}`).padEnd(MIB) },
      'site.test/llms.txt': { body: '# Title'.padEnd(MIB) },
      [endpointOf('big')]: signedAnswer(256 * KIB),
    });
    expect([site.problems, site.crawl('GPTBot'), site.use('bingbot', 'search'), site.trust.state]).toEqual([
      [],
      'blocked',
      'denied',
      'signed',
    ]);
    expect(['robots-trust.json', 'rsl', 'llms.txt'].map(site.state)).toEqual(['found', 'found', 'found']);
  });

  test('tags, licences, unknown bots and findings', async ({ world }) => {
    const site = await inspect(world, {
      'site.test/': webPage(
        times(499, (index) => meta(`bot${index}`, 'noindex')) + meta('ccbot', 'noindex'.padStart(4000, ',')),
        {},
        `${'<div>'.repeat(510)}<p ${times(1000, (index) => `a${index} `.padEnd(40))}>${meta('robots', 'noai')}`,
      ),
      'site.test/robots.txt': text(
        times(10, (index) => `License: https://site.test/l.xml?${index}\n`),
        times(200, (index) => `User-agent: b${index}\n`),
        times(20, () => 'Disalow: /\n'),
      ),
      'site.test/l.xml': { body: rsl('') },
    });
    expect([site.uses('CCBot'), site.bots.filter(({ known }) => !known).length]).toEqual([
      ['denied', 'unstated', 'denied'],
      200,
    ]);
    expect([site.ids.filter((id) => /too-many|cut-short/.test(id)), site.problems.length]).toEqual([[], 20]);
    expect(world.requestsTo('site.test/l.xml')).toHaveLength(10);
  });

  test('a slow answer inside the time limit', async ({ world }) => {
    const slow = () => new Promise((resolve) => setTimeout(resolve, 1000, text(BLOCK)));
    expect((await inspect(world, { 'site.test/robots.txt': slow })).crawl('GPTBot')).toBe('blocked');
  });

  test('a sitemap of 50,000 URLs and 50 MiB, but not one more of either', async () => {
    const read = async (amount, size) => {
      const lines = times(amount, (index) => `https://site.test/${index}\n`);
      const bytes = Buffer.concat([
        Buffer.from(lines),
        Buffer.alloc(Math.max(size - lines.length, 0), `${' '.repeat(999)}\n`),
      ]);
      let found = 0;
      for await (const entry of sitemapEntries(new Blob([gzipSync(bytes)]).stream()))
        found += Number(entry.kind === 'page');
      return found;
    };
    expect(await read(50_000, 50 * MIB)).toBe(50_000);
    await expect(read(50_001, 0)).rejects.toThrow('50,000 URLs');
    await expect(read(1, 50 * MIB + 1)).rejects.toThrow('50 MiB');
  });
});

describe('past a limit, a finding names it and the rest stands', () => {
  test('by one byte, one level or one redirect', async ({ world }) => {
    const site = await inspect(world, {
      ...redirects(6),
      'site.test/6': text(BLOCK),
      'site.test/': webPage(trstdTag('big')),
      [TRUST_FILE]: asJson(nested(65)),
      'site.test/llmtag.txt': { body: 'spec_version: 3.0'.padEnd(256 * KIB + 1) },
      [endpointOf('big')]: signedAnswer(256 * KIB + 1),
    });
    expect([site.crawl('GPTBot'), site.trust.reason]).toEqual(['unknown', 'too-large']);
    expect(['robots.txt', 'robots-trust.json', 'llmtag.txt'].map((id) => site.sources[id].detail).join()).toMatch(
      /5 times.*64 levels.*256 KiB/,
    );
  });

  test('endless bodies', async ({ world }) => {
    const site = await inspect(world, {
      'site.test/': endless(`${trstdTag('lantern')}${meta('robots', 'noai')}`, `<p>${'text '.repeat(40)}`, 'text/html'),
      'site.test/robots.txt': endless(`License: https://site.test/l.xml\n${BLOCK}`),
      'site.test/*': endless('#'),
      [endpointOf('lantern')]: endless('{'),
    });
    expect([site.crawl('GPTBot'), site.use('CCBot'), site.trust.reason]).toEqual(['blocked', 'denied', 'too-large']);
    expect(site.findings.map(({ message }) => message).join()).toMatch(
      /(?=.*5 MiB)(?=.*500 KiB)(?=.*256 KiB)(?=.*1 MiB)/,
    );
  });

  test('an endless key set', async ({ world }) => {
    world.routes['keys.test/jwks.json'] = endless('{');
    expect((await reportsFrom(world, ['lantern-goods.test']))[0].trust).toMatchObject({
      reason: 'keys-unavailable',
      detail: expect.stringContaining('256 KiB'),
    });
  });

  test('a body that trickles, at the default of ten seconds', async ({ world }) => {
    const site = await inspect(world, {
      'site.test/': webPage(meta('robots', 'noai')),
      'site.test/robots.txt': trickle,
    });
    expect([site.crawl('GPTBot'), site.use('GPTBot'), site.finding('robots-unreachable').message]).toEqual([
      'unknown',
      'denied',
      expect.stringContaining('time limit (10 s)'),
    ]);
  });

  test('a small gzip that unpacks huge', async ({ world }) => {
    const site = await inspect(
      world,
      {
        'site.test/robots.txt': { headers: { 'content-encoding': 'gzip' }, body: bomb(BLOCK) },
        'site.test/sitemap.xml': { body: bomb('https://site.test/?a\n') },
      },
      '--sitemap',
    );
    expect([
      site.crawl('GPTBot'),
      site.finding('robots-too-large').severity,
      site.finding('sitemap-limit').message,
    ]).toEqual(['blocked', 'warning', expect.stringContaining('50 MiB')]);
  });

  test('deep JSON, deep XML and deep HTML', async ({ world }) => {
    const site = await inspect(world, {
      'site.test/': webPage(
        trstdTag('big') + `<script type="application/ld+json">${'['.repeat(100_000)}</script>`,
        {},
        '<div>'.repeat(500_000),
      ),
      'site.test/robots.txt': text('License: https://site.test/l.xml'),
      'site.test/l.xml': { body: rsl('<a>'.repeat(200_000)) },
      [TRUST_FILE]: asJson(nested(100_000)),
      [endpointOf('big')]: asJson(nested(100_000)),
    });
    expect([site.trust.detail, site.sources.rsl.detail, site.sources['robots-trust.json'].detail]).toEqual(
      Array(3).fill(expect.stringContaining('64 levels')),
    );
    expect(site.finding('page-cut-short').message).toContain('512 deep');
  });

  test('a page of nothing but tiny elements, and a tag of nothing but attributes', async ({ world }) => {
    const head = meta('robots', 'noai');
    expect(
      (await inspect(world, { 'site.test/': endless(head, '<a href=/></a><br><p>x'.repeat(100), 'text/html') })).use(
        'GPTBot',
      ),
    ).toBe('denied');
    expect(
      (
        await inspect(world, { 'site.test/': webPage(head, {}, `<p ${times(400_000, (index) => `a${index} `)}>`) })
      ).finding('page-cut-short').message,
    ).toContain('attributes');
  });

  test('a small page whose unclosed tags multiply', async ({ world }) => {
    const body = `<p>${times(400, (index) => `<b id=${index}>`)}${'<p><a href=/>x'.repeat(50_000)}`;
    const site = await inspect(world, { 'site.test/': webPage(meta('robots', 'noai'), {}, body) });
    expect([site.use('GPTBot'), site.finding('page-cut-short').message]).toEqual([
      'denied',
      expect.stringContaining('2,000,000 elements'),
    ]);
  });

  test.for([
    [
      'a flood of meta tags',
      times(30_000, (index) => `<meta name=a content=${index}>`),
      '20,000 meta, link and script tags',
    ],
    ['a flood of tags far down', '<span>'.repeat(500) + '</x>'.repeat(1_000_000), 'too many tags'],
  ])('%s', async ([, body, limit], { world }) => {
    const site = await inspect(world, { 'site.test/': webPage(meta('robots', 'noai'), {}, body) });
    expect([site.use('GPTBot'), site.finding('page-cut-short').message]).toEqual([
      'denied',
      expect.stringContaining(limit),
    ]);
  });

  test('XML entities', async ({ world }) => {
    const laughs = `<!DOCTYPE r [<!ENTITY e0 "ha">${times(30, (level) => `<!ENTITY e${level + 1} "&e${level};&e${level};">`)}]>`;
    const site = await inspect(
      world,
      {
        'site.test/robots.txt': text('License: https://site.test/l.xml'),
        'site.test/l.xml': { body: laughs + rsl('&e30;') },
        'site.test/sitemap.xml': { body: `${laughs}<urlset><url><loc>&e30;</loc></url></urlset>` },
      },
      '--sitemap',
    );
    expect([site.sources.rsl.detail, site.finding('sitemap-unreadable').message]).toEqual(
      Array(2).fill(expect.stringMatching(/entit/)),
    );
  });

  test('a redirect loop', async ({ world }) => {
    const site = await inspect(world, { 'site.test/robots.txt': redirect('/robots.txt') });
    expect([site.problems, world.requestsTo('site.test/robots.txt').length]).toEqual([['robots-unreachable'], 6]);
  });

  test('a sitemap index that lists itself, and one that never ends', async ({ world }) => {
    const index = (location) => ({ body: `<sitemapindex><sitemap><loc>${location}</loc></sitemap></sitemapindex>` });
    await inspect(world, { 'site.test/sitemap.xml': index('https://site.test/sitemap.xml') }, '--sitemap');
    expect(world.requestsTo('site.test/sitemap.xml')).toHaveLength(1);
    const site = await inspect(world, { 'site.test/sitemap.xml': ({ url }) => index(`${url}?`) }, '--sitemap');
    expect(site.finding('sitemap-limit').message).toContain('500 sitemaps');
  });

  test('a page with 10,000 meta tags', async ({ world }) => {
    const site = await inspect(world, {
      'site.test/': webPage(times(10_000, (index) => meta(`bot${index}`, 'noindex')) + meta('robots', 'noai')),
    });
    expect([site.use('GPTBot'), site.finding('page-too-many-tags').message]).toEqual([
      'denied',
      expect.stringContaining('9,500'),
    ]);
  });

  test('a robots.txt with 10,000 agents and 10,000 rules for them', async ({ world }) => {
    const body =
      times(10_000, (index) => `User-agent: b${index}\n`) + BLOCK + times(10_000, (index) => `Disallow: /p${index}\n`);
    const site = await inspect(world, { 'site.test/robots.txt': { body } });
    expect([
      site.crawl('GPTBot'),
      site.bots.filter(({ known }) => !known).length,
      site.finding('too-many-agents').message,
    ]).toEqual(['blocked', 200, expect.stringContaining('10000')]);
  });

  test('a robots.txt with 10,000 faults', async ({ world }) => {
    const site = await inspect(world, {
      'site.test/robots.txt': { body: BLOCK + times(10_000, (index) => `Disalow: /${index}\n`) },
    });
    expect([site.crawl('GPTBot'), site.problems.length, site.finding('too-many-findings').message]).toEqual([
      'blocked',
      20,
      expect.stringContaining('9,980'),
    ]);
  });
});

test.for(Object.keys(DENSE_SITES))(
  'a site with %s fits the capped heap, and keeps its verdicts',
  async (name, { world }) => {
    const site = await inspect(world, DENSE_SITES[name]('site.test'));
    expect([
      site.crawl('GPTBot'),
      site.crawl('CCBot'),
      site.ids.filter((id) => /too-large|cut-short/.test(id)),
    ]).toEqual(['blocked', 'allowed', []]);
  },
);

test.for(Object.keys(OVER_BUDGET_SITES))(
  'a site with %s is told of the budget, and keeps its verdicts',
  async (name, { world }) => {
    const site = await inspect(world, OVER_BUDGET_SITES[name]('site.test'));
    expect([site.crawl('GPTBot'), site.crawl('CCBot')]).toEqual(['blocked', 'allowed']);
    expect(site.findings.map(({ message }) => message).join()).toMatch(
      /2.5 MiB or 60,000 lines, elements and terms|Only the start of the page/,
    );
  },
);
