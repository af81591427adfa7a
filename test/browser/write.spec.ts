/* global chrome */
import { strFromU8, unzipSync } from 'fflate';
import { text } from '../../demo/replies.ts';
import { expect, expectAccessible, test } from '../support/browser-test.ts';
import { removeScratch, runCommand } from '../support/command.ts';
import { startNginx } from '../support/nginx.ts';
import { asking } from '../support/site.ts';
import { download, downloadBytes, localKeys, openSite, press, tickExtras, view } from '../support/workbench.ts';
import { webPage } from '../support/world.ts';

test.afterAll(removeScratch);

const main = (page) => page.locator('main');
const stateOf = (page, name) =>
  page.getByRole('list', { name: 'Your drafts on the live site' }).locator('li', { hasText: name }).locator('.chip');
const choice = (page, purpose, name) => page.getByRole('radiogroup', { name: purpose }).getByRole('radio', { name });
const stored = (page) => page.evaluate(async () => JSON.stringify(await chrome.storage.local.get(null)));
const OWN = ['# Ours', 'User-agent: *', 'Disallow: /office/', '', 'User-agent: PerplexityBot', 'Disallow: /'];

async function typeInEditor(page, source, typed) {
  await page.bringToFront();
  await view(page, 'Edit files');
  await page.getByRole('group', { name: 'Source to edit' }).getByRole('button', { name: source }).click();
  await page.locator('.cm-content').press('ControlOrMeta+End');
  await page.keyboard.insertText(typed);
  await expect(main(page)).toContainText('Saved in this browser');
}

test('a publisher goes from today to confirmed live, on real nginx', async ({ extension }) => {
  test.slow();
  const nginx = await startNginx({
    'index.html': '<head></head><h1>Hello</h1>',
    'robots.txt': `${OWN.join('\r\n')}\r\n`,
  });
  try {
    const page = await openSite(extension, `http://nginx.localhost:${nginx.port}/`);
    await expect(page.locator('.today')).toHaveText(
      'Blocks some bots for AI answers: PerplexityBot. Open to AI training and search.',
    );
    await expect(choice(page, 'AI training', 'Allow')).toBeChecked();
    await expect(choice(page, 'AI search', 'As it is')).toBeChecked();
    await expect(main(page)).toContainText('Nothing changes.');
    expect(await localKeys(page)).toEqual(['settings']);
    await expectAccessible(page, 'workbench-today');

    await press(page, 'No training');
    await page.getByLabel('Private path', { exact: true }).fill('drafts/');
    await press(page, 'Close it');
    await tickExtras(page, 'robots-trust.json', 'tdmrep.json', 'noai tag', 'noai header', 'Hard 403');
    await expect(main(page)).toContainText('Saved in this browser');
    await page.reload();
    await expect(choice(page, 'AI training', 'Block')).toBeChecked();
    const changes = page.getByRole('list', { name: 'Verdicts that change' });
    await expect(changes).toContainText(/Blocked: GPTBot[^]*Blocked on \/drafts\//);
    await expect(changes).not.toContainText('Let in');
    const diff = page.getByRole('group', { name: 'Changes to robots.txt' });
    await expect(diff.locator('ins', { hasText: 'User-agent: GPTBot' })).toHaveCount(1);
    await expect(diff.locator('del')).toHaveCount(0);
    await expectAccessible(page, 'workbench-write');

    await page.getByLabel('My site runs on').selectOption('nginx');
    const zip = unzipSync(await downloadBytes(page, 'Download everything as a zip'));
    expect(Object.keys(zip)).toEqual([
      'site/robots.txt',
      'site/.well-known/robots-trust.json',
      'site/.well-known/tdmrep.json',
      'how-to-deploy.txt',
    ]);
    expect(strFromU8(zip['site/robots.txt'])).not.toMatch(/[^\r]\n/);
    await press(page, 'Check the live site');
    await expect(stateOf(page, 'robots.txt')).toHaveText('Not deployed yet');

    // Only a request with a query reaches the new file, as behind a CDN that has not been purged.
    nginx.upload({ 'new.txt': zip['site/robots.txt'] });
    await nginx.configure('location = /robots.txt { if ($args) { rewrite ^ /new.txt last; } }');
    await press(page, 'Check the live site');
    await expect(stateOf(page, 'robots.txt')).toHaveText('Old cache');
    await expect(main(page)).toContainText('Fetching is allowed on the live site, but blocked in the draft: GPTBot');
    await expectAccessible(page, 'workbench-not-live');

    const guide = strFromU8(zip['how-to-deploy.txt']);
    nginx.upload({
      ...Object.fromEntries(
        Object.entries(zip).flatMap(([path, bytes]) => (path.startsWith('site/') ? [[path.slice(5), bytes]] : [])),
      ),
      'index.html': `<head>${/<meta .*>/.exec(guide)[0]}</head><h1>Hello</h1>`,
    });
    await nginx.configure(/^add_header.*/m.exec(guide)[0] + /^set \$refuse_bot[^]*/m.exec(guide)[0]);
    await press(page, 'Check the live site');
    await expect(page.getByRole('status')).toContainText('Deployed. The live site tells every bot what your draft did');
    await expect.poll(() => stored(page)).not.toContain('/office/');
    await press(page, 'Test as a crawler');
    await expect(page.getByRole('row', { name: /^GPTBot/ })).toHaveText(/blocked.*HTTP 403HTTP 200/);
    await expectAccessible(page, 'workbench-live');

    await view(page, 'Write');
    await expect(page.locator('.today')).toContainText(
      'Blocks all AI training bots, and some bots for AI answers: PerplexityBot. Open to search.',
    );
    await expect(main(page)).not.toContainText('Draft, not live');
    await expect(page.getByRole('button', { name: 'Open /drafts/ again' })).toBeVisible();
    await view(page, 'Verify');
    await expect(stateOf(page, 'robots.txt')).toHaveText('Live');
    await view(page, 'Write');
    await press(page, 'No AI');
    await expect(main(page)).not.toContainText('Your last check');
    await press(page, 'Undo my choices');
    await expect.poll(() => stored(page)).not.toContain('purposes');
    await page.reload();
    await expect(page.getByLabel('My site runs on')).toHaveValue('nginx');
    await expect(main(page)).toContainText('5 ticked');

    const { stdout } = await runCommand([
      'check',
      nginx.url,
      `${nginx.url}office/`,
      `${nginx.url}drafts/`,
      '--format',
      'json',
    ]);
    expect(
      JSON.parse(stdout).map((report) => ['GPTBot', 'PerplexityBot', 'Googlebot'].map(asking(report).crawl)),
    ).toEqual([
      ['blocked', 'blocked', 'allowed'],
      ['blocked', 'blocked', 'blocked'],
      ['blocked', 'blocked', 'blocked'],
    ]);
  } finally {
    await nginx.stop();
  }
});

test('two tabs on one site keep each other’s drafts, and no query string is stored', async ({ extension }) => {
  const first = await openSite(extension, 'site.test/?token=secret');
  const second = await openSite(extension, 'site.test');
  await typeInEditor(first, 'robots.txt', 'User-agent: CCBot\nDisallow: /');
  await first.getByLabel('Addresses to test').fill('/a?token=secret');
  await second.bringToFront();
  await view(second, 'Edit files');
  await second.getByLabel('Addresses to test').press('End');
  await typeInEditor(second, 'llms.txt', '# Second');
  await expect(main(first)).toContainText('You have changed robots.txt and llms.txt. Saved');
  await expect.poll(() => stored(first)).toMatch(/CCBot.*# Second|# Second.*CCBot/);
  expect(await stored(first)).not.toContain('secret');

  await press(second, 'Delete the drafts for https://site.test');
  await expect(main(first)).not.toContainText('Saved in this browser');
});

test('a robots.txt that could not be read is not replaced without a warning', async ({ world, extension }) => {
  world.routes['site.test/robots.txt'] = { status: 403 };
  const page = await openSite(extension, 'site.test');
  await expect(page.locator('.today')).toContainText('robots.txt could not be read');
  await press(page, 'No training');
  await expect(main(page)).toContainText(/Nothing is written.*HTTP 403/);
  await expect(page.getByRole('button', { name: /^Download/ })).toHaveCount(0);
  await expectAccessible(page, 'workbench-unread');

  await page
    .getByLabel('Load my robots.txt')
    .setInputFiles({ name: 'robots.txt', mimeType: 'text/plain', buffer: Buffer.from(OWN.join('\n')) });
  await expect(main(page)).toContainText('The live robots.txt could not be read');
  expect(await download(page, 'Download robots.txt')).toMatch(/\/office\/[^]*GPTBot/);
  await press(page, 'Check the live site');
  await expect(page.getByRole('status')).toContainText(/^Could not be checked: robots\.txt/);
});

test('a private window never says that a draft is saved', async ({ extension }) => {
  // Automation cannot let an extension into a private window, so the page is told that it is in one.
  await extension.browser.context.addInitScript(() => {
    if (globalThis.chrome?.extension) Object.defineProperty(chrome.extension, 'inIncognitoContext', { value: true });
  });
  const page = await openSite(extension, 'site.test');
  await press(page, 'No training');
  await expect(main(page)).toContainText('A private window keeps nothing');
  await press(page, 'Start empty');
  await page.getByLabel('Site address').fill('site.test');
  await press(page, 'Load site');
  await expect(choice(page, 'AI training', 'Block')).toBeChecked();
  expect(await localKeys(page)).toEqual(['settings']);
});

const WORDPRESS = ['User-agent: *', 'Disallow: /wp-admin/', 'Allow: /wp-admin/admin-ajax.php'];
const SQUARESPACE = ['# Squarespace Robots Txt', 'User-agent: GPTBot', 'User-agent: *', 'Disallow: /config'];
const instruction = (page) => page.getByRole('group', { name: 'What to do' });
const SITES = [
  ['other', OWN, 'Put robots.txt in your site’s top folder', 'Download robots.txt'],
  ['wordpress', WORDPRESS, 'Plugins › Add New › Upload Plugin', 'Download the plugin'],
  ['wordpress-yoast', ['# START YOAST BLOCK', ...WORDPRESS], 'Yoast SEO › Tools › File editor', 'Copy'],
  ['wordpress-rank-math', ['# Added by Rank Math', ...WORDPRESS], 'General Settings › Edit robots.txt', 'Copy'],
  ['shopify', ['# we use Shopify as our ecommerce platform', ...OWN], 'Online Store › Themes', 'Copy'],
  ['wix', [...OWN, '# Go to SEO Tools > Robots.txt Editor'], 'Tools and settings › Robots.txt Editor', 'Copy'],
  ['webflow', OWN, 'Site settings › SEO › Indexing', 'Copy', '<meta name="generator" content="Webflow">'],
  ['squarespace', SQUARESPACE, 'Settings › Crawlers, tick'],
];

test('after a preset, each platform’s instruction and its button are in view in a small window', async ({
  world,
  extension,
}) => {
  const page = await openSite(extension, 'site.test');
  for (const [platform, robots, path, button, head] of SITES) {
    Object.assign(world.routes, { 'site.test/': webPage(head), 'site.test/robots.txt': text(...robots) });
    await press(page, 'Reload live site');
    await expect(page.getByLabel('My site runs on')).toHaveValue(platform);
    for (const width of [1366, 960])
      for (const preset of ['No AI, no search', 'No training']) {
        // What a browser's own bars leave of a screen that is 768 high.
        await page.setViewportSize({ width, height: 650 });
        await press(page, preset);
        await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
        await page.screenshot({ path: `test-results/screens/deploy-${platform}-${width}.png` });
        expect(await page.evaluate(() => scrollY)).toBe(0);
        await expect(instruction(page).getByText(path)).toBeInViewport({ ratio: 1 });
        if (button) await expect(instruction(page).getByRole('button')).toHaveText([button]);
        if (button) await expect(instruction(page).getByRole('button')).toBeInViewport({ ratio: 1 });
        await expect(main(page)).not.toContainText(/\s--[a-z]/);
      }
    await press(page, 'Undo my choices');
  }
});

test('on Squarespace the switch is what gets deployed, and the rest is named', async ({ world, extension }) => {
  world.routes['site.test/robots.txt'] = text(...SQUARESPACE);
  const page = await openSite(extension, 'site.test');
  await press(page, 'No AI');
  await expect(main(page)).toContainText(/switch leaves these free to fetch[^.]*PerplexityBot/);
  await expect(page.getByRole('button', { name: /^Download/ })).toHaveCount(0);
  await tickExtras(page);
  await expect(page.locator('.extra strong')).toHaveText(['noai tag']);
  await expectAccessible(page, 'workbench-squarespace');
  await press(page, 'Check the live site');
  await expect(page.getByRole('status')).toContainText('Not deployed yet');

  const listed = ['GPTBot', 'CCBot', 'Google-Extended', 'Applebot-Extended'].map((token) => `User-agent: ${token}`);
  world.routes['site.test/robots.txt'] = text(SQUARESPACE[0], ...listed, 'Disallow: /', ...SQUARESPACE.slice(2));
  await press(page, 'Check the live site');
  await expect(page.getByRole('status')).toContainText('Deployed, as far as Squarespace allows');
  await expect(main(page)).toContainText(/free to fetch[^.]*ClaudeBot/);
});

test('a live extra that says the opposite is named, and one press changes it too', async ({ world, extension }) => {
  world.routes['site.test/'] = webPage('<meta name="robots" content="noai">');
  const page = await openSite(extension, 'site.test');
  await press(page, 'Open to all');
  await expect(main(page)).toContainText('Your live noai tag says something else than you have chosen.');
  await press(page, 'Change the noai tag too');
  await expect(main(page)).toContainText('take noai and noimageai out');
  await expect(main(page)).not.toContainText('says something else');
});

test('a template is not handed over as a file to upload', async ({ extension }) => {
  const page = await openSite(extension, 'site.test');
  await typeInEditor(page, 'robots.txt', 'User-agent: *\n{% if staging %}\nDisallow: /\n{% endif %}\n');
  await typeInEditor(page, 'llms.txt', '# Lamps');
  await view(page, 'Write');
  await press(page, 'No training');
  await expect(instruction(page)).toContainText(/do not upload it[^]*User-agent: GPTBot/);
  await expect(page.getByRole('button', { name: 'Download robots.txt' })).toHaveCount(0);
  const zip = unzipSync(await downloadBytes(page, 'Download everything as a zip'));
  expect(Object.keys(zip)).toEqual(['site/llms.txt', 'how-to-deploy.txt']);
  expect(strFromU8(zip['how-to-deploy.txt'])).toMatch(/do not upload it[^]*User-agent: GPTBot/);
});
