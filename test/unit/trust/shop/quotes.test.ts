import { describe, expect, test } from 'vitest';
import { inspectSite, page } from '../../../support/site.ts';

async function quoted(about, label, html) {
  const files = { '/legal': page('<meta charset="utf-8">', {}, html) };
  const { shop } = await inspectSite({ body: `<a href="/legal">${label}</a>`, files, seller: true });
  expect(shop.seller.pages[0].whyUnread).toBeUndefined();
  return shop.seller.quotes.filter((quote) => quote.about === about).map(({ text }) => text);
}

describe('the seller', () => {
  test.each([
    [
      'Imprint',
      '<h1>Imprint</h1><p>Bright Lamps Co., Ltd.<br>Flat 3, 8 Harbour Road<br>Wan Chai<br>Hong Kong</p><p>We reply to every letter.</p>',
      'Bright Lamps Co., Ltd. Flat 3, 8 Harbour Road Wan Chai Hong Kong',
    ],
    [
      'Impressum',
      '<h1>Impressum</h1><p>Erika Licht<br>Am Hang 4<br>04109 Leipzig<br>Telefon: 0341 1</p>',
      'Erika Licht Am Hang 4 04109 Leipzig',
    ],
    ['Impressum', '<p>Erika Licht, Hangweg 4, 04109 Leipzig</p>', 'Erika Licht, Hangweg 4, 04109 Leipzig'],
    [
      'Impressum',
      '<p>Licht GmbH<br>Geschäftsführerin: Erika Licht<br>Hangstr. 4<br>04109 Leipzig</p><h2>Webdesign</h2><p>Pixel AG<br>Seeweg 1<br>10115 Berlin</p>',
      'Licht GmbH Geschäftsführerin: Erika Licht Hangstr. 4 04109 Leipzig',
    ],
    [
      'Terms',
      '<p>Welcome. This site is operated by <b>Lamps</b> Ltd. of 4 Mill Lane, Leeds LS1 4AB. Read on.</p>',
      'This site is operated by Lamps Ltd. of 4 Mill Lane, Leeds LS1 4AB.',
    ],
    ['AGB', '<p>Der Kaufvertrag kommt zustande mit Licht GmbH.</p>', 'Der Kaufvertrag kommt zustande mit Licht GmbH.'],
  ])('is quoted from %s: %#', async (label, html, text) => {
    expect(await quoted('seller', label, html)).toEqual([text]);
  });

  test.each([
    ['Impressum', '<h2>Schlichtungsstelle</h2><p>Zentrum e.V.<br>Flussstraße 8<br>77694 Kehl</p>'],
    ['AGB', '<p>Den Kredit gibt Ihnen die Raten GmbH, Geldweg 3, 80331 München, nach einer eigenen Prüfung.</p>'],
    ['Terms', '<p>Our store is hosted on Shopify Inc.</p>'],
    ['Returns', '<p>Parcel Hub Ltd<br>4 Mill Lane<br>Leeds LS1 4AB</p>'],
  ])('is not another firm in %s: %#', async (label, html) => {
    expect(await quoted('seller', label, html)).toEqual([]);
  });
});

describe('returns', () => {
  test.each([
    'You will have to bear the direct cost of returning the goods.',
    'Customers are responsible for return shipping.',
    'Return postage is paid by the buyer.',
    'Returns are free within the UK.',
    'Items must be returned at your own expense.',
    'Unless it is faulty, you pay the return postage.',
    'Please send returns to our warehouse in Shenzhen.',
    'Sie tragen die unmittelbaren Kosten der Rücksendung der Waren.',
    'Die Rücksendekosten von ca. 5 Euro trägt der Kunde.',
    'Die Rücksendung ist für Sie kostenlos.',
  ])('“%s” is quoted alone', async (text) => {
    expect(await quoted('returns', 'Returns', `<p>We are here to help. ${text} Thank you.</p>`)).toEqual([text]);
  });

  test.each([
    ['<p>Return address:</p><p>Parcel Hub<br>4 Mill Lane</p>', 'Return address: Parcel Hub 4 Mill Lane'],
    ['<h2>Faulty items</h2><p>We pay the return postage.</p>', 'Faulty items We pay the return postage.'],
    [
      '<p>Unter 40 Euro zahlen Sie. Andernfalls ist die Rücksendung kostenfrei.</p>',
      'Unter 40 Euro zahlen Sie. Andernfalls ist die Rücksendung kostenfrei.',
    ],
  ])('a line keeps what it needs to be understood: %#', async (html, text) => {
    expect(await quoted('returns', 'Returns', html)).toEqual([text]);
  });

  test.each([
    'Who pays the cost of returning an item?',
    '6. Kosten der Rücksendung bei Widerruf',
    'Returned items must be free of stains.',
    'Leere Batterien können Sie kostenlos an uns zurücksenden.',
    `We pay the cost of returning it, ${'and so on, '.repeat(30)}but only in May.`,
  ])('“%s” is not quoted', async (text) => {
    expect(await quoted('returns', 'Returns', `<h1>Help</h1><p>${text}</p>`)).toEqual([]);
  });
});

test.each([
  '<nav>%</nav>',
  '<footer>%</footer>',
  '<header>%</header>',
  '<div id="cookie-banner">%</div>',
  '<div class="site-footer">%</div>',
  '<div role="dialog">%</div>',
  '<div hidden>%</div>',
  '<script>%</script>',
  '%<main><p>Write to us.</p></main>',
])('nothing is quoted from %s', async (around) => {
  const html = `<h1>Help</h1><p>Ask us.</p>${around.replace('%', '<p>All returns are free.</p>')}`;
  expect(await quoted('returns', 'Returns', html)).toEqual([]);
});

test('a wrapper of the whole page is read whatever it is called', async () => {
  const html = '<div class="has-sidebar"><h1>Help</h1><p>All returns are free.</p></div>';
  expect(await quoted('returns', 'Returns', html)).toEqual(['All returns are free.']);
});
