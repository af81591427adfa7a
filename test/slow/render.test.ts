import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, vi } from 'vitest';
import { until } from '../../demo/chromium.ts';
import { json, redirect, typed } from '../../demo/replies.ts';
import { createInspector, inspect } from '../../node/library/index.ts';
import { findProgram } from '../../scripts/programs.js';
import { test } from '../support/cli-test.ts';
import {
  check,
  expecting,
  intoWorld,
  reportsFrom,
  runCommand,
  scratchFile,
  scratchProject,
  startCommand,
} from '../support/command.ts';
import { canonical, meta } from '../support/site.ts';
import { certificate, webPage } from '../support/world.ts';

const env = { CHROME_PATH: await findProgram('chromium') };
const NOINDEX = meta('robots', 'noindex');
const script = typed('text/javascript');
const adding = (html) => `document.head.insertAdjacentHTML('beforeend', '${html}');`;
const FILL = `document.body.innerHTML = '<h1>Lamps</h1>';`;
const shell = (program, head = '') => ({
  headers: { 'content-type': 'text/html' },
  body: `<!doctype html><head>${head}</head><body><script type="module">${program}</script>`,
});

async function rendered(world, pages, ...flags) {
  for (const [name, page] of Object.entries(pages)) world.routes[`site.test/${name}`] = page;
  const urls = Object.keys(pages).map((name) => `site.test/${name}`);
  const reports = await reportsFrom(world, [...urls, '--render', ...flags], { env });
  return Object.fromEntries(Object.keys(pages).map((name, index) => [name, reports[index]]));
}

const indexable = (reports) =>
  Object.fromEntries(Object.entries(reports).map(([name, { summary }]) => [name, summary.indexable]));

test('mayUse sees a tag that a script adds, and runs no script that is closed to the bot', async ({
  world,
  onTestFinished,
}) => {
  vi.stubEnv('CHROME_PATH', env.CHROME_PATH);
  world.routes['site.test/robots.txt'] = typed('text/plain')('User-agent: Owl\nDisallow: /tag.js');
  world.routes['site.test/tag.js'] = script(adding(meta('robots', 'noai')));
  world.routes['site.test/'] = webPage('<script src="/tag.js"></script>');
  const inspector = createInspector({ render: true, connectTo: [`::127.0.0.1:${world.port}`], ca: certificate.cert });
  onTestFinished(() => inspector.close().then(() => void vi.unstubAllEnvs()));
  expect((await inspector.mayUse('site.test', 'Owl', 'training')).verdict).toBe('unknown');
  expect(world.requestsTo('site.test/tag.js')).toEqual([]);
  expect(await inspector.mayUse('site.test', 'Wren', 'training')).toMatchObject({ verdict: 'denied' });
});

test('what a script adds counts, and so does what it removes', async ({ world }) => {
  world.routes['site.test/data'] = ({ headers }) =>
    json({ isHidden: headers['x-key'] === 'a' && headers['x-ours'] === 'b' });
  const ask = `(await (await fetch('/data', { headers: { 'x-key': 'a' } })).json()).isHidden`;
  const reports = await rendered(
    world,
    {
      plain: shell(FILL),
      late: shell(`${FILL} setTimeout(async () => { if (${ask}) ${adding(NOINDEX)} }, 200);`),
      removed: shell(`${FILL} document.querySelector('meta').remove();`, NOINDEX),
      canonical: shell(`${FILL} document.head.append(document.createElement('div')); ${adding(canonical('/a'))}`),
    },
    ...['--header', 'X-Ours: b'],
  );
  expect(indexable(reports)).toEqual({ plain: true, late: false, removed: false, canonical: true });
  expect(reports.canonical.page).toMatchObject({ rendered: true, canonical: 'https://site.test/a' });
  expect(world.requestsTo('site.test/plain')).toHaveLength(1);
});

test('scripts that did not finish leave the tags unread, and a missing extra does not', async ({ world }) => {
  Object.assign(world.routes, { 'site.test/down.js': { status: 500 }, 'other.test/down.js': { status: 500 } });
  const loading = (src) => `<script src="${src}"></script>`;
  const pages = {
    own: shell(FILL, loading('/down.js')),
    foreign: shell(FILL, loading('https://other.test/down.js')),
    missing: shell(FILL, loading('/none.js')),
    empty: shell('', loading('/none.js')),
    posting: shell(`await fetch('/order', { method: 'POST' }); ${FILL}`),
    leaving: shell(`location = '/order';`),
    polling: shell(`${FILL} setInterval(() => fetch('/none'), 100);`),
    frozen: shell(`${FILL} for (;;);`),
  };
  expect(indexable(await rendered(world, pages, '--timeout', '2', '--retries', '0'))).toEqual({
    ...{ own: null, foreign: true, missing: true, empty: null },
    ...{ posting: null, leaving: null, polling: null, frozen: null },
  });
  expect(world.requestsTo('site.test/order')).toEqual([]);
});

test('a folder’s app is crawled by the links that its scripts make, and reaches nothing private', async ({ world }) => {
  const own = `127.0.0.1:${world.httpPort}`;
  const app = `document.body.innerHTML = '<h1>Lamps</h1><a href="/thanks">Thanks</a><img src="http://${own}/picture">';
    if (location.pathname === '/thanks') ${adding(NOINDEX)}
    fetch('http://${own}/fetch'); open('http://${own}/window'); new WebSocket('ws://${own}/socket');`;
  const files = {
    'dist/index.html': '<script type="module" src="/app.js"></script>',
    'dist/app.js': app,
    'wrangler.toml': '',
  };
  const args = [
    'check',
    'http://site.test',
    '--folder',
    join(scratchProject(files), 'dist'),
    '--crawl',
    '--render',
    '--format',
    'json',
  ];
  const reports = JSON.parse((await runCommand(args, { env })).stdout);
  expect(reports.map(({ url, summary }) => [url, summary.indexable])).toEqual([
    ['http://site.test/', true],
    ['http://site.test/thanks', false],
  ]);
  expect(world.requests).toEqual([]);
});

test('--header does not follow a script to another site', async ({ world }) => {
  world.routes['other.test/a.js'] = script(adding(NOINDEX));
  const { a } = await rendered(
    world,
    { a: webPage('<script src="https://other.test/a.js"></script>') },
    '--header',
    'X-Ours: b',
  );
  expect([a.summary.indexable, world.requestsTo('other.test')[0].headers['x-ours']]).toEqual([false, undefined]);
});

const OPEN = { 'access-control-allow-origin': '*' };
const module = (src) => `<script type="module" src="${src}"></script>`;
const moved = (location, headers = OPEN) => ({ status: 302, headers: { location, ...headers } });

test('a redirected script has its real address, and each step must pass CORS', async ({ world }) => {
  const echoing =
    (body) =>
    ({ headers }) =>
      script(body, { 'access-control-allow-origin': headers.origin ?? 'none' });
  Object.assign(world.routes, {
    'other.test/lib': moved('/lib@1/index.js'),
    'other.test/closed': moved('/lib@1/index.js', {}),
    'other.test/home': moved('https://site.test/tags.js'),
    'site.test/lib': redirect('https://other.test/lib@1/index.js'),
    'site.test/tags.js': echoing(adding(NOINDEX)),
    'other.test/lib@1/index.js': echoing('import "./tags.js";'),
    'other.test/lib@1/tags.js': echoing(adding(NOINDEX)),
  });
  const pages = {
    foreign: webPage(module('https://other.test/lib')),
    own: webPage(module('/lib')),
    back: webPage(module('https://other.test/home')),
    closed: webPage(module('https://other.test/closed')),
    data: shell(
      `${FILL} if ((await fetch('/lib', { headers: { 'x-key': 'a' } })).url.includes('@1')) ${adding(NOINDEX)}`,
    ),
  };
  expect(indexable(await rendered(world, pages))).toEqual({
    ...{ foreign: false, own: false, back: false },
    ...{ closed: true, data: false },
  });
});

test('a redirect takes no login to another site or back, and reaches nothing private', async ({ world }) => {
  Object.assign(world.routes, {
    'site.test/out.js': redirect('https://other.test/through.js'),
    'other.test/through.js': redirect('https://site.test/back.js'),
    'site.test/back.js': script(adding(NOINDEX)),
    'other.test/inward.js': redirect(`http://127.0.0.1:${world.httpPort}/private.js`),
  });
  world.routes['site.test/'] = webPage(
    '<script src="/out.js"></script><script src="https://other.test/inward.js"></script>',
  );
  const mapped = ['site.test', 'other.test'].flatMap((host) => ['--connect-to', `${host}::127.0.0.1:${world.port}`]);
  const args = ['check', 'site.test', '--render', '--header', 'X-Ours: b', '--format', 'json', ...mapped];
  const [{ summary, findings }] = JSON.parse((await runCommand(args, { env })).stdout);
  const logins = ['site.test/out.js', 'other.test/through.js', 'site.test/back.js'].map((name) =>
    world.requestsTo(name).map(({ headers }) => headers['x-ours']),
  );
  expect(summary.indexable).toBe(false);
  expect(logins).toEqual([['b'], [undefined], [undefined]]);
  expect(findings).toContainEqual(expect.objectContaining({ message: expect.stringContaining('private or loopback') }));
  expect(world.requestsTo('127.0.0.1')).toEqual([]);
});

test('the browser keeps to the headers of the page and of its scripts', async ({ world }) => {
  const ownOnly = { 'content-security-policy': "script-src 'self'" };
  Object.assign(world.routes, {
    'site.test/tags.js': script(gzipSync(adding(NOINDEX)), { 'content-encoding': 'gzip' }),
    'site.test/plain.js': typed('text/plain')(adding(NOINDEX), { 'x-content-type-options': 'nosniff' }),
    'site.test/worker.js': script(`fetch('/tags.js').then(({ status }) => postMessage(status));`),
    'other.test/closed.js': script(FILL + adding(NOINDEX)),
  });
  const reports = await rendered(world, {
    inline: webPage(`<script>${adding(NOINDEX)}</script>`, ownOnly),
    allowed: webPage(module('/tags.js'), { ...ownOnly, 'cross-origin-opener-policy': 'same-origin' }),
    sandboxed: webPage(module('/tags.js'), { 'content-security-policy': 'sandbox' }),
    mistyped: webPage('<script src="/plain.js"></script>'),
    closed: webPage(module('https://other.test/closed.js')),
    empty: shell('', module('https://other.test/closed.js')),
    cookie: webPage(`<script>if (document.cookie) ${adding(NOINDEX)}</script>`, { 'set-cookie': 'visit=secret' }),
    worker: shell(`${FILL} new Worker('/worker.js').onmessage = () => { ${adding(NOINDEX)} };`),
  });
  expect(indexable(reports)).toEqual({
    ...{ inline: true, allowed: false, sandboxed: true, mistyped: true },
    ...{ closed: true, empty: null, cookie: true, worker: false },
  });
  expect(JSON.stringify(reports)).not.toContain('secret');
});

test('a preview’s module at production’s address runs, or else the tags are unread', async ({ world }) => {
  world.routes['site.test/tags.js'] = script(adding(NOINDEX));
  const head = module('https://other.test/tags.js');
  const pages = { open: webPage(head), strict: webPage(head, { 'content-security-policy': "script-src 'self'" }) };
  expect(indexable(await rendered(world, pages, '--alias', 'other.test=site.test'))).toEqual({
    open: false,
    strict: null,
  });
});

test('a stream of events, a prefetch, an icon and a beacon are not loaded', async ({ world }) => {
  const program = `${FILL} new EventSource('/extra'); navigator.sendBeacon('/extra');`;
  const { a } = await rendered(world, {
    a: shell(program, '<link rel="prefetch" href="/extra"><link rel="icon" href="/extra.png">'),
  });
  expect([a.summary.indexable, world.requestsTo('site.test/extra')]).toEqual([true, []]);
});

test('all that one page loads may come to 64 MiB, whichever site sends it', async ({ world }) => {
  const large = script(gzipSync(' '.repeat(9 * 2 ** 20)), { 'content-encoding': 'gzip', ...OPEN });
  world.routes['other.test/*'] = large;
  const asking = (amount, head) =>
    shell(`${FILL} for (let n = 0; n < ${amount}; n++) fetch('https://other.test/' + n);`, head);
  const cached = '<script src="https://other.test/large.js"></script>';
  const reports = await rendered(
    world,
    { within: asking(6, cached), past: asking(8), cached: asking(7, cached) },
    ...['--concurrency', '1'],
  );
  expect(indexable(reports)).toEqual({ within: true, past: null, cached: null });
  expect(reports.past.unread).toMatchObject([{ why: expect.stringContaining('more than 64 MiB') }]);
  expect(world.requestsTo('other.test/large.js')).toHaveLength(1);
});

describe('a browser that dies', () => {
  /** Chromium behind a script that notes its process id, and a page that has it killed on its next `deaths` visits. */
  function mortalBrowser(world, name) {
    const [program, idFile] = [scratchFile(`${name}.sh`), scratchFile(`${name}.pid`)];
    writeFileSync(program, `#!/bin/sh\necho $$ > "${idFile}"\nexec "${env.CHROME_PATH}" "$@"\n`, { mode: 0o755 });
    const browser = { deaths: 0, env: { CHROME_PATH: program } };
    world.routes['site.test/'] = shell(`await fetch('/data'); ${FILL} ${adding(NOINDEX)}`);
    world.routes['site.test/data'] = () => {
      if (browser.deaths-- > 0) process.kill(-Number(readFileSync(idFile, 'utf8')), 'SIGKILL');
      return json({});
    };
    return browser;
  }

  test('is started again, and the page is read afresh', async ({ world }) => {
    const browser = Object.assign(mortalBrowser(world, 'once'), { deaths: 1 });
    expect(await reportsFrom(world, ['site.test', '--render'], browser)).toMatchObject([
      { unread: [], summary: { indexable: false } },
    ]);
    expect(world.requestsTo('site.test/data')).toHaveLength(2);
  });

  test('is named as the cause if it dies again', async ({ world }) => {
    const browser = Object.assign(mortalBrowser(world, 'twice'), { deaths: 2 });
    expect(await reportsFrom(world, ['site.test', '--render'], browser)).toMatchObject([
      { unread: [{ why: expect.stringContaining('our browser failed') }], summary: { indexable: null } },
    ]);
  });

  test('is no change on the site for watch', async ({ world }) => {
    const [browser, state] = [mortalBrowser(world, 'watching'), scratchFile('state.json')];
    const pass = () => runCommand(['watch', 'site.test', '--render', '--state', state, ...intoWorld(world)], browser);
    await pass();
    const first = readFileSync(state, 'utf8');
    browser.deaths = 2;
    expect(await pass()).toEqual({ code: 3, stdout: '', stderr: expect.stringContaining('the browser failed on') });
    expect(readFileSync(state, 'utf8')).toBe(first);
  });
});

test('the library renders, and says what is missing if it cannot', async ({ world, onTestFinished }) => {
  onTestFinished(() => vi.unstubAllEnvs());
  world.routes['site.test/'] = shell(FILL + adding(NOINDEX));
  const options = { render: true, connectTo: [`::127.0.0.1:${world.port}`], ca: certificate.cert };
  vi.stubEnv('CHROME_PATH', '/no/chrome');
  await expect(inspect('site.test', options)).rejects.toThrow(/needs Chrome or Chromium/);
  vi.stubEnv('CHROME_PATH', env.CHROME_PATH);
  expect(await inspect('site.test', options)).toMatchObject({
    page: { rendered: true },
    summary: { indexable: false },
  });
});

test.for([
  [[], null],
  [['--no-render'], true],
  [['--render'], false],
])('serve with %j finds a shell indexable: %s', async ([flags, expected], { world, onTestFinished }) => {
  world.routes['site.test/'] = shell(FILL + adding(NOINDEX));
  const { child, output } = startCommand(['serve', '--port', '0', ...flags, ...intoWorld(world)], { env });
  onTestFinished(() => child.kill());
  const [base] = await until('the server', () => /http:\/\/127\.0\.0\.1:\d+/.exec(output.stdout));
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"urls":["site.test"]}' };
  expect(await (await fetch(`${base}/check`, request)).json()).toMatchObject([{ summary: { indexable: expected } }]);
});

test('without a browser it exits 2, and says how to get one', async ({ world }) => {
  expect(await check(world, ['site.test', '--render'], { env: { CHROME_PATH: '/no/chrome' } })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('needs Chrome or Chromium, and CHROME_PATH names `/no/chrome`'),
  });
});

test.for(['table', 'compact', 'json', 'jsonl', 'csv', 'junit', 'html', 'markdown'])(
  'a gate that meets an empty shell names --render in %s',
  async (format, { world }) => {
    world.routes['site.test/'] = shell(FILL);
    const { code, stdout, stderr } = await check(world, [
      'site.test',
      '--format',
      format,
      ...expecting({ indexable: true }),
    ]);
    expect([code, stdout, stderr]).toEqual([
      1,
      // A report is the same as the extension's, so it names no flag.
      expect.stringContaining(format.startsWith('json') ? 'page-script-shell' : '--render'),
      expect.stringContaining('--render'),
    ]);
  },
);
