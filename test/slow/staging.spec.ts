import { redirect, text } from '../../demo/replies.ts';
import { toMend } from '../support/audit.ts';
import { expect, expectAccessible, test } from '../support/browser-test.ts';
import { removeScratch } from '../support/command.ts';
import { meta } from '../support/site.ts';
import { openSite, press, view } from '../support/workbench.ts';
import { webPage } from '../support/world.ts';

test.afterAll(removeScratch);

const STAGING = 'https://staging.daily-tide.test/';

test('behind a login the workbench stays on the site, claims nothing, and reads it with the login after a click', async ({
  world,
  extension,
  tab,
}) => {
  const page = await openSite(extension, STAGING);
  const main = page.locator('main');
  await press(page, 'Reload live site');
  await expect(main).toContainText('behind a login (a redirect to https://sign-in.test/login)');
  await expect(page.getByLabel('Site address')).toHaveValue(STAGING);
  await expectAccessible(page, 'workbench-login');
  await view(page, 'Edit files');
  await expect(page.locator('.cm-placeholder')).toContainText('could not be read');
  await view(page, 'Verify');
  await press(page, 'Test as a crawler');
  await expect(main).toContainText('We cannot tell whether the server agrees');
  await press(page, 'Read with my login');
  await expect(main).toContainText('Your login did not get us in');

  await tab.goto(STAGING);
  await tab.getByRole('link', { name: 'Sign in as the demo user' }).click();
  await tab
    .context()
    .addCookies([{ name: 'other', value: 'secret', url: 'https://other.test/', sameSite: 'None', secure: true }]);
  Object.assign(world.routes, {
    'staging.daily-tide.test/robots.txt': redirect('/rules.txt'),
    'staging.daily-tide.test/rules.txt': ({ headers }) =>
      headers.cookie ? text('User-agent: CCBot', 'Disallow: /') : { status: 401 },
    'staging.daily-tide.test/llms.txt': redirect('https://other.test/llms.txt'),
  });
  await page.bringToFront();
  await view(page, 'Write');
  await press(page, 'Read with my login');
  await expect(page.locator('.today')).toContainText('Blocks some AI training bots: Common Crawl’s');
  await expect(main).toContainText('Read with your login');
  expect(world.requestsTo('other.test/llms.txt').map(({ headers }) => headers.cookie)).toEqual([undefined]);
});

test('a login in place is a wall in the popup, and a login that fails says so and can be tried again', async ({
  tab,
  openPopup,
}) => {
  await tab.goto('https://preview.daily-tide.test/');
  let popup = await openPopup('AI policy');
  await expect(popup.locator('.answer')).toContainText('behind a login');
  await expect(popup.locator('main')).not.toContainText(/bots may fetch|kept out of search/);
  await press(popup, 'Read with my login');
  await expect(popup.locator('main')).toContainText('Your login did not get us in');
  await expectAccessible(popup, 'popup-login-failed');

  await tab.context().addCookies([{ name: 'pass', value: '1', url: tab.url() }]);
  await press(popup, 'Read with my login');
  await expect(popup.locator('.answer')).toContainText('Blocks some AI training bots: OpenAI’s');
  await openPopup.close();
  await tab.reload();
  popup = await openPopup('AI policy');
  await press(popup, 'Read with my login');
  await expect(popup.locator('.answer')).toHaveText(/^Blocks some AI training bots: OpenAI’s/);
});

test('a proof-of-work page in the tab is not the site, until it is solved', async ({ tab, openPopup }) => {
  await tab.goto('https://patient-press.test/');
  let popup = await openPopup('AI policy');
  await expect(popup.locator('.answer')).toContainText('The page could not be read');
  await expect(popup.locator('main')).not.toContainText('kept out of search');
  await expectAccessible(popup, 'popup-proof-of-work');
  await openPopup.close();
  await press(tab, 'Solve it');
  await expect(tab.locator('h1')).toHaveText('Patient Press');
  popup = await openPopup('AI policy');
  await press(popup, 'Read with my login');
  await expect(popup.locator('.answer')).toHaveText(/^Blocks some AI training bots.*Open to AI answers and search\.$/);
});

test('a robots.txt that is a web page may hide a real one, so the login is offered and no file is new', async ({
  world,
  extension,
  tab,
  openPopup,
}) => {
  world.routes['site.test/*'] = webPage('', {}, '<a href="/sso/start">Continue with your work account</a>');
  await tab.goto('https://site.test/');
  await expect((await openPopup('AI policy')).getByRole('button', { name: 'Read with my login' })).toBeVisible();
  await openPopup.close();
  const page = await openSite(extension, 'site.test');
  await page.getByRole('button', { name: /No training/i }).click();
  await expect(page.locator('summary', { hasText: '/robots.txt' }).locator('.chip')).toHaveText(
    'replaces what is there',
  );
  await press(page, 'Read with my login');
  await expect(page.locator('main')).toContainText('robots.txt is still a web page');
  await expectAccessible(page, 'workbench-robots-web-page');
  await view(page, 'Verify');
  await press(page, 'Test as a crawler');
  await expect(page.locator('main')).toContainText('We cannot tell whether the server agrees');
});

test('an audit keeps the listed address, and a dev server needs no scheme', async ({ world, extension }) => {
  Object.assign(world.routes, {
    'app.localhost/': webPage(meta('robots', 'noindex')),
    'site.test/': redirect('https://other.test/'),
  });
  const dev = `app.localhost:${world.httpPort}`;
  const page = await openSite(extension, dev);
  await expect(page.getByLabel('Site address')).toHaveValue(`http://${dev}/`);
  await view(page, 'Audit');
  await page.getByLabel('Pages to audit').fill(['site.test', STAGING, 'guarded-gazette.test', dev].join('\n'));
  await press(page, 'Start audit');
  await expect(toMend(page)).toHaveText([
    /^https:\/\/site.test\/ → https:\/\/other.test\/ Leads to another site/,
    new RegExp(`^http://${dev}/ Kept out of search`),
    /^https:\/\/staging.*robots.txt could not be read/,
    /^https:\/\/guarded.*robots.txt could not be read/,
    /^https:\/\/staging.*sign-in\.test.*Could not be read: it is behind a login/,
    /^https:\/\/guarded.*Could not be read: it is behind a bot check by Cloudflare/,
  ]);
  await expectAccessible(page, 'workbench-audit-walls');
});

test.describe('in the tab', () => {
  for (const [vendor, body] of [
    ['Fastly', '<link href="/_fs-ch-9zY8/assets/styles.css" rel="stylesheet">'],
    ['Akamai', '<div id="sec-if-cpt-container"></div>'],
    ['Imperva', '<script>window.onProtectionInitialized = () => {};</script>'],
  ])
    test(`${vendor}’s check is not the site`, async ({ world, tab, openPopup }) => {
      world.routes['site.test/'] = webPage('', {}, body);
      await tab.goto('https://site.test/');
      await expect((await openPopup('AI policy')).locator('main')).toContainText('This is a bot check');
    });
});

test('a paywall in the tab’s structured data keeps the page out of Apple’s AI answers', async ({
  world,
  tab,
  openPopup,
}) => {
  const mark = '<script type="application/ld+json">{"@type":"Article","isAccessibleForFree":false}</script>';
  world.routes['site.test/'] = webPage('', {}, mark);
  await tab.goto('https://site.test/');
  const popup = await openPopup('AI policy');
  await expect(popup.locator('summary', { hasText: /^Applebot Apple/ })).toContainText(/no AI answers/i);
});
