/* global chrome */
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { ExtensionDriver, launchChromium, popupSettled, stopWorkers, until } from '../../demo/chromium.ts';
import { startWorld } from './world.ts';

export { expect };

/** Each test gets a server, a fresh Chromium with the built extension, and one tab. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async world({}, use) {
    const world = await startWorld();
    await use(world);
    world.close();
  },
  language: [undefined, { option: true }],
  /** The settings are left as the installation made them. */
  isUntouched: [false, { option: true }],
  async extension({ world, language, isUntouched }, use) {
    const browser = await launchChromium(world, { language, hasScrollbars: true });
    const errors = [];
    browser.context.on('weberror', (error) => errors.push(error.error().message));
    const driver = await ExtensionDriver.attach(browser, isUntouched);
    // Those of the first run's downloads.
    if (!isUntouched) world.requests.length = 0;
    await use(driver);
    await browser.close();
    expect(errors).toEqual([]);
  },
  async tab({ extension }, use) {
    await use(await extension.browser.context.newPage());
  },
  /** Polls the active tab's mark or tooltip. */
  async toolbar({ extension }, use) {
    await use({
      mark: () => expect.poll(async () => (await extension.toolbar()).mark),
      tooltip: () => expect.poll(async () => (await extension.toolbar()).tooltip),
    });
  },
  /** Opens the real toolbar popup, closing the one before, and waits until it has all that it asked for. */
  async openPopup({ extension }, use) {
    let open;
    const close = async () => (open = await open?.close());
    const openPopup = async (tabName, { settle = true } = {}) => {
      await close();
      open = await extension.openPopup();
      if (settle) await popupSettled(open.page);
      if (tabName) await open.page.getByRole('tab', { name: tabName, exact: true }).click();
      return open.page;
    };
    await use(Object.assign(openPopup, { close }));
    await close().catch(() => {});
  },
});

export async function expectShown(page, ...texts) {
  for (const words of texts) await expect(page.locator('body')).toContainText(words);
}

export async function openOptions(extension) {
  const page = await extension.browser.context.newPage();
  await page.goto(extension.url('options.html'));
  return page;
}

/** A list's row on the options page or the welcome page. */
export const entryOf = (page, name) => page.locator('.list-entries > li', { hasText: name });

export const storedSettings = (extension) =>
  extension.worker.evaluate(async () => (await chrome.storage.local.get('settings')).settings);

/**
 * Opens a page of an extension that is starting again. Each try has a new tab: a refused `goto` rejects before its error page
 * has arrived, and in the same tab that arrival interrupts the next try, whose own arrival interrupts the one after it.
 */
export function openAfterRestart(context, url) {
  return until('the extension to start', async () => {
    const page = await context.newPage();
    if (await page.goto(url).catch(() => null)) return page;
    await page.close();
  });
}

/** Nothing sticks out to the side of the page or of the popup's panel. */
export async function expectNoSideScroll(page) {
  const excess = await page
    .locator('html, .popup-frame .tab-panel')
    .evaluateAll((boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth));
  expect(Math.max(...excess)).toBe(0);
}

/** Checks both colour schemes, and saves a screenshot of each in test-results/ to look at. */
export async function expectAccessible(page, name) {
  if (test.info().project.metadata.skipsAxe) return;
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({
      path: `test-results/screens/${name}-${colorScheme}.png`,
      fullPage: !page.url().includes('popup.html'),
    });
    const axe = new AxeBuilder({ page }).setLegacyMode();
    // Only the colours differ between the schemes.
    const colours = ['color-contrast', 'link-in-text-block'];
    const { violations } = await (colorScheme === 'dark' ? axe.withRules(colours) : axe).analyze();
    expect(
      violations.map(
        ({ id, nodes }) => `${name} ${colorScheme} ${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`,
      ),
    ).toEqual([]);
  }
  await page.emulateMedia({ colorScheme: 'light' });
}

/** Stops the extension's worker, as the browser does when it is idle. */
export async function stopWorker(extension, page) {
  await extension.worker.evaluate(() => (globalThis.isOldWorker = true));
  await stopWorkers(page);
}

/** What the extension asked for, leaving out the browser's own requests. */
export function extensionRequests(world) {
  const own = ({ headers, url }) =>
    headers['sec-fetch-dest'] === 'empty' &&
    headers['sec-fetch-mode'] !== 'no-cors' &&
    url.hostname.match(/\.test$|iana/);
  return world.requests.filter(own).map(({ url }) => url.host + url.pathname);
}
