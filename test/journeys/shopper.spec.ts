import { DEMO_AUTHORITY, endpointOf } from '../../demo/authority.ts';
import { LIST_ROUTES } from '../../demo/lists.ts';
import {
  entryOf,
  expect,
  expectAccessible,
  expectShown,
  extensionRequests,
  openOptions,
  stopWorker,
  storedSettings,
} from '../support/browser-test.ts';
import { heard, NOTICE, pressInNotice, SAYS } from '../support/notice.ts';
import { test } from '../support/shared-browser.ts';
import { reportHandled } from '../support/waiting.ts';
import { demoUrl, IANA } from '../support/world.ts';

const SHOP = demoUrl('verified');
const LISTED = demoUrl('listed');
const listRequests = (world) => Object.values(LIST_ROUTES).flatMap((route) => world.requestsTo(route.replace('*', '')));

test('the first-run page offers "only when I click", which sends nothing until then', async ({
  world,
  extension,
  tab,
  toolbar,
  openPopup,
}) => {
  const { welcome } = extension;
  await expect(welcome.locator('main')).toContainText('What is sent, to whom, and when');
  await expectAccessible(welcome, 'welcome');
  await welcome.getByRole('radio', { name: 'Only when I click' }).check();
  await expect
    .poll(() => storedSettings(extension))
    .toEqual({ authorities: [DEMO_AUTHORITY], checking: 'on-click', version: 2 });

  await tab.bringToFront();
  await tab.goto(SHOP);
  await tab.evaluate(() => history.pushState(null, '', '/blog/'));
  await toolbar.tooltip().toContain('Click to check');
  await reportHandled(extension.worker);
  expect(extensionRequests(world)).toEqual([]);
  await expect((await openPopup()).locator('main')).toContainText('Verified business');
  await toolbar.mark().toBe('✓');
  expect(extensionRequests(world)).toContain(endpointOf('lantern'));
});

test('each verdict has its own character and tooltip', async ({ tab, toolbar }) => {
  for (const [id, badge, words] of [
    ['verified', '✓', 'vouches'],
    ['lapsed', '!', 'run out'],
    ['revoked', '✕', 'withdrawn'],
    ['copied-tag', '!', 'does not belong'],
    ['forged', '✕', 'failed our check'],
    ['plain', '', 'nothing for or against'],
  ]) {
    await tab.goto(demoUrl(id));
    await toolbar.tooltip().toContain(words);
    await toolbar.mark().toBe(badge);
  }
});

test('a verified shop shows who signed, the opinion and a card for every signal', async ({
  tab,
  toolbar,
  openPopup,
}) => {
  await tab.goto(SHOP);
  const popup = await openPopup();
  await expectShown(
    popup,
    'Demo Trust (authority.test)',
    'Valid until',
    'Opinion of Demo Trust',
    'Calls it safe to purchase',
    'Median delivery days',
    'Lantern Goods GmbH',
    'Germany',
    '2,140 reviews',
  );
  await expectShown(
    popup,
    'ISO 27001',
    'over 90 days ago',
    'Demo Complaints Board',
    'Postal address not confirmed',
    'Step 3 of 4',
    'DE, AT, NL',
    'checked 12 days ago',
  );
  const widths = await popup
    .locator('.bar > span')
    .evaluateAll((bars) => bars.map((bar) => Math.round(parseFloat(bar.style.width))));
  expect(widths).toEqual([70, 19, 7, 2, 3]);
  await expectAccessible(popup, 'verified');
  await popup.getByText('Customer ratings').evaluate((title) => title.scrollIntoView());
  await expectAccessible(popup, 'verified-signals');
  await popup.getByText('Directory listing').evaluate((title) => title.scrollIntoView());
  await expectAccessible(popup, 'verified-tier');

  await popup.getByRole('radio', { name: 'High-value' }).check();
  await expectShown(popup, 'advises caution', 'up to €2,500 only');
  await toolbar.mark().toBe('✓');
});

test('domain age waits for a click that names who is asked', async ({ world, tab, openPopup }) => {
  await tab.goto(demoUrl('suspicious'));
  const popup = await openPopup();
  await expectShown(
    popup,
    'belongs to mega-deals.test',
    'Links not found on this page: Imprint',
    'It claims to be verified',
  );
  expect([...world.requestsTo(IANA), ...world.requestsTo('rdap.test')]).toEqual([]);

  const record = world.routes['rdap.test/domain/mega-deals.test'];
  world.routes['rdap.test/domain/mega-deals.test'] = { status: 500 };
  const ask = popup.getByRole('button', { name: 'Ask the .test registry' });
  await ask.click();
  await expectShown(popup, 'The .test registry could not be asked');
  world.routes['rdap.test/domain/mega-deals.test'] = record;
  await ask.click();
  await expectShown(popup, 'registered only 21 days ago');
  expect(world.requestsTo(IANA)).toHaveLength(1);
  await popup.getByRole('tabpanel').evaluate((panel) => panel.scrollTo(0, 0));
  await expectAccessible(popup, 'suspicious');
});

test('one click on the welcome page subscribes, and a listed site is then marked and quoted', async ({
  world,
  extension,
  tab,
  toolbar,
  openPopup,
}) => {
  await tab.goto(LISTED);
  await expectShown(await openPopup(), 'nothing for or against', 'No warning list is on');
  await openPopup.close();
  expect(listRequests(world)).toEqual([]);

  const { welcome } = extension;
  await welcome.bringToFront();
  await welcome.getByRole('button', { name: 'Subscribe to all' }).click();
  await expect(entryOf(welcome, 'Watchlist Internet')).toContainText('2 entries');
  await expect(entryOf(welcome, 'Chrome UX Report')).toContainText('3 entries');
  await expect(welcome.locator('progress')).toHaveCount(0);
  await expectAccessible(welcome, 'welcome-subscribed');
  const downloads = listRequests(world).length;

  await tab.bringToFront();
  await toolbar.mark().toBe('!');
  await toolbar.tooltip().toContain('Watchlist Internet has this site');
  const popup = await openPopup();
  await expect(popup.locator('.headline')).toContainText(
    /“Betrügerische Shops” \(fraudulent shops\)\. The entry is dated/,
  );
  await expect(popup.getByRole('link', { name: /Watchlist Internet/ })).toHaveAttribute(
    'href',
    /watchlist-internet\.at/,
  );
  expect((await popup.locator('body').innerText()).match(/on its warning list|No warning list/g)).toHaveLength(1);
  await expectAccessible(popup, 'listed');
  await expectShown(await openPopup('AI policy'), 'on its warning list');
  await openPopup.close();

  await tab.goto(demoUrl('long-used'));
  await toolbar.tooltip().toContain('for over a year');
  await toolbar.mark().toBe('');
  await expectShown(await openPopup('Trust'), 'That means little');
  await expectAccessible(await openPopup(), 'long-used');
  expect(listRequests(world)).toHaveLength(downloads);
});

test('the warning on a page stays dismissed for that site alone, and goes when the setting is turned off', async ({
  extension,
  tab,
  toolbar,
}) => {
  await extension.subscribe(['watchlist-internet']);
  await tab.bringToFront();
  await tab.goto(LISTED);
  await heard(tab).toContain(SAYS);
  await pressInNotice(tab, 'Dismiss for this site');
  await expect(tab.locator(NOTICE)).toHaveCount(0);
  await stopWorker(extension, tab);
  await tab.goto(`${LISTED}blog/`);
  await toolbar.mark().toBe('!');
  await tab.evaluate(() => new Promise(requestIdleCallback));
  await reportHandled(extension.worker);
  await expect(tab.locator(NOTICE)).toHaveCount(0);

  await tab.goto(demoUrl('forged'));
  await heard(tab).toContain('failed our check');
  await (await openOptions(extension)).getByRole('checkbox', { name: 'Warn me on the page' }).uncheck();
  await tab.bringToFront();
  await expect(tab.locator(NOTICE)).toHaveCount(0);
});
