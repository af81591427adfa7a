import { expect } from './browser-test.ts';
import { download, openEmpty, view } from './workbench.ts';
import { webPage } from './world.ts';

export const linking = (...hrefs) => webPage('', {}, hrefs.map((href) => `<a href="${href}">More</a>`).join(''));

export async function openAudit(extension, list) {
  const page = await openEmpty(extension);
  await page.setViewportSize({ width: 1280, height: 800 });
  await view(page, 'Audit');
  if (list) await page.getByLabel('Pages to audit').fill(list);
  return page;
}

export const ended = (page) => expect(page.getByRole('status')).toHaveText('The audit has ended.', { timeout: 30_000 });
export const toMend = (page) => page.getByRole('region', { name: 'To mend' }).locator('.document > ul > li');
export const addresses = (page) => page.locator('.document .address a');
export const exported = async (page) =>
  (await download(page, 'Export CSV'))
    .trim()
    .split('\r\n')
    .slice(1)
    .map((line) => line.split(',')[1]);
