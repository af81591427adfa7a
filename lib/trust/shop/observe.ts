import { squash } from '#lib/base/text/spelling.ts';
import { parseWebUrl } from '#lib/base/text/url.ts';
import type { BodyFacts } from '#lib/gather/page/body.ts';
import type { Page } from '#lib/gather/page/page.ts';
import type { LinkCandidate } from '#lib/gather/page/shop-links.ts';
import { isPrivateHost } from '#lib/gather/private-address.ts';
import { ENGLISH } from '#lib/report/english-voice.ts';
import { finding, type Finding } from '#lib/report/findings/finding.ts';
import type { Caution, Claims, DomainAge, Seal, Seller, SellerLookup, Shop, Signs } from '#lib/report/shop-schema.ts';
import type { SignedTrust, Trust } from '#lib/report/trust-schema.ts';
import { SHOP_LINKS, type ShopLink } from '#lib/report/vocabulary.ts';
import { signalData } from '../trstd/signals.ts';
import { explainCaution } from './cautions.ts';
import { readClaims, statedCountries } from './claims.ts';
import { countryCode } from './country.ts';
import { FEWEST_TELLING_PRICES } from './describe.ts';
import { domainAgeUnasked } from './domain-age.ts';
import { borrowedName, isMarketplace, ownerOf, readableHost, splitHost, type DomainParts } from './domain.ts';
import { NO_LISTS, type ListAnswers } from './lists/match.ts';
import { lookAlike } from './look-alike.ts';
import { unaskedSeal } from './seal.ts';

const SIX_MONTHS = 183;

/** What others were asked about the shop. What is missing has not been asked, or has not come yet. */
export interface ShopLookups {
  domainAge?: DomainAge;
  seal?: Seal;
  seller?: SellerLookup;
  shopLists?: ListAnswers;
  /** The hosts that the page's own stands in for, which are no other site. */
  standsFor?: readonly string[];
}

type Sign = Omit<Caution, 'message'>;

function signsFromOthers({ lists, seal, host }: Omit<Shop, 'cautions'>): Sign[] {
  const signs = lists
    .filter(({ state }) => state === 'listed')
    .map(({ name, category, date, updated, link }): Sign => ({
      id: 'listed',
      values: {
        list: name,
        ...(category && { category }),
        ...(date ? { date } : { updated: updated ?? '' }),
        ...(link && { link }),
      },
    }));
  if (seal?.state === 'other-site')
    signs.push({ id: 'seal-of-another-site', values: { issuer: seal.issuer, site: seal.site ?? '', host } });
  return signs;
}

/** Anyone can redirect to a verified shop, and a verified page can refresh to anyone's. */
function signsOnTheWay(page: Page, { host }: Omit<Shop, 'cautions'>, standsFor: readonly string[] = []): Sign[] {
  // A login on another host is still the site's own.
  const onward = page.reached ? page.refresh : page.wall?.kind !== 'login' && page.redirectedTo;
  const way = [page.requestedUrl, page.url, onward || page.url];
  const [from = '', ...later] = way.map((address) => new URL(address).hostname);
  const own = [from, ...standsFor].map(ownerOf);
  const to = later.find((other) => other !== from && !own.includes(ownerOf(other)));
  return to ? [{ id: 'other-site', values: { from, to, host } }] : [];
}

function signsInAddress(
  url: URL,
  parts: DomainParts,
  { domainAge, standing, domain, host }: Omit<Shop, 'cautions'>,
): Sign[] {
  const signs: Sign[] = [];
  const disguise = lookAlike(readableHost(url.hostname));
  if (disguise) signs.push({ id: 'look-alike-name', values: { ...disguise } });
  // Companies and libraries put other sites' names in front of their own, for proxies that last for years.
  const borrowed = standing.state !== 'long-used' && borrowedName(parts);
  if (borrowed && parts.domain)
    signs.push({ id: 'borrowed-name', values: { borrowed, domain: readableHost(parts.domain) } });
  if (domainAge.state === 'found' && domainAge.days < SIX_MONTHS)
    signs.push({ id: 'young-domain', values: { days: domainAge.days, domain: domain ?? host } });
  if (url.protocol === 'http:' && !isPrivateHost(url.hostname)) signs.push({ id: 'no-https' });
  return signs;
}

/** Stars out of five. Less is what rounding and a few new reviews can explain. */
const CLEARLY_BETTER = 0.5;

const LEGAL_FORMS =
  /\b(gmbh|mbh|ag|kg|ug|ohg|gbr|ek|se|co|company|ltd|limited|llc|llp|inc|incorporated|corp|corporation|plc|sa|sas|sarl|sl|slu|srl|spa|snc|bv|nv|vof|haftungsbeschrankt|the|and|und|et)\b/g;

/** Case, accents, punctuation and legal form are how one company's name is written in two places. */
function coreName(name: string): string {
  const plain = name
    .toLowerCase()
    .replaceAll('&amp;', '&')
    .replaceAll('ß', 'ss')
    .normalize('NFKD')
    .replace(/\p{M}|\./gu, '');
  return plain
    .replace(LEGAL_FORMS, '')
    .replace(/([aou])e/g, '$1')
    .replace(/[^\p{L}\d]/gu, '');
}

/** Where the shop's own words and the signed signals differ. A trading name or a product's rating is not compared. */
function compareClaims({ legalName, rating }: Claims, { signals, authority }: SignedTrust): Sign[] {
  const cautions: Sign[] = [];
  const signedName = signalData(signals, 'identity')?.legalName;
  if (legalName && signedName && coreName(legalName) !== coreName(signedName)) {
    cautions.push({
      id: 'other-legal-name',
      values: { authority: authority.name, claimed: legalName, signed: signedName },
    });
  }
  const signedRating = signalData(signals, 'reputation')?.aggregateRating;
  const stars = rating?.of === 'shop' ? (rating.value / rating.best) * 5 : undefined;
  if (rating && stars !== undefined && signedRating !== undefined && stars - signedRating >= CLEARLY_BETTER - 1e-9) {
    const values = { authority: authority.name, claimed: rating.value, best: rating.best, signed: signedRating };
    cautions.push({ id: 'better-rating', values });
  }
  return cautions;
}

/** Services that host a shop's legal texts under their own name. */
const POLICY_HOSTS = new Set(['iubenda.com', 'termly.io', 'it-recht-kanzlei.de', 'shopify.com']);
/** Services that give each shop a help desk or a returns portal under the shop's name. */
const PORTAL_HOSTS =
  /\.(zendesk\.com|freshdesk\.com|gorgias\.help|loopreturns\.com|returnscenter\.com|myshopify\.com)$/;

function isOwn(href: string, page: URL): boolean {
  const url = parseWebUrl(href);
  if (!url) return /^(mailto|tel):/.test(href);
  const own = ownerOf(page.hostname);
  const other = ownerOf(url.hostname);
  if (own === other) return true;
  // Their own terms are at the top, and a shop's are under its number.
  if (POLICY_HOSTS.has(other)) return /\d{5}|[\da-f]{8}-/.test(url.pathname + url.search);
  return PORTAL_HOSTS.test(url.hostname) && squash(url.hostname).includes(squash(own.split('.')[0] ?? ''));
}

/** The best link of each kind that is the shop's own. A widget's link to Google's terms is not. */
function ownLinks(candidates: readonly LinkCandidate[], page: URL): Record<ShopLink, string | null> {
  const best = (wanted: ShopLink): string | null =>
    candidates.find(({ kind, href }) => kind === wanted && isOwn(href, page))?.href ?? null;
  return Object.fromEntries(SHOP_LINKS.map((kind) => [kind, best(kind)])) as Record<ShopLink, string | null>;
}

/** An answer is about one seal. That a seal is another site's stays true on the pages that do not show it. */
function sealOn(shownId: string | null | undefined, asked: Seal | undefined): Pick<Shop, 'seal'> {
  if (shownId) return { seal: asked?.id === shownId ? asked : unaskedSeal(shownId) };
  return asked?.state === 'other-site' ? { seal: asked } : {};
}

/** The platform has the country from the merchant's account, so it comes first. Branches in several countries give none. */
function countryOf({ merchantCountry, structuredData }: BodyFacts, page: URL): string | null {
  const codes = new Set((merchantCountry ? [merchantCountry] : statedCountries(structuredData, page)).map(countryCode));
  return codes.size === 1 ? ([...codes][0] ?? null) : null;
}

function sellerOf(body: BodyFacts | null, page: URL, asked: SellerLookup | undefined): Seller {
  if (isMarketplace(page.hostname)) return { country: null, quotes: [], isMarketplace: true, ...asked };
  return { country: body && countryOf(body, page), quotes: [], isMarketplace: false, ...asked };
}

/** docs/shoppers.md says how often this holds for fake shops and for honest ones. */
function judgeSigns(body: BodyFacts, links: Shop['links'], trust: Trust, { standing }: ListAnswers): Signs {
  const { isShop, prices, reduced, socialProfiles } = body.signs;
  const isKnown = standing.state === 'long-used' || (trust.state === 'signed' && trust.status === 'verified');
  const isSetUp = socialProfiles > 0 || body.loadsShopService || Boolean(links?.imprint);
  const isAllReduced = prices >= FEWEST_TELLING_PRICES && reduced / prices >= 0.8;
  return { ...body.signs, isUnusual: isShop && isAllReduced && !isSetUp && !isKnown };
}

function withMessage(sign: Sign): Caution {
  const { answer, advice } = explainCaution(sign, ENGLISH);
  return { ...sign, message: `${answer} ${advice}` };
}

/** What we can see of a store ourselves, what others say of it, and what it says of itself. None of it proves a shop honest. */
export function observeShop(page: Page, trust: Trust, lookups: ShopLookups): Shop {
  const { domainAge, seal, seller, shopLists = NO_LISTS } = lookups;
  const url = new URL(page.url);
  const parts = splitHost(url.hostname);
  const body = page.reached ? page.body : null;
  const claims = body && readClaims(body.structuredData, url);
  const links = body && ownLinks(body.links, url);
  // Decoding a look-alike name would show exactly what its owner wants seen.
  const shown = (name: string): string => (lookAlike(readableHost(url.hostname)) ? name : readableHost(name));
  const facts = {
    https: url.protocol === 'https:',
    host: shown(url.hostname),
    domain: parts.domain && shown(parts.domain),
    platform: parts.sharedDomain,
    links,
    ...(body && { isLanguageCovered: body.isLanguageCovered }),
    domainAge: domainAge ?? domainAgeUnasked(url.hostname),
    ...shopLists,
    ...sealOn(body?.sealId, seal),
    ...(body && { signs: judgeSigns(body, links, trust, shopLists) }),
    seller: sellerOf(body, url, seller),
    claims,
  };
  const signs = [
    ...signsFromOthers(facts),
    ...signsOnTheWay(page, facts, lookups.standsFor),
    ...signsInAddress(url, parts, facts),
    ...(claims && trust.state === 'signed' ? compareClaims(claims, trust) : []),
  ];
  return { ...facts, cautions: signs.map(withMessage) };
}

const FIXES: Record<Caution['id'], string> = {
  listed: 'If this is your site, ask the list’s publisher to review its entry.',
  'seal-of-another-site': 'If this is your site, ask the issuer for a badge for this address.',
  'other-site': 'If that is on purpose, nothing needs to change. Before you buy, check which site you are on.',
  'look-alike-name': 'If this is your site, use a name that cannot be taken for another.',
  'borrowed-name': 'If this is your site, use a name that cannot be taken for another.',
  'young-domain': 'Look for other signs, and pay in a way that you can reverse.',
  'no-https': 'Enter nothing here. If this is your site, serve it over HTTPS.',
  'other-legal-name': 'If this is your site, correct legalName in its JSON-LD, or tell the authority of the change.',
  'better-rating': 'If this is your site, bring the aggregateRating in its JSON-LD up to date.',
};

export function shopFindings({ cautions }: Shop): Finding[] {
  // A site that has moved is not at fault.
  return cautions.map(({ id, message }) =>
    finding(id === 'other-site' ? 'leads-to-other-site' : 'shop-caution', { source: 'shop', message, fix: FIXES[id] }),
  );
}
