import { isSameSite, normaliseEscapes, withoutWww } from '#lib/base/text/url.ts';
import type { BotReport, Finding, Report, Unread, Uses, Wall } from './schema.ts';
import type { Seller } from './shop-schema.ts';
import { USES, type Aspect, type Use, type UseVerdict } from './vocabulary.ts';

/** The status when signed, and else the state. */
export function trustWord({ trust }: Report): string {
  return trust.state === 'signed' ? trust.status : trust.state;
}

export function describeTrust({ trust }: Pick<Report, 'trust'>): string {
  const signed = trust.state === 'signed' ? trust : undefined;
  const details = [signed?.status, trust.reason, signed?.assessment?.action ?? signed?.omittedAction].filter(Boolean);
  return details.length > 0 ? `${trust.state} (${details.join(', ')})` : trust.state;
}

export function countOf({ findings }: Report, wanted: 'error' | 'warning'): number {
  return findings.filter(({ severity }) => severity === wanted).length;
}

/** What was not read, of all that this kind of answer rests on. */
export function unreadFor({ unread }: Pick<Report, 'unread'>, aspect: Aspect): Unread[] {
  return unread.filter(({ affects }) => affects.includes(aspect));
}

export function isUnknown(report: Pick<Report, 'unread'>, aspect: Aspect): boolean {
  return unreadFor(report, aspect).length > 0;
}

/** The strictest thing that the sources which were read say of a use. */
export function statedVerdict({ evidence }: Uses[Use]): UseVerdict {
  return evidence[0]?.verdict ?? 'unstated';
}

/** Where the request ended or a refresh leads, if that is not where it was sent. */
export function redirectOf({ url, requestedUrl, page }: Report): string | undefined {
  return page.redirectedTo ?? page.refresh ?? (url === requestedUrl ? undefined : url);
}

/** The address that was asked for, and any redirect away from it. */
export function nameAddress(report: Report): string {
  const target = redirectOf(report);
  return report.requestedUrl + (target ? ` → ${target}` : '');
}

export function indexableWord({ summary: { indexable } }: Report): 'yes' | 'no' | 'unknown' {
  return indexable === null ? 'unknown' : indexable ? 'yes' : 'no';
}

type WithCanonicals = Pick<Report, 'url' | 'standsFor' | 'fromFolder'> & { page: Partial<Report['page']> };

/** One spelling for the addresses of one page. A folder has no address of its own, so any that leads to the file will do. */
function pageKey(address: string, { url, standsFor = [], fromFolder }: WithCanonicals): string {
  const { origin, host, pathname, search } = new URL(address);
  const isTwin = standsFor.some((other) => withoutWww(other) === withoutWww(host));
  const isOwn = isTwin || (fromFolder && address.startsWith(new URL(url).protocol) && isSameSite(address, url));
  const path = normaliseEscapes(fromFolder ? pathname.replace(/(\/index)?\.html$/, '') : pathname);
  return (isOwn ? new URL(url).origin : origin) + path.replace(/\/$/, '') + search;
}

export function canonicalsIn({ page: { canonical, otherCanonicals = [] } }: WithCanonicals): string[] {
  return canonical ? [canonical, ...otherCanonicals] : [];
}

/** The canonical addresses that are not the page's own. */
export function canonicalsElsewhere(report: WithCanonicals): string[] {
  return canonicalsIn(report).filter(
    (one) => one !== report.url && pageKey(one, report) !== pageKey(report.url, report),
  );
}

/** Its errors and warnings. Notes need no action. */
export function problemsOf({ findings }: Report): Finding[] {
  return findings.filter(({ severity }) => severity !== 'info');
}

/** The uses that the site denies or limits. A bot that may not fetch the page has nothing to use. */
export function objectionsTo({ crawl, uses }: BotReport): Use[] {
  if (crawl.verdict === 'blocked') return [];
  return USES.filter((use) => uses[use].evidence.some(({ verdict }) => verdict !== 'allowed'));
}

/** A crawl found this address, and no page there. A warning says so, and nothing is left unseen. */
export function isDeadEnd({
  page,
  findings,
}: {
  page: { reached: boolean; linkedFrom?: unknown };
  findings: readonly { id: string }[];
}): boolean {
  return !page.reached && (page.linkedFrom !== undefined || findings.some(({ id }) => id === 'redirect-not-public'));
}

/** Scripts make the page, and they were not run. */
export function isUnrenderedShell({ findings }: Report): boolean {
  return findings.some(({ id }) => id === 'page-script-shell');
}

/** The entry for a shell whose scripts were not run. Any other tags that are unread could also state a use. */
export function isShellEntry({ source, affects }: Unread): boolean {
  return source === 'meta' && !affects.includes('uses');
}

/** A wall that we cannot name still leaves this trace. */
export function isRobotsWebPage({ findings }: Report): boolean {
  return findings.some(({ id }) => id === 'robots-html');
}

/** The user's own cookies or password might get another answer than this refusal. */
export function mayYieldToLogin({ status, wall }: { status?: number | null; wall?: Wall }): boolean {
  return wall ? wall.kind !== 'payment' : status === 403;
}

/** Many hosts answer 403 for whatever is missing, so at a file other than robots.txt only a wall counts. */
export function filesMayNeedLogin(report: Report): boolean {
  const { sources } = report;
  return (
    isRobotsWebPage(report) ||
    mayYieldToLogin(sources['robots.txt']) ||
    Object.values(sources).some(({ wall }) => mayYieldToLogin({ wall }))
  );
}

/** The pages that were asked for and gave no quote. They get a link alone. */
export function unquotedPages({ quotes, pages = [] }: Seller): NonNullable<Seller['pages']> {
  return pages.filter(({ url }) => !quotes.some((quote) => quote.url === url));
}
