import { DAY, daysSince } from '#lib/base/text/time.ts';
import { withoutWww } from '#lib/base/text/url.ts';
import type { DomainAge, Seal } from '#lib/report/shop-schema.ts';
import type { SignedTrust, Trust } from '#lib/report/trust-schema.ts';
import type { ShopLookups } from '#lib/trust/shop/observe.ts';
import type { Authority } from '#lib/trust/trstd/authority.ts';
import type { UsableLink } from '#lib/trust/trstd/link.ts';
import { isWarning, toneOf } from '#lib/trust/trstd/tone.ts';

interface EarlierAnswer {
  address: string;
  endpoint: string;
  /** What was judged by other keys than today's, or came from an authority that has left the allowlist, no longer counts. */
  jwksUrl: string;
  /** A failed check of this page. What is signed is in the business's memory. */
  failure: Trust | null;
}

/** What the newest signed answer said of one business, on whichever site. */
export interface BusinessMemory {
  jwksUrl?: string;
  /** `null` unless it warns. Nothing in a shop's favour is shown from memory. */
  warning?: SignedTrust | null;
}

/** What has been learned of one site while the browser runs. */
export interface SiteMemory {
  /** Newest first. */
  answers?: EarlierAnswer[];
  /** The endpoints that have signed an answer for a page of this site, each with the tabs that saw it last. */
  businesses?: Record<string, number[]>;
  seal?: { answer: Seal; at: number };
  domainAge?: DomainAge;
  /** The reasons to warn that the user has sent away. */
  dismissed?: string[];
}

const MOST_ANSWERS = 20;
const SEAL_LASTS = DAY;

export const siteHostname = (url: URL): string => withoutWww(url.hostname);

export function withAnswer(site: SiteMemory, address: string, link: UsableLink, trust: Trust): SiteMemory {
  const { answers = [] } = site;
  const isAnswer = isWarning(trust) || (trust.state === 'signed' && answers.length > 0);
  if (!isAnswer) return site;
  const failure = trust.state === 'signed' ? null : trust;
  const answer = { address, endpoint: link.endpoint, jwksUrl: link.authority.jwksUrl, failure };
  return { ...site, answers: [answer, ...answers.filter((other) => other.address !== address)].slice(0, MOST_ANSWERS) };
}

export function withBusiness(site: SiteMemory, endpoint: string, tabId: number): SiteMemory {
  const businesses = Object.fromEntries(
    Object.entries(site.businesses ?? {}).map(([other, tabs]) => [other, tabs.filter((id) => id !== tabId)]),
  );
  return { ...site, businesses: { ...businesses, [endpoint]: [...(businesses[endpoint] ?? []), tabId] } };
}

/**
 * Whose page it is, when it has no signed answer. On a marketplace, a page that names nobody goes with the seller that its
 * tab saw last, whom the shopper is most likely about to pay. One that names another seller goes with none.
 */
export function presumedBusiness(
  { businesses = {} }: SiteMemory,
  tabId: number,
  link?: UsableLink,
): string | undefined {
  const endpoints = Object.keys(businesses);
  if (endpoints.length === 1) return endpoints[0];
  return link ? undefined : endpoints.find((endpoint) => businesses[endpoint]?.includes(tabId));
}

const isAllowed = ({ jwksUrl }: { jwksUrl?: string }, authorities: readonly Authority[]): boolean =>
  authorities.some((authority) => authority.jwksUrl === jwksUrl);

export function signedWarning(
  business: BusinessMemory,
  authorities: readonly Authority[],
  now: number,
): SignedTrust | undefined {
  const { warning } = business;
  return warning && isAllowed(business, authorities) && Date.parse(warning.expires) > now ? warning : undefined;
}

/** The business that this page names or named, with its last failed check, or else an alarm from the last page that named it. */
export function earlierAnswer(
  { answers = [] }: SiteMemory,
  { address, link }: { address: string; link?: UsableLink },
  authorities: readonly Authority[],
): { endpoint?: string; failure?: Trust | null } {
  const counting = answers.filter((answer) => isAllowed(answer, authorities));
  const own = counting.find((answer) => answer.address === address && (!link || answer.endpoint === link.endpoint));
  if (own) return own;
  const last = counting.find(({ endpoint }) => endpoint === link?.endpoint)?.failure;
  return { endpoint: link?.endpoint, failure: last && toneOf(last) === 'alarm' ? last : null };
}

/** A lookup that failed is not kept, so that it can be tried again. */
export function withLookups(site: SiteMemory, { seal, domainAge }: ShopLookups, now: number): SiteMemory {
  const isNewSeal = seal?.site !== undefined && JSON.stringify(seal) !== JSON.stringify(earlierLookups(site, now).seal);
  return {
    ...site,
    ...(isNewSeal && { seal: { answer: seal, at: now } }),
    ...(domainAge && ['found', 'no-registry', 'no-date'].includes(domainAge.state) && { domainAge }),
  };
}

/** A browser can run for weeks, so a seal in the shop's favour runs out, and an address grows older. */
export function earlierLookups({ seal, domainAge }: SiteMemory, now: number): ShopLookups {
  const isSealCurrent = seal && (seal.answer.state === 'other-site' || now - seal.at < SEAL_LASTS);
  return {
    seal: isSealCurrent ? seal.answer : undefined,
    domainAge:
      domainAge?.state === 'found'
        ? { ...domainAge, days: Math.max(daysSince(domainAge.registered, now), 0) }
        : domainAge,
  };
}
