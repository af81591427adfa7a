/* global chrome */
import { readFileSync } from 'node:fs';
import { until } from '../../demo/chromium.ts';
import { expect } from './browser-test.ts';

export async function openFromPopup(extension, openPopup) {
  await (
    await openPopup()
  )
    .getByRole('button', { name: 'Workbench' })
    .click()
    .catch(() => {});
  const page = await until('the workbench', () =>
    extension.browser.context.pages().find((candidate) => candidate.url().includes('workbench.html')),
  );
  await openPopup.close().catch(() => {});
  await page.setViewportSize({ width: 1400, height: 1000 });
  await expect(page.getByRole('heading', { name: 'Today' })).toBeVisible();
  return page;
}

export async function openEmpty(extension) {
  const page = await extension.browser.context.newPage();
  await page.setViewportSize({ width: 1400, height: 1000 });
  await page.goto(extension.url('workbench.html'));
  return page;
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const view = (page, name) => page.getByRole('tab', { name }).click();
export const localKeys = (page) => page.evaluate(async () => Object.keys(await chrome.storage.local.get(null)));

export const download = async (page, name) => (await downloadBytes(page, name)).toString();

export async function downloadBytes(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return readFileSync(await file.path());
}

export async function openSite(extension, url) {
  const page = await openEmpty(extension);
  await page.getByLabel('Site address').fill(url);
  await press(page, 'Load site');
  await expect(page.getByRole('button', { name: 'Reload live site' })).toBeVisible();
  return page;
}

/** Opens the closed heading, and ticks the extras with these names. */
export async function tickExtras(page, ...names) {
  const extras = page.locator('details', { hasText: 'Optional extras' });
  if ((await extras.getAttribute('open')) === null) await extras.locator('summary').click();
  for (const name of names) await extras.getByLabel(name).check();
}

/** What two surfaces must agree on. */
export const verdicts = ({ url, trust, sources, bots, findings, aiUsageAllowed, shop }) => ({
  url,
  aiUsageAllowed,
  shop: { ...shop, cautions: shop.cautions.map(({ id }) => id) },
  trust: [trust.state, trust.reason, trust.status],
  sources: Object.values(sources).map(({ state }) => state),
  bots,
  findings: findings.map(({ id, line }) => [id, line]),
});

/** `copies` joins that many of the file, which gzip allows. */
export async function dropLog(page, name, bytes, copies = 1) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content, length]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(Array(length).fill(new Uint8Array(content)), fileName));
      return transfer;
    },
    [name, [...bytes], copies],
  );
  await page.locator('.drop-zone').dispatchEvent('drop', { dataTransfer });
}
