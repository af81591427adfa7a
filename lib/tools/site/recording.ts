import { ensure } from '#lib/base/collections.ts';
import { isSameSite, originAndPath } from '#lib/base/text/url.ts';
import { meansMissing, meansTryLater } from '#lib/gather/artifact.ts';
import { SITE_FILES } from '#lib/policy/formats/index.ts';
import { whyPageUnknown, whyUnknown } from '#lib/policy/formats/labels.ts';
import { pageOutcome } from '#lib/policy/probe/outcome.ts';
import { isDeadEnd, isShellEntry, isUnknown } from '#lib/report/queries.ts';
import type { Finding, Report } from '#lib/report/schema.ts';
import { Addresses, FINGERPRINT } from './addresses.ts';
import type { Destination } from './crawl/destinations.ts';
import type { Selection } from './crawl/selection.ts';
import type { WalkedPage } from './crawl/walk.ts';
import { entriesOf, faultsOf, isSiteFault, seenTwice } from './entries.ts';
import { filesSeenIn, saidBy, type FilesSeen } from './policy-files.ts';
import { isPage, type Entry, type Snapshot } from './snapshot.ts';
import { verdictRowsOf } from './verdict-rows.ts';

/** What a run saw at one address: its entry, and the reasons that a snapshot does not keep. */
export interface AddressSeen {
  url: string;
  entry: Entry;
  isNamed?: boolean;
  isRefresh?: boolean;
  isBehindLogin?: boolean;
  /** It answered 404 or 410, or redirects in a loop. */
  isBroken?: boolean;
  /** It is no page, and neither the user nor a sitemap names it, so it is compared and not stored. */
  isUnlisted?: boolean;
  /** Why `page`, `tags` or `trust` could not be read, as a clause. */
  whyUnread?: Record<string, string>;
  /** The sources whose state is not known. */
  unknownSources?: string[];
  whyNotIndexable?: string;
  whyNotFollowed?: string;
  faults?: Finding[];
}

export interface SiteSeen extends FilesSeen {
  /** The files are those of a page that stayed on the site. */
  isOwn: boolean;
  /** A page of it could be read. */
  isUp: boolean;
  /** A page failed in a way that may pass, so a fault that rests on it may have gone unseen. */
  hasOutage?: boolean;
  standsFor?: string[];
  namesSitemap?: boolean;
  /** Those that belong to no page, if the run looked for any. */
  faults?: Finding[];
  addresses: Map<string, AddressSeen>;
}

export interface RecordingOptions {
  /** It reads sitemaps or follows links. */
  looksForPages: boolean;
  aliased(url: string): string;
  /** For the comparison with a baseline. */
  keepsVerdicts?: boolean;
}

/** A later run may well read the page, so nothing lasting can be said of it. */
export function mayPass({ artifacts: { page }, report }: WalkedPage): boolean {
  if (page.reached || isDeadEnd(report)) return false;
  if (page.cause) return !/^(redirect-loop|private-address|host-only)$/.test(page.cause);
  return meansTryLater(page.status ?? 0) || page.wall?.kind === 'challenge';
}

const isBroken = ({ artifacts: { page } }: WalkedPage): boolean =>
  !page.reached && (meansMissing(page.status ?? 0) || page.cause === 'redirect-loop');

/** What keeps a snapshot from being made. A fault that lasts does not, and is recorded. `isFirst` is for the first page that the user named. */
function obstacleIn(checked: WalkedPage, isFirst: boolean): string | undefined {
  const { report } = checked;
  const { url, requestedUrl, page, unread } = report;
  if (!isFirst && !isSameSite(url, requestedUrl)) return undefined;
  if (!page.reached)
    return isFirst || mayPass(checked) ? `${requestedUrl} could not be read: ${page.detail}` : undefined;
  if (unread.some(isShellEntry)) return 'the tags that scripts set were not seen';
  return whyUnknown({ unread: unread.filter(({ source }) => /^(robots\.txt|trstd)$/.test(source)) }, 'crawl', 'trust');
}

const isLinked = ([name]: [string, unknown]): boolean => !Object.hasOwn(SITE_FILES, name);

function whyUnreadOf(report: Report): Record<string, string> | undefined {
  if (!report.page.reached) return { page: report.page.detail ?? '' };
  // A shell's own tags were read, and the uses rest on those.
  const tags = whyPageUnknown({ unread: report.unread.filter((one) => !isShellEntry(one)) });
  const trust = whyUnknown(report, 'trust');
  return tags ? { tags } : trust ? { trust } : undefined;
}

/** What an entry has from this run alone, and so lacks in a baseline. */
function ownFacts({ artifacts: { page }, gated: { report } }: WalkedPage, whyUnread?: Record<string, string>): Entry {
  const { shop, probe, bots } = report;
  const lists = shop.lists.flatMap(({ name, state }) => (state === 'unavailable' ? [] : [[name, state === 'listed']]));
  const refused = probe && bots.filter((bot) => bot.probe && pageOutcome(bot.probe, probe.browser) === 'refused');
  return {
    unread: whyUnread && Object.keys(whyUnread),
    lists: lists.length > 0 ? Object.fromEntries(lists) : undefined,
    ...(page.reached && {
      isShell: page.isShell,
      said: whyUnread?.tags ? undefined : saidBy(page),
      refused: refused?.map(({ token }) => token).sort(),
    }),
  };
}

/** What one run sees of its sites. It takes their pages as they are checked. */
export class Recording {
  readonly sites = new Map<string, SiteSeen>();
  readonly addresses: Addresses;
  private firstObstacle: string | undefined;
  /** Why it is known of no page yet whether it may be indexed. */
  private whyBlind: string | null = 'no page was found';
  private readonly alike = new Map<string, Entry>();

  constructor(
    private readonly selection: Selection,
    private readonly options: RecordingOptions,
  ) {
    this.addresses = new Addresses(
      selection.named.map(({ url }) => url),
      options.aliased,
    );
  }

  /** The run asked for every page that its sites had, so it knows which are lost. */
  get knowsLosses(): boolean {
    return this.options.looksForPages && !this.selection.isSample;
  }

  /** It also saw every page that they have. */
  get isWhole(): boolean {
    return this.knowsLosses && this.selection.gaps.size === 0;
  }

  /** Why this look at the sites cannot stand for how they are, as a clause. */
  get obstacle(): string | undefined {
    return this.firstObstacle ?? this.whyBlind ?? undefined;
  }

  /** Gives the site's origin, and the paths that the page's report speaks of. */
  add(checked: WalkedPage): { origin: string; paths: string[] } {
    const { addresses, options } = this;
    const { report } = checked.gated;
    const origin = addresses.homeOf(report.requestedUrl);
    const site = this.siteWith(origin, checked);
    const isNamed = !checked.target.foundIn;
    const entries = entriesOf(report, addresses, isNamed);
    this.firstObstacle ??= obstacleIn(checked, checked.target.url === this.selection.named[0]?.url);
    const isIndexableKnown = entries.some(({ entry }) => entry.indexable !== undefined);
    this.whyBlind &&= isIndexableKnown ? null : (whyUnknown(report, 'indexable') ?? this.whyBlind);
    const faults = report.findings.filter(isSiteFault);
    for (const { path, entry, isEnd } of entries) {
      const known = site.addresses.get(path);
      const whyUnread = isEnd ? whyUnreadOf(report) : undefined;
      const own = { ...entry, ...(isEnd && ownFacts(checked, whyUnread)) };
      const seen: AddressSeen = {
        url: addresses.hide(isEnd && isPage(entry) ? report.url : report.requestedUrl),
        entry: this.shared(known ? seenTwice(known.entry, own) : own),
        isNamed: known?.isNamed || (isNamed && path === entries[0]?.path),
        ...(report.page.refresh && { isRefresh: true }),
        ...(report.page.wall?.kind === 'login' && { isBehindLogin: true }),
        ...(isBroken(checked) && { isBroken: true }),
        ...(isDeadEnd(report) && !entry.faults?.length && { isUnlisted: true }),
        ...(whyUnread && { whyUnread }),
        ...(report.unread.length > 0 && {
          unknownSources: report.unread.flatMap((one) => (isShellEntry(one) ? [] : one.source)),
        }),
        ...(entry.indexable === false && { whyNotIndexable: report.summary.indexableDetail }),
        ...(entry.follow === false && { whyNotFollowed: report.summary.followDetail }),
        ...((faults[0] ?? known?.faults) && { faults: faults.concat(known?.faults ?? []) }),
      };
      if (options.keepsVerdicts && isEnd) seen.entry = { ...seen.entry, verdicts: verdictRowsOf(report) };
      site.addresses.set(path, seen);
    }
    return { origin, paths: entries.map(({ path }) => path) };
  }

  /** Notes what became of the earlier pages that got no report. */
  finish(earlier: Snapshot, destinationOf: (url: string) => Destination | undefined): void {
    for (const [origin, site] of this.sites) {
      // A sitemap that was down has no fault that lasts.
      if (this.selection.gaps.size > 0) site.faults = site.faults?.filter(({ id }) => id !== 'sitemap-unreadable');
      for (const [path, entry] of earlier.get(origin)?.entries ?? []) {
        if (site.addresses.has(path) || !isPage(entry)) continue;
        const url = origin + path;
        const unlisted =
          this.isWhole && path.includes(FINGERPRINT) ? { isGone: true } : this.entryFor(url, destinationOf(url));
        if (unlisted) site.addresses.set(path, { url, entry: unlisted, isUnlisted: true });
      }
    }
  }

  /** A page that has no report at this address is a built file with another one now, or a copy of its bare path. */
  private entryFor(url: string, destination: Destination | undefined): Entry | undefined {
    if (!destination || destination.kind === 'unread') return undefined;
    if (destination.kind === 'gone') return { isGone: true };
    if (!isSameSite(destination.url, url)) return { redirect: originAndPath(destination.url) };
    const redirect = this.addresses.pathOf(destination.url);
    if (redirect !== this.addresses.pathOf(url)) return { redirect };
    return url.includes('?') ? { isGone: true } : undefined;
  }

  private siteWith(origin: string, checked: WalkedPage): SiteSeen {
    const { artifacts, report } = checked;
    const isOwn = isSameSite(report.url, origin);
    const filesSeen = (): FilesSeen => this.addresses.hideIn(filesSeenIn(artifacts));
    const ofSite = (): Omit<SiteSeen, 'isUp' | 'addresses'> => ({
      ...filesSeen(),
      isOwn,
      standsFor: report.standsFor,
      namesSitemap: isUnknown(report, 'crawl') ? undefined : report.sitemaps.length > 0,
    });
    const site = ensure(this.sites, origin, (): SiteSeen => ({ ...ofSite(), isUp: false, addresses: new Map() }));
    const isNew = (url: string): boolean =>
      ![site.files, site.unread].some((known) => this.addresses.hide(url) in known);
    if (isOwn && !site.isOwn) Object.assign(site, ofSite());
    else if (
      isOwn === site.isOwn &&
      Object.keys(artifacts.linked).some((url) => !url.endsWith('/llms.txt') && isNew(url))
    ) {
      const { files, unread } = filesSeen();
      Object.assign(site.files, Object.fromEntries(Object.entries(files).filter(isLinked)));
      Object.assign(site.unread, Object.fromEntries(Object.entries(unread).filter(isLinked)));
    }
    site.isUp ||= report.page.reached;
    site.hasOutage ||= mayPass(checked);
    const ids = faultsOf(report, 'site');
    if (this.options.looksForPages) (site.faults ??= []).push(...report.findings.filter(({ id }) => ids.includes(id)));
    return site;
  }

  /** Most of a site's pages have the same entry. */
  private shared(entry: Entry): Entry {
    const text = this.addresses.hide(JSON.stringify({ ...entry, verdicts: undefined }));
    return ensure(this.alike, text, () => JSON.parse(text) as Entry);
  }
}
