import { describe, expect, test } from 'vitest';
import { readExpectations } from '#lib/tools/gates/expectation-file.ts';
import { appliesTo, unmet } from '#lib/tools/gates/expectations.ts';
import { describeFailure } from '#lib/tools/gates/failure.ts';
import { canonical, DOWN, NOW, PAGE, inspectSite, meta } from '../../../support/site.ts';
import { failuresSince } from '../../../support/snapshots.ts';

const SITE = { head: meta('robots', 'noai'), robots: ['User-agent: GPTBot', 'Disallow: /'] };
const read = (entry, scope) =>
  readExpectations(JSON.stringify({ expect: [entry] }), { agents: [], isProbing: false, ...scope })[0];
const failures = async (entry, site = SITE) =>
  unmet(read(entry), (await inspectSite(site)).report).map(describeFailure);

describe('expectations', () => {
  test.each([
    { bot: 'gptbot', crawl: 'blocked', uses: { training: 'denied', search: 'unstated' } },
    { purpose: 'search', crawl: 'allowed' },
    { bot: 'anthropic-ai', crawl: 'allowed' },
    { trust: 'absent', sources: { meta: 'found', rsl: 'absent' }, aiUsageAllowed: false, comment: 'staging' },
  ])('%j holds', async (entry) => expect(await failures(entry)).toEqual([]));

  test('a source that the page’s tags could state is unknown, and not absent, while the page is unread', async () => {
    const { report } = await inspectSite({});
    const unread = [{ source: 'page', why: 'the server answered HTTP 500', affects: ['uses'] }];
    expect(unmet(read({ sources: { tdmrep: 'absent' } }), { ...report, unread }).map(describeFailure)).toEqual([
      expect.stringMatching(/^tdmrep: expected absent, found unknown .*HTTP 500/),
    ]);
  });

  test('a failure gives expected, found and the deciding line', async () => {
    expect(await failures({ purpose: 'training', crawl: 'allowed' })).toEqual([
      'GPTBot crawl: expected allowed, found blocked (robots.txt, line 2: Disallow: /)',
    ]);
    expect(await failures({ trust: 'verified' })).toEqual(['trust: expected verified, found absent']);
  });

  test.each([{ crawl: 'allowed' }, { crawl: 'blocked' }, { uses: { training: 'unstated' } }])(
    'unknown does not meet %j',
    async (wanted) => {
      expect(await failures({ bot: 'GPTBot', ...wanted }, { files: { '/robots.txt': DOWN } })).toEqual([
        expect.stringContaining('found unknown'),
      ]);
    },
  );

  test.each([
    [{ bot: 'GPTBot', crwal: 'blocked' }, /unknown key `crwal`. Did you mean `crawl`/],
    [{ bot: 'GPTBot', training: 'denied' }, /belongs inside `uses`/],
    [{ bot: 'GPTBot', uses: { trainig: 'denied' } }, /`trainig`/],
    [{ sources: { robots: 'found' } }, /`robots`/],
    [{ bot: 'GPTBot', crawl: 'unknown' }, /one of: allowed, blocked/],
    [{ bot: 'GTPBot', crawl: 'blocked' }, /Did you mean `GPTBot`/],
    [{ bot: 'GPTBot' }, /expects nothing/],
    [{ crawl: 'blocked' }, /which bots/],
    [{ sources: {} }, /expects nothing/],
    [{ bot: 'GPTBot', probe: 403 }, /--probe/],
    [{ url: [], indexable: true }, /`url` must be a pattern, or a list of at least one/],
    [{ canonical: 'slef' }, /"self", "none" or a pattern/],
    [{ bot: ['GPTBot', 'CCBto'], crawl: 'blocked' }, /`CCBto` is not a bot/],
    [{ bot: 'GPTBot', exceptBots: ['CCBot'], crawl: 'blocked' }, /needs a `purpose`/],
  ])('%j is a mistake', (entry, cause) => expect(() => read(entry)).toThrow(cause));

  test.each([
    ['self', [PAGE], true],
    ['self', [], false],
    ['self', [PAGE, '/'], false],
    ['none', [], true],
    ['none', [PAGE], false],
    ['/shop/*', ['/shop/'], true],
    ['/shop/*', ['https://staging.site.test/shop/'], false],
    ['other.test/*', ['https://other.test/lamp'], true],
    ['other.test/*', [], false],
  ])('a canonical of %s is met by %j: %s', async (expected, addresses, isMet) =>
    expect(await failures({ canonical: expected }, { head: addresses.map(canonical).join('') })).toHaveLength(
      isMet ? 0 : 1,
    ),
  );

  test.each([{ canonical: 'none' }, { follow: true }, { status: 200 }])('a bot check does not meet %j', async (entry) =>
    expect(await failures(entry, { headers: { 'cf-mitigated': 'challenge' } })).toHaveLength(1),
  );

  test('an entry must match a bot of this run', () => {
    expect(read({ bot: 'Owl', crawl: 'allowed' }, { agents: ['owl'] }).bot).toBe('Owl');
    expect(() => read({ bot: 'Google-Extended', probe: 403 }, { isProbing: true })).toThrow(
      /no bot that --probe tests/,
    );
  });

  test.each([
    ['/shop/*', true],
    ['/shop', false],
    ['/', false],
    ['site.test/*', true],
    ['site.test', false],
    ['*.test/shop/lamp', true],
    ['*/shop/*', true],
    ['*', true],
    ['https://SITE.test/*', true],
    ['http://site.test/*', false],
    ['/*?page=*', true],
  ])('the pattern %s matches: %s', async (url, isMatch) =>
    expect(appliesTo({ url }, (await inspectSite({ url: `${PAGE}?page=2` })).report)).toBe(isMatch),
  );

  test.each([
    ['*Internal*', '/Internal-Memo', true],
    ['*Internal*', '/public-internal', false],
    ['*Drafts/*', '/Drafts/one', true],
    ['*Drafts/*', '/drafts/one', false],
    ['*Über*', '/%C3%9Cber', true],
    ['Site.Test*Memo', '/Internal-Memo', true],
    ['Site.Test*memo', '/Internal-Memo', false],
    ['*.TEST/Memo', '/Memo', true],
  ])('capitals count in a path and not in a host: %s on %s', (url, path, isMatch) =>
    expect(appliesTo({ url }, { url: `https://site.test${path}` })).toBe(isMatch),
  );
});

describe('a baseline', () => {
  const since = async (earlier, site) =>
    (await failuresSince(earlier, site)).map(({ sentence, details = [] }) => [sentence, ...details].join(' '));
  const saved = async (site) => JSON.stringify((await inspectSite(site)).report);

  test('ignores times and line numbers, as an array, as lines or as one report', async () => {
    const one = await saved(SITE);
    for (const file of [`[${one}]`, `${one}\r\n${one}\r\n`, one]) {
      expect(await since(file, { ...SITE, now: NOW + 1e9, robots: ['# moved', ...SITE.robots] })).toEqual([]);
    }
  });

  test('catches a changed verdict, also of a bot that is no longer named', async () => {
    const earlier = await saved({ robots: ['User-agent: Owl', 'Disallow: /'] });
    expect(await since(earlier, { robots: ['User-agent: CCBot', 'Disallow: /'] })).toEqual([
      'CCBot may no longer fetch the page. robots.txt, line 2: Disallow: /',
      'Owl may now fetch the page.',
    ]);
  });

  test('opens with only the fields of the public contract, and catches a change of trust', async () => {
    const minimal = JSON.stringify([
      { schemaVersion: 1, url: PAGE, trust: { state: 'signed', status: 'verified' }, bots: [] },
    ]);
    expect(await since(minimal, {})).toEqual(['The trust status is now absent. It was verified.']);
  });

  test.each([
    ['[]', /no report/],
    ['[{"url": 1}]', /Item 1/],
    ['url,trust\na,b', /Line 1/],
  ])('%j is refused', (file, cause) => expect(failuresSince(file, {})).rejects.toThrow(cause));
});

describe('a gate passes only on what it saw', () => {
  const CHALLENGE = { status: 200, headers: { 'cf-mitigated': 'challenge' }, body: '<html>' };
  const UNSTATED = { bot: 'GPTBot', uses: { training: 'unstated' } };

  test.each([
    [{ bot: 'GPTBot', crawl: 'allowed' }, { files: { '/robots.txt': { status: 403 } } }],
    [UNSTATED, { files: { '/robots.txt': { status: 403 } } }],
    [UNSTATED, { files: { '/.well-known/tdmrep.json': { status: 503 } } }],
    [UNSTATED, { files: { '/llmtag.txt': CHALLENGE } }],
    [UNSTATED, { robots: ['License: https://site.test/l.xml'], files: { '/l.xml': { status: 403 } } }],
    [UNSTATED, { body: '<div>'.repeat(20_000) }],
    [{ aiUsageAllowed: true }, { files: { '/.well-known/robots-trust.json': DOWN } }],
    [{ indexable: true }, { files: { '/robots.txt': { status: 403 } } }],
    [{ indexable: false }, { files: { '/shop/lamp': CHALLENGE } }],
  ])('%j is unknown (case %#)', async (entry, site) =>
    expect(await failures(entry, site)).toEqual([expect.stringContaining('found unknown')]),
  );

  test('a host that answers 403 for every missing optional file still passes', async () =>
    expect(await failures(UNSTATED, { robots: ['User-agent: *'], routes: { '*': { status: 403 } } })).toEqual([]));

  test.each([
    [{ head: meta('bingbot', 'noindex') }, false],
    [{ headers: { 'x-robots-tag': 'none' } }, false],
    [{ robots: ['User-agent: Googlebot', 'Disallow: /shop'] }, false],
    [{ head: meta('gptbot', 'noindex'), robots: ['User-agent: *', 'Content-Signal: search=no'] }, true],
  ])('%j is indexable: %s', async (site, indexable) => expect(await failures({ indexable }, site)).toEqual([]));

  test('a baseline that is as blind as this run proves nothing', async () => {
    const site = { files: { '/robots.txt': { status: 503 } } };
    expect(await failuresSince(JSON.stringify((await inspectSite(site)).report), site)).toMatchObject([
      { sentence: expect.stringMatching(/could not be read.*HTTP 503/) },
    ]);
  });
});
