import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { redirect, text, xml } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { check as checkBuilt, expecting, scratchFile, scratchProject, startCommand } from '../support/command.ts';
import { check, reportsFrom } from '../support/in-process.ts';
import { canonical, meta } from '../support/site.ts';
import { webPage } from '../support/world.ts';

const linking = (...hrefs) => webPage('', {}, hrefs.map((href) => `<a href="${href}">More</a>`).join(''));
const sitemap = (...urls) => xml(`<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`);
const short = (url) => url.replace('https://site.test', '');
const crawled = async (world, ...args) => (await reportsFrom(world, [...args, '--crawl'])).map(({ url }) => short(url));
const GATE = () => expecting({ indexable: true });

describe('on a server', () => {
  test('each page is fetched once, in the order of its distance, however links spell it or redirect', async ({
    world,
  }) => {
    Object.assign(world.routes, {
      'site.test/': linking(
        '/a?utm_source=mail#c',
        '/%61',
        '/docs',
        '/docs/',
        '/old',
        '/out',
        '/a.png',
        'https://other.test/',
        'tel:1',
      ),
      'site.test/a': webPage('<base href="/docs/">', {}, '<a href="deep">Deep</a><a href="/new">New</a>'),
      'site.test/docs': redirect('/docs/'),
      'site.test/old': redirect('/new'),
      'site.test/out': redirect('https://other.test/'),
      'site.test/sitemap.xml': sitemap('https://site.test/listed'),
      ...Object.fromEntries(['docs/', 'docs/deep', 'new', 'listed'].map((path) => [`site.test/${path}`, linking('/')])),
    });
    const reports = await reportsFrom(world, ['site.test', '--crawl']);
    expect(reports.map(({ url, page }) => `${short(url)} ${page.inSitemap}`)).toEqual([
      '/ false',
      '/listed true',
      '/a false',
      '/docs/ false',
      '/new false',
      '/docs/deep false',
    ]);
    const requested = world.requests.map(({ url }) => url.href);
    expect(requested).toEqual([...new Set(requested)]);
    expect(requested.filter((url) => /other\.test|png/.test(url))).toEqual([]);
  });

  test('a refresh is followed, and so are links to the site’s twins, on its own origin', async ({ world }) => {
    Object.assign(world.routes, {
      'site.test/': webPage('<meta http-equiv="refresh" content="0; url=/en/">'),
      'site.test/en/': linking('https://www.site.test/a', 'http://site.test/b', '/b'),
      'site.test/a': webPage(),
      'site.test/b': webPage(),
    });
    expect(await crawled(world, 'site.test')).toEqual(['/', '/en/', '/a', '/b']);
  });

  test('a link keeps its query, less what tracks and what the user typed', async ({ world }) => {
    world.routes['site.test/'] = linking('/a?page=2&utm_medium=x', '/a?fbclid=1&page=2', '/a?key=sesame&size=m');
    world.routes['site.test/a'] = webPage();
    expect(await crawled(world, 'site.test/?key=sesame')).toEqual(['/?key=sesame', '/a?page=2', '/a?size=m']);
  });

  test('a query that acts or says nofollow is listed, and not requested', async ({ world }) => {
    const nofollow = '<a rel="nofollow" href="/a?sort=price">Sort</a><a rel="nofollow" href="/a">A</a>';
    world.routes['site.test/'] = webPage('', {}, `${nofollow}<a href="/a?add-to-cart=7">Buy</a><a href="/buy">Buy</a>`);
    world.routes['site.test/buy'] = redirect('/a?action=order');
    world.routes['site.test/a'] = webPage();
    const { stderr } = await check(world, ['site.test', '--crawl']);
    expect(world.requests.filter(({ url }) => url.pathname === '/a').map(({ url }) => url.search)).toEqual(['']);
    expect(stderr).toContain('1 linked address with a query and `nofollow`: https://site.test/a?sort=price.');
    expect(stderr).toContain('as on a cart: https://site.test/a?add-to-cart=7 and https://site.test/buy.');
  });

  test('a query whose canonical is the bare path is no page, but its links are followed', async ({ world }) => {
    world.routes['site.test/'] = ({ url }) =>
      webPage(canonical('/'), {}, url.search ? '<a href="/old">Old</a>' : '<a href="?page=2">More</a>');
    world.routes['site.test/old'] = webPage();
    expect(await crawled(world, 'site.test')).toEqual(['/', '/old']);
  });

  test('a path gets 100 queries, and its filters do not crowd out its numbered pages', async ({ world }) => {
    const filters = Array.from({ length: 130 }, (_, index) => `?colour=c${index}`);
    world.routes['site.test/'] = linking(...filters, '?page=2');
    const pages = await crawled(world, 'site.test');
    expect([pages.length, pages.at(-1)]).toEqual([102, '/?page=2']);
    expect(await check(world, ['site.test', '--crawl', ...GATE()])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('30 linked addresses past the limit of 100 queries for one path'),
    });
  });

  test('what robots.txt closes is counted and not requested, not even through a redirect', async ({ world }) => {
    Object.assign(world.routes, {
      'site.test/robots.txt': text('User-agent: *', 'Disallow: /cart'),
      'site.test/': linking('/cart/a', '/buy'),
      'site.test/buy': redirect('/cart/b'),
      'site.test/cart/a': webPage(),
      'site.test/cart/b': webPage(),
    });
    const { code, stdout } = await check(world, ['site.test', '--crawl', ...GATE()]);
    expect([code, world.requestsTo('site.test/cart')]).toEqual([0, []]);
    expect(stdout).toMatch(/2 addresses left out[^]*robots.txt closes[^]*\/cart\/a, .*\/buy/);
    expect(await crawled(world, 'site.test', '--ignore-robots')).toEqual(['/', '/cart/a', '/cart/b']);
  });

  test('with no robots.txt to go by, no link is followed and no gate passes', async ({ world }) => {
    Object.assign(world.routes, { 'site.test/robots.txt': { status: 500 }, 'site.test/': linking('/a') });
    const { code } = await check(world, ['site.test', '--crawl', ...expecting({ follow: true })]);
    expect([code, world.requestsTo('site.test/a').filter(({ url }) => url.pathname === '/a')]).toEqual([3, []]);
  });

  test('a crawl delay keeps the pages apart', async ({ world }) => {
    Object.assign(world.routes, {
      'site.test/robots.txt': text('User-agent: *', 'Crawl-delay: 0.5'),
      'site.test/': linking('/p/1', '/p/2', '/p/3'),
    });
    await check(world, ['site.test', '--crawl']);
    const [first, , third] = world.requestsTo('site.test/p/');
    expect(third.at - first.at).toBeGreaterThan(600);
  });

  test('it goes on where the named address leads, and a preview’s links to production stay on the preview', async ({
    world,
  }) => {
    Object.assign(world.routes, {
      'site.test/': redirect('https://other.test/'),
      'other.test/': linking('/a', 'https://example.com/b'),
      'other.test/a': webPage(),
      'other.test/b': webPage(),
    });
    expect(await crawled(world, 'site.test')).toEqual(['https://other.test/', 'https://other.test/a']);
    expect(await crawled(world, 'other.test', '--alias', 'example.com=other.test')).toContain('https://other.test/b');
  });

  test('a login is a page that was not read, and the note says where it is linked', async ({ world }) => {
    Object.assign(world.routes, {
      'site.test/': linking('/account', '/login'),
      'site.test/account': redirect('/login'),
      'site.test/login': webPage(),
    });
    expect(await check(world, ['site.test', '--crawl'])).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('could not be read: https://site.test/account (on https://site.test/)'),
    });
    expect((await check(world, ['site.test', '--crawl', '--skip', '/account'])).code).toBe(0);
  });

  test.for([
    ['ever longer paths', '/day/1/', () => linking('more/')],
    ['a calendar', '/day/1', ({ url }) => linking(`/day/${Number(url.pathname.slice(5)) + 1}`)],
  ])('%s end the gate with exit 3, and a sample with 0', async ([, start, route], { world }) => {
    world.routes['site.test/*'] = (request) =>
      /^\/day\/\d/.test(request.url.pathname) ? route(request) : { status: 404 };
    const args = ['site.test', '--crawl', ...GATE()];
    world.routes['site.test/'] = linking(start);
    expect(await check(world, args)).toMatchObject({ code: 3, stderr: expect.stringContaining('seem to have no end') });
    expect(await check(world, [...args, '--max-urls', '3'])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/the first 3 of (at least )?4 pages/),
    });
  });

  test('links to more than 50,000 pages end the gate at once', async ({ world }) => {
    const fan = (from) => linking(...Array.from({ length: 15_000 }, (_, index) => `/p/${from}-${index}`));
    world.routes['site.test/'] = linking('/f/1', '/f/2', '/f/3', '/f/4');
    for (const index of [1, 2, 3, 4]) world.routes[`site.test/f/${index}`] = fan(index);
    const { code, stderr } = await checkBuilt(world, ['site.test', '--crawl', ...GATE()]);
    expect([code, stderr, world.requestsTo('site.test/p/')]).toEqual([3, expect.stringContaining('--max-urls'), []]);
  });

  test('a baseline’s page that nothing lists is still compared, and one that is gone is a note', async ({ world }) => {
    const baseline = scratchFile('crawl.json');
    Object.assign(world.routes, { 'site.test/': linking('/a'), 'site.test/a': webPage() });
    await check(world, ['site.test', '--crawl', '--output', baseline]);
    Object.assign(world.routes, { 'site.test/': linking(), 'site.test/a': webPage(meta('robots', 'noindex')) });
    expect((await check(world, ['site.test', '--crawl', '--baseline', baseline])).code).toBe(1);
    world.routes['site.test/a'] = { status: 410 };
    expect(await check(world, ['site.test', '--crawl', '--baseline', baseline])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Gone since the earlier run, and no longer listed: https://site.test/a.'),
    });
  });
});

describe('in a folder', () => {
  const folderWith = (files) => ['site.test', '--folder', join(scratchProject(files), 'dist')];
  const pages = (...names) => Object.fromEntries(names.map((name) => [`dist/${name}`, '<h1>A page</h1>']));

  test('each file is checked once, at the address that the sitemap or a link gives it', async ({ world }) => {
    const args = folderWith({
      ...pages('a.html', 'b.html', 'c #1.html', 'd/index.html', 'e/index.html', 'p/500/index.html', 'f.PDF'),
      ...pages('404.html', 'de/404/index.html', 'docs/404.html', '.git/a.html', 'node_modules/a/b.html', 'app.js'),
      'dist/index.html': linking('/a', '/b', '/d/', '/e', '/nothing').body,
      'dist/robots.txt': 'User-agent: *\nDisallow: /',
      'dist/sitemap-index.xml': sitemap('https://site.test/a/', 'https://site.test/d').body,
    });
    expect(await crawled(world, ...args)).toEqual([
      '/',
      '/a/',
      '/d',
      '/b',
      '/c%20%231.html',
      '/e/',
      '/f.PDF',
      '/p/500/',
      '/nothing',
    ]);
    expect(await check(world, [...args, '--crawl'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('is gone: https://site.test/nothing (on https://site.test/)'),
    });
    expect(world.requests).toEqual([]);
  });

  test('Ctrl-C stops the run, and the output says so', async () => {
    const args = folderWith(pages(...Array.from({ length: 1500 }, (_, index) => `${index}.html`), 'index.html'));
    const { child, done } = startCommand(['check', ...args, '--crawl', '--format', 'compact']);
    child.stdout.once('data', () => child.kill('SIGINT'));
    expect(await done).toMatchObject({ code: 130, stderr: expect.stringMatching(/stopped after \d+ of/) });
  });

  test('a link that the host rewrites is a page, and its relative links lead nowhere further', async ({ world }) => {
    const args = folderWith({
      'dist/index.html': linking('app/').body,
      'netlify.toml': '',
      'dist/_redirects': '/* / 200',
    });
    expect(await crawled(world, ...args)).toEqual(['/', '/app/']);
  });

  test('under a base, the crawl stays in the folder', async ({ world }) => {
    world.routes['site.test/robots.txt'] = text('Sitemap: https://site.test/sitemap.xml');
    world.routes['site.test/sitemap.xml'] = sitemap('https://site.test/shop');
    const [, ...folder] = folderWith({
      ...pages('a.html', 'b.html'),
      'dist/index.html': linking('/', '/shop').body,
      'dist/sitemap.xml': sitemap('https://site.test/docs/b').body,
    });
    expect(await crawled(world, 'site.test/docs/', ...folder, '--base', '/docs/')).toEqual([
      '/docs/',
      '/docs/b',
      '/docs/a.html',
    ]);
  });

  test('a build for the staging address fails on its pages, and staging is not checked in its place', async ({
    world,
  }) => {
    const args = folderWith({
      'dist/index.html': canonical('https://other.test/'),
      'dist/sitemap.xml': sitemap('https://other.test/').body,
    });
    expect((await check(world, [...args, '--crawl', ...expecting({ canonical: 'self' })])).code).toBe(1);
    expect((await check(world, [...args, '--crawl', ...GATE()])).code).toBe(2);
    expect(world.requests).toEqual([]);
  });
});

test('the front page counts once when its bare name redirects to www., and CSV names who holds a dead link', async ({
  world,
}) => {
  Object.assign(world.routes, {
    'example.com/': redirect('https://www.example.com/'),
    'example.com/sitemap.xml': sitemap('https://www.example.com/'),
    'www.example.com/': linking('/gone'),
  });
  const { stdout } = await check(world, ['example.com', '--crawl', '--format', 'csv']);
  expect(
    stdout
      .trim()
      .split('\r\n')
      .map((row) => [row.split(',')[0], row.split(',').at(-1)]),
  ).toEqual([
    ['url', 'linked_from'],
    ['https://www.example.com/', ''],
    ['https://www.example.com/gone', 'https://www.example.com/'],
  ]);
});

test('a link that only leads back to the front page is listed', async ({ world }) => {
  Object.assign(world.routes, { 'site.test/': linking('/pricing/'), 'site.test/pricing/': redirect('/') });
  expect((await check(world, ['site.test', '--crawl'])).stdout).toMatch(
    /Left out[^]*\/pricing\/ → https:\/\/site.test\/\n/,
  );
});
