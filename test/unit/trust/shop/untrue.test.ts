import { expect, test } from 'vitest';
import { jsonLd } from '../../../../demo/site.ts';
import { inspectSite } from '../../../support/site.ts';

const shopWith = async (body) => (await inspectSite({ body })).shop;
const kindsIn = async (body) =>
  Object.entries((await shopWith(body)).links).flatMap(([kind, href]) => (href ? kind : []));

test.each([
  ['lamps.mybigcommerce.com', 'lamps.mybigcommerce.com', 'mybigcommerce.com'],
  ['www.lamps.company.site', 'lamps.company.site', 'company.site'],
  ['www.weebly.com', 'weebly.com', null],
  ['notweebly.com', 'notweebly.com', null],
])('%s belongs to %s, on the shared domain %s', async (host, domain, platform) => {
  const { shop } = await inspectSite({ url: `https://${host}/` });
  expect(shop).toMatchObject({ domain, platform, domainAge: { state: platform ? 'platform' : 'not-checked' } });
});

test.each(['/', '/#', '#!', '#0', '#/', '/index.html', 'https://www.site.test'])(
  'a link to %s leads to no imprint',
  async (href) => {
    expect(await kindsIn(`<a href="${href}">Imprint</a>`)).toEqual([]);
  },
);

test.each(['/#imprint', '#/legal', '/?page=3', 'https://legal.site.test/'])('a link to %s can', async (href) => {
  expect(await kindsIn(`<a href="${href}">Imprint</a>`)).toEqual(['imprint']);
});

test.each([
  ['Returns &amp; Repairs', ['returns']],
  ['Anfahrt und Kontakt', ['contact']],
  ['Avisos legales', ['imprint']],
  ['Privacy Policies', ['privacy']],
  ['Politiques de remboursement', ['returns']],
  ['Kontakte', ['contact']],
  ['Contact lenses', []],
  ['Glasses &amp; Contacts', []],
  ['Contact lenses and drops', []],
])('the label “%s” names %j', async (label, kinds) => {
  expect(await kindsIn(`<a href="/p17">${label}</a>`)).toEqual(kinds);
});

const policy = (more) => ({ '@type': 'MerchantReturnPolicy', ...more });
const product = (hasMerchantReturnPolicy) => ({
  '@type': 'Product',
  offers: { '@type': 'Offer', hasMerchantReturnPolicy },
});
const FINAL = policy({ returnPolicyCategory: 'https://schema.org/MerchantReturnNotPermitted' });
const MONTH = policy({ merchantReturnDays: 30 });

test.each([
  ['one final-sale product', [product(FINAL)], undefined],
  ['that, beside the shop’s own', [product(FINAL), { '@type': 'Store', hasMerchantReturnPolicy: MONTH }], 30],
  ['a shop that takes nothing back', [product(MONTH), { '@type': 'Store', hasMerchantReturnPolicy: FINAL }], 'none'],
  ['a member with a capital', [{ '@type': 'Product', Offers: { HasMerchantReturnPolicy: MONTH } }], 30],
])('the return window for %s', async (_, things, window) => {
  expect((await shopWith(things.map(jsonLd).join(''))).claims?.returns?.window).toBe(window);
});

test('a rating that names its product counts, unless the page rates several', async () => {
  const rating = (name) =>
    jsonLd({ '@type': 'AggregateRating', ratingValue: 4, itemReviewed: { '@type': 'Product', name } });
  expect((await shopWith(rating('Lamp'))).claims.rating).toMatchObject({ value: 4, of: 'product' });
  expect((await shopWith(rating('Lamp') + rating('Shade'))).claims).toBeNull();
});
