import { describe, expect, test } from 'vitest';
import { layoutFromFormat } from '#lib/tools/logs/layouts/format-string.ts';
import { LineReader } from '#lib/tools/logs/layouts/line-reader.ts';
import { timeOf } from '#lib/tools/logs/layouts/times.ts';

const IP = '192.0.2.5';
const UA = 'Mozilla/5.0 (compatible; GPTBot/1.4; +https://bot.test/about)';
const LOCAL = '03/Nov/2026:13:00:00 +0100';
const ISO = '2026-11-03T12:00:00Z';
const REQUEST = 'GET /a?b=1 HTTP/1.1';
const COMBINED = `${IP} - - [${LOCAL}] "${REQUEST}" 403 512 "-" "${UA}"`;
const MEANT = { address: IP, time: Date.parse(ISO), target: '/a?b=1', status: 403, agent: UA };

function read(text, choices = {}) {
  const readings = [];
  const reader = new LineReader(choices);
  reader.startFile((reading, _, line) => {
    const { address, forwardedFor, time, target, status, agent, host } = reading ?? {};
    readings[line] = reading?.time ? { address, forwardedFor, time, target, status, agent, host } : reading;
  });
  text.split('\n').forEach((line, index) => reader.add(line, index));
  reader.flush();
  return { readings: Object.values(readings), doubt: reader.doubt };
}

/** Enough copies that the later ones are read by the layout that the earlier ones taught. */
function expectRead(line, expected, { header = '', ...choices } = {}) {
  const { readings } = read(header + Array(250).fill(line).join('\n'), choices);
  expect(readings).toMatchObject(Array(250).fill(expected));
}

test.each([
  ['syslog', `Nov  3 12:00:00 web1 nginx[812]: ${COMBINED}`],
  ['syslog from a host with an address for its name', `<190>Nov 13 12:00:00 10.0.0.7 nginx: ${COMBINED}`],
  ['RFC 5424', `<190>1 2026-11-04T00:00:00Z web1 nginx 812 - - ${COMBINED}`],
  ['Kubernetes', `2026-11-04T00:00:00.123456789Z stdout F ${COMBINED}`],
  ['docker logs -t', `2026-11-04T00:00:00.123456789Z ${COMBINED}`],
  ['a coloured container’s name', `\x1b[36mweb-1  |\x1b[0m ${COMBINED}`],
  ['Docker’s JSON', JSON.stringify({ log: `${COMBINED}\n`, stream: 'stdout', time: '2026-11-04T00:00:00Z' })],
  ['grep’s file name and line number', `/var/log/nginx/access.log.1:17:${COMBINED}`],
  ['a spreadsheet’s quotes', `"${COMBINED.replaceAll('"', '""')}"`],
  ['single quotes', `'${COMBINED}'`],
  ['syslog inside Docker’s JSON', JSON.stringify({ log: `Nov  3 12:00:00 web1 nginx: ${COMBINED}` })],
])('a wrapping is taken off: %s', (_, line) => expectRead(line, { ...MEANT, host: '' }));

test.each([
  ['one more quoted field', `${IP} - - [${LOCAL}] "${REQUEST}" 403 512 "0.004" "-" "${UA}"`, {}],
  ['the host in second place', COMBINED.replace(' - -', ' site.test -'), { host: 'site.test' }],
  ['the host after the size', COMBINED.replace('512', '512 site.test'), { host: 'site.test' }],
  ['a host in brackets', `["site.test"] ${COMBINED}`, { host: 'site.test' }],
  ['timings before the referrer', COMBINED.replace('512', '512 0.004 0.003'), {}],
  ['X-Forwarded-For', `${COMBINED} "203.0.113.9, 203.0.113.8"`, { forwardedFor: '203.0.113.9, 203.0.113.8' }],
  ['Kinsta', `site.test ${IP} [${LOCAL}] GET "/a?b=1" HTTP/1.1 403 "-" "${UA}"`, { host: 'site.test' }],
  [
    'Nginx Proxy Manager',
    `[${LOCAL}] - 403 403 - GET https site.test "/a?b=1" [Client ${IP}] [Length 512] [Gzip -] [Sent-to 10.0.0.4] "${UA}" "-"`,
    { host: 'site.test' },
  ],
  [
    'an AWS load balancer',
    `https 2026-11-03T12:00:00.000000Z app/shop/50dc ${IP}:2817 10.0.0.1:80 0.000 0.001 0.000 403 403 34 366 "GET https://site.test:443/a?b=1 HTTP/1.1" "${UA}" - -`,
    { address: `${IP}:2817`, host: 'site.test:443' },
  ],
  ['Traefik', `${COMBINED} 17 "shop@docker" "http://172.18.0.3:80" 4ms`, { forwardedFor: '' }],
  ['labels', `time=${ISO} ip=${IP} status=403 size=200 path="/a?b=1" ua="${UA}"`, {}],
  ['bars', `HIT|403|1793707200000|512|7|${IP}|-|https://site.test/a?b=1|DE|${UA}|ab12|DE`, { host: 'site.test' }],
  ['tabs', [ISO, IP, REQUEST, '403', UA].join('\t'), {}],
])('text is read by the shape of its fields: %s', (_, line, more) => expectRead(line, { ...MEANT, ...more }));

test.each([
  [
    'nginx’s names',
    {
      time_local: LOCAL,
      remote_addr: IP,
      request: REQUEST,
      status: '403',
      upstream_status: '200',
      http_user_agent: UA,
    },
  ],
  ['an owner’s names', { ts: ISO, ip: IP, path: '/a', query: 'b=1', status: 403, user_agent: UA }],
  [
    'Traefik',
    {
      ClientHost: IP,
      RequestPath: '/a?b=1',
      DownstreamStatus: 403,
      OriginStatus: 0,
      'request_User-Agent': UA,
      StartUTC: ISO,
    },
  ],
  [
    'Google',
    {
      timestamp: ISO,
      httpRequest: { requestUrl: 'https://site.test/a?b=1', status: 403, userAgent: UA, remoteIp: IP },
    },
  ],
  [
    'a header that a visitor named like a field',
    {
      ts: ISO,
      status: 403,
      request: { headers: { 'Client-Ip': ['203.0.113.9'], 'User-Agent': [UA] }, remote_ip: IP, uri: '/a?b=1' },
    },
  ],
])('JSON is read by the names of its fields: %s', (_, json) => expectRead(JSON.stringify(json), MEANT));

describe('named columns', () => {
  test('can be in quotes', () =>
    expectRead(`2026-11-03 12:00:00 "${IP}" "${UA}" 403 "/a" "b=1"`, MEANT, {
      header: '#Fields: date time c-ip cs(User-Agent) sc-status cs-uri-stem cs-uri-query\n',
    }));

  test('can be those of a CSV file', () =>
    expectRead(`${ISO},"${UA}",403,/a?b=1,${IP}`, MEANT, { header: 'Time,User Agent,Status,URL,Client IP\n' }));

  test('can have a space after each comma', () =>
    expectRead(`${ISO}, "${UA}", 403, /a?b=1, ${IP}`, MEANT, { header: 'time, agent, status, url, ip\n' }));

  test('of CloudFront have their escapes decoded once', () =>
    expectRead(
      `2026-11-03\t12:00:00\t${IP}\t/k%25C3%25A4se/100%2525\t403\tGPTBot/1.4`,
      { target: '/k%C3%A4se/100%25' },
      { header: '#Fields: date time c-ip cs-uri-stem sc-status cs(User-Agent)\n' },
    ));

  test('lose what Azure adds to the query', () =>
    expectRead(
      `2026-11-03 12:00:00 ${IP} /a X-ARR-LOG-ID=0a1b-2c 403 GPTBot/1.4`,
      { target: '/a' },
      { header: '#Fields: date time c-ip cs-uri-stem cs-uri-query sc-status cs(User-Agent)\n' },
    ));
});

test('a Worker’s own request is no visitor’s', () => {
  const json = { ClientIP: IP, EdgeStartTimestamp: ISO, ClientRequestURI: '/', EdgeResponseStatus: 200 };
  const lines = ['eyeball', 'edgeWorkerFetch'].map((source) =>
    JSON.stringify({ ...json, ClientRequestSource: source }),
  );
  expect(read(lines.join('\n')).readings).toMatchObject([{ address: IP }, 'no-request']);
});

test('grep’s file name is no host with a port, where the line opens with its status', () =>
  expectRead(`access.log.2:403 ${ISO} ${IP} "${REQUEST}" "${UA}"`, MEANT));

test('a size that stands where the status usually does is not taken for it', () => {
  const lines = [200, 200, 5120].map((size) => `${IP} [${LOCAL}] "${REQUEST}" ${size} "${UA}" 403`);
  expect(read(lines.join('\n')).readings).toMatchObject([MEANT, MEANT, MEANT]);
});

test('one file can mix layouts', () => {
  const lines = [COMBINED, `${ISO} 403 "${UA}" ${IP} "${REQUEST}"`, `Nov  3 12:00:00 web1 nginx: ${COMBINED}`];
  const mixed = Array.from({ length: 900 }, (_, index) => lines[index < 300 ? 0 : index % 3]);
  expect(read(mixed.join('\n')).readings).toMatchObject(Array(900).fill(MEANT));
});

test.each([
  [`${ISO} ${IP} 200 "/a" 404 "${UA}"`, 'two of its fields could be the status'],
  [`${ISO} ${IP} 200 /a Mozilla/5.0 (compatible; GPTBot/1.4)`, 'not in quotes'],
  [`05/11/2026 12:00:00 ${IP} "${REQUEST}" 200 "${UA}"`, 'which number is the month'],
  [JSON.stringify({ ip: IP, path: '/a', status: 200, agent: UA }), 'no time'],
])('%s is not guessed at', (line, why) => {
  expect(read(line)).toEqual({ readings: [null], doubt: expect.stringContaining(why) });
});

describe('a format string', () => {
  const LINE = `512 403 ${UA} @ ${IP} [${LOCAL}] /a?b=1`;

  test.each([
    '$body_bytes_sent $status $http_user_agent @ $remote_addr [$time_local] $request_uri',
    `log_format odd escape=default '$body_bytes_sent $status '\n  '\${http_user_agent} @ $remote_addr [$time_local] $uri$is_args$args';`,
    '%b %>s %{User-Agent}i @ %h %t %U%q',
    'LogFormat "%b %>s %{User-agent}i @ %a [%{%d/%b/%Y:%T %z}t] %U%q" odd',
  ])('reads what no shape could: %s', (format) => expectRead(LINE, MEANT, { layout: layoutFromFormat(format) }));

  test('is used inside a wrapping, and for nothing that does not fit it', () => {
    const { readings } = read(`web-1  | ${COMBINED}\n${ISO} 403 "${UA}" ${IP} "${REQUEST}"`, {
      layout: layoutFromFormat('combined'),
    });
    expect(readings).toMatchObject([MEANT, null]);
  });

  test.each([
    [' - [] ""', 'single quotes'],
    ['%h %l %u %t "%r" %>s %b', 'no variable for the User-Agent'],
  ])('%j is refused', (format, why) => expect(layoutFromFormat(format).problem).toContain(why));
});

test.each([
  ['2026-11-03 06:30:00 -05:30', ISO],
  ['Tue, 03 Nov 2026 12:00:00 GMT', ISO],
  ['Tue Nov  3 12:00:00 2026', ISO],
  ['1793707200000000', ISO],
  ['2026-02-30T12:00:00Z', undefined],
  ['512', undefined],
])('the time %s is %s', (written, iso) => expect(timeOf(written)).toBe(Date.parse(iso)));
