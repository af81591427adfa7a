/* global chrome */
import { trstdTag } from '../../demo/authority.ts';
import { enterDeveloperMode } from '../../demo/chromium.ts';
import { text } from '../../demo/replies.ts';
import {
  expect,
  expectAccessible,
  expectNoSideScroll,
  expectShown,
  openAfterRestart,
  test,
} from '../support/browser-test.ts';
import { canonical, meta } from '../support/site.ts';
import { demoUrl, held, webPage } from '../support/world.ts';

const SITE = 'https://site.test/';
const CLOSED = text('User-agent: *', 'Disallow: /');

test('each tab has its own headline, and the popup opens on the one used last', async ({ tab, openPopup }) => {
  await tab.goto(demoUrl('no-training'));
  await expect((await openPopup()).locator('.answer')).toHaveText('We know nothing for or against this site.');
  await expect((await openPopup('AI policy')).locator('.answer')).toContainText(/^Blocks some AI training bots/);
  await openPopup.close();
  await tab.goto(demoUrl('revoked'));
  const popup = await openPopup();
  await expect(popup.getByRole('tab', { selected: true })).toHaveText('AI policy');
  await expect(popup.locator('.notice.tone-alarm')).toContainText('has withdrawn');
  await expectAccessible(popup, 'alarm-on-policy');
  await popup.getByRole('tab', { name: 'Findings' }).click();
  await expect(popup.locator('.notice.tone-alarm')).toContainText('has withdrawn');
  await expect(popup.locator('.answer')).toHaveText('1 thing for the site’s owner to fix.');
});

test('a robots.txt behind a cookie is unknown, until it is read with the login', async ({ world, tab, openPopup }) => {
  world.routes['site.test/'] = webPage('', { 'set-cookie': 'in=1; Secure; SameSite=None' });
  world.routes['site.test/robots.txt'] = ({ headers }) => (headers.cookie ? CLOSED : { status: 403 });
  await tab.goto(SITE);
  const popup = await openPopup('AI policy');
  await expect(popup.locator('.answer')).toContainText(/could not be read.*HTTP 403/);
  await expect(popup.locator('main')).not.toContainText(/\d+ of \d+|May fetch|asks nothing more/);
  await expectAccessible(popup, 'behind-login');
  await popup.getByRole('button', { name: 'Read with my login' }).click();
  await expectShown(popup, 'Blocks all', 'kept out of search', 'Bots have none');
  await expectAccessible(popup, 'with-login');
  await expect((await openPopup()).locator('.answer')).toContainText('could not be read');
});

test('after a deployment, a reload or a look in the workbench brings the popup up to date', async ({
  world,
  extension,
  tab,
  openPopup,
}) => {
  const sentence = async () => {
    const words = await (await openPopup('AI policy')).locator('.headline').innerText();
    await openPopup.close();
    return words;
  };
  await tab.goto(SITE);
  expect(await sentence()).toMatch(/^Open to[^]*read just now/);
  world.routes['site.test/robots.txt'] = CLOSED;
  expect(await sentence()).toMatch(/^Open to/);
  await tab.reload();
  expect(await sentence()).toMatch(/^Blocks all/);

  world.routes['site.test/robots.txt'] = text('User-agent: GPTBot', 'Disallow: /');
  const { tabId } = await extension.toolbar();
  const workbench = await tab.context().newPage();
  await workbench.goto(extension.url(`workbench.html#tab=${tabId}`));
  await expectShown(workbench, 'Blocks some AI training bots');
  await tab.bringToFront();
  expect(await sentence()).toMatch(/^Blocks some AI training bots/);
});

const CART = '<a href="/cart">Cart</a>';

for (const [where, page] of [
  ['body', webPage(trstdTag('gadgets'), {}, `${CART}<script src="/slow.js"></script><a href="/imprint">Imprint</a>`)],
  [
    'head',
    webPage(`${trstdTag('gadgets')}<script src="/slow.js"></script>`, {}, `${CART}<a href="/imprint">Imprint</a>`),
  ],
]) {
  test(`a slow script in the ${where} hides no verdict, and no link is called missing meanwhile`, async ({
    world,
    tab,
    toolbar,
    openPopup,
  }) => {
    const script = held(text(''));
    Object.assign(world.routes, { 'quick-gadgets.test/': page, 'quick-gadgets.test/slow.js': script.route });
    await tab.goto(demoUrl('revoked'), { waitUntil: 'commit' });
    await toolbar.mark().toBe('✕');
    const popup = await openPopup();
    await expectShown(popup, 'Verification withdrawn');
    await expect(popup.locator('main')).not.toContainText('not found');
    script.release();
    await expectShown(popup, 'It links to: Imprint');
  });
}

test('headers outlive a tidied query, and where they were not seen no card says that nothing is asked', async ({
  world,
  tab,
  openPopup,
}) => {
  world.routes['site.test/'] = webPage('<script>history.replaceState(null, "", "/?variant=2")</script>', {
    'x-robots-tag': 'noai',
  });
  await tab.goto(`${SITE}?utm_source=letter`);
  await expectShown(await openPopup('AI policy'), 'The site asks: no training');
  await openPopup.close();
  await tab.evaluate(() => history.pushState(null, '', '/route'));
  const popup = await openPopup();
  await expect(popup.locator('.answer')).toContainText(/^The page’s headers were not seen/);
  await expect(popup.locator('main')).not.toContainText('asks nothing more');
});

test('an error page is said to be one, on every tab and in the tooltip', async ({ world, tab, toolbar, openPopup }) => {
  for (const [reply, words] of [
    [{ ...webPage('<meta name="robots" content="noindex">'), status: 404 }, '“not found” page (HTTP 404)'],
    [{ status: 503 }, 'error page (HTTP 503)'],
  ]) {
    await openPopup.close();
    world.routes['site.test/'] = reply;
    await tab.goto(SITE).catch(() => {});
    if (reply.body) await toolbar.tooltip().toContain('could not read this page');
    for (const name of ['Trust', 'AI policy', 'Findings']) {
      const popup = await openPopup(name);
      await expectShown(popup, words);
      await expect(popup.locator('main')).not.toContainText(/no fault|kept out of search/);
    }
  }
});

test('a canonical that points elsewhere stands beside "kept out of search", and the page’s own is not shown', async ({
  world,
  tab,
  openPopup,
}) => {
  world.routes['site.test/'] = webPage(meta('robots', 'noindex') + canonical('https://staging.site.test/lamps/'));
  await tab.goto(SITE);
  const popup = await openPopup('AI policy');
  await expectShown(popup, 'kept out of search', 'list another address: https://staging.site.test/lamps/');
  await expectAccessible(popup, 'canonical');
  await openPopup.close();
  world.routes['site.test/'] = webPage(canonical('/'));
  await tab.reload();
  await expect((await openPopup('AI policy')).locator('main')).not.toContainText('another address');
});

test('a look-alike gets the caution mark, and a tooltip that says why', async ({ tab, toolbar }) => {
  await tab.goto(demoUrl('look-alike'));
  await toolbar.mark().toBe('!');
  await toolbar.tooltip().toContain('can be mistaken for lantern-goods.test');
});

test('an update of the extension puts the marks back on open tabs', async ({ extension, tab, toolbar }) => {
  await tab.goto(demoUrl('revoked'));
  await toolbar.mark().toBe('✕');
  const [{ tabId }, url] = [await extension.toolbar(), extension.url('options.html')];
  const page = await enterDeveloperMode(tab.context());
  await page.evaluate((id) => chrome.developerPrivate.reload(id), new URL(url).host);
  const options = await openAfterRestart(tab.context(), url);
  await expect.poll(() => options.evaluate((id) => chrome.action.getBadgeText({ tabId: id }), tabId)).toBe('✕');
});

test('the real popup has no scrollbar of its own when the browser is zoomed to 200%', async ({ tab, openPopup }) => {
  await tab.goto('chrome://settings');
  await tab.evaluate(() => chrome.settingsPrivate.setDefaultZoom(2));
  await tab.goto(demoUrl('plain'));
  const popup = await openPopup();
  const room = () => [devicePixelRatio, document.documentElement.clientWidth, document.documentElement.clientHeight];
  // Chromium gives a popup at most 800 by 600 pixels.
  await expect.poll(() => popup.evaluate(room)).toEqual([2, 400, 300]);
  await expectNoSideScroll(popup);
});

test('nothing scrolls sideways in a zoomed popup or a narrow window', async ({ extension, tab }) => {
  const page = await tab.context().newPage();
  const visitTabs = async (name) => {
    await page.getByRole('tab').first().waitFor();
    for (const [index, one] of (await page.getByRole('tab').all()).entries()) {
      await one.click();
      await page.screenshot({ path: `test-results/screens/narrow-${name}-${index}.png`, fullPage: true });
      await expectNoSideScroll(page);
    }
  };
  let tabId;
  for (const [id, width] of [
    ['verified', 400],
    ['verified', 215],
    ['muddled', 400],
    ['plain', 215],
  ]) {
    await tab.bringToFront();
    await tab.goto(demoUrl(id));
    ({ tabId } = await extension.toolbar());
    await page.bringToFront();
    await page.setViewportSize({ width, height: 300 });
    await page.goto(extension.url(`popup.html?tab=${tabId}`));
    await visitTabs(`${id}-${width}`);
  }
  await page.setViewportSize({ width: 360, height: 700 });
  await page.goto(extension.url(`workbench.html#tab=${tabId}`));
  await page.getByRole('button', { name: 'No training' }).click();
  await visitTabs('workbench');
  for (const path of ['options.html', 'welcome.html']) {
    await page.goto(extension.url(path));
    await page.locator('.list-entries').waitFor();
    await expectNoSideScroll(page);
  }
});

test('before the worker answers, the popup already has the toolbar’s verdict', async ({ extension, tab, toolbar }) => {
  await tab.goto(demoUrl('revoked'));
  await toolbar.mark().toBe('✕');
  const { tabId } = await extension.toolbar();
  // The worker's first step for a popup is to look the tab up.
  await extension.worker.evaluate(() => {
    const { get } = chrome.tabs;
    const released = new Promise((resolve) => (globalThis.release = resolve));
    chrome.tabs.get = (...args) => released.then(() => get(...args));
  });
  const popup = await extension.browser.context.newPage();
  await popup.goto(extension.url(`popup.html?tab=${tabId}`));
  await expect(popup.locator('.known-verdict .tone-alarm')).toContainText('has withdrawn its verification');
  await expectAccessible(popup, 'known-verdict');
  await extension.worker.evaluate(() => globalThis.release());
  await expect(popup.getByRole('tabpanel').locator('.headline.tone-alarm')).toContainText(
    'has withdrawn its verification',
  );
  await popup.screenshot({ path: 'test-results/screens/known-verdict-then.png' });
  await expect(popup.locator('.known-verdict')).toHaveCount(0);
});
