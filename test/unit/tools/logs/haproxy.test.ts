import { expect, test } from 'vitest';
import { judgeLog } from '#lib/tools/logs/gate.ts';
import { analyse, BROWSER, GPT, IN, robots } from '../../../support/logs.ts';

const haproxy = (captured, { address = IN, request = 'GET /x?secret HTTP/1.1', status = 200, tail = '' } = {}) =>
  `Nov  3 12:00:00 lb haproxy[7]: ${address}:40012 [03/Nov/2026:12:00:00.102] web~ app/one 0/0/1/-1/+5 ${status} 88 - - ---- 2/1/0/0/0 0/0 ${captured ? `${captured} ` : ''}"${request}"${tail}\n`;

test.each([
  ['the User-Agent alone', (agent) => haproxy(`{${agent}}`)],
  ['a host before it', (agent) => haproxy(`{site.test|${agent}}`)],
  ['a referrer after it', (agent) => haproxy(`{${agent}|https://other.test/ClaudeBot/1.0}`)],
  ['the answer’s headers', (agent) => haproxy(`{|${agent}|} {nginx/1.27|text/html}`)],
  ['an IPv6 client', (agent) => haproxy(`{${agent}}`, { address: '2001:db8::1' })],
  ['no answer', (agent) => haproxy(`{${agent}}`, { status: -1 })],
  ['the fields of TLS', (agent) => haproxy(`{${agent}}`, { tail: ' 0/0/0/0/0 site.test/TLSv1.3/AES' })],
  ['an escaped path', (agent) => haproxy(`{${agent}}`, { request: 'GET /k#C3#A4se HTTP/1.1' })],
  ['no syslog prefix', (agent) => haproxy(`{${agent}}`).replace(/^.*?\]: /, '')],
])('HAProxy’s format is read with %s', async (_, write) => {
  expect(await analyse(write(BROWSER) + write(GPT) + write(''))).toMatchObject({
    lines: { read: 3, unreadable: 0 },
    files: [{ formats: ['HAProxy'] }],
    bots: [{ token: 'GPTBot', first: '2026-11-03T12:00:00Z', disallowed: { listed: 1 } }],
  });
});

test.each([
  ['a captured header', (host) => haproxy(`{${GPT}|${host}}`)],
  ['a request of HTTP/2', (host) => haproxy(`{${GPT}}`, { request: `GET https://${host}/a HTTP/2.0` })],
])('the host is taken from %s', async (_, write) => {
  const options = { site: 'site.test', robots: robots('User-agent: *|Disallow: /') };
  expect(await analyse(write('site.test') + write('other.test'), options)).toMatchObject({
    bots: [{ disallowed: { listed: 1 } }],
    hosts: { requestsLeftOut: 1 },
  });
});

test('without captured headers, the message says what to add', async () => {
  await expect(analyse(haproxy(''))).rejects.toThrow('capture request header User-Agent');
});

test('User-Agents that are cut short can hide a bot, so none is cleared in full', async () => {
  const phone = `${BROWSER.padEnd(140, ' Mobile/1')} (compatible; GPTBot/1.4)`;
  const open = { request: 'GET / HTTP/1.1' };
  const report = await analyse(haproxy(`{${GPT}}`, open) + haproxy(`{${phone.slice(0, 128)}}`).repeat(5));
  expect(report.caveats[0]).toContain('cut off at 128 characters');
  expect(judgeLog(report, ['disallowed']).unknowns).toHaveLength(1);
});
