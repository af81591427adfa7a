import { daysFromNow, trstdTag, type Body } from './authority.ts';
import { SEAL_LINK } from './lists.ts';
import { json, text } from './replies.ts';
import { jsonLd, type DemoSite } from './site.ts';

const signal = (type: string, daysAgo: number, data: Body): Body => ({ type, verifiedAt: daysFromNow(-daysAgo), data });
const identity = (legalName: string, daysAgo = 12): Body =>
  signal('identity', daysAgo, {
    legalName,
    country: 'DE',
    registrationNumber: 'HRB 00000',
    incorporationDate: '2014-04-01',
  });
const footer = (...labels: string[]): string =>
  `<p><a href="/blog/">Cart</a></p><footer>${labels.map((label) => `<a href="/blog/">${label}</a>`).join('')}</footer>`;
const FULL_FOOTER = footer('Imprint', 'Contact', 'Returns', 'Terms', 'Privacy');
const BARGAINS = [49, 52, 39, 61, 45, 58, 42, 55, 47]
  .map((price, index) => `<li>Boot no. ${index + 1} <del>€${price * 3}.00</del> <b>€${price}.00</b></li>`)
  .join('');

function verifiedAssessment(context: string): Body {
  if (context === 'high-value') {
    return {
      action: 'caution',
      safeForHighValue: 'uncertain',
      reasoning: 'Buyer protection covers orders up to €2,500 only.',
    };
  }
  if (context === 'inquiry')
    return {
      action: 'proceed',
      informationReliable: 'yes',
      reasoning: 'Its published company details match the register.',
    };
  return {
    action: 'proceed',
    safeToPurchase: 'yes',
    reasoning: 'In business since 2014, well rated by its customers, and bound to an independent complaints service.',
    highlights: ['Company register entry confirmed', 'Buyer protection up to €2,500'],
    extensions: { medianDeliveryDays: { value: 3, description: 'From order to door, over the last year.' } },
  };
}

/** Every business here is made up. */
export const SHOPS: DemoSite[] = [
  {
    id: 'verified',
    host: 'lantern-goods.test',
    title: 'Lantern Goods',
    shows: 'A verified shop, with every kind of signal.',
    head:
      trstdTag('lantern') + jsonLd({ '@type': 'OnlineStore', name: 'Lantern Goods', legalName: 'Lantern Goods GmbH' }),
    body: FULL_FOOTER,
    registeredDaysAgo: 4400,
    files: {
      '/robots.txt': text(
        'User-agent: *',
        'Disallow: /basket/',
        '',
        'User-agent: GPTBot',
        'User-agent: CCBot',
        'Disallow: /',
      ),
    },
    entity: {
      id: 'lantern',
      status: 'verified',
      assessment: verifiedAssessment,
      signals: [
        identity('Lantern Goods GmbH'),
        signal('reputation', 2, {
          aggregateRating: 4.5,
          reviewCount: 2140,
          sourceCount: 2,
          periodMonths: 12,
          ratingDistribution: { oneStar: 60, twoStar: 50, threeStar: 140, fourStar: 400, fiveStar: 1490 },
        }),
        signal('compliance', 140, {
          certifications: ['PCI-DSS', 'ISO 27001'],
          lastAudit: daysFromNow(-140).slice(0, 10),
          auditor: 'Demo Audit',
        }),
        signal('recourse', 30, {
          mechanism: 'arbitration',
          provider: 'Demo Complaints Board',
          responseTimeDays: 10,
          url: 'https://demo.test/',
        }),
        signal('contact', 30, { emailVerified: true, phoneVerified: true, addressVerified: false }),
        signal('directory_listing', 8, {
          verificationLevel: 'business_verified',
          accountAgeDays: 800,
          staleFlagged: false,
        }),
        signal('delivery', 5, { shipsTo: ['DE', 'AT', 'NL'], trackedShipping: true }),
      ],
    },
  },
  {
    id: 'lapsed',
    host: 'harbour-books.test',
    title: 'Harbour Books',
    shows: 'A shop whose verification has run out.',
    head: trstdTag('harbour'),
    body: FULL_FOOTER,
    entity: {
      id: 'harbour',
      status: 'lapsed',
      signals: [
        identity('Harbour Books UG', 420),
        signal('directory_listing', 420, { verificationTier: 'phone', accountAgeDays: 500, staleFlagged: true }),
      ],
    },
  },
  {
    id: 'revoked',
    host: 'quick-gadgets.test',
    title: 'Quick Gadgets',
    shows: 'A shop whose verification was withdrawn.',
    head: trstdTag('gadgets'),
    entity: {
      id: 'gadgets',
      status: 'revoked',
      signals: [identity('Quick Gadgets GmbH', 45)],
      assessment: () => ({ action: 'decline', reasoning: 'Many buyers report paid orders that never arrived.' }),
    },
  },
  {
    id: 'forged',
    host: 'golden-watches.test',
    title: 'Golden Watches',
    shows: 'The authority’s answer was changed after it was signed.',
    head: trstdTag('watches'),
    entity: {
      id: 'watches',
      status: 'revoked',
      signals: [identity('Golden Watches GmbH')],
      tamper: (signed) => ({ ...signed, meta: { ...(signed.meta as Body), status: 'verified' } }),
    },
  },
  {
    id: 'copied-tag',
    host: 'lantern-outlet.test',
    title: 'Lantern Outlet',
    shows: 'It copied the tag of Lantern Goods.',
    head: trstdTag('lantern'),
  },
  {
    id: 'boastful',
    host: 'summit-bikes.test',
    title: 'Summit Bikes',
    shows: 'It is verified, but claims another name and a better rating than the signed ones.',
    head:
      trstdTag('summit') +
      jsonLd({
        '@type': 'Organization',
        legalName: 'Alpine Cycle Holding AG',
        aggregateRating: { ratingValue: 4.9, reviewCount: 5200 },
      }),
    body: FULL_FOOTER,
    entity: {
      id: 'summit',
      status: 'verified',
      signals: [
        identity('Summit Bikes GmbH'),
        signal('reputation', 3, { aggregateRating: 3.4, reviewCount: 310, sourceCount: 1 }),
      ],
    },
  },
  {
    id: 'plain',
    host: 'corner-pottery.test',
    title: 'Corner Pottery',
    shows: 'An ordinary shop with no tag, like nearly all.',
    head: jsonLd({
      '@type': 'Store',
      name: 'Corner Pottery',
      address: {
        streetAddress: 'Beispielweg 1',
        postalCode: '00000',
        addressLocality: 'Musterstadt',
        addressCountry: 'DE',
      },
      hasMerchantReturnPolicy: {
        '@type': 'MerchantReturnPolicy',
        merchantReturnDays: 30,
        returnFees: 'https://schema.org/FreeReturn',
      },
      aggregateRating: { ratingValue: 4.6, reviewCount: 88 },
    }),
    body: footer('Impressum', 'Kontakt', 'Widerrufsrecht', 'AGB', 'Datenschutzerklärung'),
    registeredDaysAgo: 3000,
  },
  {
    id: 'unusual',
    host: 'boot-bargains.test',
    title: 'Boot Bargains',
    shows: 'Nobody has listed it, but nearly everything is reduced, and its social icons lead nowhere.',
    body: `<ul>${BARGAINS}<li>Laces €4.00</li></ul><a href="https://www.facebook.com/">Facebook</a>${footer('Contact us')}`,
    registeredDaysAgo: 35,
  },
  {
    id: 'listed',
    host: 'sneaker-clearance.test',
    title: 'Sneaker Clearance',
    shows: 'A shop on a warning list.',
    body: footer('Contact us', 'Privacy'),
    registeredDaysAgo: 400,
  },
  {
    id: 'long-used',
    host: 'millbrook-teas.test',
    title: 'Millbrook Teas',
    shows: 'A shop with no tag that people have visited for years.',
    body: FULL_FOOTER,
    registeredDaysAgo: 5200,
  },
  {
    id: 'seal',
    host: 'linen-loft.test',
    title: 'Linen Loft',
    shows: 'It shows its own Trusted Shops badge.',
    body: SEAL_LINK + FULL_FOOTER,
  },
  {
    id: 'copied-seal',
    host: 'linen-sale.test',
    title: 'Linen Sale',
    shows: 'It copied the badge of Linen Loft.',
    body: SEAL_LINK + footer('Contact us'),
  },
  {
    id: 'suspicious',
    host: 'lantern-goods.com.mega-deals.test',
    title: 'Lantern Goods: 80% off',
    shows: 'A three-week-old shop that borrows a name, and certifies itself.',
    head: jsonLd({
      '@type': 'Organization',
      name: 'Lantern Goods',
      aggregateRating: { ratingValue: 5, reviewCount: 19_000 },
    }),
    body: footer('Contact us'),
    registeredDaysAgo: 21,
    files: {
      '/.well-known/robots-trust.json': json({
        robot_trust_version: '1.0',
        trust_status: { certificate_status: 'verified', certificate_issuer: 'robot-trust.org' },
      }),
    },
  },
  {
    id: 'look-alike',
    host: new URL('https://l\u0430ntern-goods.test').host,
    title: 'Lantern Goods (with a Cyrillic a)',
    shows: 'Its name only looks like that of Lantern Goods.',
    registeredDaysAgo: 4,
  },
];
