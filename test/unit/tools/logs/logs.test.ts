import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAddressList } from '#lib/tools/logs/addresses/ranges.ts';
import { UnusableLog } from '#lib/tools/logs/log-report.ts';
import { chartOf } from '#lib/tools/logs/show/chart.ts';
import { logCsv } from '#lib/tools/logs/show/csv.ts';
import { logHtml } from '#lib/tools/logs/show/html.ts';
import { analyse, GPT, IN, line, NOON, OUT, robots } from '../../../support/logs.ts';
import { holds } from '../../../support/property.ts';

describe('a line', () => {
  const TAIL = `"GET /x?secret HTTP/2.0" 200 9 "-" "${GPT}"`;
  const vercel = (more) => ({
    requestId: 'a',
    proxy: { clientIp: IN, timestamp: NOON, path: '/x?secret', statusCode: 200, userAgent: [GPT], ...more },
  });

  test.each([
    ['a zone and a user', `${IN} - ann lee [03/Nov/2026:07:00:00 -0500] ${TAIL} "-" 0.002`],
    ['an ISO time and a virtual host', `site.test:443 ::ffff:${IN} - - [2026-11-03T13:00:00+01:00] ${TAIL}`],
    ['a container’s name and IPv6', `web-1  | 2001:db8::9 - - [03/Nov/2026:12:00:00 +0000] ${TAIL}\r\n`],
    ['escapes', `${IN} - - [03/Nov/2026:12:00:00 +0000] "GET /k\\xC3\\xA4se HTTP/1.1" 200 - "a \\"b\\"" "\\"${GPT}"`],
    [
      'Caddy’s real client',
      JSON.stringify({
        ts: '2026-11-03T12:00:00Z',
        status: 200,
        request: { remote_ip: '10.0.0.1', client_ip: IN, uri: '/x?secret', headers: { 'User-Agent': [GPT] } },
      }),
    ],
    [
      'Cloudflare’s nanoseconds',
      JSON.stringify({
        ClientIP: IN,
        EdgeStartTimestamp: NOON * 1e6 + 1e6,
        ClientRequestURI: '/x?secret',
        EdgeResponseStatus: 200,
        ClientRequestUserAgent: GPT,
      }),
    ],
    [
      'a Vercel array',
      JSON.stringify(
        [vercel({ statusCode: -1 }), vercel(), vercel(), { deploymentId: 'd', message: '}\n{"' }],
        null,
        2,
      ),
    ],
    ['a Vercel array on one long line', JSON.stringify([vercel(), ...Array(900).fill(vercel())])],
    [
      'CloudFront’s double escapes',
      `#Fields: date time c-ip cs-uri-stem sc-status cs(User-Agent) cs-uri-query\n2026-11-03\t12:00:00\t${IN}\t/x\t200\tMozilla/5.0%2520GPTBot/1.4\tsecret`,
    ],
    [
      'IIS columns that change',
      `#Fields: date cs-uri-stem\n#Fields: time date cs(User-Agent) cs-uri-query cs-uri-stem c-ip sc-status\n12:00:00 2026-11-03 a+GPTBot/1.4 secret /x ${IN} 200`,
    ],
    ['UTF-16', Buffer.from(`\uFEFF${line('/x?secret')}`, 'utf16le')],
  ])('with %s is one disallowed request at noon', async (_, content) => {
    const { bots, lines } = await analyse([content], { chunkSize: 7 });
    expect([bots, lines.unreadable]).toMatchObject([
      [{ token: 'GPTBot', requests: 1, first: '2026-11-03T12:00:00Z', disallowed: { listed: 1 } }],
      0,
    ]);
  });

  test.each(['Mozilla/5.0', 'okhttp', 'a1b2c3'])('of JSON with the User-Agent %s is believed', async (agent) => {
    const entry = (name) => `${JSON.stringify({ ip: IN, time: NOON, path: '/', status: 200, user_agent: name })}\n`;
    expect(await analyse(entry(agent))).toMatchObject({ requests: { all: 1 }, caveats: [] });
    expect((await analyse(entry(agent).repeat(30) + entry(GPT))).summary).toEqual(['GPTBot kept to your rules.']);
  });

  test('of JSON can have an empty User-Agent, but a long log with no other has lost it', async () => {
    const entry = `${JSON.stringify({ ip: IN, time: NOON, path: '/', status: 200, user_agent: '' })}\n`;
    expect((await analyse(entry)).requests.all).toBe(1);
    await expect(analyse(entry.repeat(50))).rejects.toThrow('no User-Agent');
  });

  test('names no bot in its path or referrer', async () => {
    expect((await analyse(line('/GPTBot', { agent: 'Firefox/140' }).replace('"-"', '"GPTBot"'))).bots).toEqual([]);
  });
});

describe('the verdicts', () => {
  test('follow a bot’s fallback, and never count robots.txt or a request that is no HTTP', async () => {
    const apple = { agent: 'Applebot/0.1' };
    const log =
      line('/a', apple) + line('/robots.txt?v=2', apple) + line('/a', apple).replace('GET /a HTTP/1.1', '\\x16\\x03');
    const { bots } = await analyse(log, { robots: robots('User-agent: Googlebot|Disallow: /') });
    expect(bots).toMatchObject([
      { requests: 3, disallowed: { listed: 1 }, disallowedPaths: [{ path: '/a', line: 2, text: 'Disallow: /' }] },
    ]);
  });

  test('put the most worrying first, and accuse no bot of an impostor’s requests', async () => {
    const log =
      line('/').repeat(9) +
      line('/x?secret', { address: OUT }).repeat(2) +
      line('/', { agent: 'bingbot', status: 429 }) +
      line('/x?secret', { agent: 'ChatGPT-User' }) +
      line('/x?secret', { agent: 'meta-externalagent' }) +
      line('/x?secret', { agent: 'CCBot' });
    const { bots, summary } = await analyse(log);
    expect(bots.map(({ token }) => token)).toEqual([
      'CCBot',
      'meta-externalagent',
      'ChatGPT-User',
      'bingbot',
      'GPTBot',
    ]);
    expect(summary).toEqual([
      'CCBot made 1 request for what robots.txt blocks, from addresses that Common Crawl lists.',
      expect.stringMatching(/^ChatGPT-User made 1 request.*may ignore robots\.txt\.$/),
      expect.stringMatching(/^1 request in the name of meta-externalagent.*can’t tell whether Meta sent it/),
      'GPTBot kept to your rules.',
      '2 requests used the name GPTBot from addresses that are not in OpenAI’s list of 2026-11-20.',
      'Your server refused 1 request of bingbot that robots.txt allows.',
    ]);
  });

  test('say nothing of rules that were unread, or too new', async () => {
    const unread = await analyse(line('/x?secret'), { robots: { ...robots(''), status: 403 } });
    expect([unread.bots[0].disallowed, unread.caveats[0]]).toEqual([null, expect.stringContaining('HTTP 403')]);
    const early = await analyse(line('/x?secret'), { since: NOON - 86_399_000 });
    expect([early.bots[0].disallowed.listed, early.caveats[0]]).toEqual([
      0,
      expect.stringContaining('before the rules were a day old'),
    ]);
    expect([...unread.summary, ...early.summary].join()).not.toContain('kept');
  });

  test.each([
    ['private addresses', line('/', { address: '172.18.0.1' })],
    ['a CDN’s addresses', line('/', { address: OUT }) + line('/', { address: OUT, agent: 'Googlebot' })],
  ])('say first that %s are a proxy’s, and call nobody an impostor', async (_, log) => {
    const { caveats, summary } = await analyse(log);
    expect([caveats[0], summary.join()]).toEqual([
      expect.stringContaining('proxy or CDN'),
      expect.not.stringContaining('used the name'),
    ]);
  });

  test('say when the log is much older than the list', async () => {
    const { caveats } = await analyse(line('/') + line('/', { address: OUT, time: Date.parse('2026-03-01') }));
    expect(caveats).toEqual([expect.stringContaining('may have been then')]);
  });

  test('use the named site’s lines, or the only host there is', async () => {
    const at = (...hosts) => analyse(hosts.map((host) => `${host} ${line('/')}`).join(''), { site: 'site.test' });
    expect(await at('other.test', 'WWW.site.test:443', 'site.test')).toMatchObject({
      bots: [{ requests: 2 }],
      caveats: [expect.stringContaining('1 request for other.test')],
    });
    expect(await at('origin.site.test')).toMatchObject({
      bots: [{ requests: 1 }],
      caveats: [expect.stringContaining('only host is origin.site.test')],
    });
    await expect(at('a.test', 'b.test')).rejects.toThrow(/no request for site\.test.*a\.test/);
  });

  test.each(['{"prefixes": []}', '{"prefixes": [{"ipv4Prefix": "192.0.2.0/33"}]}', '<html>'])(
    'use no address list such as %s',
    (text) => {
      expect(readAddressList(text)).toHaveProperty('problem');
    },
  );
});

describe('bad input', () => {
  test('loses only its own lines, which are named', async () => {
    const log = `# a note\n\n${line('/')}junk\n${line(`/${'a'.repeat(70_000)}`)}${line('/').replace('Nov', 'Nix')}${line('/')}${line('/').slice(0, -9)}`;
    expect((await analyse(log, { chunkSize: 999 })).files).toMatchObject([
      { read: 2, unreadable: 4, unreadableLines: [4, 5, 6, 8] },
    ]);
  });

  test('in gzip gives what was read, and joined gzip files are all read', async () => {
    const packed = gzipSync(Array.from({ length: 5000 }, (_, index) => line(`/${index * 7919}`)).join(''));
    expect((await analyse([Buffer.concat([packed, packed])])).lines).toEqual({ read: 10_000, unreadable: 0 });
    const cut = await analyse([packed.subarray(0, packed.length / 2)]);
    expect([cut.lines.read > 2000, cut.caveats[0]]).toEqual([true, expect.stringContaining('breaks off')]);
  });

  test.each([
    ['', /holds no request.*access\.log\.1/],
    ['Dear diary', /no format that we read.*nginx/],
    ['2026/11/03 12:00:00 [error] 7#7: *9 open() failed, request: "GET /a HTTP/1.1"', /is an error log/],
    ['[Tue Nov 03 12:00:00.712806 2026] [core:error] [pid 17] AH00135: Invalid method', /is an error log/],
    ['[03-Nov-2026 12:00:00 UTC] PHP Fatal error: Oh\nStack trace:\n  thrown in a.php', /is an error log/],
    [line('/').replace(/ "-" ".*/, ''), /no User-Agent.*combined/],
    [line('/', { agent: '-' }), /no User-Agent/],
  ])('%j alone is refused with advice, and beside a good file is a caveat', async (content, words) => {
    await expect(analyse(content)).rejects.toThrow(words);
    expect((await analyse([content, line('/')])).caveats).toEqual([expect.stringMatching(words)]);
  });

  test('of any kind is counted line by line, wherever the chunks end', async () => {
    const good = line('/').trim();
    const other = fc.oneof(
      fc.string().map((text) => `x${text}`),
      fc.integer({ min: 1, max: good.length - 1 }).map((end) => good.slice(0, end)),
    );
    await holds(
      fc.asyncProperty(
        fc.array(fc.oneof(fc.constant(good), other)),
        fc.integer({ min: 1, max: 300 }),
        async (lines, chunkSize) => {
          const report = await analyse([good, ...lines].join('\n'), { chunkSize });
          const read = 1 + lines.filter((one) => one === good).length;
          expect([report.lines, report.bots[0].requests]).toEqual([
            { read, unreadable: lines.length + 1 - read },
            read,
          ]);
        },
      ),
    );
  });

  test('in any JSON shape gives a report or a refusal, and nothing else', async () => {
    const keys = [
      'ts',
      'status',
      'request',
      'headers',
      'User-Agent',
      'proxy',
      'statusCode',
      'timestamp',
      'ClientRequestURI',
      'EdgeStartTimestamp',
    ];
    const record = fc.letrec((tie) => ({
      one: fc.dictionary(
        fc.constantFrom(...keys),
        fc.oneof({ maxDepth: 2 }, fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(NOON, 200, GPT), tie('one')),
      ),
    })).one;
    await holds(
      fc.asyncProperty(fc.array(record, { maxLength: 5 }), fc.boolean(), async (records, asArray) => {
        const outcome = await analyse(
          asArray ? JSON.stringify(records) : records.map((one) => JSON.stringify(one)).join('\n'),
        ).catch((error) => error);
        expect(outcome instanceof UnusableLog || outcome.lines.read + outcome.lines.unreadable === records.length).toBe(
          true,
        );
      }),
    );
  });
});

test('a stranger’s path stays text in HTML and CSV', async () => {
  const report = await analyse(line('/x?secret;=1+1<img/src=x>\u202E'));
  expect(logHtml(report)).toContain('&#60;img/src=x&#62;⟨U+202E⟩');
  expect(logCsv(report)).toContain(";'=1+1");
});

test('the chart has a bar for a day with no bot, and a part for each purpose', async () => {
  const { bars } = chartOf(
    await analyse(line('/').repeat(3) + line('/', { agent: 'bingbot' }) + line('/', { time: NOON + 2 * 86_400_000 })),
  );
  expect(bars.map(({ label, parts }) => [label, parts.map(({ share }) => share)])).toEqual([
    ['2026-11-03', [0.75, 0.25]],
    ['2026-11-04', [0, 0]],
    ['2026-11-05', [0.25, 0]],
  ]);
});
