import { expect, test } from 'vitest';
import { DEMO_AUTHORITY } from '../../../../demo/authority.ts';
import { jsonLd } from '../../../../demo/site.ts';
import { inspectSite } from '../../../support/site.ts';
import { authorityRoutes, TAG } from '../../../support/trust.ts';

const CART = '<a href="/cart"><svg></svg></a>';
const six = (item) => [21, 22, 23, 24, 25, 26].map(item).join('');
const SALE = six((price) => `<li><s>$${price * 4}</s> $${price}</li>`);
const signsOf = async (body) => (await inspectSite({ body })).shop.signs;

test.each([
  ['<button><span>In den Warenkorb</span></button>', true],
  ['<a href="/x">Cart(0)</a>', true],
  ['<a href="/index.php?main_page=shopping_cart"></a>', true],
  [jsonLd({ '@type': 'Product', name: 'Lamp' }), true],
  ['<p>Do not put the cart before the horse. It costs $5.</p><a href="/cartoons">Cartoons</a>', false],
])('%s makes a shop: %s', async (body, isShop) => expect((await signsOf(body)).isShop).toBe(isShop));

test.each([
  ['https://www.instagram.com/lamps/', 1],
  ['//de-de.facebook.com/profile.php?id=17', 1],
  ['https://www.tiktok.com/@lamps', 1],
  ['https://www.instagram.com/', 0],
  ['https://www.facebook.com/sharer/sharer.php?u=x', 0],
  ['https://pinterest.com/pin/create/button/?url=x', 0],
  ['https://www.linkedin.com/shareArticle?url=x', 0],
  ['https://box.com/lamps', 0],
])('two links to %s are %i profiles', async (href, socialProfiles) => {
  const signs = await signsOf(CART + SALE + `<a href="${href}">Follow</a>`.repeat(2));
  expect(signs).toMatchObject({ socialProfiles, isUnusual: socialProfiles === 0 });
});

test('an unusual shop leads with what it shows, and is no caution', async () => {
  const { shop, summary } = await inspectSite({ body: `${CART}${SALE}<li>$3</li>` });
  expect([shop.cautions, summary.badge]).toEqual([[], 'none']);
  expect(summary.answer).toMatch(/^6 of 7 prices are reduced, and no link.*some honest ones\.$/);
});

test.each([
  ['under four fifths are reduced', { body: `${CART}${SALE}<li>$3</li><li>$4</li>` }],
  ['it has under five prices', { body: CART + '<li><s>$9</s> $3</li>'.repeat(4) }],
  ['it is verified', { head: TAG, body: CART + SALE, routes: authorityRoutes(), authorities: [DEMO_AUTHORITY] }],
  [
    'it is long in use',
    { body: CART + SALE, matchLists: async () => ({ lists: [], standing: { state: 'long-used' } }) },
  ],
])('a shop is not unusual if %s', async (_, site) => {
  expect((await inspectSite(site)).shop.signs).toMatchObject({ isShop: true, isUnusual: false });
});
