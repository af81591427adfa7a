/* global chrome */
import { demoLog } from '../../demo/access-log.ts';
import { redirect, text, xml } from '../../demo/replies.ts';
import { DEMO_SITES, urlOf } from '../../demo/sites.ts';
import { addresses, ended, exported, linking, openAudit, toMend } from '../support/audit.ts';
import { expect, expectAccessible } from '../support/browser-test.ts';
import { check, removeScratch, reportsFrom, runCommand, scratchFile } from '../support/command.ts';
import { test } from '../support/shared-browser.ts';
import { meta } from '../support/site.ts';
import { download, press, verdicts } from '../support/workbench.ts';
import { demoUrl, held, webPage } from '../support/world.ts';

test.afterAll(removeScratch);

test('a run that is left or stopped says so, and a link never leads to a private address', async ({
  world,
  extension,
}) => {
  const slow = held(webPage());
  Object.assign(world.routes, {
    'site.test/': linking('/inward', '/slow'),
    'site.test/inward': redirect('http://localhost/login'),
    'site.test/slow': slow.route,
  });
  const page = await openAudit(extension, 'site.test');
  await press(page, 'Start audit');
  await expect(page.locator('main')).toContainText('So far: ');
  await expect.poll(() => world.requestsTo('site.test/slow')).toHaveLength(1);
  await page.reload();
  await expect(page.locator('main')).toContainText(/The run was stopped after \d of/);

  await press(page, 'Start audit');
  await expect.poll(() => world.requestsTo('site.test/slow')).toHaveLength(2);
  await press(page, 'Stop');
  await ended(page);
  await expect(page.locator('main')).toContainText(/The run was stopped after \d of at least 3 pages/);

  slow.release();
  await press(page, 'Start audit');
  await expect(page.locator('main')).toContainText('It redirects to localhost');
  expect(world.requestsTo('localhost')).toEqual([]);
});

test('a dropped list is audited as the command checks it', async ({ world, extension }) => {
  const page = await openAudit(extension);
  const csv = `Our sites;\r\nName;Website\r\n${DEMO_SITES.map((site) => `${site.id};${site.host}\r\n`).join('')}broken;n/a\r\n`;
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'sites.csv'));
    return transfer;
  }, csv);
  await page.getByLabel('Pages to audit').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByLabel('Pages to audit')).toHaveValue(/Our sites/);
  await press(page, 'Start audit');
  await ended(page);
  await expect(page.locator('main')).toContainText(
    new RegExp(`Row ${DEMO_SITES.length + 3}.*${DEMO_SITES.length} pages checked`),
  );
  await expect(page.getByLabel('Pages to audit')).toHaveValue(/Our sites;\n/);
  const byAddress = (reports) => reports.toSorted((a, b) => a.requestedUrl.localeCompare(b.requestedUrl)).map(verdicts);
  const reports = JSON.parse(await download(page, 'Export JSON'));
  expect(byAddress(reports)).toEqual(byAddress(await reportsFrom(world, DEMO_SITES.map(urlOf))));
  await expectAccessible(page, 'workbench-audit');

  await page.getByLabel('Filter pages').fill('withdrawn');
  expect(await exported(page)).toEqual([demoUrl('revoked')]);
});

const NOINDEX = meta('robots', 'noindex');
const numbered = (folder, amount) => Array.from({ length: amount }, (_, index) => `${folder}${index + 1}/`);

/** More tags than posts, one post kept out of search by accident, a dead link, and a section that robots.txt closes. */
function serveBlog(world) {
  const [posts, tags] = [[...numbered('/posts/note-', 11), '/posts/%C3%BCber/'], numbered('/tag/topic-', 20)];
  const front = linking(...tags, ...posts, ...numbered('/shop/item-', 5), '/gone/');
  Object.assign(world.routes, {
    'site.test/': redirect('https://www.site.test/'),
    'www.site.test/robots.txt': text('User-agent: *', 'Disallow: /shop/'),
    'site.test/sitemap.xml': xml('<urlset><url><loc>https://www.site.test/</loc></url></urlset>'),
    'www.site.test/': front,
    ...Object.fromEntries(tags.map((path) => [`www.site.test${path}`, webPage(NOINDEX)])),
    ...Object.fromEntries(
      posts.map((path) => [`www.site.test${path}`, webPage(path === '/posts/note-11/' ? NOINDEX : '')]),
    ),
  });
}

test('the one post that is noindex by accident is on the first screen, also of a phone', async ({
  world,
  extension,
}) => {
  serveBlog(world);
  const page = await openAudit(extension, 'site.test');
  await press(page, 'Start audit');
  await ended(page);
  await expect(page.locator('.audit-lead')).toHaveText(
    '34 pages checked on 1 site: 2 things to mend and 5 addresses left out.',
  );
  await expect(toMend(page)).toHaveText([
    /note-11\/ Kept out of search/,
    /gone\/ Dead link.*Linked from: https:\/\/www.site.test\/ /,
  ]);
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    await page.evaluate(() => scrollTo(0, 0));
    await expect(toMend(page).first()).toBeInViewport({ ratio: 1 });
    await expectAccessible(page, `audit-blog-${width}`);
  }
  await expect(page.getByText('20 pages under /tag/ are kept out of search')).toBeVisible();
  await page.getByText('5 addresses under /shop/').click();
  await expect(addresses(page).filter({ hasText: '/shop/' })).toHaveCount(5);

  await page.getByLabel('Filter pages').fill('über');
  await expect(addresses(page)).toHaveText(['https://www.site.test/posts/über/']);
  expect(await download(page, 'Export HTML')).not.toMatch(/note-11|Dead link/);
  await press(page, 'Start audit');
  await expect(page.getByLabel('Filter pages')).toHaveValue('');
});

test('a reload shows a tab’s own audit, whatever other tabs have run', async ({ world, extension }) => {
  world.routes['*'] = ({ url }) => (url.pathname === '/a' ? webPage() : { status: 404 });
  const run = async (page, host) => {
    await page.getByLabel('Pages to audit').fill(`${host}/a`);
    await press(page, 'Start audit');
    await expect(addresses(page).first()).toHaveText(`https://${host}/a`);
    await ended(page);
  };
  const first = await openAudit(extension);
  await run(first, 'site.test');
  const onlooker = await openAudit(extension);
  await expect(addresses(onlooker).first()).toHaveText('https://site.test/a');
  for (const host of ['a.test', 'b.test']) await run(await openAudit(extension), host);
  await first.reload();
  await expect(addresses(first).first()).toHaveText('https://site.test/a');
  await run(first, 'other.test');
  await onlooker.reload();
  await expect(addresses(onlooker).first()).toHaveText('https://site.test/a');
});

test('audits in many tabs keep to their share of the session’s memory, and one that went says so', async ({
  extension,
}) => {
  const first = await openAudit(extension, 'site.test');
  const stored = () => extension.worker.evaluate(async () => JSON.stringify(await chrome.storage.session.get(null)));
  await expect.poll(stored).toContain('site.test');
  const other = { savedAt: Date.now(), text: JSON.stringify({ list: '', more: 'x'.repeat(700_000) }) };
  await extension.worker.evaluate(
    (value) => chrome.storage.session.set({ 'audit a': value, 'audit b': value, 'audit c': value }),
    other,
  );
  // Few lines, since `fill` types each one by itself.
  await openAudit(extension, `a.test/${'x'.repeat(9800)}\n`.repeat(30));
  await expect.poll(async () => (await stored()).length).toBeLessThan(1_700_000);
  await expect((await openAudit(extension)).getByText('too long to keep whole')).toBeVisible();
  await first.reload();
  await expect(first.getByText('no longer kept')).toBeVisible();
});

test('the HTML report filters, in one file', async ({ world, tab }) => {
  Object.assign(world.routes, {
    'site.test/robots.txt': text('User-agent: GPT-Bot', 'Disallow: /', '', 'User-agent: *', 'Disallow: /p/7$'),
    'site.test/*': ({ url }) =>
      url.pathname.startsWith('/p/')
        ? webPage(url.pathname === '/p/12' ? meta('robots', 'noindex') : '')
        : { status: 404 },
  });
  const path = scratchFile('many.html');
  const gate = scratchFile('gate.json', '{"expect": [{"indexable": true}]}');
  const pages = Array.from({ length: 30 }, (_, index) => `site.test/p/${index}`);
  await check(world, [...pages, 'other.test', 'staging.daily-tide.test', '--output', path, '--expect', gate]);
  await tab.setViewportSize({ width: 1400, height: 1000 });
  world.requests.length = 0;
  await tab.goto(`file://${path}`);
  await expect(tab.locator('h2')).toHaveText([
    'Failed checks',
    'To mend',
    'The pages, by section',
    'What bots are told',
    'Notes',
  ]);
  await expectAccessible(tab, 'html-report-many');

  await tab.getByLabel('Filter').fill('p/21');
  await expect(tab.locator('main a:visible')).toHaveText(['https://site.test/p/21']);
  await tab.getByLabel('Filter').fill('p/7 every bot BLOCKED');
  await expect(tab.locator('main a:visible')).toHaveText(['https://site.test/p/7']);
  await tab.getByLabel('Filter').fill('');
  await expect(tab.getByText('https://site.test/p/21')).toBeHidden();
  expect(world.requests.filter(({ url }) => url.hostname.endsWith('.test'))).toEqual([]);
});

test('both HTML reports fit a phone, and break no name', async ({ world, tab }) => {
  const [audit, log] = [scratchFile('audit.html'), scratchFile('log.html')];
  await check(world, [...DEMO_SITES.map(urlOf), '--output', audit]);
  await runCommand([
    'logs',
    scratchFile('access.log', demoLog()),
    '--site',
    'daily-tide.test',
    '--output',
    log,
    '--connect-to',
    `::127.0.0.1:${world.port}`,
  ]);
  await tab.setViewportSize({ width: 1400, height: 1000 });
  await tab.goto(`file://${audit}`);
  await expect(tab.locator('li', { hasText: /^https:\/\/daily-tide.test\/ Blocks/ })).toBeVisible();
  await expectAccessible(tab, 'html-report');

  await tab.setViewportSize({ width: 390, height: 800 });
  for (const [name, path] of Object.entries({ audit, log })) {
    await tab.goto(`file://${path}`);
    expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
    await expectAccessible(tab, `phone-${name}`);
  }
  expect(
    (
      await tab
        .locator('td', { hasText: /^GPTBot$/ })
        .first()
        .boundingBox()
    ).height,
  ).toBeLessThan(30);
});

test('a site that asks for a long pause is left alone', async ({ world, extension }) => {
  Object.assign(world.routes, {
    'site.test/': linking('/p/1', '/p/2', '/p/3', '/p/4', '/p/5'),
    'site.test/p/1': { status: 429, headers: { 'retry-after': '120' } },
    'site.test/p/2': { status: 429, headers: { 'retry-after': '120' } },
  });
  const page = await openAudit(extension, 'site.test');
  await press(page, 'Start audit');
  await ended(page);
  await expect(page.locator('main')).toContainText('the site asked for a pause (120 s)');
  expect(world.requestsTo('site.test/p/').length).toBeLessThanOrEqual(2);
});
