import { html, redirect } from '../../demo/replies.ts';
import { expect, expectAccessible, expectNoSideScroll, expectShown } from '../support/browser-test.ts';
import { test } from '../support/shared-browser.ts';
import { press } from '../support/workbench.ts';

const SHOP = `<html lang="en"><h1>Lamps</h1><a href="/cart">Cart</a>
  <script>var shop = {"myshopifyDomain":"lamps.myshopify.com","countryCode":"HK"};</script>
  <footer><a href="/imprint">Imprint</a> <a href="/returns">Returns</a> <a href="/terms">Terms</a></footer>`;
const SELLER = 'This website is operated by Harbour Lamps Limited, 12 Nathan Road, Kowloon.';
const RETURNS = 'You will be responsible for paying the return shipping costs <b>to our warehouse</b>.';

test('the country takes no request, and one click quotes the shop’s own pages with no cookie', async ({
  world,
  tab,
  openPopup,
}) => {
  world.routes['site.test/'] = html(SHOP, { 'set-cookie': 'visitor=7' });
  world.routes['site.test/imprint'] = redirect('/imprint/');
  world.routes['site.test/imprint/'] = html(`<main><p>${SELLER}</p></main>`);
  world.routes['site.test/returns'] = redirect('https://other.test/returns');
  world.routes['site.test/terms'] = html('<main><p>Welcome to our store.</p></main>');
  await tab.goto('https://site.test/');
  const popup = await openPopup();
  await expectShown(popup, 'This shop gives its country as Hong Kong');
  expect(world.requestsTo('site.test/imprint')).toEqual([]);

  await press(popup, 'Who is selling?');
  await expect(popup.locator('blockquote')).toHaveText([SELLER]);
  await expectShown(popup, 'Read for yourself: Returns (we could not read it), Terms');
  await expect(popup.locator('figcaption a')).toHaveAttribute('href', 'https://site.test/imprint');
  expect(world.requestsTo('site.test/imprint/').map(({ headers }) => headers.cookie)).toEqual([undefined]);
  expect(world.requestsTo('other.test/returns')).toEqual([]);

  world.routes['site.test/returns'] = html(`<main><p>${RETURNS.replaceAll('<', '&lt;')}</p></main>`);
  await press(popup, 'Try again');
  await expect(popup.locator('blockquote')).toHaveText([SELLER, RETURNS]);
  await expectNoSideScroll(popup);
  await expectAccessible(popup, 'seller');
});

test('on a marketplace, the address’s age is said to tell nothing of the seller', async ({ world, tab, openPopup }) => {
  world.routes['www.etsy.com/'] = html(SHOP);
  await tab.goto('https://www.etsy.com/');
  const popup = await openPopup();
  await expectShown(popup, 'The age of its address tells nothing of the seller');
  await expect(popup.locator('main')).not.toContainText(/Hong Kong|Who is selling/);
});
