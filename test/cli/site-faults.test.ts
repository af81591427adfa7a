import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { html, redirect, text, xml } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { expecting, scratchProject } from '../support/command.ts';
import { check, reportsFrom } from '../support/in-process.ts';
import { canonical, meta } from '../support/site.ts';
import { webPage } from '../support/world.ts';

const links = (...hrefs) => hrefs.map((href) => `<a href="${href}">More</a>`).join('');
const linking = (...hrefs) => webPage('', {}, links(...hrefs));
const hreflang = (href, language = 'de') => `<link rel="alternate" hreflang="${language}" href="${href}">`;
const refresh = (to) => `<meta http-equiv="refresh" content="0;url=${to}">`;
const sitemap = (path) => xml(`<urlset><url><loc>https://site.test${path}</loc></url></urlset>`);
const NOINDEX = meta('robots', 'noindex');

async function problemsOf(world, ...args) {
  const reports = await reportsFrom(world, ['site.test', '--crawl', ...args]);
  return reports.flatMap(({ requestedUrl, findings }) =>
    findings.flatMap(({ id, severity }) => (severity === 'info' ? [] : `${new URL(requestedUrl).pathname} ${id}`)),
  );
}

const TARGETS = {
  'site.test/robots.txt': text('User-agent: *', 'Disallow: /closed'),
  'site.test/fine': webPage(),
  'site.test/moved': redirect('/fine'),
  'site.test/stub': webPage(refresh('/fine')),
  'site.test/hidden': webPage(NOINDEX),
};

describe.for([
  ['the named page', '/'],
  ['a page that is found', '/a'],
])('on %s', ([, path]) => {
  test.for([
    [canonical('/fine'), []],
    [canonical('/none'), ['canonical-gone']],
    [canonical('/moved'), ['canonical-redirects']],
    [canonical('/stub'), ['canonical-redirects']],
    [canonical('/hidden'), ['canonical-noindex']],
    [canonical('/closed'), ['canonical-noindex']],
    [hreflang('/fine') + hreflang('https://other.test/none'), []],
    [hreflang('/none'), ['hreflang-gone']],
    [hreflang('/moved'), ['hreflang-redirects']],
    [hreflang('/moved', 'x-default'), []],
    [hreflang('/hidden'), ['hreflang-noindex']],
    [hreflang('/hidden') + NOINDEX, []],
    [hreflang('https://staging.site.test/'), ['hreflang-not-public']],
    [refresh('https://staging.site.test/'), ['redirect-not-public']],
  ])('%s gives %j', async ([head, ids], { world }) => {
    Object.assign(world.routes, TARGETS, { 'site.test/': linking('/a'), [`site.test${path}`]: webPage(head) });
    expect(await problemsOf(world)).toEqual(ids.map((id) => `${path} ${id}`));
    expect([...world.requestsTo('other.test'), ...world.requestsTo('site.test/closed')]).toEqual([]);
  });
});

test('a canonical on the twin that redirects is a fault', async ({ world }) => {
  Object.assign(world.routes, {
    'example.com/': linking('/a'),
    'example.com/a': webPage(canonical('https://www.example.com/a')),
    'www.example.com/a': redirect('https://example.com/a'),
  });
  const [, { findings }] = await reportsFrom(world, ['example.com', '--crawl']);
  expect(findings.map(({ message }) => message)).toEqual([
    'The canonical address https://www.example.com/a redirects to https://example.com/a.',
  ]);
});

test('translations that name each other are each fetched once', async ({ world }) => {
  const head = hreflang('/en') + hreflang('/de');
  Object.assign(world.routes, { 'site.test/': linking('/en'), 'site.test/en': webPage(head) });
  world.routes['site.test/de'] = webPage(head);
  expect(await reportsFrom(world, ['site.test', '--crawl'])).toHaveLength(3);
  expect([world.requestsTo('site.test/en').length, world.requestsTo('site.test/de').length]).toEqual([1, 1]);
});

test.for([
  ['a listed page that is gone', { 'site.test/sitemap.xml': sitemap('/none') }, ['/none sitemap-gone']],
  ['a listed redirect', { 'site.test/sitemap.xml': sitemap('/moved') }, ['/moved sitemap-redirects']],
  ['a listed refresh', { 'site.test/sitemap.xml': sitemap('/stub') }, ['/stub sitemap-redirects']],
  [
    'a link that redirects to staging',
    { 'site.test/': linking('/a'), 'site.test/a': redirect('https://staging.site.test/a') },
    ['/a redirect-not-public'],
  ],
  ['a page for every address', { 'site.test/trust-inspector-no-such-page': webPage() }, ['/ soft-404']],
  [
    'a script shell for every address',
    { 'site.test/trust-inspector-no-such-page': html('<script src="/app.js"></script><div id="root"></div>') },
    [],
  ],
])('%s gives %j, and exit 0', async ([, routes, problems], { world }) => {
  Object.assign(world.routes, TARGETS, routes);
  expect(await problemsOf(world)).toEqual(problems);
  expect((await check(world, ['site.test', '--crawl'])).code).toBe(0);
});

test('a named page that redirects to a login on staging has still not been read', async ({ world }) => {
  world.routes['site.test/'] = redirect('https://staging.many.test/login');
  expect((await check(world, ['site.test', '--crawl'])).code).toBe(3);
});

test('in a folder, a canonical is held to what the host does with it', async ({ world }) => {
  const project = scratchProject({ 'dist/index.html': links('/a/'), 'dist/a/index.html': canonical('/a') });
  const folder = ['--folder', join(project, 'dist')];
  expect(await problemsOf(world, ...folder)).toEqual([]);
  expect(await problemsOf(world, ...folder, '--platform', 'github-pages')).toEqual(['/a/ canonical-redirects']);
});

describe('a dead link', () => {
  const SITE = { 'site.test/': linking('/a', '/jobs'), 'site.test/a': linking('/b'), 'site.test/b': linking('/jobs') };

  test('names every page that holds it, also one that is found after it', async ({ world }) => {
    Object.assign(world.routes, SITE);
    const { page, findings } = (await reportsFrom(world, ['site.test', '--crawl'])).at(-1);
    expect(page.linkedFrom).toEqual(['https://site.test/', 'https://site.test/b']);
    expect(findings).toMatchObject([{ id: 'dead-link', message: expect.stringContaining('https://site.test/b') }]);
  });

  test.for([
    [[], 0],
    [['--fail-on', 'error'], 0],
    [['--fail-on', 'warning'], 1],
    [{ indexable: true }, 0],
    [{ url: '/*', indexable: true }, 0],
    [{ url: '/jobs', indexable: true }, 1],
    [{ status: 200 }, 1],
  ])('under %j exits %i', async ([gate, code], { world }) => {
    Object.assign(world.routes, SITE);
    const flags = Array.isArray(gate) ? gate : expecting(gate);
    expect((await check(world, ['site.test', '--crawl', ...flags])).code).toBe(code);
  });

  test('may answer 403, on a site that does so for a made-up address', async ({ world }) => {
    Object.assign(world.routes, SITE, { 'site.test/jobs': { status: 403 } });
    expect((await check(world, ['site.test', '--crawl'])).code).toBe(3);
    world.routes['site.test/trust-inspector-no-such-page'] = { status: 403 };
    expect(await problemsOf(world)).toEqual(['/jobs dead-link']);
  });
});

test('an expectation is judged on the page that a refresh leads to', async ({ world }) => {
  Object.assign(world.routes, TARGETS, { 'site.test/': linking('/old') });
  const exitFor = async (to) => {
    world.routes['site.test/old'] = webPage(refresh(to) + NOINDEX);
    return (await check(world, ['site.test', '--crawl', ...expecting({ indexable: true })])).code;
  };
  expect([await exitFor('/fine'), await exitFor('/hidden')]).toEqual([0, 1]);
});
