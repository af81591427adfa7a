/* global chrome */
import { redirect, text, xml } from '../../demo/replies.ts';
import { addresses, ended, exported, linking, openAudit, toMend } from '../support/audit.ts';
import { expect, expectAccessible } from '../support/browser-test.ts';
import { test } from '../support/shared-browser.ts';
import { meta } from '../support/site.ts';
import { openFromPopup, press, view } from '../support/workbench.ts';
import { webPage } from '../support/world.ts';

const address = (index) => `https://site.test/p/${index}`;
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

/** The front page and 199 more, half of them in the sitemap and half behind links. robots.txt has a fault. */
const SITE = {
  'site.test/': linking(...range(100, 200).map(address), '/old'),
  'site.test/robots.txt': text('User-agent: GPT-Bot', 'Disallow: /'),
  'site.test/sitemap.xml': xml(
    `<urlset>${range(1, 100)
      .map((index) => `<url><loc>${address(index)}</loc></url>`)
      .join('')}</urlset>`,
  ),
  ...Object.fromEntries(range(1, 200).map((index) => [`site.test/p/${index}`, webPage()])),
  'site.test/old': redirect('/p/1'),
  'site.test/p/133': webPage(meta('robots', 'noindex')),
  'site.test/p/40': { status: 404 },
  'site.test/p/170': redirect('/login?next=/p/170'),
  'site.test/login': webPage(),
};

test('of a site’s 200 pages, what is to be mended is on the first screen, is exported, and outlasts a reload', async ({
  world,
  extension,
}) => {
  Object.assign(world.routes, SITE);
  const page = await openAudit(extension, 'site.test');
  await page.getByRole('button', { name: 'Start audit' }).dblclick();
  await ended(page);
  await expect(page.locator('main')).toContainText('200 pages checked on 1 site');
  await expect(toMend(page)).toHaveText([
    /p\/133 Kept out of search: .*noindex/,
    /GPT-Bot.*all 200 pages/,
    /p\/40 Warning: The sitemap lists this address, which is gone/,
    /p\/170 → .*Could not be read: .*behind a login/,
  ]);
  for (const item of await toMend(page).all()) await expect(item).toBeInViewport({ ratio: 1 });
  expect(await exported(page)).toHaveLength(200);
  expect(world.requestsTo('site.test/p/')).toHaveLength(199);
  await expectAccessible(page, 'audit-site');

  await page.getByLabel('Filter pages').fill('could NOT be read');
  const expectAsLeft = async () => {
    await expect(addresses(page)).toHaveText([address(170)]);
    await expect(page.getByLabel('Pages to audit')).toHaveValue('site.test');
    expect(await exported(page)).toEqual([address(170)]);
  };
  await expectAsLeft();
  await view(page, 'Logs');
  await view(page, 'Audit');
  await expectAsLeft();
  await page.reload();
  await expectAsLeft();

  await page.getByLabel('Filter pages').fill('p/12');
  expect(await exported(page)).toEqual([12, ...range(120, 130)].map(address));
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
