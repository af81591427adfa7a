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

async function draft(page, source, content) {
  await view(page, 'Edit files');
  await page.getByRole('group', { name: 'Source to edit' }).getByRole('button', { name: source }).click();
  await page.locator('.cm-content').fill(content);
  await expect(main(page)).toContainText('Saved in this browser');
  await view(page, 'Verify');
}

test('a draft stays until each of its lines is live, and the check names those that are not', async ({
  world,
  extension,
}) => {
  const [tag, canonical] = ['<meta name="robots" content="noai">', '<link rel="canonical" href="https://site.test/">'];
  const serve = (head, frames) =>
    (world.routes['site.test/'] = webPage(head, { 'x-robots-tag': 'noai', 'x-frame-options': frames }));
  world.routes['site.test/'] = webPage('', { 'x-frame-options': 'SAMEORIGIN' });
  const page = await openSite(extension, 'site.test');
  await draft(page, 'Meta tags', `${tag}\n${canonical}`);
  await draft(page, 'Headers', 'X-Robots-Tag: noai\nX-Frame-Options: DENY');

  serve(tag, 'SAMEORIGIN');
  await check(page, /^Different from your draft: Meta tags and Headers/);
  const missing = page.getByRole('group', { name: 'Not found on the live page' }).locator('code');
  await expect(missing).toHaveText([canonical, 'X-Frame-Options: DENY']);
  await expectAccessible(page, 'deploy-missing-lines');
  await view(page, 'Edit files');
  await expect(main(page)).not.toContainText('would undo that change');
  expect(await stored(page)).not.toContain('SAMEORIGIN');

  serve(tag + canonical, 'DENY');
  await view(page, 'Verify');
  await check(page, /^Deployed/);
});

const [OLD_FILE, NEW_FILE] = ['/old/', '/new/'].map((path) => `User-agent: *\nDisallow: ${path}\n`);

test('a draft that was discarded, or removed because it is live, can be brought back', async ({ world, extension }) => {
  world.routes['site.test/robots.txt'] = text(OLD_FILE);
  const page = await openSite(extension, 'site.test');
  await draft(page, 'robots.txt', `# Mine\n${NEW_FILE}`);
  await view(page, 'Edit files');
  await press(page, 'Discard this draft');
  await expect.poll(() => localKeys(page)).toEqual(['settings']);
  await press(page, 'Bring it back');
  await expect(page.locator('.cm-content')).toContainText('# Mine');

  world.routes['site.test/robots.txt'] = text(`# Mine\n${NEW_FILE}`);
  await view(page, 'Verify');
  await check(page, /^Deployed/);
  await expect.poll(() => localKeys(page)).toEqual(['settings']);
  await expectAccessible(page, 'deploy-removed');
  await press(page, 'Bring it back');
  await expect.poll(() => stored(page)).toContain('# Mine');
  await expect(page.getByRole('button', { name: 'Bring it back' })).toBeHidden();
});

test('a draft that went live before the rest was confirmed can be brought back too', async ({ world, extension }) => {
  const withHeader = webPage('', { 'x-frame-options': 'DENY' });
  Object.assign(world.routes, { 'site.test/': withHeader, 'site.test/robots.txt': text(OLD_FILE) });
  const page = await openSite(extension, 'site.test');
  await draft(page, 'robots.txt', NEW_FILE);
  Object.assign(world.routes, { 'site.test/': webPage(''), 'site.test/robots.txt': text(NEW_FILE) });
  await check(page, /lost these headers/);
  world.routes['site.test/'] = withHeader;
  await check(page, /^Deployed/);
  await press(page, 'Bring it back');
  await view(page, 'Edit files');
  await expect(page.getByRole('button', { name: 'Discard this draft' })).toBeEnabled();
});

test('a deploy that one tab confirms reaches the other', async ({ world, extension }) => {
  world.routes['site.test/robots.txt'] = text(OLD_FILE);
  const page = await openSite(extension, 'site.test');
  await draft(page, 'robots.txt', NEW_FILE);
  const other = await openSite(extension, 'site.test');
  await view(other, 'Edit files');
  await expect(main(other)).toContainText('Draft, not live');

  world.routes['site.test/robots.txt'] = text(NEW_FILE);
  await check(page, /^Deployed/);
  await expect(main(other)).toContainText('This is the live site');
  await expect(other.locator('.cm-content')).toContainText('/new/');
  await expectAccessible(other, 'deploy-other-tab');
  await expect(page.getByRole('status')).toContainText(/^Deployed/);
});

test('an edit of blank lines needs no deploy, and is confirmed if it gets one', async ({ world, extension }) => {
  const spaced = OLD_FILE.replace('\n', '\n\n');
  world.routes['site.test/robots.txt'] = text(OLD_FILE);
  const page = await openSite(extension, 'site.test');
  await view(page, 'Edit files');
  await page.locator('.cm-line').first().click();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await view(page, 'Verify');
  await check(page, /^Needs no deploy: robots.txt/);
  await expectAccessible(page, 'deploy-layout');
  world.routes['site.test/robots.txt'] = text(spaced);
  await check(page, /^Deployed/);
});
