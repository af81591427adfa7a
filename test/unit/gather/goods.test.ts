import { expect, test } from 'vitest';
import { parseHtml } from '#lib/gather/page/parse-html.ts';

const six = (item) => [21, 22, 23, 24, 25, 26].map(item).join('');
const goodsOf = (body) => parseHtml(`<!doctype html><body>${body}`).goods;
const SALE = six((price) => `<li>Kettle <s>$${price * 4}</s> $${price}</li>`);

test.each([
  ['an amount before its currency', (price) => `<div><del>${price * 2},00&nbsp;€</del> ${price},00&nbsp;€</div>`, 6],
  ['the new price first', (price) => `<div><b>£${price}.99</b><strike>£1,0${price}.00</strike></div>`, 6],
  [
    'a currency in its own element',
    (price) => `<li><del><bdi><span>€</span>99</bdi></del><ins><bdi><span>€</span>${price}</bdi></ins></li>`,
    6,
  ],
  ['a class for the old price', (price) => `<p><i class="old-price">CHF 90.–</i> <i>CHF ${price}.–</i></p>`, 6],
  [
    'copies for screen readers, and the saving',
    (price) => `<li><span>$${price}</span><s>$50</s><span>$${price} USD</span> Save $${50 - price}</li>`,
    6,
  ],
  ['no reduction', (price) => `<li>From €${price} (€2/100 g)</li>`, 0],
  ['the same price everywhere', () => '<div>$15.00</div>', 0],
  ['a struck price that is no higher', (price) => `<li><s>$${price}</s> $${price}</li>`, 0],

  ['a number at the end of the name', (price) => `<div><a>Runner 574</a> <s><i>$</i>90</s> $${price}</div>`, 6],
  ['a number before the price in its text', (price) => `<li>Runner 574 € ${price},00 <s>€ 90,00</s></li>`, 6],
  ['a number on the line above', (price) => `<li>Runner 574<br>1${price} € <s>200 €</s></li>`, 6],
  ['raised cents', (price) => `<li><s>90 €</s> ${price}<sup>99</sup> €</li>`, 6],
  [
    'the parts of a price in elements of their own',
    (price) => `<p><s><x-a><x-b>$</x-b></x-a><x-c>90</x-c>.99</s> $${price}</p>`,
    6,
  ],
  ['a word for the old price', (price) => `<li><p>${price},00 €</p><p>UVP 90,00 €</p></li>`, 6],
  ['a class of the old price around both', (price) => `<p class="has-strike"><s>$90</s> $${price}</p>`, 6],
  ['a class of the old price on the only one', (price) => `<p class="original-price">$${price}</p>`, 0],
  [
    'labels for screen readers',
    (price) => `<div><div>Regular price $${price}</div><p>Regular price <s>$90</s> Sale price $${price}</p></div>`,
    6,
  ],
  ['prices deep in wrappers', (price) => `<li><s>${'<span>'.repeat(8)}$90${'</span>'.repeat(8)}</s> $${price}</li>`, 6],
  ['the same price in cards with ids for classes', (id) => `<div class="post-${id} product">Kettle $15</div>`, 0],
  ['a range', (price) => `<li>$${price} – $90</li>`, 0],
  ['a badge for free shipping', (price) => `<li><b>Free shipping</b> $${price} <b>Free shipping</b></li>`, 0],
  ['an instalment', (price) => `<li>$${price}<p>or 4 payments of <b>$5</b></p><p><b>$2</b><i>/mo</i></p></li>`, 0],
  ['an old price hidden by its style', (price) => `<li><s style="display: none">$90</s> $${price}</li>`, 0],
  ['an old price in a hidden element', (price) => `<li><span hidden><s>$90</s></span> $${price}</li>`, 0],
  ['an old price hidden by a class', (price) => `<li><s class="old hidden">$90</s> $${price}</li>`, 0],
  [
    'a copy for narrow screens',
    (price) => `<p class="md:hidden">$${price}</p><p class="hidden md:block">$${price}</p>`,
    0,
  ],
  ['markup that React streams', (price) => `<div hidden id="S:${price}"><s>$90</s> $${price}</div>`, 6],
])('six items with %s', (_, item, reduced) => {
  expect(goodsOf(`<p>Total €0,00</p>${six(item)}`)).toMatchObject({ prices: 6, reduced });
});

test.each([
  ['1 299,00 €', '499,00 €'],
  ['1\u202F290\u00A0Kč', '990\u00A0Kč'],
  ['189.30fr.', '89.30fr.'],
  ['CHF 1’200.–', 'CHF 900.–'],
  ['12 900 Ft', '9900 Ft'],
  ['120 lei', '99 lei'],
  ['120,00 лв.', '99,00 лв.'],
  ['1.200 TL', '999,90 TL'],
  ['1,200円', '980円'],
  ['NZD 120', 'NZD 99'],
  ['₹1,20,000', '₹99,000'],
  ['$120 USD', '$99 USD'],
])('%s is more than %s', (old, now) => {
  expect(goodsOf(`<del>${old}</del><ins>${now}</ins>`)).toMatchObject({ prices: 1, reduced: 1 });
});

test.each([
  '<p>Free shipping on orders over <b>$39</b></p>',
  '<p>Versandkostenfrei ab 39 €</p>',
  '<table><tr><td>Shipping</td><td>$4.90</td></tr></table>',
  '<p>$10 off</p>',
  '<h3>Revenue reaches $38B</h3>',
  '<p>A first order of $250</p>',
  '<button>$0 - $50</button>',
  '<p>Save $50-$200</p>',
  '<p>Gift wrap +$3</p>',
  '<p>A mug <s>$15</s> FREE</p>',
  '<a href="?price=1">Under $50</a><a href="?price=2">$50 to $100</a>',
  '<p>Our founder sold her first kettle for just $12 at a market in the rain.</p>',
  '<pre>echo $1 <b>$2</b></pre><script>a = "$5"</script><template>$6</template>',
  '<p>Since 2019, 40 kinds, 20% off</p>',
])('%s holds no price of goods', (notice) => {
  expect(goodsOf(notice + SALE)).toMatchObject({ prices: 6, reduced: 6 });
});

test('where nothing marks the items off, an old price belongs to the price beside it', () => {
  const body = six((price) => `<a>Mug</a> $5 <a>Kettle</a> <s>$90</s> $${price} `);
  expect(goodsOf(body)).toMatchObject({ prices: 12, reduced: 6 });
});

test('nothing is counted where many items have two prices and no sign of which is the old one', () => {
  const unclear = six((price) => `<li><span class="a1">$90</span> <span class="b2">$${price}</span></li>`);
  expect(goodsOf(unclear + SALE)).toMatchObject({ prices: 0, reduced: 0 });
});

test('nothing is counted where many struck prices have no new price', () => {
  expect(goodsOf(six((price) => `<li><s>$${price}</s><img alt="price"></li>`) + SALE).prices).toBe(0);
});

test('a price that another part of the page repeats counts once', () => {
  const body = '<main>Kettle <s>$90</s> $30</main><aside>Buy this kettle <s>$90</s> $30</aside>';
  expect(goodsOf(body)).toMatchObject({ prices: 1, reduced: 1 });
});

test('no more than 2,000 prices are read', () => {
  expect(goodsOf('<li>$5</li>'.repeat(3000)).prices).toBe(2000);
});

test.each([
  ['<button aria-label="Open cart"><svg></svg></button>', true],
  ['<a href="/x" title="Warenkorb"></a>', true],
  ['<a href="/x"><img alt="Shopping bag"></a>', true],
  ['<div role="button"><svg><use href="#icon-cart"></use></svg></div>', true],
  ['<a href="#"><i class="fa fa-shopping-cart"></i></a>', true],
  ['<a href="https://other.test/"><i class="fa fa-shopping-cart"></i></a>', false],
  ['<div hidden><button aria-label="Cart"></button></div>', false],
  ['<p><i class="fa fa-shopping-cart"></i> We build shops</p>', false],
  ['<a href="/x"><img alt="An old wooden serving cart"></a>', false],
  ['<a href="/x">Why you should not put the cart before the horse</a>', false],
  ['<button class="cartoon" aria-label="Cartography"></button>', false],
])('%s is a cart: %s', (body, hasCart) => expect(goodsOf(body).hasCart).toBe(hasCart));
