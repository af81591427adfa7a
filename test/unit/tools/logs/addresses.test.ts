import { describe, expect, test } from 'vitest';
import { readProxies } from '#lib/tools/logs/addresses/client.ts';
import { analyse, BROWSER, IN, line, NOON, OUT } from '../../../support/logs.ts';

const DAY = 86_400_000;
const SECRET = '/x?secret';
const gptOf = ({ bots }) => bots.find(({ token }) => token === 'GPTBot');
const many = (length, lineAt) => Array.from({ length }, (_, index) => lineAt(index)).join('');

/** A day on which people and three operators' bots come from the addresses that `via` gives. */
const traffic = (via, time = NOON) =>
  many(30, (index) =>
    line('/', { agent: BROWSER + '.0'.repeat(index % 4), address: via(`203.0.113.${index + 1}`, index), time }),
  ) +
  many(4, (index) => line(SECRET, { address: via(IN, index), time })) +
  line('/', { address: via(IN, 5), status: 403, time }) +
  many(9, (index) => line('/', { agent: index % 2 ? 'CCBot/2.0' : 'bingbot/2.0', address: via(IN, index), time }));
const REAL_BOT = line('/', { agent: 'Googlebot/2.1' });
const direct = (address) => address;

describe('behind a proxy', () => {
  test.each([
    ['with a private address', () => '10.0.0.2'],
    ['with one public address', () => '198.51.100.1'],
    ['with many addresses', (_, index) => `198.51.100.${index + 1}`],
  ])('%s, nobody is an impostor, and what needs no address stands', async (_, via) => {
    const { bots, caveats, summary } = await analyse(traffic(via));
    expect(bots[0]).toMatchObject({
      token: 'GPTBot',
      addresses: { listed: 0, unlisted: 0, unchecked: 5 },
      disallowed: { unchecked: 4 },
      refused: 1,
      disallowedPaths: [{ path: SECRET, requests: 4 }],
    });
    expect(caveats[0]).toMatch(/proxy or CDN.*name the proxy as a trusted one\.$/);
    expect(summary.join()).not.toMatch(/used the name|kept to/);
  });

  test('for only some days, the other days keep their answers', async () => {
    const report = await analyse(
      traffic(direct) + line('/', { address: OUT }) + traffic((_, index) => `198.18.0.${index + 1}`, NOON + DAY),
    );
    expect([gptOf(report).addresses, report.caveats[0]]).toEqual([
      { listed: 5, unlisted: 1, unchecked: 5 },
      expect.stringContaining('14 requests of bots on 2026-11-04'),
    ]);
  });
});

test.each([
  ['its one bot is an impostor', many(5, () => line('/', { address: OUT }))],
  [
    'one scanner borrows several names',
    ['GPTBot/1', 'CCBot/2', 'bingbot/2', 'GPTBot/1', 'GPTBot/1', 'GPTBot/1', 'GPTBot/1']
      .map((agent) => line('/', { address: OUT, agent }))
      .join(''),
  ],
])('a direct log is not called proxied because %s', async (_, bots) => {
  const report = await analyse(
    many(30, (index) => line('/', { agent: BROWSER, address: `203.0.113.${index + 1}` })) + REAL_BOT + bots,
  );
  expect([gptOf(report).addresses.unlisted, report.caveats]).toEqual([5, []]);
});

describe('X-Forwarded-For', () => {
  const forwarded = (address, header) => line(SECRET, { address }).replace('\n', ` "${header}"\n`);

  test('on most of a day’s requests, it shows that a public address is a proxy’s', async () => {
    const report = await analyse(many(3, (index) => forwarded(`198.51.100.${index + 1}`, IN)));
    expect(gptOf(report).addresses).toEqual({ listed: 0, unlisted: 0, unchecked: 3 });
  });

  test.each([
    ['the proxy’s own entry', '10.0.0.2', IN, 'listed'],
    ['a chain of trusted proxies', '10.0.0.2', `${IN}, 10.0.0.9`, 'listed'],
    ['a left end that the visitor wrote', '10.0.0.2', `${IN}, ${OUT}`, 'unlisted'],
    ['a header from somebody who is no proxy', OUT, IN, 'unlisted'],
    ['no header', '10.0.0.2', '-', 'unchecked'],
  ])('with a trusted proxy and %s', async (_, address, header, check) => {
    const report = await analyse(REAL_BOT + forwarded(address, header), { trustedProxies: ['10.0.0.0/8'] });
    expect(gptOf(report).disallowed[check]).toBe(1);
  });

  test.each([
    ['after the User-Agent', forwarded('10.0.0.2', IN)],
    ['in place of the address', line(SECRET, { address: `${IN}, ${OUT}` })],
  ])('proves nothing by itself, %s', async (_, log) => {
    expect(gptOf(await analyse(log)).addresses).toEqual({ listed: 0, unlisted: 0, unchecked: 1 });
  });

  test('takes ranges, single addresses and the word private', () => {
    expect(readProxies('203.0.113.0/24, 2001:db8::1 private').ranges).toEqual(
      expect.arrayContaining(['203.0.113.0/24', '2001:db8::1', '10.0.0.0/8']),
    );
    expect(readProxies('10.0.0.0/8 10.0.0.0/33')).toEqual({ odd: '10.0.0.0/33' });
  });
});

test.each([
  ['a zero for the last byte', traffic((address) => address.replace(/\d+$/, '0')), 'masked'],
  ['letters for the last byte', line('/', { address: '198.51.100.xxx' }), 'masked'],
  ['a hash for the address', line('/', { address: '9f86d081884c7d65' }), 'no-address'],
])('%s accuses nobody, and clears nobody', async (_, log, reason) => {
  const report = await analyse(log);
  expect([gptOf(report).addresses, gptOf(report).whyUnchecked]).toMatchObject([
    { listed: 0, unlisted: 0 },
    [{ reason }],
  ]);
  expect(report.caveats[0]).toContain('can’t tell who sent');
});

test('one address that ends in 0, among whole ones, is not masked', async () => {
  const report = await analyse(traffic(direct) + line('/', { address: '198.51.100.0' }));
  expect(gptOf(report).addresses).toEqual({ listed: 5, unlisted: 1, unchecked: 0 });
});

test('a tool on its user’s machine is no impostor', async () => {
  const { bots } = await analyse(
    line('/', { address: OUT, agent: 'Claude-User (claude-code/2.1.0; +https://bot.test/)' }),
  );
  expect(bots).toMatchObject([{ addresses: { unlisted: 0 }, whyUnchecked: [{ reason: 'own-machine', requests: 1 }] }]);
});
