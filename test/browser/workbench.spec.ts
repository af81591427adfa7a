/* global chrome */
import { redirect, text } from '../../demo/replies.ts';
import { DEMO_SITES, urlOf } from '../../demo/sites.ts';
import { expect, expectAccessible, test } from '../support/browser-test.ts';
import { check, removeScratch, reportsFrom, scratchFile } from '../support/command.ts';
import { download, localKeys, openEmpty, openFromPopup, press, view } from '../support/workbench.ts';
import { demoUrl, webPage } from '../support/world.ts';

test.afterAll(removeScratch);

test('a publisher edits a file, sees the difference, and keeps the draft apart from the popup', async ({
  extension,
  tab,
  openPopup,
}) => {
  await tab.goto(`${demoUrl('open')}blog/`);
  const page = await openFromPopup(extension, openPopup);
  await view(page, 'Edit files');
  await expect(page.locator('.cm-content')).toContainText('Disallow: /office/');

  await page.locator('.cm-content').press('ControlOrMeta+End');
  await page.keyboard.type('User-agent: GPTBot\nDisallow: /blog/\nDisalow: /x');
  await expect(page.locator('.changes li')).toHaveText(['Let in on /office/: GPTBot', 'Blocked on /blog/: GPTBot']);
  await expect(page.locator('.cm-lintRange-warning').first()).toContainText('Disalow');
  await page.getByRole('button', { name: 'Blocked line 7' }).click();
  expect(await page.evaluate(() => getSelection().toString())).toBe('Disallow: /blog/');
  await expect(page.locator('main')).toContainText('Saved in this browser');
  await expectAccessible(page, 'workbench-preview');

  await page.reload();
  await view(page, 'Edit files');
  await expect(page.locator('main')).toContainText(/Draft, not live[^]*Blocked on \/blog\/: GPTBot/);
  await tab.bringToFront();
  await expect((await openPopup('AI policy')).locator('summary').first()).toContainText(/GPTBot.*May fetch/);
  await openPopup.close();

  await page.bringToFront();
  await press(page, 'Discard this draft');
  await expect(page.locator('.changes')).toHaveText('No bot’s verdict changes.');
});

test('an empty workbench sends nothing, loads a file, and keeps a draft only until it is deleted', async ({
  world,
  extension,
}) => {
  const page = await openEmpty(extension);
  await view(page, 'Edit files');
  await expect(page.locator('main')).toContainText('This is an empty site');
  expect(await localKeys(page)).toEqual(['settings']);
  const large = `User-agent: *\r\n${'Disallow: /catalogue/item-with-a-long-name\r\n'.repeat(11_000)}`;
  await page
    .getByLabel('Load a file')
    .setInputFiles({ name: 'robots.txt', mimeType: 'text/plain', buffer: Buffer.from(`\uFEFF${large}`, 'utf16le') });
  await expect(page.locator('main')).toContainText('saved as UTF-16');
  await page.locator('.cm-content').press('ControlOrMeta+End');
  await page.keyboard.type('User-agent: CCBot\nDisallow: /');
  await expect(page.locator('.changes li')).toHaveText(['Blocked: CCBot', /^Blocked on \/catalogue/]);

  await press(page, 'Headers');
  await page.locator('.cm-content').fill('Content-Usage: search=y\nX-Robots-Tag: GPTBot: noai');
  await page.getByRole('button', { name: /^robots\.txt/ }).click();
  await press(page, 'no training');
  expect(await page.evaluate(() => getSelection().toString())).toBe('X-Robots-Tag: GPTBot: noai');
  await expect.poll(() => localKeys(page)).toEqual(['draft https://your-site.example', 'settings']);
  await press(page, 'Delete the drafts for a site that is not live yet');
  await expect.poll(() => localKeys(page)).toEqual(['settings']);
  expect(world.requests.filter(({ url }) => /\.(test|example)$/.test(url.hostname))).toEqual([]);
});

test('testing as a crawler shows the four layers, and its User-Agent reaches no other request', async ({
  world,
  extension,
  tab,
  openPopup,
}) => {
  const addTag = `<script>document.head.insertAdjacentHTML('beforeend', '<meta name="robots" content="noai">')</script>`;
  const isBot = ({ headers }, token) => headers['user-agent'].includes(token);
  let ruleCount;
  Object.assign(world.routes, {
    'site.test/robots.txt': redirect('/rules.txt'),
    'site.test/rules.txt': (request) =>
      isBot(request, 'ClaudeBot') ? { status: 403 } : text('User-agent: CCBot', 'Disallow: /'),
    'site.test/': async (request) => {
      if (!isBot(request, 'GPTBot')) return webPage(addTag, { 'set-cookie': 'id=1' });
      ruleCount = await page.evaluate(
        async () => (
          await fetch('https://site.test/?meanwhile'),
          (await chrome.declarativeNetRequest.getSessionRules()).length
        ),
      );
      return { status: 403 };
    },
  });
  await tab.goto('https://site.test/');
  const page = await openFromPopup(extension, openPopup);
  await view(page, 'Verify');
  world.requests.length = 0;
  await press(page, 'Test as a crawler');
  await expect(page.getByRole('row', { name: /^GPTBot/ })).toHaveText(/allowed.*HTTP 403HTTP 200/);
  await expect(page.locator('main')).toContainText(
    /User-Agent rules only[^]*allows GPTBot[^]*itself to ClaudeBot[^]*JavaScript adds it[^]*blocks CCBot/,
  );
  await expectAccessible(page, 'workbench-verify');
  await view(page, 'Write');
  await view(page, 'Verify');
  await expect(page.getByRole('row', { name: /^GPTBot/ })).toBeVisible();

  const [meanwhile, ...more] = world.requests.filter(({ url }) => url.search === '?meanwhile');
  expect([ruleCount > 0, isBot(meanwhile, 'GPTBot'), more]).toEqual([true, false, []]);
  expect(world.requests.filter((request) => request !== meanwhile && request.headers.cookie)).toEqual([]);
  expect(await page.evaluate(() => chrome.declarativeNetRequest.getSessionRules())).toEqual([]);
});

const verdicts = ({ url, trust, sources, bots, findings, aiUsageAllowed, shop }) => ({
  url,
  aiUsageAllowed,
  shop: { ...shop, cautions: shop.cautions.map(({ id }) => id) },
  trust: [trust.state, trust.reason, trust.status],
  sources: Object.values(sources).map(({ state }) => state),
  bots,
  findings: findings.map(({ id, line }) => [id, line]),
});

test('the audit view sorts, filters and exports, and agrees with the command on every demo site', async ({
  world,
  extension,
}) => {
  const page = await openEmpty(extension);
  await view(page, 'Audit');
  const csv = `Our sites;\r\nName;Website\r\n${DEMO_SITES.map((site) => `${site.id};${site.host}\r\n`).join('')}broken;n/a\r\n`;
  await page
    .getByLabel('Load a list')
    .setInputFiles({ name: 'sites.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
  await expect(page.getByLabel('Pages to audit')).toHaveValue(/Our sites/);
  await press(page, 'Start audit');
  await expect(page.locator('main')).toContainText(
    new RegExp(`${DEMO_SITES.length} pages checked.*Row ${DEMO_SITES.length + 3}`),
  );
  const fromCommand = await reportsFrom(world, DEMO_SITES.map(urlOf));
  expect(JSON.parse(await download(page, 'Export JSON')).map(verdicts)).toEqual(fromCommand.map(verdicts));

  for (let click = 0; click < 2; click++) await press(page, 'Problems');
  await expect(page.locator('tbody tr').first()).toContainText('muddled-times');
  await expectAccessible(page, 'workbench-audit');
  await page.getByLabel('Filter pages').fill('revoked');
  await expect(page.locator('tbody th')).toHaveText([demoUrl('revoked')]);
  expect((await download(page, 'Export CSV')).trim().split('\r\n')).toEqual([
    expect.stringContaining('GPTBot'),
    expect.stringContaining('quick-gadgets'),
  ]);
});

test('the popup agrees with the command on every demo site', async ({ world, extension, tab }) => {
  const page = await tab.context().newPage();
  const fromPopup = [];
  for (const site of DEMO_SITES) {
    await tab.goto(urlOf(site));
    const [{ id }] = await extension.worker.evaluate((url) => chrome.tabs.query({ url }), urlOf(site));
    await page.goto(extension.url(`popup.html?tab=${id}`));
    await view(page, 'Findings');
    fromPopup.push(JSON.parse(await download(page, 'Save JSON')));
  }
  expect(fromPopup.map(verdicts)).toEqual((await reportsFrom(world, DEMO_SITES.map(urlOf))).map(verdicts));
});

test('the command’s HTML report stands alone', async ({ world, tab }) => {
  const path = scratchFile('audit.html');
  await check(world, [...DEMO_SITES.map(urlOf), '--output', path, '--fail-on', 'error']);
  await tab.setViewportSize({ width: 1400, height: 1000 });
  await tab.goto(`file://${path}`);
  await expect(tab.getByRole('row', { name: /daily-tide/ }).getByRole('img', { name: 'blocked' })).toHaveCount(6);
  await expectAccessible(tab, 'html-report');
});
