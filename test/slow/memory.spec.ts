/* global chrome */
import { answerFor, endpointOf } from '../../demo/authority.ts';
import { SEAL_ROUTE } from '../../demo/lists.ts';
import { json } from '../../demo/replies.ts';
import { expect, expectShown, stopWorker, test } from '../support/browser-test.ts';
import { heard } from '../support/notice.ts';
import { reportHandled } from '../support/waiting.ts';
import { DEMO_KEY, demoUrl, held, webPage } from '../support/world.ts';

test('a shop seen revoked stays so on Back, and in its other tab', async ({ world, extension, tab, toolbar }) => {
  const other = await extension.browser.context.newPage();
  for (const page of [other, tab]) {
    await page.bringToFront();
    await page.goto(demoUrl('verified'));
    await toolbar.mark().toBe('✓');
  }
  const entity = { id: 'lantern', status: 'revoked', signals: [] };
  world.routes[endpointOf('lantern')] = (request) => json(DEMO_KEY.sign(answerFor(entity, request)));
  await tab.goto(`${demoUrl('verified')}blog/`);
  await toolbar.mark().toBe('✕');
  await stopWorker(extension, tab);
  await tab.goBack({ waitUntil: 'commit' });
  await toolbar.mark().toBe('✕');
  await reportHandled(extension.worker);
  expect((await extension.toolbar()).mark).toBe('✕');
  await other.bringToFront();
  await toolbar.mark().toBe('✕');
});

test('advice against a shop stays at a checkout with no tag, and on Back', async ({
  world,
  extension,
  tab,
  toolbar,
  openPopup,
}) => {
  const shop = demoUrl('verified');
  await tab.goto(shop);
  await toolbar.mark().toBe('✓');
  const assessment = { action: 'decline', reasoning: 'No goods arrive.' };
  const entity = { id: 'lantern', status: 'verified', signals: [] };
  world.routes[endpointOf('lantern')] = (request) => json(DEMO_KEY.sign({ ...answerFor(entity, request), assessment }));
  world.routes[`${new URL(shop).host}/checkout`] = webPage();
  await tab.goto(`${shop}blog/`);
  await toolbar.mark().toBe('✕');
  await stopWorker(extension, tab);
  await tab.goto(`${shop}checkout`);
  await heard(tab).toContain('advises against');
  await expectShown(await openPopup(), 'advises against', 'No goods arrive.');
  await openPopup.close();
  await tab.evaluate(() => history.go(-2));
  await expect(tab).toHaveURL(shop);
  await heard(tab).toContain('advises against');
  await toolbar.mark().toBe('✕');
});

test('a copied badge is still known after the worker slept, with no second request', async ({
  world,
  extension,
  tab,
  toolbar,
  openPopup,
}) => {
  await tab.goto(demoUrl('copied-seal'));
  await (await openPopup()).getByRole('button', { name: /^Ask.*Trusted Shops/ }).click();
  await toolbar.mark().toBe('!');
  await openPopup.close();
  await stopWorker(extension, tab);
  await tab.goto(`${demoUrl('copied-seal')}blog/`);
  await toolbar.mark().toBe('!');
  await expectShown(await openPopup(), 'belongs to www.linen-loft.test');
  expect(world.requestsTo(SEAL_ROUTE)).toHaveLength(1);
});

test('with the worker asleep and a script still loading, the popup shows the listing', async ({
  world,
  extension,
  tab,
  toolbar,
}) => {
  await extension.subscribe(['watchlist-internet']);
  world.routes['sneaker-clearance.test/slow.js'] = held({ body: '' }).route;
  world.routes['sneaker-clearance.test/'] = webPage('<script src="/slow.js"></script>');
  await tab.bringToFront();
  await tab.goto(demoUrl('listed'), { waitUntil: 'commit' });
  await toolbar.mark().toBe('!');
  const [{ id }] = await extension.worker.evaluate(() => chrome.tabs.query({ active: true }));
  const popup = await tab.context().newPage();
  await stopWorker(extension, popup);
  await popup.goto(extension.url(`popup.html?tab=${id}`));
  await expectShown(popup, 'Watchlist Internet has this site', 'Betrügerische Shops', 'still loading');
});

test('a route does not inherit an earlier 404 of its path', async ({ world, tab, openPopup }) => {
  world.routes['site.test/lamp'] = { ...webPage(), status: 404 };
  await tab.goto('https://site.test/lamp');
  await expectShown(await openPopup(), '“not found” page');
  await openPopup.close();
  await tab.goto('https://site.test/');
  await tab.evaluate(() => history.pushState(null, '', '/lamp'));
  const popup = await openPopup();
  await expectShown(popup, 'We know nothing for or against');
  await expect(popup.locator('main')).not.toContainText('404');
});

test('a footer that arrives late is shown in the open popup', async ({ world, tab, openPopup }) => {
  world.routes['site.test/'] = webPage('', {}, '<button>Add to cart</button><a href="/cart">Cart</a>');
  await tab.goto('https://site.test/');
  const popup = await openPopup();
  await expectShown(popup, 'Links not found on this page: Imprint');
  await tab.evaluate(() => document.body.insertAdjacentHTML('beforeend', '<a href="/legal">Imprint</a>'));
  await expectShown(popup, 'It links to: Imprint');
});
