import { decodeHTMLStrict } from 'entities/decode';
import { isRecord } from '#lib/base/collections.ts';
import { jsonValue } from '#lib/base/text/json.ts';
import { isSameSite, parseWebUrl } from '#lib/base/text/url.ts';
import { clip } from '#lib/base/text/visible.ts';
import type { Claims } from '#lib/report/shop-schema.ts';

type Thing = Record<string, unknown>;

const ORGANISATION = /^(Organization|Corporation|OnlineBusiness|LocalBusiness|\w*Store)$/i;
const PRODUCT = /^Product(Group)?$/i;
/** Members that describe this shop. A `brand`, `manufacturer` or review `author` is someone else. */
const FOLLOWED = ['@graph', 'mainEntity', 'publisher', 'seller', 'offers', 'hasVariant', 'hasMerchantReturnPolicy'];

const MAKERS = ['brand', 'manufacturer'];
const SELLERS = ['seller', 'publisher'];

/** A thing with no type is of use only for whom it refers to. */
const TELLING_KEYS = ['@type', ...MAKERS, ...SELLERS];

const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);
const termOf = (value: unknown): string => (typeof value === 'string' ? value.replace(/^.*[/:]/, '') : '');
const isA = (thing: Thing, type: RegExp): boolean => asList(thing['@type']).some((name) => type.test(termOf(name)));

function textOf(value: unknown): string | undefined {
  const [first] = asList(value);
  const inner = isRecord(first) ? (first['@value'] ?? first.name) : first;
  return (
    (typeof inner === 'string' || typeof inner === 'number'
      ? clip(decodeHTMLStrict(String(inner).slice(0, 2000)).trim(), 200)
      : '') || undefined
  );
}

function numberOf(value: unknown): number | undefined {
  const number = Number(textOf(value)?.replace(',', '.'));
  return Number.isFinite(number) ? number : undefined;
}

/** Templates leave comment wrappers, raw line breaks and last commas in JSON-LD. */
function parseBlock(text: string): unknown {
  const repaired = (): string =>
    text
      .replace(/(\/\/|\/\*)? ?(<!\[CDATA\[|\]\]>|<!--|-->) ?(\*\/)?/g, '')
      .replace(/\s+/g, ' ')
      .replace(/, ?([}\]])/g, '$1')
      .replace(/; ?$/, '');
  const value = jsonValue(text) ?? jsonValue(repaired());
  return /"[A-Z]\w{0,40}" ?:/.test(text) ? withSmallInitials(value) : value;
}

/** Themes write `Offers` for `offers`, and search engines let them. */
function withSmallInitials(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSmallInitials);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key.charAt(0).toLowerCase() + key.slice(1), withSmallInitials(inner)]),
  );
}

function* thingsIn(value: unknown): Generator<Thing> {
  for (const thing of asList(value).filter(isRecord)) {
    if (TELLING_KEYS.some((key) => key in thing)) yield thing;
    for (const key of FOLLOWED) if (key in thing) yield* thingsIn(thing[key]);
  }
}

/** Organisations that a graph holds only as a product's maker. One whose `url` is this site makes its own goods. */
function makerIds(things: readonly Thing[], page: URL): Set<unknown> {
  const idsAt = (keys: readonly string[]): unknown[] =>
    keys
      .flatMap((key) => things.filter((thing) => key in thing).flatMap((thing) => thing[key]))
      .filter(isRecord)
      .map((thing) => thing['@id']);
  const isHere = (thing: Thing): boolean => {
    const url = parseWebUrl(textOf(thing.url) ?? '');
    return url !== null && isSameSite(url, page) && url.pathname.length <= '/xx-xx/'.length;
  };
  const own = new Set([undefined, ...idsAt(SELLERS), ...things.filter(isHere).map((thing) => thing['@id'])]);
  return new Set(idsAt(MAKERS).filter((id) => !own.has(id)));
}

function addressOf(value: unknown): string | undefined {
  if (!isRecord(value)) return textOf(value);
  const town = [value.postalCode, value.addressLocality].flatMap((part) => textOf(part) ?? []).join(' ');
  return (
    [textOf(value.streetAddress), town, textOf(value.addressRegion), textOf(value.addressCountry)]
      .filter(Boolean)
      .join(', ') || undefined
  );
}

function returnsOf(policy: Thing | undefined): Claims['returns'] {
  const category = termOf(policy?.returnPolicyCategory);
  if (category === 'MerchantReturnNotPermitted') return { window: 'none' };
  const window = category === 'MerchantReturnUnlimitedWindow' ? 'unlimited' : numberOf(policy?.merchantReturnDays);
  const fees = termOf(policy?.returnFees);
  if (window === undefined && fees === '') return undefined;
  return { ...(window !== undefined && { window }), ...(fees !== '' && { isFree: fees === 'FreeReturn' }) };
}

/** Most shops state their policy on each offer. That one item cannot be returned says nothing of the others. */
function returnsOfGoods(things: readonly Thing[]): Claims['returns'] {
  const hasGoods = things.some((thing) => isA(thing, PRODUCT) || isA(thing, /^Offer$/i));
  return things
    .filter((thing) => isA(thing, /^MerchantReturnPolicy$/i))
    .map(returnsOf)
    .find((returns) => returns && (returns.window !== 'none' || !hasGoods));
}

function ratingOf(rating: unknown, of: 'shop' | 'product'): Claims['rating'] {
  if (!isRecord(rating)) return undefined;
  const value = numberOf(rating.ratingValue);
  const worst = numberOf(rating.worstRating) ?? 1;
  const best = numberOf(rating.bestRating) ?? 5;
  if (value === undefined || best <= worst || value > best || value < worst) return undefined;
  const total = Number(textOf(rating.reviewCount ?? rating.ratingCount)?.replace(/[,.\s]/g, ''));
  return { value: Math.round(value * 100) / 100, worst, best, of, ...(Number.isFinite(total) && { count: total }) };
}

/** The rated product that the page is about. A list of products has no one rating. */
function ratedProduct(things: readonly Thing[], page: URL): Thing | undefined {
  const variants = new Set(things.flatMap(({ hasVariant }) => hasVariant));
  const products = things.filter((thing) => isA(thing, PRODUCT) && !variants.has(thing));
  const rated = products.filter(({ aggregateRating }) => aggregateRating);
  const slugOf = (url: URL | null): string | undefined => url?.pathname.split('/').findLast(Boolean);
  const urlOf = ({ url }: Thing): URL | null => (typeof url === 'string' ? parseWebUrl(url, page) : null);
  // A theme and a review widget often each describe the same product.
  const names = new Set(products.flatMap(({ name }) => textOf(name)?.toLowerCase() ?? []));
  if (names.size <= 1) return rated[0];
  const own = rated.filter((product) => urlOf(product) && slugOf(urlOf(product)) === slugOf(page));
  return own.length === 1 ? own[0] : undefined;
}

interface Graph {
  things: Thing[];
  /** Those that can be the shop. */
  organisations: Thing[];
  /** The first of a member's values, or the thing that it refers to. */
  resolve(value: unknown): unknown;
}

/** A broken block loses no other. */
function readGraph(blocks: readonly string[], page: URL): Graph {
  const things = blocks.flatMap((block) => [...thingsIn(parseBlock(block))]);
  const byId = new Map(things.filter((thing) => '@type' in thing).map((thing) => [thing['@id'], thing]));
  const resolve = (value: unknown): unknown => {
    const [first] = asList(value);
    return (
      (isRecord(first) && typeof first['@id'] === 'string' && !('@type' in first) && byId.get(first['@id'])) || first
    );
  };

  const makers = makerIds(things, page);
  const organisations = things.filter((thing) => isA(thing, ORGANISATION) && !makers.has(thing['@id']));
  return { things, organisations, resolve };
}

/** The country of each address that the shop gives as its own, as it is written. */
export function statedCountries(blocks: readonly string[], page: URL): string[] {
  const { organisations, resolve } = readGraph(
    blocks.some((block) => /addressCountry/i.test(block)) ? blocks : [],
    page,
  );
  return organisations
    .flatMap(({ address }) => asList(address).map(resolve))
    .filter(isRecord)
    .flatMap(({ addressCountry }) => textOf(addressCountry) ?? []);
}

/** What a page's schema.org data says about the shop. */
export function readClaims(blocks: readonly string[], page: URL): Claims | null {
  const { things, organisations, resolve } = readGraph(blocks, page);
  const shop =
    organisations.find(({ legalName }) => legalName) ??
    organisations.find(({ address }) => address) ??
    organisations[0] ??
    {};
  const ratingsOf = (type: RegExp): Thing[] =>
    things.filter((thing) => {
      const item = isA(thing, /^AggregateRating$/i) && resolve(thing.itemReviewed);
      return isRecord(item) && isA(item, type);
    });
  const [standalone] = ratingsOf(ORGANISATION);
  const [ofProduct, ofAnother] = ratingsOf(PRODUCT);
  const product = ratedProduct(things, page);
  const contactPoints = asList(shop.contactPoint).map(resolve).filter(isRecord);
  const ownPolicy = organisations.map(({ hasMerchantReturnPolicy }) => resolve(hasMerchantReturnPolicy)).find(isRecord);
  const returns = returnsOf(ownPolicy) ?? returnsOfGoods(things);
  const claims: Claims = {
    name: textOf(shop.name),
    legalName: textOf(shop.legalName),
    address: addressOf(resolve(shop.address)),
    telephone: textOf(shop.telephone) ?? textOf(contactPoints.find(({ telephone }) => telephone)?.telephone),
    vatId: textOf(shop.vatID),
    returns,
    rating:
      ratingOf(
        resolve(organisations.find(({ aggregateRating }) => aggregateRating)?.aggregateRating) ?? standalone,
        'shop',
      ) ?? ratingOf(resolve(product?.aggregateRating) ?? (ofAnother ? undefined : ofProduct), 'product'),
  };
  const stated = Object.entries(claims).filter(([, value]) => value !== undefined);
  return stated.length > 0 ? Object.fromEntries(stated) : null;
}
