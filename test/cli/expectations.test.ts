import { expect } from 'vitest';
import { redirect, text } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { expecting, scratchFile } from '../support/command.ts';
import { check } from '../support/in-process.ts';
import { canonical, meta } from '../support/site.ts';
import { webPage } from '../support/world.ts';

const NOINDEX = webPage(meta('robots', 'noindex'));
const GONE = { status: 410 };

test.for([
  ['an exception covers every way to its page', ['/old'], [{ except: '/thanks/*', indexable: true }], 0],
  ['an exception need not match', [], [{ except: ['/nothing'], indexable: true }], 0],
  ['an entry that its exception empties checks nothing', [], [{ except: '/*', indexable: true }], 2],
  ['each pattern of a list must match', ['/thanks/'], [{ url: ['/thanks/', '/thnaks/'], indexable: false }], 2],
  [
    'a real failure outranks a pattern that matched nothing',
    ['/thanks/'],
    [{ indexable: true }, { url: '/blog/*', follow: true }],
    1,
  ],
  [
    'a page that is meant to be gone is asked nothing else',
    ['/gone'],
    [{ indexable: true }, { url: '/gone', status: 410 }],
    0,
  ],
  [
    'robots.txt still counts where a page is gone',
    ['/gone'],
    [
      { url: '/gone', bot: 'GPTBot', crawl: 'blocked' },
      { url: '/gone', status: 410 },
    ],
    1,
  ],
  ['a page that is gone in another way', ['/gone'], [{ url: '/gone', status: 404 }], 1],
  ['a page that should be gone', ['/thanks/'], [{ url: '/thanks/', status: 410 }], 1],
  ['a redirect has its own status', ['/old'], [{ url: '/old', status: 302 }], 0],
  ['a redirect does not have its target’s status', ['/old'], [{ url: '/old', status: 200 }], 1],
  ['inSitemap needs the sitemaps', [], [{ inSitemap: true }], 2],
])('%s', async ([, paths, entries, code], { world }) => {
  Object.assign(world.routes, {
    'site.test/thanks/': NOINDEX,
    'site.test/old': redirect('/thanks/'),
    'site.test/gone': GONE,
  });
  const pages = ['site.test', ...paths.map((path) => `site.test${path}`)];
  expect((await check(world, [...pages, ...expecting(...entries)])).code).toBe(code);
});

test('a page that is meant to be gone is no error to --fail-on', async ({ world }) => {
  world.routes['site.test/gone'] = GONE;
  const args = ['site.test/gone', '--fail-on', 'warning'];
  expect((await check(world, args)).code).toBe(1);
  expect((await check(world, [...args, ...expecting({ status: 410 })])).code).toBe(0);
});

test('a newly closed section fails `paths` with its line, although no page of it is checked', async ({ world }) => {
  const args = [
    'site.test',
    ...expecting({ purpose: 'all', exceptBots: ['GPTBot'], paths: { disallowed: ['/cart/'] } }),
  ];
  const robots = (...more) => text('User-agent: GPTBot', 'Disallow: /', 'User-agent: *', ...more, 'Disallow: /cart/');
  world.routes['site.test/robots.txt'] = robots('Allow: /', 'Disallow: /cart/items');
  expect((await check(world, args)).code).toBe(0);
  world.routes['site.test/robots.txt'] = robots('Disallow: /blog/');
  expect(await check(world, args)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(
      'on /blog/: expected allowed, found blocked (robots.txt, line 4: Disallow: /blog/)',
    ),
  });
});

test('a baseline notices a canonical that moves, and takes a preview’s for production’s', async ({ world }) => {
  const baseline = scratchFile('canonical.json');
  world.routes['site.test/'] = world.routes['other.test/'] = webPage(canonical('https://site.test/'));
  await check(world, ['site.test', '--output', baseline]);
  expect((await check(world, ['other.test', '--alias', 'site.test=other.test', '--baseline', baseline])).code).toBe(0);
  world.routes['site.test/'] = webPage(canonical('https://staging.site.test/'));
  expect(await check(world, ['site.test', '--baseline', baseline])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('It was the page’s own'),
  });
});
