import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '#lib/base/text/decode.ts';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { readSettings } from '#lib/extension/settings.ts';
import { SITE_FILES } from '#lib/policy/formats/index.ts';
import { parseRobotsTxt } from '#lib/policy/rfc9309/robots-txt.ts';
import { previewOf } from '#lib/tools/authoring/drafts/preview.ts';
import { checkToken } from '#lib/tools/authoring/generating/typed-choices.ts';
import { checkPrivatePath } from '#lib/tools/authoring/generating/typed-path.ts';
import { BLANK_URL, blankSite } from '#lib/tools/authoring/sources/blank-site.ts';
import { DRAFT_IDS } from '#lib/tools/authoring/sources/draft-sources.ts';
import { readUrlList } from '#lib/tools/batch/list.ts';
import { SitemapError, sitemapEntries } from '#lib/tools/site/crawl/sitemap-entries.ts';
import { readSnapshot } from '#lib/tools/site/snapshot-file.ts';
import { readExpectations } from '#lib/tools/gates/expectation-file.ts';
import { GateError } from '#lib/tools/gates/failure.ts';
import { RDAP_BOOTSTRAP } from '#lib/trust/shop/domain-age.ts';
import { validateAuthority } from '#lib/trust/trstd/authority.ts';
import { DEMO_AUTHORITY } from '../../demo/authority.ts';
import { parseConnectTo } from '../../node/http/connect-to.ts';
import { UsageError } from '../../node/usage-error.ts';
import { afterRuns, preset } from '../support/authoring.ts';
import { holds } from '../support/property.ts';
import { NOW, inspectSite, json } from '../support/site.ts';
import { failuresSince } from '../support/snapshots.ts';
import { ENDPOINT, KEYS, TAG, authorityRoutes, signing, tampering } from '../support/trust.ts';

/** Random bytes never get past a parser's first line, so most inputs are made of the formats' own words. */
const WORDS =
  `User-agent: |Disallow: |Allow: |Crawl-delay: |Content-Signal: |Content-Usage: |License: |Sitemap: |Path: |Agent: |Training: |Training-Deny: |Contact: |Expires: |ai_use: |spec_version: 3.0
|GPTBot|constructor|__proto__|*|$|/|/shop|%|%E9|=|,|;|:|#|"|\\|<|>|&|{|}|[|]| |\t|\r|\n|\n|\n|ai-train=no|train-ai=n|noai|index|all|search=y|max-snippet:|unavailable_after:|2026-13-45|https://site.test/l.xml|; rel=license|é|\uFEFF|\u202E|\uD800|\0|url|a.test
|<rsl xmlns="https://rslstandard.org/rsl">|<content url="/">|<license>|<permits type="usage">|</permits>|</license>|</content>|</rsl>|<urlset>|<url>|<loc>|</loc>|<meta name="robots" content="|<a href="|<base href="|<meta charset=|<svg>|<table>`.split(
    '|',
  );
const KEYS_OF_FORMATS = [
  'robot_trust_version',
  'ai_policy',
  'training',
  'trust_status',
  'expires',
  'site_identity',
  'domain',
  'location',
  'tdm-reservation',
  'gpc',
  'keys',
  'services',
  'events',
  '@type',
  '@graph',
  '@id',
  'address',
  'aggregateRating',
  'ratingValue',
  'expect',
  'bot',
  'uses',
  'authorities',
  'type',
  'data',
  'action',
  'toString',
];

const words = fc.array(fc.constantFrom(...WORDS), { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));
const { value: jsonValues } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, true, 0, 1, -1e308, '/', '1.0', 'Store', 'denied', '', '2026-02-30'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...KEYS_OF_FORMATS), tie('value'), { maxKeys: 8 }),
  ),
}));
const bytes = fc.oneof(
  fc.uint8Array({ maxLength: 200 }),
  ...[words, words, jsonValues.map((value) => JSON.stringify(value))].map((texts) =>
    texts.map((text) => Buffer.from(text)),
  ),
);

test.each([...Object.values(SITE_FILES).map(({ path }) => path), '/l.xml', '/shop/lamp'])(
  'any bytes at %s give a whole report, in which robots.txt still decides',
  (path) =>
    holds(
      fc.asyncProperty(bytes, async (body) => {
        const site = await inspectSite({
          robots: ['License: https://site.test/l.xml', 'User-agent: GPTBot', 'Disallow: /'],
          files: { [path]: { body, headers: path === '/shop/lamp' ? { 'content-type': 'text/html' } : {} } },
        });
        expect(site.crawl('GPTBot')).toMatch(path === '/robots.txt' ? /^(allowed|blocked)$/ : /^blocked$/);
      }),
      60,
    ),
);

test('any headers and any JSON-LD leave the page’s noindex standing', () =>
  holds(
    fc.asyncProperty(words, jsonValues, async (value, data) => {
      const headers = Object.fromEntries(
        ['x-robots-tag', 'link', 'content-usage', 'content-signal', 'tdm-reservation'].map((name) => [name, value]),
      );
      const head = `<meta name="robots" content="noindex"><script type="application/ld+json">${JSON.stringify({ '@type': 'Store', ...data, '@graph': data })}</script>`;
      expect((await inspectSite({ headers, head })).use('bingbot', 'search')).toBe('denied');
    }),
  ));

test.each([ENDPOINT, KEYS])('any bytes from %s are never taken for a signed answer', (url) =>
  holds(
    fc.asyncProperty(bytes, async (body) => {
      const { trust } = await inspectSite({
        head: TAG,
        authorities: [DEMO_AUTHORITY],
        routes: { ...authorityRoutes(), [url]: { body } },
      });
      expect(['rejected', 'unknown']).toContain(trust.state);
    }),
    60,
  ),
);

test('an answer in which any member was replaced after signing is never taken for signed', () => {
  const signatures = fc
    .uint8Array({ minLength: 64, maxLength: 64 })
    .map((raw) => Buffer.from(raw).toString('base64url'));
  const changes = fc.oneof(
    fc.tuple(fc.constantFrom('meta', 'signals', 'assessment', 'kid', 'signature'), jsonValues),
    fc.tuple(fc.constant('signature'), signatures),
  );
  return holds(
    fc.asyncProperty(changes, async ([member, value]) => {
      const routes = authorityRoutes(tampering((sent) => ({ ...sent, [member]: value })));
      expect((await inspectSite({ head: TAG, authorities: [DEMO_AUTHORITY], routes })).trust.state).toBe('rejected');
    }),
    60,
  );
});

/** A value that says whether it is valid. Most are, so that a record of several is often valid as a whole. */
const field = (good, bad) =>
  fc.oneof(
    { weight: 3, arbitrary: good.map((value) => ({ value, isGood: true })) },
    { weight: 1, arbitrary: bad.map((value) => ({ value, isGood: false })) },
  );
const recordOf = (fields) =>
  fc.record(fields).map((record) => ({
    value: Object.fromEntries(Object.entries(record).map(([name, { value }]) => [name, value])),
    isGood: Object.values(record).every(({ isGood }) => isGood),
  }));
const anyBut = (type) => jsonValues.filter((value) => typeof value !== type);

test('of any signed signals and assessment, exactly the valid ones are kept, and the answer stays signed', () => {
  const signals = recordOf({
    type: field(fc.constantFrom('own', 'constructor', '__proto__'), fc.oneof(fc.constant(''), anyBut('string'))),
    verifiedAt: field(fc.constantFrom('2026-01-01', '2026-11-30T08:00:00Z'), jsonValues),
    data: field(fc.dictionary(fc.constantFrom(...KEYS_OF_FORMATS), anyBut('object'), { maxKeys: 3 }), anyBut('object')),
  });
  const assessments = recordOf({
    action: field(fc.constantFrom('proceed', 'caution', 'decline'), jsonValues),
    reasoning: field(fc.string({ maxLength: 500 }), fc.oneof(fc.constant('a'.repeat(501)), anyBut('string'))),
  });
  const orAnything = (parts) =>
    fc.oneof(
      parts,
      parts,
      jsonValues.map((value) => ({ value, isGood: false })),
    );
  return holds(
    fc.asyncProperty(
      fc.array(orAnything(signals), { maxLength: 3 }),
      orAnything(assessments),
      async (sent, assessment) => {
        const { trust } = await inspectSite({
          head: TAG,
          authorities: [DEMO_AUTHORITY],
          routes: authorityRoutes(signing({ signals: sent.map(({ value }) => value), assessment: assessment.value })),
        });
        expect(trust.state).toBe('signed');
        expect(trust.signals).toEqual(sent.filter(({ isGood }) => isGood).map(({ value }) => value));
        expect(trust.assessment).toEqual(assessment.isGood ? assessment.value : undefined);
      },
    ),
  );
});

const lookUp = (list, record) =>
  inspectSite({ domainAge: true, routes: { [RDAP_BOOTSTRAP]: list, 'https://rdap.test/domain/site.test': record } });
const REGISTRIES = json({ services: [[['test'], ['https://rdap.test/']]] });

test('any bytes from IANA or a registry give no date and no warning', () =>
  holds(
    fc.asyncProperty(bytes, fc.boolean(), async (body, isList) => {
      const site = await lookUp(isList ? { body } : REGISTRIES, { body });
      expect(site.shop.domainAge.state).not.toBe('found');
      expect(site.problems).toEqual([]);
    }),
    60,
  ));

test('of any events in a registry’s record, only a registration on a real day in the past gives a date', () => {
  const eventDate = field(
    fc.constantFrom('2001-02-03T04:05:06Z', '2024-02-29T00:00:00+01:00'),
    fc.oneof(fc.constantFrom('2999-01-01T00:00:00Z', '2025-13-01T00:00:00Z', '03.02.2001'), jsonValues),
  );
  const eventAction = fc.oneof(fc.constantFrom('last changed', 'expiration', 'reregistration'), jsonValues);
  const others = fc.array(fc.record({ eventAction, eventDate: eventDate.map(({ value }) => value) }), { maxLength: 2 });
  return holds(
    fc.asyncProperty(others, fc.option(eventDate, { freq: 3 }), others, async (before, date, after) => {
      const registration = date ? [{ eventAction: 'registration', eventDate: date.value }] : [];
      const { shop } = await lookUp(REGISTRIES, json({ events: [...before, ...registration, ...after] }));
      expect(shop.domainAge).toMatchObject(
        date?.isGood ? { state: 'found', registered: date.value.slice(0, 10) } : { state: 'no-date' },
      );
    }),
    60,
  );
});

test('whatever follows a sitemap’s first entry, that entry stands and any fault is a named one', () =>
  holds(
    fc.asyncProperty(fc.constantFrom('<urlset><url><loc>URL</loc></url>', 'URL\n'), bytes, async (start, rest) => {
      const locations = [];
      try {
        const file = new Blob([start.replace('URL', 'https://site.test/a'), rest]);
        for await (const { location } of sitemapEntries(file.stream())) locations.push(location);
      } catch (error) {
        expect(error).toBeInstanceOf(SitemapError);
      }
      expect(locations[0]).toBe('https://site.test/a');
    }),
    300,
  ));

test('any file of the user’s gives a result or a named fault', () =>
  holds(
    fc.asyncProperty(bytes, async (body) => {
      const text = decodeText(body);
      const list = readUrlList(text);
      if (list.error === undefined) expect(list.urls.filter((url) => !/^https?:\/\/\S+$/.test(url))).toEqual([]);
      else expect(list.error).toMatch(/\w+ \w+/);
      const { changed, withheld, faults } = afterRuns(
        { 'robots.txt': text, 'robots-trust.json': text, 'llmtag.txt': text, tdmrep: text, meta: text },
        preset('closed'),
      );
      const isRefused = faults.length > 0 || withheld.some(({ id }) => id === 'robots.txt');
      expect(changed['robots.txt']).toEqual(isRefused ? undefined : expect.stringContaining('User-agent'));
      expect(() => readExpectations(text, { agents: [], isProbing: false })).toThrow(GateError);
      expect(() => readSnapshot(text)).toThrow(GateError);
      await expect(failuresSince(text, {})).rejects.toThrow(GateError);
    }),
    300,
  ));

test('any stored settings keep a valid context, and give the default for any other', () => {
  const contexts = ['purchase', 'inquiry', 'high-value'];
  return holds(
    fc.property(fc.oneof(fc.constantFrom(...contexts), jsonValues, words), jsonValues, (context, damaged) => {
      const settings = readSettings({ context, authorities: damaged, checking: damaged, shopLists: damaged });
      expect([settings.context, settings.checking]).toEqual([
        contexts.includes(context) ? context : 'purchase',
        'automatic',
      ]);
    }),
    300,
  );
});

test('an authority is accepted only when all its fields are, and a refusal names exactly the wrong ones', () => {
  const host = fc.domain().map((name) => `${name.replaceAll('xn--', '')}.test`);
  const spoilt = (...forms) => fc.tuple(host, fc.constantFrom(...forms)).map(([name, form]) => form.replace('H', name));
  const fields = fc.record({
    name: field(
      words.map((text) => `A${text}`),
      fc.constantFrom('', ' ', '\t\n'),
    ),
    domain: field(spoilt('H', ' https://H/', 'H:8443'), spoilt('*.H', 'H/path', 'me@H', 'H other.test', 'http://H')),
    jwksUrl: field(spoilt('https://H/keys', ' https://H '), spoilt('http://H/keys', 'H', 'https://me:secret@H/')),
  });
  return holds(
    fc.property(fields, ({ name, domain, jwksUrl }) => {
      const { authority, problems = {} } = validateAuthority({
        name: name.value,
        domain: domain.value,
        jwksUrl: jwksUrl.value,
      });
      const wrong = Object.entries({ name, domain, jwksUrl }).flatMap(([key, { isGood }]) => (isGood ? [] : key));
      expect(Object.keys(problems)).toEqual(wrong);
      expect(authority?.domain).toBe(wrong.length > 0 ? undefined : domain.value.replace(/^ https:\/\/|\/$/g, ''));
    }),
    300,
  );
});

test('any typed value gives a result or a named fault', () =>
  holds(
    fc.property(fc.oneof(words, fc.string({ unit: 'binary' })), (typed) => {
      expect(parseAddress(typed)?.protocol ?? 'https:').toMatch(/^https?:$/);
      const token = checkToken(typed);
      expect(token.value ?? token.problem).toMatch(token.value ? /^[\w-]+$/ : /\w+ \w+/);
      const path = checkPrivatePath(typed);
      expect(path.value ?? path.problem).toMatch(path.value ? /^[/*][^\s#]*$/ : /\w+ \w+/);
      const robots = parseRobotsTxt(`User-agent: *\nDisallow: /a`);
      expect(robots.check(typed, `https://site.test/a?${typed}`)).toEqual({ allowed: false, line: 2 });
    }),
    300,
  ));

test('a --connect-to rule is accepted only when all its parts are, and a refusal is a usage error', () => {
  const host = field(fc.constantFrom('', 'a.test', '127.0.0.1'), fc.constantFrom('::1', 'a.test:1'));
  const port = field(
    fc.oneof(fc.constant(''), fc.integer({ min: 1, max: 65_535 }).map(String)),
    fc.constantFrom('65536', '-1', '4 43', 'https'),
  );
  return holds(
    fc.property(recordOf({ host, port }), recordOf({ host, port }), (from, to) => {
      const parse = () => parseConnectTo([from, to].map(({ value }) => `${value.host}:${value.port}`).join(':'));
      if (from.isGood && to.isGood) expect(parse()).toMatchObject({ from: from.value, to: to.value });
      else expect(parse).toThrow(UsageError);
    }),
    300,
  );
});

test('any draft of any source gives a preview', () => {
  const preview = (drafts, paths) => previewOf(blankSite(BLANK_URL), drafts, paths, NOW);
  return holds(
    fc.property(fc.constantFrom(...DRAFT_IDS), bytes, words, (id, body, paths) => {
      expect(preview({ [id]: decodeText(body) }, paths).columns[0].bots.length).toBeGreaterThan(0);
    }),
  );
});

/** A pattern that is quadratic in the run's length would take hours. */
test('a long run of one character is no harder than any other text', async () => {
  const run = (character) => `a${character.repeat(2_000_000)}a`;
  expect((await inspectSite({ headers: { link: run(' ') } })).page.reached).toBe(true);
  expect(readUrlList(`a.test\n${run(';').replace(/^a/, '?')}`).urls).toEqual(['https://a.test/']);
  expect(afterRuns({ headers: run(',') }, preset('closed')).changed.headers).toContain('noai');
  expect(afterRuns({ headers: `X-Robots-Tag: ${run(' ')} noai` }, preset('open')).changed.headers).not.toContain(
    'noai',
  );
});
