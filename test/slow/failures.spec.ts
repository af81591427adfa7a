/* global chrome */
import { expect, expectAccessible, test } from '../support/browser-test.ts';
import { openEmpty, press, view } from '../support/workbench.ts';
import { held, webPage } from '../support/world.ts';

const FAILED = 'Something went wrong in the extension';

async function popupPage(extension, tab, prepare) {
  await tab.goto('https://site.test/');
  const { tabId } = await extension.toolbar();
  const page = await tab.context().newPage();
  await prepare(page);
  await page.goto(extension.url(`popup.html?tab=${tabId}`));
  return page;
}

test('an error while the popup judges is said, and Try again recovers', async ({ extension, tab }) => {
  const popup = await popupPage(extension, tab, (page) =>
    page.addInitScript(() => {
      if (sessionStorage.hasFailed) return;
      sessionStorage.hasFailed = true;
      const { toISOString } = Date.prototype;
      globalThis.mend = () => (Date.prototype.toISOString = toISOString);
      Date.prototype.toISOString = () => {
        throw new Error('No clock');
      };
    }),
  );
  await expect(popup.getByRole('alert')).toContainText(`${FAILED}. This says nothing about the site.No clock`);
  await popup.evaluate(() => void globalThis.mend());
  await expectAccessible(popup, 'popup-failure');
  await press(popup, 'Try again');
  await expect(popup.getByRole('tab', { name: 'Trust' })).toBeVisible();
});

test('a worker that never answers is a failure, and not endless loading', async ({ extension, tab }) => {
  const popup = await popupPage(extension, tab, async (page) => {
    await page.clock.install();
    await extension.worker.evaluate(() => void (chrome.tabs.get = () => new Promise(() => {})));
  });
  await expect(popup.getByRole('status')).toBeVisible();
  await popup.clock.runFor(21_000);
  await expect(popup.getByRole('heading', { name: 'The check failed' })).toBeVisible();
});

test('a site that the workbench fails to open is said, and can be tried again', async ({ extension }) => {
  const page = await openEmpty(extension);
  await expect(page.getByRole('heading', { name: 'Today' })).toBeVisible();
  await page.evaluate(() => {
    const { replaceState } = history;
    history.replaceState = () => {
      history.replaceState = replaceState;
      throw new Error('No history');
    };
  });
  await page.getByLabel('Site address').fill('daily-tide.test');
  await press(page, 'Load site');
  await expect(page.getByRole('alert')).toContainText(FAILED);
  await press(page, 'Try again');
  await expect(page.locator('.today')).toContainText('Blocks some AI training bots');
});

test('an audit that was stopped says so', async ({ world, extension }) => {
  world.routes['other.test/'] = held(webPage()).route;
  const page = await openEmpty(extension);
  await view(page, 'Audit');
  await page.getByLabel('Pages to audit').fill('site.test\nother.test');
  await press(page, 'Start audit');
  await expect(page.locator('main')).toContainText('So far: 1 page checked');
  await press(page, 'Stop');
  await expect(page.locator('main')).toContainText('The run was stopped after 1 of 2 pages.');
  await expectAccessible(page, 'workbench-audit-stopped');
});
