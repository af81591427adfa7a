import { describe, expect, test } from 'vitest';
import { lookUpSeller } from '#lib/trust/shop/seller.ts';
import { jsonLd } from '../../../../demo/site.ts';
import { DOWN, fakeServices, gatherSite, inspectSite, page } from '../../../support/site.ts';

const sellerOn = async (site) => (await inspectSite(site)).shop.seller;
const shopify = (code) =>
  `<script>load({"shop":{"myshopifyDomain":"lamps.myshopify.com","countryCode":"${code}"}})</script>`;
const at = (addressCountry, type = 'Organization') => ({ '@type': type, address: { addressCountry } });

describe('the country', () => {
  test.each([
    ['the merchant’s on Shopify', `<script>Shopify.country = "DE"</script>${shopify('LT')}`, 'LT'],
    ['never the visitor’s', '<script>Shopify.country = "DE"; load({"countryCode":"DE"})</script>', null],
    ['not what a text quotes', '<p>"myshopifyDomain":"a.myshopify.com","countryCode":"LT"</p>', null],
    ['the platform’s before the page’s', shopify('HK') + jsonLd(at('DE')), 'HK'],
    ['not a maker’s', jsonLd({ '@type': 'Product', manufacturer: at('CN') }), null],
    ['none of several', jsonLd([at('DE', 'Store'), at('AT', 'Store')]), null],
  ])('is %s', async (_, body, country) => {
    expect(await sellerOn({ body })).toEqual({ country, quotes: [], isMarketplace: false });
  });

  test.each([
    ['de', 'DE'],
    ['Germany', 'DE'],
    ['Österreich', 'AT'],
    ['Hong Kong', 'HK'],
    ['UK', 'GB'],
    ['U.S.A.', 'US'],
    [{ '@type': 'Country', name: 'FR' }, 'FR'],
    ['EN', null],
    ['EU', null],
    ['Worldwide', null],
  ])('%j in structured data is %s', async (written, country) => {
    expect((await sellerOn({ body: jsonLd(at(written)) })).country).toBe(country);
  });
});

const FOOTER = ['Imprint', 'Returns', 'Terms', 'Contact', 'Privacy']
  .map((label) => `<a href="/${label.toLowerCase()}">${label}</a>`)
  .join('');

test.each([
  ['www.amazon.de', true],
  ['www.amazon.com.be', true],
  ['de.aliexpress.com', true],
  ['ebay.top', false],
  ['etsy.com.deals.example', false],
])('%s is a marketplace, with no country or page of the seller’s: %s', async (host, isMarketplace) => {
  const seller = await sellerOn({ url: `https://${host}/`, body: jsonLd(at('LU')) + FOOTER, seller: true });
  expect([seller.isMarketplace, seller.country, seller.pages.length]).toEqual(
    isMarketplace ? [true, null, 0] : [false, 'LU', 4],
  );
});

describe('the shop’s pages', () => {
  test('are not requested unasked', async () => {
    expect((await inspectSite({ body: FOOTER })).services.requestsTo('https://site.test/imprint')).toEqual([]);
  });

  test('are only those on its own host, and each is asked once', async () => {
    const body = `<a href="/legal#a">Imprint</a><a href="/legal#b">Terms</a><a href="#returns">Returns</a>
      <a href="https://help.site.test/returns">Returns</a><a href="https://site.test:8443/contact">Contact</a>`;
    expect((await sellerOn({ body, seller: true })).pages.map(({ url }) => url)).toEqual(['https://site.test/legal']);
  });

  test.each([
    [false, '/imprint', true],
    [true, '/imprint', false],
    [true, 'https://www.site.test/imprint', true],
  ])('from a page that is private (%s), %s must be public: %s', async (isPrivate, href, publicOnly) => {
    const { artifacts } = await gatherSite({ body: `<a href="${href}">Imprint</a>` });
    const services = fakeServices({});
    await lookUpSeller({ ...artifacts.page, isPrivate }, services);
    expect(services.requests).toMatchObject([{ publicOnly }]);
  });

  test.each([
    [{ status: 404 }, /HTTP 404/],
    [DOWN, /connection failed/],
    [{ headers: { 'content-type': 'application/pdf' }, body: '%PDF-1.7' }, /not an HTML page/],
    [page('<script src="/app.js"></script>', {}, '<div id="root"></div>'), /scripts/],
    [page('', {}, '<div>'.repeat(20_000)), /nest/],
  ])('say why they could not be read: %#', async (reply, why) => {
    const { pages } = await sellerOn({ body: FOOTER, files: { '/imprint': reply }, seller: true });
    expect(pages[0]).toEqual({
      url: 'https://site.test/imprint',
      kind: 'imprint',
      whyUnread: expect.stringMatching(why),
    });
  });
});
