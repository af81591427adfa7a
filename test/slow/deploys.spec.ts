/* global chrome */
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { MAJOR_BOTS } from '#lib/policy/bots/registry.ts';
import { text } from '../../demo/replies.ts';
import { expect, expectAccessible, test } from '../support/browser-test.ts';
import { startNginx } from '../support/nginx.ts';
import {
  download,
  downloadBytes,
  localKeys,
  openFromPopup,
  openSite,
  press,
  tickExtras,
  view,
} from '../support/workbench.ts';
import { webPage } from '../support/world.ts';

const main = (page) => page.locator('main');
const changes = (page) => page.getByRole('list', { name: 'Verdicts that change' });
const stored = (page) => page.evaluate(async () => JSON.stringify(await chrome.storage.local.get(null)));

const OWN_HEADERS = {
  'strict-transport-security': 'max-age=600',
  'content-security-policy': 'frame-ancestors none',
  'x-frame-options': 'DENY',
};
const INHERITED = Object.entries(OWN_HEADERS)
  .map(([name, value]) => `add_header ${name} "${value}" always;`)
  .join('\n');
const CRAWLERS = MAJOR_BOTS.filter(({ purpose }) => purpose !== 'control');
const TRAINING = CRAWLERS.filter(({ purpose }) => purpose === 'training').map(({ token }) => token);
const ALL_BUT_GPTBOT = TRAINING.filter((token) => token !== 'GPTBot');

/** Takes the zip, and does what it says for the files and the tag. Returns the code of its steps for the server. */
async function upload(page, nginx) {
  const zip = unzipSync(await downloadBytes(page, 'Download everything as a zip'));
  const sections = strFromU8(zip['how-to-deploy.txt']).split(/^==> /m);
  const [tag, header, refusal] = ['Meta tag', 'Header', 'Hard 403'].map((layer) =>
    sections.find((one) => one.startsWith(layer)),
  );
  const codeOf = (section = '') => section.split('\n\n').slice(2).join('\n\n');
  const files = Object.entries(zip).filter(([path]) => path.startsWith('site/'));
  for (const [, path] of sections[0].matchAll(/^Delete (\S+)/gm)) rmSync(join(dirname(nginx.log), 'site', path));
  nginx.upload({
    ...Object.fromEntries(files.map(([path, bytes]) => [path.slice(5), bytes])),
    'index.html': `<head>${codeOf(tag)}</head><h1>Hello</h1>`,
  });
  return { header: codeOf(header), refusal: codeOf(refusal), refusalNote: refusal };
}

async function expectServer(nginx, refused, robotsTag) {
  const answers = await Promise.all(
    CRAWLERS.map(({ token, userAgent = token }) => fetch(nginx.url, { headers: { 'user-agent': userAgent } })),
  );
  expect(CRAWLERS.map(({ token }, at) => [token, answers[at].status])).toEqual(
    CRAWLERS.map(({ token }) => [token, refused.includes(token) ? 403 : 200]),
  );
  const { headers } = await fetch(nginx.url);
  expect(Object.fromEntries(headers)).toMatchObject(OWN_HEADERS);
  expect(headers.get('x-robots-tag')).toBe(robotsTag);
}

async function check(page, sentence) {
  await press(page, 'Check the live site');
  await expect(page.getByRole('status')).toContainText(sentence, { timeout: 20_000 });
  await expect(page.getByRole('status').locator('.tone-verified')).toHaveCount(
    /^\^Deployed/.test(sentence.source) ? 1 : 0,
  );
}

async function confirmAndReopen(page) {
  await check(page, /^Deployed/);
  await expect.poll(() => stored(page)).not.toContain('User-agent');
  await expectAccessible(page, 'deploy-confirmed');
  await page.reload();
}

test('four deploys on real nginx keep the owner’s headers, and each is confirmed only when the server agrees', async ({
  extension,
}) => {
  test.setTimeout(180_000);
  const own = { 'index.html': '<head></head><h1>Hello</h1>', 'robots.txt': 'User-agent: CCBot\nDisallow: /\n' };
  const nginx = await startNginx(own, '', INHERITED);
  try {
    const page = await openSite(extension, `http://nginx.localhost:${nginx.port}/`);
    await page.getByLabel('My site runs on').selectOption('nginx');
    await tickExtras(page, 'robots-trust.json', 'llmtag.txt', 'tdmrep.json', 'noai tag', 'noai header', 'Hard 403');

    let firstRefusal;
    await test.step('no training, at first with the header in the wrong block', async () => {
      await press(page, 'No training');
      await expect(changes(page)).toContainText(/Refused by your server.*CCBot/);
      const { header, refusal } = await upload(page, nginx);
      firstRefusal = refusal;
      await nginx.configure(header + refusal);
      await check(page, /lost these headers: content-security-policy, strict-transport-security and x-frame-options/);
      await expectAccessible(page, 'deploy-lost-headers');
      await nginx.configure('', INHERITED + header);
      await page.reload();
      await expect(main(page)).toContainText('the hard 403 has not been tested yet');
      await check(page, /still serves GPTBot/);
      await nginx.configure(refusal, INHERITED + header);
      await expectServer(nginx, TRAINING, 'noai, noimageai');
      await confirmAndReopen(page);
    });

    await test.step('one bot let in, at first with the old 403', async () => {
      await page.getByLabel('Bot', { exact: true }).fill('GPTBot');
      await press(page, 'Always allow');
      await expect(changes(page)).toContainText(/Let in: GPTBot[^]*Served again.*403: GPTBot/);
      await expectAccessible(page, 'deploy-second-month');
      const { header, refusal } = await upload(page, nginx);
      await nginx.configure(firstRefusal, INHERITED + header);
      await check(page, /still refuses GPTBot/);
      await nginx.configure(refusal, INHERITED + header);
      await expectServer(nginx, ALL_BUT_GPTBOT, null);
      await confirmAndReopen(page);
    });

    await test.step('a private path', async () => {
      await expect(main(page)).toContainText('GPTBot is always allowed');
      await page.getByLabel('Private path', { exact: true }).fill(`nginx.localhost:${nginx.port}/members/`);
      await press(page, 'Close it');
      await expect(changes(page).locator('li')).toHaveText([/^Blocked on \/members\/:/]);
      const { header, refusal } = await upload(page, nginx);
      await nginx.configure(refusal, INHERITED + header);
      await expectServer(nginx, ALL_BUT_GPTBOT, null);
      await confirmAndReopen(page);
    });

    await test.step('open', async () => {
      await press(page, 'Open to all');
      const { header, refusal, refusalNote } = await upload(page, nginx);
      expect([header, refusal, refusalNote]).toEqual(['', '', expect.stringContaining('take it out')]);
      await nginx.configure('', INHERITED);
      await expectServer(nginx, [], null);
      await confirmAndReopen(page);
      await expect(page.getByRole('button', { name: 'Open /members/ again' })).toBeVisible();
    });
  } finally {
    await nginx.stop();
  }
});

test('a tab from before a deploy hands over no file that would undo it', async ({ world, extension }) => {
  world.routes['site.test/robots.txt'] = text('User-agent: *', 'Disallow: /office/');
  const page = await openSite(extension, 'site.test');
  world.routes['site.test/robots.txt'] = text('User-agent: *', 'Disallow: /office/', 'Disallow: /new/');
  let downloads = 0;
  page.on('download', () => downloads++);
  await press(page, 'No training');
  await press(page, 'Download everything as a zip');
  await expect(page.getByRole('alert')).toContainText('changed on the site since this tab read them: robots.txt');
  await expectAccessible(page, 'deploy-stale-tab');
  await press(page, 'Apply my choices to the live one');
  expect(await download(page, 'Download robots.txt')).toMatch(/\/new\/[^]*GPTBot/);
  expect(downloads).toBe(1);
});

test('what is not ticked is not in the zip', async ({ extension }) => {
  const page = await openSite(extension, 'site.test');
  await press(page, 'No training');
  const zip = unzipSync(await downloadBytes(page, 'Download everything as a zip'));
  expect(strFromU8(zip['how-to-deploy.txt'])).not.toMatch(/noai|403/);
});

test('opened from the popup, it learns the page’s headers at the first choice, and not before', async ({
  world,
  extension,
  tab,
  openPopup,
}) => {
  world.routes['site.test/'] = webPage('', { 'x-frame-options': 'DENY' });
  await tab.goto('https://site.test/');
  const page = await openFromPopup(extension, openPopup);
  expect(world.requests.filter(({ url }) => url.href === 'https://site.test/')).toHaveLength(1);
  await press(page, 'No training');
  await expect.poll(() => stored(page)).toContain('x-frame-options');
});

test('a draft of the headers stays with its page, through a typo, a reload and a deletion that is undone', async ({
  world,
  extension,
}) => {
  world.routes['site.test/a'] = webPage('');
  world.routes['site.test/b'] = webPage('', { 'x-robots-tag': 'noai' });
  const page = await openSite(extension, 'site.test/a');
  await view(page, 'Edit files');
  await press(page, 'Headers');
  await page.locator('.cm-content').fill('X-Robots-Tag noai');
  await page.getByLabel('Addresses to test').fill('/search?q=1');
  await expect(main(page)).toContainText(/Saved in this browser[^]*A query is tested, but not saved/);
  await page.reload();
  await view(page, 'Edit files');
  await expect(main(page)).toContainText(/You have changed Headers[^]*\/search is now tested without one/);

  await page.getByRole('button', { name: /^Headers/ }).click();
  await page.locator('.cm-content').fill('X-Robots-Tag: noai');
  await page.getByLabel('Site address').fill('site.test/b');
  await press(page, 'Load site');
  await expect(main(page)).toContainText('Your draft of the headers belongs to https://site.test/a');

  await press(page, 'Delete the drafts for https://site.test');
  await expect.poll(() => localKeys(page)).toEqual(['settings']);
  await expectAccessible(page, 'deploy-deleted');
  await press(page, 'Undo deleting the drafts for https://site.test');
  await expect.poll(() => stored(page)).toContain('X-Robots-Tag: noai');
});
