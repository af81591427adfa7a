import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { judgeLog } from '#lib/tools/logs/gate.ts';
import { analyse, BROWSER, IN, line, NOON, OUT } from '../../../support/logs.ts';
import { holds } from '../../../support/property.ts';

const DAY = 86_400_000;
const gptOf = ({ bots }) => bots.find(({ token }) => token === 'GPTBot');
const many = (length, lineAt) => Array.from({ length }, (_, index) => lineAt(index)).join('');
const people = (network, length = 12) =>
  many(length, (index) => line('/', { agent: BROWSER, address: `${network}.${index + 100}` }));

describe('an address outside the list', () => {
  test('accuses nobody while no bot has come from a listed one', async () => {
    const report = await analyse(people('203.0.113') + line('/x?secret', { address: OUT }));
    expect(gptOf(report).addresses).toEqual({ listed: 0, unlisted: 0, unchecked: 1 });
    expect(report.caveats[0]).toContain('proxy or CDN');
    expect(judgeLog(report, ['disallowed']).unknowns).toHaveLength(1);
  });

  test.each([
    ['the real bot', line('/')],
    ['another operator’s real bot', line('/', { agent: 'bingbot/2.0' })],
    ['the real bot of a week before', line('/', { time: NOON - 7 * DAY })],
    ['one person in its network', line('/') + people('203.0.113', 60) + people('198.51.100', 1).repeat(30)],
    ['many people in the next network', line('/') + people('198.51.101')],
    [
      'its own scan under browsers’ names',
      line('/') + many(30, (index) => line('/.env', { agent: `${BROWSER}.${index}`, address: OUT, status: 404 })),
    ],
  ])('is unlisted beside %s', async (_, others) => {
    expect(gptOf(await analyse(others + line('/', { address: OUT }))).addresses.unlisted).toBe(1);
  });

  test.each([
    ['many people come from its network', OUT, people('198.51.100')],
    ['many browsers come from it', OUT, many(9, (index) => line('/', { agent: `${BROWSER}.${index}`, address: OUT }))],
    ['it carries most of the browsers’ requests', OUT, line('/', { agent: BROWSER, address: OUT }).repeat(30)],
    [
      'many people come from its IPv6 network',
      '3fff:1:2:9::1',
      many(9, (index) => line('/', { agent: BROWSER, address: `3fff:1:2:${index}::7` })),
    ],
    [
      'the networks around it are a proxy’s',
      '198.18.9.1',
      many(3, (index) => people(`198.18.${index}`) + line('/', { address: `198.18.${index}.1` })),
    ],
  ])('is a proxy’s, though the real bot came too, if %s', async (_, address, others) => {
    const report = await analyse(line('/') + line('/', { address }) + others);
    expect(gptOf(report)).toMatchObject({ addresses: { listed: 1, unlisted: 0 }, whyUnchecked: [{ reason: 'proxy' }] });
  });

  test('accuses nobody once listed ones stop, and the bot comes from all over', async () => {
    const later = many(9, (index) => line('/', { address: `198.${20 + index}.0.1`, time: NOON + (index + 1) * DAY }));
    const report = await analyse(line('/') + line('/', { address: OUT }) + later);
    expect(gptOf(report).addresses).toEqual({ listed: 1, unlisted: 1, unchecked: 9 });
  });
});

describe('behind a CDN where the bot and the people come through different networks', () => {
  const edges = people('198.20.0', 30) + people('198.21.0', 30);
  const through = (length, time) =>
    many(length, (index) => line('/', { address: `198.${30 + (index % 4)}.0.1`, time }));

  test.each([
    ['it is switched on at noon', line('/', { time: NOON - 1000 }).repeat(40) + through(40, NOON) + edges],
    [
      'it is switched on at noon, and the log holds only the bot',
      line('/', { time: NOON - 1000 }).repeat(20) + many(40, (index) => line('/', { address: `198.18.${index}.1` })),
    ],
    ['it is switched off at noon', line('/', { time: NOON + 1000 }).repeat(40) + through(40, NOON) + edges],
    [
      'a few requests come directly',
      line('/', { time: NOON - 1000 }) + line('/', { time: NOON + 1000 }) + through(40, NOON) + edges,
    ],
    [
      'a few people share each of its networks',
      line('/') +
        many(
          8,
          (index) => people(`198.${30 + index}.0`, 2) + line('/', { address: `198.${30 + index}.0.1` }).repeat(5),
        ),
    ],
  ])('nobody is accused if %s', async (_, log) => {
    expect(gptOf(await analyse(log)).addresses).toMatchObject({ unlisted: 0, unchecked: 40 });
  });

  test('a lone impostor that comes directly is still unlisted', async () => {
    const log =
      line('/', { time: NOON - 1000 }) + edges + line('/', { address: '198.20.0.1' }) + line('/', { address: OUT });
    expect(gptOf(await analyse(log)).addresses).toEqual({ listed: 1, unlisted: 1, unchecked: 1 });
  });

  test('impostors from all over are unlisted where people come from all over too', async () => {
    const everywhere = many(50, (index) => people(`198.${100 + index}.0`, 1));
    expect(
      gptOf(await analyse(line('/', { time: NOON - 1000 }) + through(40, NOON) + everywhere)).addresses.unlisted,
    ).toBe(40);
  });
});

describe('a CDN’s published ranges', () => {
  const cdnListFor = async (name) => (name === 'Fastly' ? { prefixes: ['198.51.100.0/25'], date: null } : undefined);

  test('show its addresses for what they are, and no other', async () => {
    const log = line('/') + line('/', { address: OUT }) + line('/', { address: '198.51.100.200' });
    const report = await analyse(log, { cdnListFor });
    expect(gptOf(report).addresses).toEqual({ listed: 1, unlisted: 1, unchecked: 1 });
    expect(report.caveats[0]).toContain('Fastly');
  });

  test('are trusted by its name', async () => {
    const log = line('/', { address: OUT }).replace('\n', ` "${IN}"\n`);
    expect(gptOf(await analyse(log, { cdnListFor, trustedProxies: ['Fastly'] })).addresses.listed).toBe(1);
  });

  test('accuse nobody if the user trusts them and a part is missing', async () => {
    const part = async () => ({ prefixes: ['3fff::/32'], date: null, isPartial: true });
    const report = await analyse(line('/').repeat(2) + line('/', { address: OUT }), {
      cdnListFor: part,
      trustedProxies: ['Fastly'],
    });
    expect(gptOf(report).addresses).toEqual({ listed: 2, unlisted: 0, unchecked: 1 });
    expect(report.caveats[0]).toMatch(/Fastly.*a part/);
  });

  test('that cannot be had are not trusted, and the report says so', async () => {
    const log = line('/', { address: OUT }).replace('\n', ` "${IN}"\n`);
    const report = await analyse(log, {
      cdnListFor: async () => ({ problem: 'HTTP 503' }),
      trustedProxies: ['Fastly'],
    });
    expect(gptOf(report).addresses).toEqual({ listed: 0, unlisted: 0, unchecked: 1 });
    expect(report.caveats[0]).toMatch(/Fastly.*HTTP 503/);
  });
});

test('no real bot is unlisted, whatever share of a log is behind a CDN that nobody knows', async () => {
  const byte = fc.integer({ min: 1, max: 254 });
  const network = fc.oneof(
    fc.tuple(fc.integer({ min: 20, max: 90 }), byte, byte).map((bytes) => `${bytes.join('.')}.`),
    byte.map((part) => `3fff:0:${part}::`),
  );
  const visit = fc.record({
    agent: fc.constantFrom('GPTBot/1.4', 'Googlebot/2.1', 'bingbot/2.0'),
    minutes: fc.nat(3 * 24 * 60),
    edge: fc.nat(),
    host: byte,
    luck: fc.nat(99),
  });
  const behindIt = fc.oneof(
    fc.nat(100).map((percent) => (one) => one.luck < percent),
    fc.nat(3 * 24 * 60).map((switchedOn) => (one) => one.minutes >= switchedOn),
  );
  await holds(
    fc.asyncProperty(
      fc.array(network, { minLength: 1, maxLength: 30, size: 'max' }),
      fc.array(visit, { minLength: 1, maxLength: 200, size: 'max' }),
      behindIt,
      fc.boolean(),
      async (networks, visits, isBehind, doPeopleComeFirst) => {
        const bots = visits.map((one) => {
          const address = isBehind(one) ? networks[one.edge % networks.length] + one.host : IN;
          return line('/', { agent: one.agent, address, time: NOON + one.minutes * 60_000 });
        });
        const browsers = networks.map((start) =>
          many(8, (index) => line('/', { agent: BROWSER, address: start + (index + 1) })),
        );
        const impostor = line('/', { agent: 'CCBot/2.0', address: OUT });
        const log = (doPeopleComeFirst ? [...browsers, ...bots] : [...bots, ...browsers]).join('') + impostor;
        const real = (await analyse(log)).bots.filter(({ token }) => token !== 'CCBot');
        const sum = (check) => real.reduce((total, { addresses }) => total + addresses[check], 0);
        const behind = visits.filter(isBehind).length;
        expect([sum('listed'), sum('unlisted'), sum('unchecked')]).toEqual([visits.length - behind, 0, behind]);
      },
    ),
  );
});
