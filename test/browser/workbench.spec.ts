/* global chrome */
import { redirect, text } from '../../demo/replies.ts';
import { DEMO_SITES, urlOf } from '../../demo/sites.ts';
import { expect, expectAccessible, test } from '../support/browser-test.ts';
import { removeScratch, reportsFrom } from '../support/command.ts';
import { download, localKeys, openEmpty, openFromPopup, press, verdicts, view } from '../support/workbench.ts';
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
