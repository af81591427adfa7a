import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { redirect, text, xml } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { check, intoWorld, runCommand, scratchProject } from '../support/command.ts';
import { runTrusting } from '../support/in-process.ts';
import { canonical, meta } from '../support/site.ts';
import { demoUrl, webPage } from '../support/world.ts';

const NOINDEX = meta('robots', 'noindex');
const ROBOTS = [
  'User-agent: GPTBot',
  'User-agent: CCBot',
  'Disallow: /',
  'User-agent: Google-Extended',
  'Disallow: /',
  'User-agent: *',
  'Disallow: /cart/',
];
const own = (path, head = '', body = '') => webPage(canonical(`https://site.test${path}`) + head, {}, body);
const links = (...hrefs) => hrefs.map((href) => `<a href="${href}">More</a>`).join('');
const sitemap = (...paths) =>
  xml(`<urlset>${paths.map((path) => `<url><loc>https://site.test${path}</loc></url>`).join('')}</urlset>`);
const LINKS = ['/blog/a', '/blog/b', '/thanks/', '/cart/', '/dead', '/account'];
const SITE = {
  'site.test/': own('/', '', links(...LINKS)),
  'site.test/robots.txt': text(...ROBOTS),
  'site.test/llms.txt': text('# Lamps'),
  'site.test/sitemap.xml': sitemap('/', '/blog/a', '/blog/b', '/old'),
  'site.test/old': redirect('/blog/a'),
  'site.test/blog/a': own('/blog/a'),
  'site.test/blog/b': own('/blog/b'),
  'site.test/thanks/': own('/thanks/', NOINDEX),
  'site.test/account': redirect('/login'),
  'site.test/login': webPage(),
};

async function init(world, args, env) {
  const path = join(scratchProject({ 'README.md': '' }), 'trust-inspector.json');
  const run = (command, ...more) =>
    runTrusting([command, command === 'init' ? '--output' : '--config', path, ...more, ...intoWorld(world)], { env });
  return { ...(await run('init', ...args)), path, run, read: () => readFileSync(path, 'utf8') };
}

/** In a process of its own, for what depends on the working folder. */
async function initIn(files, world, args) {
  const cwd = scratchProject(files);
  const path = join(cwd, 'trust-inspector.json');
  const run = (...more) => runCommand([...more, ...intoWorld(world)], { cwd });
  return { ...(await run('init', ...args)), cwd, path, run };
}

describe('init, and then check', () => {
  test.for([
    ['nothing changes', {}, 0],
    [
      'a post is added',
      { 'site.test/blog/c': own('/blog/c'), 'site.test/sitemap.xml': sitemap('/', '/blog/a', '/blog/b', '/blog/c') },
      0,
    ],
    ['the dead link is mended', { 'site.test/': own('/', '', links(...LINKS.filter((href) => href !== '/dead'))) }, 0],
    [
      'a section that only links lead to is closed',
      { 'site.test/robots.txt': text(...ROBOTS, 'Disallow: /thanks/') },
      1,
    ],
    ['a closed path is opened', { 'site.test/robots.txt': text(...ROBOTS.slice(0, -1), 'Disallow:') }, 1],
    ['another bot is blocked', { 'site.test/robots.txt': text('User-agent: PerplexityBot', ...ROBOTS) }, 1],
    ['a use is granted', { 'site.test/robots.txt': text(...ROBOTS, 'Content-Signal: ai-train=yes') }, 1],
    ['a post says nofollow', { 'site.test/blog/b': own('/blog/b', meta('robots', 'nofollow')) }, 1],
    ['a post leaves the sitemap', { 'site.test/sitemap.xml': sitemap('/', '/blog/a') }, 1],
    ['the hidden page is shown', { 'site.test/thanks/': own('/thanks/') }, 1],
    ['a file is lost', { 'site.test/llms.txt': { status: 404 } }, 1],
  ])('%s', async ([, changes, code], { world }) => {
    Object.assign(world.routes, SITE);
    const { run, ...result } = await init(world, ['site.test']);
    expect(result.code).toBe(0);
    Object.assign(world.routes, changes);
    expect(await run('check')).toMatchObject({ code });
  });

  test('a signed site is held to its status', async ({ world }) => {
    const { run } = await init(world, [demoUrl('verified')]);
    expect((await run('check')).code).toBe(0);
    const { host, pathname } = new URL(demoUrl('verified'));
    world.routes[host + pathname] = webPage();
    expect((await run('check')).stderr).toContain('The trust status is now absent. It was verified.');
  });
});

test('it lists what looks like an accident', async ({ world }) => {
  Object.assign(world.routes, SITE, { 'site.test/blog/b': webPage(NOINDEX + canonical('http://localhost:4321/')) });
  const { stdout } = await init(world, ['site.test']);
  for (const words of ['localhost:4321', 'is in the sitemap, but', 'Kept out of search', 'HTTP 404', 'behind a login'])
    expect(stdout.replace(/\s+/g, ' ')).toContain(words);
});

test('the file holds no secret, is the same each time, and is replaced only with --force', async ({ world }) => {
  Object.assign(world.routes, SITE);
  const args = [
    'https://me:hunter2@site.test/?token=hunter2',
    '--header',
    'X-Key: hunter2',
    '--shop-list',
    'https://other.test/list?key=hunter2',
  ];
  const { read, run, path, stderr } = await init(world, args);
  const first = read();
  expect([first.includes('hunter2'), stderr]).toEqual([false, expect.stringContaining('--header may hold a secret')]);
  expect(readFileSync(path.replace(/json$/, 'snapshot.json'), 'utf8')).not.toContain('hunter2');
  expect((await run('init', ...args)).code).toBe(2);
  expect([(await run('init', ...args, '--force')).code, read()]).toEqual([0, first]);
});

test('--force needs no site, and keeps every key that it was not given', async ({ world }) => {
  Object.assign(world.routes, SITE);
  const { read, run, path } = await init(world, ['site.test', '--rate', '500', '--skip', '/blog/b']);
  const own = { comment: 'Ours', expect: [{ bot: 'GPTBot', crawl: 'blocked' }] };
  const before = JSON.parse(read());
  writeFileSync(path, JSON.stringify({ ...before, ...own, check: { ...before.check, format: 'csv' } }));
  expect((await run('init', '--force', '--rate', '400')).code).toBe(0);
  expect(JSON.parse(read())).toEqual({ ...before, ...own, check: { ...before.check, format: 'csv', rate: '400' } });
});

test('--force leaves alone a file whose rules it cannot read', async ({ world }) => {
  const { read, run, path } = await init(world, ['site.test']);
  writeFileSync(path, '{ "expect": [{ "indexable": true },] }');
  expect([(await run('init', '--force')).code, read()]).toEqual([2, '{ "expect": [{ "indexable": true },] }']);
});

test('it stores no port and no certificate that last for one run, and check adds them to what it did store', async ({
  world,
}) => {
  const own = 'other.test:443:127.0.0.1:1';
  const { read, stderr, run } = await init(world, [
    'site.test',
    '--connect-to',
    own,
    '--connect-to',
    'trstd-authority.test:443:127.0.0.1:8443',
  ]);
  expect(JSON.parse(read()).check).toEqual({
    urls: ['https://site.test/'],
    authority: expect.any(Array),
    connectTo: [own],
    crawl: true,
  });
  expect(stderr).toContain('--cacert has a value that lasts for this run only');
  expect((await run('check')).code).toBe(0);
});

test('a sitemap that is not there is listed and recorded, and does not stop it', async ({ world }) => {
  world.routes['site.test/robots.txt'] = text('Sitemap: https://site.test/none.xml');
  const { code, stdout, run } = await init(world, ['site.test']);
  expect([code, stdout]).toEqual([0, expect.stringContaining('none.xml')]);
  expect((await run('check')).code).toBe(0);
});

test.for(['', 'robots.txt', 'sitemap.xml', 'blog/b'])(
  'while /%s is down, it writes nothing',
  async (name, { world }) => {
    Object.assign(world.routes, SITE, { [`site.test/${name}`]: { status: 500 } });
    const { code, path } = await init(world, ['site.test']);
    expect([code, existsSync(path)]).toEqual([3, false]);
  },
);

describe('a config file', () => {
  const BUILD = { 'dist/index.html': '<h1>Lamps</h1>' };

  test('finds its files from its own place, after the project has moved', async ({ world }) => {
    const { cwd } = await initIn({ ...BUILD, 'ci/a': '' }, world, [
      'site.test',
      '--folder',
      'dist',
      '--output',
      'ci/gate.json',
    ]);
    renameSync(cwd, `${cwd}-moved`);
    expect((await check(world, ['--config', `${cwd}-moved/ci/gate.json`])).code).toBe(0);
    expect(world.requests).toEqual([]);
  });

  test.for([[['--live']], [['other.test', '--alias', 'site.test=other.test']]])(
    'with %j, its folder does not answer for the live site',
    async ([args], { world }) => {
      world.routes['site.test/'] = world.routes['other.test/'] = webPage(NOINDEX);
      const { run, path } = await initIn(BUILD, world, ['site.test', '--folder', 'dist']);
      expect((await run('check', ...args, '--config', path)).code).toBe(1);
    },
  );

  test('is not read when a URL is named, and gives way to the command line when it is', async ({ world }) => {
    const cwd = scratchProject({
      'trust-inspector.json': '{ "check": { "urls": ["other.test"], "format": "csv", "maxUrls": 5 } }',
    });
    const start = async (...args) => (await check(world, args, { cwd })).stdout.slice(0, 24);
    expect([await start(), await start('--format', 'compact'), await start('site.test')]).toEqual([
      expect.stringContaining('url,requested_url'),
      'ok    https://other.test',
      expect.not.stringContaining('url,'),
    ]);
  });

  test('with a fault exits 2, and names the line', async ({ world }) => {
    const cwd = scratchProject({ 'trust-inspector.json': '{ "check": { "urls": ["site.test"] },\n"expects": [] }' });
    expect(await check(world, [], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Line 2: unknown key `expects`'),
    });
  });
});

test('with --output -, the file goes to standard output and the advice to standard error', async ({ world }) => {
  const { code, stdout, stderr } = await runCommand(['init', 'site.test', '--output', '-', ...intoWorld(world)]);
  expect([code, JSON.parse(stdout).check.urls]).toEqual([0, ['https://site.test/']]);
  expect(stderr).toContain('The site has 1 page');
});
