import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { combinedLine, demoLog } from '../../demo/access-log.ts';
import { json } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { runCommand, scratchFile } from '../support/command.ts';
import { runInProcess } from '../support/in-process.ts';

const SITE = ['--site', 'daily-tide.test'];
const logsArgs = (world, args) => [
  'logs',
  scratchFile('access.log', demoLog()),
  ...args,
  '--connect-to',
  `::127.0.0.1:${world.port}`,
];
const logs = (world, args, options) => runCommand(logsArgs(world, args), options);

test('a draft can be tried with no other rules, and a clean log passes the gate', async () => {
  const log = scratchFile('one.log', combinedLine('192.0.2.5', Date.now(), '/a', 200, 'GPTBot/1.4'));
  const [closed, open] = [scratchFile('closed.txt', 'User-agent: *\nDisallow: /'), scratchFile('open.txt', '')];
  expect(await runInProcess(['logs', log, '--offline', '--draft', `robots.txt=${closed}`])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Your draft would block 1 request/),
  });
  const gate = ['--fail-on', 'disallowed', '--fail-on', 'refused'];
  expect(await runInProcess(['logs', log, '--offline', '--robots', open, ...gate])).toMatchObject({ code: 0 });
});

test('only the lists of the bots that came are downloaded, once a day, and one that fails leaves its bot unchecked', async ({
  world,
}) => {
  world.routes['index.commoncrawl.org/ccbot.json'] = { status: 503 };
  const env = { XDG_CACHE_HOME: scratchFile('kept') };
  const { stdout, code } = await logs(world, SITE, { env });
  const words = stdout.replace(/\s+/g, ' ');
  expect([code, Math.max(...stdout.split('\n').map(({ length }) => length)) <= 80]).toEqual([0, true]);
  for (const part of [
    'list of CCBot could not be had',
    'used the name GPTBot',
    'refused',
    'line 11, Disallow: /',
    'HarbourSpider',
  ])
    expect(words).toContain(part);
  expect(stdout).not.toContain('203.0.113');
  await logs(world, SITE, { env });
  expect(
    ['openai.com/gptbot', 'index.commoncrawl.org', 'www.bing.com'].map((list) => world.requestsTo(list).length),
  ).toEqual([1, 2, 0]);
});

test('a CDN is named with the flag that sees through it, and a rented machine is no CDN', async ({ world }) => {
  world.routes['ip-ranges.amazonaws.com/ip-ranges.json'] = json({
    prefixes: [
      { ip_prefix: '198.18.2.0/24', service: 'CLOUDFRONT_ORIGIN_FACING' },
      { ip_prefix: '198.19.0.0/24', service: 'EC2' },
    ],
  });
  const from = (address, header) =>
    combinedLine(address, Date.now(), '/a', 200, 'GPTBot/1.4').replace('\n', ` "${header}"\n`);
  const log = from('192.0.2.9', '-') + from('198.19.0.4', '-') + from('198.18.2.1', '192.0.2.9');
  const args = [
    'logs',
    scratchFile('cdn.log', log),
    ...SITE,
    '--format',
    'json',
    '--connect-to',
    `::127.0.0.1:${world.port}`,
  ];
  const reportOf = async (...more) => JSON.parse((await runCommand([...args, ...more])).stdout);

  const plain = await reportOf();
  expect(plain.bots[0].addresses).toEqual({ listed: 1, unlisted: 1, unchecked: 1 });
  expect(plain.caveats[0]).toMatch(/addresses of CloudFront.*--trusted-proxy cloudfront\.$/);
  const trusting = await reportOf('--trusted-proxy', 'cloudfront');
  expect(trusting.bots[0].addresses).toEqual({ listed: 2, unlisted: 1, unchecked: 0 });
});

test('an unreadable robots.txt exits 3, and the counts still come', async ({ world }) => {
  world.routes['daily-tide.test/robots.txt'] = { status: 503 };
  const output = scratchFile('bots.csv');
  expect(await logs(world, [...SITE, '--output', output])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('HTTP 503'),
  });
  expect(readFileSync(output, 'utf8')).toMatch(/\nGooglebot,Google,search,\d+,[^,]+,[^,]+,\d+,0,0,,,,,/);
});

test.for([
  [[], /--site.*--robots/],
  [[...SITE, '--offline'], /Give a copy with --robots/],
  [[...SITE, 'missing.log'], /missing\.log.*no such file/],
  [[...SITE, '--since', '05/12/2026'], /such as 2026-12-05/],
  [[...SITE, '--ranges', 'GTPBot=x.json'], /Did you mean GPTBot/],
  [[...SITE, '--ranges', 'GPTBot=package.json'], /not an address list/],
  [[...SITE, '--trusted-proxy', 'akamai'], /a range such as 10\.0\.0\.0\/8/],
  [['--offline', '--robots', 'README.md', '--trusted-proxy', 'fastly'], /ranges of Fastly cannot be downloaded/],
  [[...SITE, '--log-format', '%h %t'], /no variable for the request/],
  [[...SITE, '--fail-on', 'warning'], /disallowed or refused/],
  [[...SITE, '--draft', 'ai.txt=x'], /robots\.txt=FILE/],
  [[...SITE, '--output', scratchFile('access.log')], /would overwrite/],
])('%j is bad usage', async ([args, words], { world }) => {
  expect(await runInProcess(logsArgs(world, args))).toMatchObject({ code: 2, stderr: expect.stringMatching(words) });
});
