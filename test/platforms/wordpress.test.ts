import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ExtensionDriver, launchChromium } from '../../demo/chromium.ts';
import { startWorld } from '../support/world.ts';
import { eachOwnHeader, expectPolicyInForce, generateFor, GPTBOT, NO_TRAINING, request, statusOf } from './owner.ts';
import { writeFiles } from './servers/process.ts';
import { OWNER, startWordpress } from './servers/wordpress.ts';

const PLUGINS = { 'Meta tag': 'noai-tag', Header: 'noai-header', 'Hard 403': 'ai-policy' };
const OWN_PLUGIN = {
  'wp-content/mu-plugins/seo.php': `<?php add_action('template_redirect', function () {
    ${eachOwnHeader((name, value) => `header('${name}: ${value}');`)}
    if (is_single()) header('X-Robots-Tag: bingbot: noarchive');
  });
  add_action('template_redirect', function () {
    if ($_SERVER['REQUEST_URI'] !== '/guide.pdf') return;
    status_header(200);
    header('X-Robots-Tag: noindex');
    remove_action('template_redirect', 'redirect_canonical');
  }, 1);`,
};

test('the must-use plugins enforce the policy, and keep what WordPress and other plugins say', async () => {
  const site = await startWordpress();
  expect(await statusOf(site, '/hello-world/', GPTBOT)).toBe(200);
  const step = await generateFor('wordpress', site.root, [...NO_TRAINING, '--merge', `${site.origin}/robots.txt`]);
  writeFiles(site.root, OWN_PLUGIN);
  for (const [layer, name] of Object.entries(PLUGINS)) {
    const file = `wp-content/mu-plugins/${name}.php`;
    writeFiles(site.root, { [file]: step(`${layer}: ${file}`).code });
  }

  await expectPolicyInForce(site);
  const post = await request(site, '/hello-world/');
  expect(post.robotsTags).toEqual(['bingbot: noarchive', 'noai, noimageai']);
  expect(post.body).toContain("<meta name='robots' content='max-image-preview:large, noai, noimageai' />");
  const { body: robots } = await request(site, '/robots.txt');
  for (const line of ['Disallow: /wp-admin/', `Sitemap: ${site.origin}/wp-sitemap.xml`, 'User-agent: GPTBot'])
    expect(robots.split('\n')).toContain(line);

  for (const path of ['/hello-world/', '/feed/', '/wp-json/wp/v2/posts'])
    expect([await statusOf(site, path), await statusOf(site, path, GPTBOT)], path).toEqual([200, 403]);
  expect((await request(site, '/', GPTBOT)).headers['cache-control']).toContain('no-store');

  rmSync(join(site.root, 'robots.txt'));
  expect(await statusOf(site, '/robots.txt?v=2', GPTBOT)).toBe(200);
});

test('the Apache snippet works beside WordPress’s rewrite rules', async () => {
  const site = await startWordpress();
  const ownRules = readFileSync(join(site.root, '.htaccess'), 'utf8');
  expect(ownRules).toContain('RewriteRule . /index.php [L]');
  const step = await generateFor('apache', site.root);
  writeFiles(site.root, {
    ...OWN_PLUGIN,
    '.htaccess': [ownRules, step('Hard 403: .htaccess').code, step('Header: .htaccess').code].join('\n'),
  });

  await expectPolicyInForce(site);
  expect(await request(site, '/hello-world/')).toMatchObject({
    status: 200,
    robotsTags: ['bingbot: noarchive', 'noai, noimageai'],
  });
  for (const path of ['/hello-world/', '/wp-content/themes/plain/style.css'])
    expect(await statusOf(site, path, GPTBOT), path).toBe(403);

  // Without a file, the request is rewritten to index.php and passes the rules a second time.
  rmSync(join(site.root, 'robots.txt'));
  expect(await statusOf(site, '/robots.txt', GPTBOT)).toBe(200);
});

/** The extension's workbench on a site, and a second tab that is signed in to its dashboard. */
async function openTabs({ origin }) {
  const world = await startWorld();
  const browser = await launchChromium(world, { devPort: Number(new URL(origin).port) });
  onTestFinished(() => browser.close().then(() => world.close()));
  const extension = await ExtensionDriver.attach(browser);
  const dashboard = await browser.context.newPage();
  await dashboard.request.post(`${origin}/wp-login.php`, { form: { log: OWNER.name, pwd: OWNER.password } });
  await dashboard.goto(`${origin}/wp-admin/`);
  const workbench = await browser.context.newPage();
  await workbench.goto(extension.url('workbench.html'));
  await workbench.getByLabel('Site address').fill(origin);
  await workbench.getByRole('button', { name: 'Load site' }).click();
  await workbench.getByText('Your site’s page showed WordPress.').waitFor();
  return { workbench, dashboard };
}

const control = (page, name) =>
  page
    .getByRole('link', { name, exact: true })
    .or(page.getByRole('button', { name, exact: true }))
    .last();

test('an owner gets from nothing to “Deployed” and back, doing only what the screen says', async () => {
  const site = await startWordpress('localhost');
  const original = (await request(site, '/robots.txt')).body;
  const { workbench, dashboard } = await openTabs(site);
  const card = workbench.getByRole('group', { name: 'What to do' });
  const robots = async () => (await request(site, '/robots.txt')).body;

  async function choose(name) {
    await workbench.bringToFront();
    await workbench.getByRole('tab', { name: 'Write' }).click();
    await control(workbench, name).click();
    return card.getByText(/^In WordPress/).innerText();
  }
  async function uploadAsTold(told) {
    const [, path, ...presses] = /open (.*), and choose this download\. Press (.*), and then (.*?)\./.exec(told);
    const [download] = await Promise.all([workbench.waitForEvent('download'), card.getByRole('button').click()]);
    const buffer = readFileSync(await download.path());
    const [menu, ...inside] = path.split(' › ');
    await dashboard.bringToFront();
    await control(dashboard.locator('#adminmenu'), menu).click();
    for (const name of inside) await control(dashboard.locator('#wpbody'), name).click();
    await dashboard
      .locator('input[type=file]')
      .setInputFiles({ name: download.suggestedFilename(), mimeType: 'application/zip', buffer });
    for (const name of presses) await control(dashboard, name).click();
    await dashboard.getByText(/^Plugin (activated|updated successfully)\./).waitFor();
  }
  async function expectDeployed() {
    await workbench.bringToFront();
    await control(workbench, 'Check the live site').click();
    expect(await workbench.getByRole('status').innerText()).toMatch(/^Deployed\./);
  }

  await uploadAsTold(await choose('No training'));
  await expectDeployed();
  expect(await robots()).toMatch(/^User-agent: GPTBot$/m);

  // What WordPress writes later still reaches the file.
  const later = `<?php add_filter('robots_txt', fn($own) => "$own\\nSitemap: https://site.test/news.xml\\n");`;
  await uploadAsTold(await choose('No AI'));
  await expectDeployed();
  writeFiles(site.root, { 'wp-content/mu-plugins/news.php': later });
  expect(await robots()).toMatch(/news\.xml[^]*^User-agent: PerplexityBot$/m);
  rmSync(join(site.root, 'wp-content/mu-plugins/news.php'));

  const [, plugin] = /open Plugins, and deactivate “(.*)”/.exec(
    await choose('Take out everything that Trust Inspector added'),
  );
  await dashboard.bringToFront();
  await control(dashboard.locator('#adminmenu'), 'Plugins').click();
  await control(dashboard, `Deactivate ${plugin}`).click();
  await dashboard.getByText('Plugin deactivated.').waitFor();
  await expectDeployed();
  expect(await robots()).toBe(original);
}, 240_000);
