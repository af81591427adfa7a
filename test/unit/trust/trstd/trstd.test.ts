import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENGLISH } from '#lib/report/english-voice.ts';
import { normaliseDomain } from '#lib/trust/trstd/authority.ts';
import { explainTrust } from '#lib/trust/trstd/explain.ts';
import { isStale, readTier } from '#lib/trust/trstd/signals.ts';
import { signedBytes } from '#lib/trust/trstd/signature.ts';
import { toneOf } from '#lib/trust/trstd/tone.ts';
import { createKey, DEMO_AUTHORITY } from '../../../../demo/authority.ts';
import { holds } from '../../../support/property.ts';
import { DOWN, inspectSite, json, NOW, PAGE } from '../../../support/site.ts';
import {
  answerTo,
  at,
  authorityRoutes,
  ENDPOINT,
  IDENTITY,
  KEY,
  KEYS,
  RATING,
  signing,
  TAG,
  tampering,
  trustWorld,
} from '../../../support/trust.ts';

const link = (href, rel = 'trstd-protocol') => `<link rel="${rel}" href="${href}">`;
const checking = (endpoint, options) => trustWorld(endpoint).check(options);
const HOUR = 3_600_000;

describe('the link', () => {
  test.each([
    ['another host', ENDPOINT.replace('authority.test', 'evil.test'), 'unlisted-authority'],
    ['a subdomain', ENDPOINT.replace('//', '//a.'), 'unlisted-authority'],
    ['a longer host', ENDPOINT.replace('.test', '.test.evil.test'), 'unlisted-authority'],
    ['http', ENDPOINT.replace('https', 'http'), 'bad-link'],
    ['a user name', ENDPOINT.replace('//', '//me@'), 'bad-link'],
    ['a port', ENDPOINT.replace('.test', '.test:444'), 'bad-link'],
    ['another path', 'https://authority.test/v1/logout', 'bad-link'],
    ['an escaped id', ENDPOINT.replace('lamps', 'a%2Fb'), 'bad-link'],
    ['an id of 129 characters', ENDPOINT.replace('lamps', 'a'.repeat(129)), 'bad-link'],
    ['no href', '', 'bad-link'],
  ])('with %s is refused, and nothing is sent', async (_, href, reason) => {
    const world = trustWorld();
    expect(await world.check({ head: link(href) })).toMatchObject({ state: 'refused', reason });
    expect(world.services.requests).toEqual([]);
  });

  test('counts only in the head', async () => {
    expect(await checking(undefined, { head: '', body: `<p>review</p>${TAG}` })).toMatchObject({
      state: 'absent',
      findings: ['trstd-tag-in-body'],
    });
  });

  test('is the first usable one, whatever the case of its rel', async () => {
    const head = link('https://evil.test/') + link(ENDPOINT, 'preconnect TRSTD-Protocol');
    expect(await checking(undefined, { head })).toMatchObject({ state: 'signed', findings: ['trstd-several-tags'] });
  });

  test('has no say in what is asked, and the query stays private', async () => {
    const world = trustWorld();
    await world.check({ url: `${PAGE}?session=1#top`, head: link(`${ENDPOINT}?url=https://other.test/&context=x`) });
    const [{ url, to }] = world.services.requests;
    expect([[...new URL(url).searchParams], to]).toEqual([
      [
        ['url', PAGE],
        ['context', 'purchase'],
      ],
      'authority',
    ]);
  });

  test.each([
    [' HTTPS://Authority.Test/ ', 'authority.test'],
    ['a.test:443', 'a.test'],
    ['a.test:8443', 'a.test:8443'],
    ['*.a.test', null],
    ['a.test/v1', null],
    ['', null],
  ])('the allowlist domain %j is read as %j', (typed, domain) => expect(normaliseDomain(typed)).toBe(domain));
});

describe('verification', () => {
  test('an honest answer is kept as it was sent', async () => {
    const custom = { type: 'constructor', verifiedAt: at(0), data: { a: [1] }, extra: true };
    expect(await checking(signing({ signals: [IDENTITY, custom], logIndex: 3 }))).toMatchObject({
      state: 'signed',
      status: 'verified',
      url: PAGE,
      signals: [IDENTITY, custom],
      findings: [],
    });
  });

  test('the signed bytes sort keys by UTF-16 code unit, and leave out only the signature', () => {
    const bytes = signedBytes({ '\uFB33': 1e21, '😀': 0.5, kid: 'é\n', signature: 'x', a: { signature: 1 } });
    expect(new TextDecoder().decode(bytes)).toBe('{"a":{"signature":1},"kid":"é\\n","😀":0.5,"\uFB33":1e+21}');
  });

  test.each([
    ['a changed member', tampering((body) => ({ ...body, signals: [IDENTITY] })), 'bad-signature', 'alarm'],
    [
      'an added __proto__',
      tampering((body) => JSON.stringify(body).replace('{', '{"__proto__":{"a":1},')),
      'bad-signature',
      'alarm',
    ],
    ['no signature', tampering(({ signature, ...body }) => body), 'bad-signature', 'alarm'],
    [
      'a padded signature',
      tampering((body) => ({ ...body, signature: `${body.signature}==` })),
      'bad-signature',
      'alarm',
    ],
    ['a stranger’s key under a published id', signing({}, createKey('first')), 'bad-signature', 'alarm'],
    ['a published key under another id', signing({ kid: 'other' }), 'unknown-key', 'alarm'],
    ['another entity', signing({ meta: { entityId: 'Lamps' } }), 'wrong-entity', 'alarm'],
    ['another context', signing({ meta: { context: 'inquiry' } }), 'wrong-context', 'alarm'],
    ['no context', signing({ meta: { context: undefined } }), 'wrong-context', 'alarm'],
    ['another host', signing({ meta: { url: 'https://other.test/shop/lamp' } }), 'wrong-url', 'alarm'],
    [
      'another host, also expired',
      signing({ meta: { url: 'https://other.test/shop/lamp', expires: at(-999) } }),
      'wrong-url',
      'alarm',
    ],
    ['a prefix of the path', signing({ meta: { url: 'https://site.test/shop' } }), 'wrong-url', 'caution'],
    ['another scheme', signing({ meta: { url: 'http://site.test/shop/lamp' } }), 'wrong-url', 'caution'],
    ['an expiry 61 s ago', signing({ meta: { expires: at(-61) } }), 'expired', 'caution'],
    ['an expiry that is no date', signing({ meta: { expires: '3000' } }), 'malformed', 'caution'],
    [
      'a repeated member',
      tampering((body) => JSON.stringify(body).replace('{', '{"signals":[],')),
      'malformed',
      'caution',
    ],
    ['a web page', { body: '<html>Sign in</html>' }, 'malformed', 'caution'],
  ])('rejects %s, and shows nothing of it', async (_, endpoint, reason, badge) => {
    const trust = await checking(endpoint);
    expect([trust.state, trust.reason, toneOf(trust)]).toEqual(['rejected', reason, badge]);
    expect(JSON.stringify(trust)).not.toMatch(/Löwen|Known for years|other\.test/);
  });

  test('allows a minute of clock skew, and another spelling of the same URL', async () => {
    expect(
      (await checking(signing({ meta: { expires: at(-59), url: 'https://SITE.test:443/shop/%6camp' } }))).state,
    ).toBe('signed');
  });

  test('a small-order key verifies nothing', async () => {
    const point = Buffer.alloc(32);
    point[0] = 1;
    const world = trustWorld(
      tampering((body) => ({ ...body, signature: Buffer.concat([point, Buffer.alloc(32)]).toString('base64url') })),
    );
    world.routes[KEYS] = json({ keys: [{ ...KEY.jwk, x: point.toString('base64url') }] });
    expect((await world.check()).reason).toBe('bad-signature');
  });

  test('a malformed or oversized signal is left out, and the rest stands', async () => {
    const signals = [
      { ...RATING, data: { ...RATING.data, aggregateRating: 6 } },
      IDENTITY,
      { ...IDENTITY, type: 'note', data: { a: 'é'.repeat(2100) } },
      null,
    ];
    expect(await checking(signing({ signals }))).toMatchObject({
      state: 'signed',
      signals: [IDENTITY],
      findings: Array(3).fill('trstd-signal-left-out'),
    });
  });

  test('a decline still raises the alarm when its reasoning is left out', async () => {
    const trust = await checking(signing({ assessment: { action: 'decline', reasoning: 'x'.repeat(501) } }));
    expect([trust.assessment, trust.findings, toneOf(trust)]).toEqual([
      undefined,
      ['trstd-assessment-left-out'],
      'alarm',
    ]);
  });

  test('any change of meaning is rejected', () => {
    const paths = [
      ['kid'],
      ['extra'],
      ['meta', 'status'],
      ['meta', 'expires'],
      ['meta', 'x'],
      ['signals'],
      ['signals', 0, 'data', 'legalName'],
      ['signals', 1, 'data', 'aggregateRating'],
      ['assessment', 'action'],
      ['signature'],
    ];
    return holds(
      fc.asyncProperty(fc.constantFrom(...paths), fc.jsonValue({ maxDepth: 2 }), async (path, value) => {
        const change = (signed) => {
          const body = structuredClone(signed);
          const parent = path.slice(0, -1).reduce((node, key) => node[key], body);
          parent[path.at(-1)] = JSON.stringify(parent[path.at(-1)]) === JSON.stringify(value) ? [value] : value;
          return body;
        };
        expect((await checking(tampering(change))).state).toBe('rejected');
      }),
    );
  });

  test('any other way to write the same answer is accepted', () =>
    holds(
      fc.asyncProperty(
        fc.infiniteStream(fc.nat(3)),
        fc.jsonValue({ maxDepth: 2, stringUnit: 'grapheme' }),
        async (stream, extra) => {
          const pick = (...options) => options[stream.next().value % options.length];
          const gap = () => pick('', ' ', '\r\n', '\t');
          const write = (value) => {
            if (typeof value === 'string')
              return pick(
                JSON.stringify(value),
                `"${value.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`,
              );
            if (typeof value === 'number') return pick(JSON.stringify(value), value.toExponential());
            if (Array.isArray(value)) return `[${gap()}${value.map(write).join(`,${gap()}`)}]`;
            if (value === null || typeof value !== 'object') return String(value);
            const entries = Object.entries(value);
            return `{${pick(entries, entries.toReversed()).map(([key, member]) => `${gap()}${write(key)}:${gap()}${write(member)}`)}}`;
          };
          expect((await checking((request) => ({ body: write(KEY.sign(answerTo(request, { extra }))) }))).state).toBe(
            'signed',
          );
        },
      ),
    ));
});

describe('a newer signed status', () => {
  const [HOME, CART] = ['/', '/cart'].map((path) => new URL(path, PAGE).href);
  const revoked = (meta) => signing({ meta: { status: 'revoked', ...meta } });

  async function seenVerifiedThenRevoked(first = {}, second = {}) {
    const world = trustWorld(signing({ meta: first }));
    await world.check({ url: HOME });
    await world.check({ url: HOME, context: 'inquiry' });
    world.routes[ENDPOINT] = revoked(second);
    await world.check({ url: CART });
    return world;
  }

  test.each(['purchase', 'inquiry'])('outranks another page’s cached answer for %s', async (context) => {
    const world = await seenVerifiedThenRevoked();
    expect(await world.check({ url: HOME, context })).toMatchObject({ status: 'revoked', url: HOME });
  });

  test('stands in when the authority cannot be reached, and says which page it was signed for', async () => {
    const world = await seenVerifiedThenRevoked();
    world.routes[ENDPOINT] = { status: 503 };
    expect(await world.check({ url: HOME })).toMatchObject({ status: 'revoked', url: CART });
    expect(await world.check({ url: 'https://copycat.test/' })).toMatchObject({ state: 'unknown' });
  });

  test('does not bring the older answer back when it expires first', async () => {
    const world = await seenVerifiedThenRevoked({}, { expires: at(60) });
    world.routes[ENDPOINT] = { status: 503 };
    await world.services.sleep(600_000);
    expect(await world.check({ url: HOME })).toMatchObject({ state: 'unknown' });
  });

  test('outranks an older answer that a cache on the way sends again', async () => {
    const world = await seenVerifiedThenRevoked({ timestamp: at(-600) }, { timestamp: at(-10) });
    world.routes[ENDPOINT] = signing({ meta: { timestamp: at(-600) } });
    expect(await world.check({ url: HOME })).toMatchObject({ status: 'revoked' });
  });

  test('keeps such an older answer from verifying, even once it has expired itself', async () => {
    const world = await seenVerifiedThenRevoked({ timestamp: at(-600) }, { timestamp: at(-10), expires: at(60) });
    world.routes[ENDPOINT] = signing({ meta: { timestamp: at(-600) } });
    await world.services.sleep(600_000);
    expect(await world.check({ url: HOME })).toMatchObject({ state: 'unknown' });
  });

  test('gives way to one that is newer still', async () => {
    const world = await seenVerifiedThenRevoked();
    world.routes[ENDPOINT] = signing();
    await world.check({ url: HOME });
    expect(await world.check({ url: CART })).toMatchObject({ status: 'verified' });
  });

  test('that is favourable never stands in for another page', async () => {
    const world = trustWorld();
    await world.check({ url: HOME });
    world.routes[ENDPOINT] = { status: 503 };
    expect(await world.check({ url: CART })).toMatchObject({ state: 'unknown' });
  });
});

describe('a newer answer with the same status', () => {
  const [HOME, CART] = ['/', '/cart'].map((path) => new URL(path, PAGE).href);
  const DECLINE = { assessment: { action: 'decline', reasoning: 'No goods.' } };
  const PROCEED = { assessment: { action: 'proceed', reasoning: 'Goods arrive again.' } };
  const RENAMED = { signals: [{ ...IDENTITY, data: { legalName: 'Other Lamps Ltd', country: 'HK' } }] };

  async function changed(first, second) {
    const world = trustWorld(signing(first));
    await world.check({ url: HOME });
    await world.check({ url: HOME, context: 'inquiry' });
    world.routes[ENDPOINT] = signing(second);
    await world.check({ url: CART });
    return world;
  }

  describe.each([
    ['advice against', {}, DECLINE],
    ['better advice', DECLINE, PROCEED],
    ['another legal name', {}, RENAMED],
    ['a signal less', {}, { signals: [IDENTITY] }],
  ])('and %s', (_, first, second) => {
    test('has a cached answer asked for again', async () => {
      const world = await changed(first, second);
      expect(await world.check({ url: HOME })).toMatchObject({ ...second, url: HOME });
    });

    test('takes its place when the authority cannot be reached', async () => {
      const world = await changed(first, second);
      world.routes[ENDPOINT] = { status: 503 };
      expect(await world.check({ url: HOME })).toMatchObject({ ...second, url: CART });
    });

    test('takes the place of an older one that a cache on the way sends again', async () => {
      const older = { ...first, meta: { timestamp: at(-600) } };
      const world = await changed(older, { ...second, meta: { timestamp: at(-10) } });
      world.routes[ENDPOINT] = signing(older);
      expect(await world.check({ url: HOME })).toMatchObject({ ...second, url: CART });
    });
  });

  test('outranks the legal name in another context', async () => {
    const world = await changed({}, RENAMED);
    expect(await world.check({ url: HOME, context: 'inquiry' })).toMatchObject(RENAMED);
  });

  test('leaves the advice for another context, which answers another question', async () => {
    const world = await changed({}, DECLINE);
    expect((await world.check({ url: HOME, context: 'inquiry' })).assessment.action).toBe('proceed');
  });

  test('costs no request when it says the same', async () => {
    const world = await changed({}, { meta: { expires: at(90_000) } });
    await world.check({ url: HOME });
    expect(world.asked()).toBe(3);
  });
});

describe('keys and the cache', () => {
  test('an answer is reused until it expires, and only for the same URL and context', async () => {
    const world = trustWorld(signing({ meta: { expires: at(600) } }));
    await world.check();
    await world.check({ url: `${PAGE}?colour=red` });
    expect(world.asked()).toBe(1);
    await world.check({ context: 'inquiry' });
    await world.check({ url: `${PAGE}/2` });
    await world.services.sleep(601_000);
    await world.check();
    expect([world.asked(), world.keyRequests()]).toEqual([4, 1]);
  });

  test('a new key is fetched when an answer names it', async () => {
    const world = trustWorld();
    await world.check();
    const next = createKey('second');
    Object.assign(world.routes, {
      [ENDPOINT]: signing({}, next),
      [KEYS]: json({ keys: [{ kty: 'RSA', kid: 'second' }, KEY.jwk, next.jwk] }),
    });
    expect(await world.check({ url: `${PAGE}/2` })).toMatchObject({ state: 'signed', keyId: 'second' });
  });

  test('an unpublished key earns one more request, not one for each page', async () => {
    const world = trustWorld(signing({}, createKey('stray')));
    for (const n of [1, 2, 3]) await world.check({ url: `${PAGE}/${n}` });
    expect(world.keyRequests()).toBe(2);
  });

  test('a cached answer stops counting within an hour of its key being withdrawn', async () => {
    const world = trustWorld();
    await world.check();
    Object.assign(world.routes, { [ENDPOINT]: DOWN, [KEYS]: json({ keys: [] }) });
    await world.services.sleep(HOUR + 1);
    expect(await world.check()).toMatchObject({ state: 'unknown', reason: 'unreachable' });
  });

  test('a reload asks again, and falls back on a valid cached answer only when that fails', async () => {
    const world = trustWorld();
    await world.check();
    world.routes[ENDPOINT] = { status: 500 };
    expect((await world.check({ fresh: true })).status).toBe('verified');
    world.routes[ENDPOINT] = signing({ meta: { status: 'revoked' } });
    expect((await world.check({ fresh: true })).status).toBe('revoked');
    expect((await world.check()).status).toBe('revoked');
  });

  test.each([{ status: 503 }, { body: 'no json' }, json({ keys: 1 })])(
    'an unreadable key set is "could not check", not a forgery',
    async (reply) => {
      const world = trustWorld();
      world.routes[KEYS] = reply;
      expect(await world.check()).toMatchObject({ state: 'unknown', reason: 'keys-unavailable' });
    },
  );
});

describe('errors', () => {
  test.each([
    [{ status: 400 }, 'unreachable', 1],
    [json({ errors: [{ type: 'https://a.test/problems/entity-mismatch' }] }, 400), 'entity-mismatch', 1],
    [json({ message: 'This is no entityMismatch' }, 400), 'unreachable', 1],
    [json({ error: { code: 'ENTITY_MISMATCH' } }, 400), 'entity-mismatch', 1],
    [json({ error: 'Bad Request' }, 400), 'unreachable', 1],
    [json({ error: 'invalidUrl' }, 400), 'unreachable', 1],
    [{ status: 401 }, 'unreachable', 1],
    [{ status: 410 }, 'unreachable', 1],
    [{ status: 404 }, 'entity-not-found', 2],
    [{ status: 502 }, 'unreachable', 2],
    [DOWN, 'unreachable', 2],
  ])('%j is unknown: %s, after %i request(s) a second apart', async (reply, reason, requests) => {
    const world = trustWorld(reply);
    const trust = await world.check();
    expect([trust.state, trust.reason, world.asked()]).toEqual(['unknown', reason, requests]);
    expect(toneOf(trust)).toBe(reason === 'entity-mismatch' ? 'caution' : 'none');
    expect(world.services.requests.at(-1).at - NOW >= 1000).toBe(requests === 2);
  });

  test.each(['120', new Date(NOW + 120_000).toUTCString()])(
    'after a 429 nothing is sent before Retry-After: %s',
    async (wait) => {
      const world = trustWorld({ status: 429, headers: { 'retry-after': wait } });
      await world.check();
      await world.services.sleep(119_000);
      expect([(await world.check({ url: `${PAGE}/2`, fresh: true })).reason, world.asked()]).toEqual([
        'rate-limited',
        1,
      ]);
      await world.services.sleep(2000);
      await world.check();
      expect(world.asked()).toBe(2);
    },
  );
});

describe('what is shown', () => {
  test.each([
    ['verified', undefined, 'verified'],
    ['verified', 'proceed', 'verified'],
    ['verified', 'caution', 'caution'],
    ['verified', 'decline', 'alarm'],
    ['lapsed', 'proceed', 'caution'],
    ['revoked', 'proceed', 'alarm'],
    ['pending', 'proceed', 'none'],
    ['VERIFIED', 'proceed', 'none'],
  ])('status %s with %s gets the badge %s, and is never called safe', async (status, action, badge) => {
    const trust = await checking(signing({ meta: { status }, assessment: action && { action, reasoning: '' } }));
    expect(toneOf(trust)).toBe(badge);
    expect(JSON.stringify(explainTrust(trust, ENGLISH))).not.toMatch(/safe/i);
  });

  test('a copied tag is a warning in the report', async () => {
    const site = await inspectSite({
      head: TAG,
      routes: authorityRoutes(json({ error: 'entityMismatch' }, 400)),
      authorities: [DEMO_AUTHORITY],
    });
    expect([site.problems, site.state('trstd')]).toEqual([['trstd-entity-mismatch'], 'unreachable']);
  });

  test.each([
    [{ verificationLevel: 'phone_verified' }, 1],
    [{ verificationTier: 'premium' }, 3],
    [{ verificationTier: 1 }, 0],
    [{ verificationTier: 'gold' }, undefined],
    [{}, undefined],
  ])('%j is step %s of the ladder', (data, step) => expect(readTier({ data })?.step).toBe(step));

  test('a signal is stale after 90 days', () => {
    expect([90, 91].map((days) => isStale({ verifiedAt: at(-days * 86_400) }, NOW))).toEqual([false, true]);
  });
});
