import { expect, test } from 'vitest';
import { inspectSite } from '../../../support/site.ts';

const SALE = '<a href="/cart">Cart</a>' + '<li><s>$90.00</s> $30.00</li>'.repeat(6);

test.each([
  ['', true],
  ['<script src="https://js.stripe.com/v3/"></script>', false],
  ['<script src="https://www.paypal.com/sdk/js?client-id=a"></script>', false],
  ['<script src="//widget.trustpilot.com/bootstrap.js"></script>', false],
  ['<script type="text/plain" data-cmp-src="https://cdn.judge.me/loader.js"></script>', false],
  ['<script src="https://cdn.shopify.com/extensions/1a/judgeme-12/assets/loader.js"></script>', false],
  ['<a href="/legal">Impressum</a>', false],
  ['<script src="/js/paypal.com/stripe.js"></script>', true],
  ['<script src="https://js.stripe.com.deals.example/v3/"></script>', true],
  ['<script src="https://notstripe.com/v3/"></script>', true],
  ['<img src="https://www.paypal.com/logo.png"><a href="https://www.trustpilot.com/">Reviews</a>', true],
  ['<a href="#">Imprint</a>', true],
  ['<a href="https://theme-maker.example/imprint">Imprint</a>', true],
])('a sale with %j is unusual: %s', async (more, isUnusual) => {
  expect((await inspectSite({ body: SALE + more })).shop.signs.isUnusual).toBe(isUnusual);
});
