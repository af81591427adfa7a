import { expect, test } from 'vitest';
import { DEMO_SEAL_ID as ID, SEAL_LINK, SEAL_ROUTE, sealAnswer } from '../../../../demo/lists.ts';
import { DOWN, inspectSite, json } from '../../../support/site.ts';

const sealed = (answer, more) =>
  inspectSite({ body: SEAL_LINK, seal: true, routes: { [`https://${SEAL_ROUTE}`]: answer }, ...more });

test.each([
  [`<script src="//widgets.trustedshops.com/js/${ID}.js"></script>`, ID],
  [`<script type="text/plain" data-src="https://widgets.trustedshops.com/js/${ID.toLowerCase()}.js"></script>`, ID],
  [`<script>var _tsid = '${ID}';</script>`, ID],
  [`<a href="https://www.trustedshops.fr/evaluation/info_${ID}.html">Avis</a>`, ID],
  [`<script src="https://cdn.test/widgets.trustedshops.com/js/${ID}.js"></script>`, undefined],
  [`<script data-cmp-src="https://widgets.trustedshops.com/js/${ID}.js"></script>`, ID],
  [`<a href="https://www.trustedshops.com/shop/certificate.php?shop_id=${ID}">Certificate</a>`, ID],
  [`<article>${SEAL_LINK}</article>`, undefined],
  [`<article><footer>${SEAL_LINK}</footer></article>`, ID],
  [`<article>${SEAL_LINK.replace('Trusted Shops badge', '<img src="seal.png">')}</article>`, ID],
  [SEAL_LINK + SEAL_LINK.replace('DE30', 'AAAA'), undefined],
])('%s shows the badge %s, and nobody is asked', async (body, id) => {
  const { shop, services } = await inspectSite({ body });
  expect([shop.seal?.id, services.requestsTo('https://cdn1.')]).toEqual([id, []]);
});

test.each([
  [sealAnswer('https://de.site.test/laden', 'VALID'), 'valid', []],
  [sealAnswer('site.test', 'INVALID'), 'not-valid', []],
  [sealAnswer('notsite.test', 'INVALID'), 'other-site', ['seal-of-another-site']],
  [sealAnswer('site.test', 'PAUSED'), 'unavailable', []],
  [sealAnswer('', 'VALID'), 'unavailable', []],
  [json({}), 'unavailable', []],
  [DOWN, 'unavailable', []],
])('the issuer’s answer %# makes the badge %s', async (answer, state, cautions) => {
  const { shop, summary } = await sealed(answer);
  expect([shop.seal.state, shop.cautions.map(({ id }) => id), summary.badge]).toEqual([state, cautions, 'none']);
});

test('two shops on one platform are two sites, and both are named', async () => {
  const { shop } = await sealed(sealAnswer('real.myshopify.com', 'VALID'), { url: 'https://copy.myshopify.com/' });
  expect(shop.cautions[0].message).toMatch(/belongs to real\.myshopify\.com.*You are on copy\.myshopify\.com/);
});
