import { LIMITS } from '#lib/base/limits.ts';
import { parseWebUrl } from '#lib/base/text/url.ts';
import type { Signs } from '#lib/report/shop-schema.ts';
import { typeOf, type PageElement } from './element.ts';
import type { Goods } from './goods.ts';
import { MOST_MICRODATA_ITEMS, readMicrodata } from './microdata.ts';
import { coversLanguage, findShopLinks, type LinkCandidate } from './shop-links.ts';

const JSON_LD_TYPE = 'application/ld+json';
export const BODY_SELECTOR = 'a[href], script, [itemscope], [itemprop]';
const MOST_JSON_LD_BLOCKS = 50;
export const MOST_DATA_BLOCKS = MOST_JSON_LD_BLOCKS + MOST_MICRODATA_ITEMS;

/** What a shopper's checks need from the whole page. */
export interface BodyFacts {
  links: LinkCandidate[];
  isLanguageCovered: boolean;
  /** The JSON-LD blocks, and then the microdata in the same shape. */
  structuredData: string[];
  sealId: string | null;
  /** Two capitals, as the shop's platform writes them into the page. */
  merchantCountry: string | null;
  /** It loads a payment provider's or a review service's script. */
  loadsShopService: boolean;
  /** What the page itself shows of being a shop, and of what kind. */
  signs: Omit<Signs, 'isUnusual'>;
}

export interface BodySource {
  elements: readonly PageElement[];
  /** Those with `itemscope` or `itemprop`, in the page's order. */
  microdata: readonly PageElement[];
  goods: Goods;
  baseUrl: string;
  /** The `lang` of `<html>`. */
  language: string;
  /** The page as it was served, where no script has run. */
  html?: string;
}

const fits = ({ length }: string): boolean => length <= LIMITS.fileBytes;

/** Blocks up to 1 MiB in all, in the page's order. A shop describes itself in a small one, so the largest are left out. */
function withinBudget(blocks: readonly string[]): string[] {
  let room = LIMITS.largeFileBytes;
  const kept = new Set(
    [...new Set(blocks)].sort((a, b) => a.length - b.length).filter(({ length }) => (room -= length) >= 0),
  );
  return blocks.filter((block) => kept.delete(block));
}

const SEAL_ID = '(X[\\dA-F]{32})';
const IN_SCRIPT = new RegExp(`^(?:https?:)?//widgets\\.trustedshops\\.com/js/${SEAL_ID}\\.js`, 'i');
const IN_LINK = new RegExp(
  `^(?:https?:)?//(?:www\\.)?trustedshops\\.(?:[a-z]{2,3}|co\\.uk)/[^?#]*(?:_${SEAL_ID}\\.html|certificate\\.php\\?(?:[^#]*&)?shop_id=${SEAL_ID})`,
  'i',
);
/** The older snippet builds the script's address when it runs. */
const IN_SNIPPET = new RegExp(`\\b_tsid\\s{0,9}=\\s{0,9}['"]${SEAL_ID}['"]`, 'i');
/** A consent manager keeps the address in an attribute of its own until the visitor agrees. */
const SOURCE = /^(data-([\w-]+-)?)?src$/;

const sourcesOf = (script: PageElement): string[] =>
  script.attributeNames().flatMap((name) => (SOURCE.test(name) ? (script.attribute(name) ?? []) : []));

const idIn = (pattern: RegExp, text: string | null): string[] =>
  (pattern.exec(text?.trim() ?? '') ?? []).slice(1).flatMap((id) => id?.toUpperCase() ?? []);

/** An article about a shop links to its profile in words. A badge is a picture, or stands apart from the text. */
const isMention = (anchor: PageElement): boolean => anchor.isInArticle() && anchor.text().trim() !== '';

/** The id of the Trusted Shops seal that the page shows. A page that links to several shops' profiles shows none of its own. */
function findSealId(elements: readonly PageElement[], html = ''): string | null {
  const named = (name: string): PageElement[] => elements.filter((element) => element.name === name);
  const [loaded = idIn(IN_SNIPPET, html)[0]] = named('script').flatMap((script) =>
    sourcesOf(script).flatMap((source) => idIn(IN_SCRIPT, source)),
  );
  const [linked, another] = new Set(
    named('a').flatMap((anchor) => idIn(IN_LINK, anchor.attribute('href')).filter(() => !isMention(anchor))),
  );
  return loaded ?? (another ? null : (linked ?? null));
}

/** Shopify describes the shop to its pixels so. `Shopify.country`, and any other `countryCode`, may be the visitor's. */
const MERCHANT_COUNTRY = /"myshopifyDomain\\?": ?\\?"[\w.-]{1,100}\\?", ?\\?"countryCode\\?": ?\\?"([A-Z]{2})\\?"/;

/** Parsed HTML keeps no script that has no attribute, so there the source is searched. */
function findMerchantCountry(scripts: readonly PageElement[], html: string | undefined): string | null {
  const texts = html?.includes('myshopifyDomain')
    ? html
        .split(/<script(?=[\s>])/i)
        .slice(1)
        .map((rest) => rest.split(/<\/script/i, 1).join(''))
    : scripts.map((script) => script.text());
  const [country = null, another] = new Set(texts.flatMap((text) => MERCHANT_COUNTRY.exec(text)?.[1] ?? []));
  return another ? null : country;
}

/** Payment providers, and then review services. */
const SHOP_SERVICES =
  `stripe.com paypal.com paypalobjects.com braintreegateway.com klarna.com klarnaservices.com klarnacdn.net adyen.com mollie.com
   squareup.com squarecdn.com payments-amazon.com pay.google.com applepay.cdn-apple.com afterpay.com clearpay.co.uk affirm.com
   sezzle.com checkout.com authorize.net worldpay.com unzer.com pay1.de sumup.com razorpay.com
   trustpilot.com trustedshops.com etrusted.com yotpo.com judge.me okendo.io stamped.io loox.io reviews.io reviews.co.uk feefo.com
   bazaarvoice.com powerreviews.com junip.co ekomi.de ekomiapps.de provenexpert.com shopvote.de avis-verifies.com kiyoh.com`.split(
    /\s+/,
  );
/** Shopify serves its apps' scripts itself. */
const SHOPIFY_APP = /^\/extensions\/[^/]+\/(judge-?me|yotpo|okendo|loox|stamped|junip|trustpilot|klarna|afterpay)/;

function isShopService(source: string): boolean {
  const url = parseWebUrl(source.trim().replace(/^\/\//, 'https://'));
  if (url?.hostname === 'cdn.shopify.com') return SHOPIFY_APP.test(url.pathname);
  return url !== null && SHOP_SERVICES.some((service) => `.${url.hostname}`.endsWith(`.${service}`));
}

const CART_PATH =
  /(^|\/|route=checkout\/|main_page=)(shopping[-_]?)?(cart|basket|bag|warenkorb|panier|carrito|cesta|carrello|winkelwagen|winkelmand(je)?)(\.\w{3,4})?\/?([?#&]|$)|[?&]add-to-cart=/i;
const SHOP_TYPE = /"@type" ?: ?(\[[^\]]{0,100})?"([^"]{0,30}\/)?(Product(Group)?|\w{0,20}Store)"/;
const NETWORK =
  /^(?:https?:)?\/\/(?:[\w-]+\.)?(facebook|fb|instagram|twitter|x|tiktok|youtube|pinterest|linkedin|threads|bsky|xing|vk)\.(?:[a-z]{2,3}|co\.uk|com\.au)\//i;
/** Share buttons and single posts, and the theme makers' own profiles, which stay in a shop that nobody has set up. */
const NO_PROFILE =
  /^(share\w*|intent|dialog|plugins|pin|tr|home|login|watch|embed|hashtag|search|polic\w+|privacy|legal|help|shopify)(\.php)?$/i;

function profileOf(href: string): string[] {
  const network = NETWORK.exec(href)?.[1]?.toLowerCase();
  const url = network && parseWebUrl(href.replace(/^\/\//, 'https://'));
  const [first, ...rest] = url ? url.pathname.split('/').filter(Boolean) : [];
  return first && !NO_PROFILE.test(first.replace('@', '')) ? [[network, first, ...rest].join('/').toLowerCase()] : [];
}

export function readBody({ elements, microdata, goods, baseUrl, language, html }: BodySource): BodyFacts {
  const anchors = elements.filter(({ name }) => name === 'a');
  const scripts = elements.filter(({ name }) => name === 'script');
  const jsonLd = scripts
    .filter((script) => typeOf(script) === JSON_LD_TYPE)
    .slice(0, MOST_JSON_LD_BLOCKS)
    .map((element) => element.text())
    .filter(fits);
  const structuredData = [...withinBudget(jsonLd), ...readMicrodata(microdata).filter(fits)];
  const sealId = findSealId(elements, html);
  const { prices, reduced, hasCart } = goods;
  const hrefs = anchors.map((anchor) => anchor.attribute('href')?.trim().slice(0, 500) ?? '');
  const isShop =
    hasCart ||
    reduced > 1 ||
    sealId !== null ||
    hrefs.some((href) => CART_PATH.test(href)) ||
    structuredData.some((block) => SHOP_TYPE.test(block));
  return {
    links: findShopLinks(anchors, baseUrl),
    isLanguageCovered: coversLanguage(language, anchors),
    structuredData,
    sealId,
    loadsShopService: scripts.flatMap(sourcesOf).some(isShopService),
    merchantCountry: findMerchantCountry(scripts, html),
    signs: { isShop, prices, reduced, socialProfiles: new Set(hrefs.flatMap(profileOf)).size },
  };
}
