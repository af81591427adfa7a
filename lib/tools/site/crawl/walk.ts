import { count, listOf } from '#lib/base/text/english.ts';
import { requestedUrl, siteOf } from '#lib/base/text/url.ts';
import { untilAborted } from '#lib/gather/abortable.ts';
import { canonicalsIn } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import { inOrder } from '../../batch/runner.ts';
import type { CheckedPage, WalkTarget } from './check-page.ts';
import { destinationOf, Destinations, isSameAddress, type Destination } from './destinations.ts';
import { HeldPages, type HeldPage } from './held-pages.ts';
import type { Folder, WalkOptions } from './options.ts';
import { tellingQuery } from './queries.ts';
import type { Selection, Target } from './selection.ts';
import { SiteCrawl } from './site-crawl.ts';
import { deadLink, listedGone, listedRedirect, referenceFault } from './site-faults.ts';
import { addSitemapPages, Listing } from './sitemap-pages.ts';
import { Visitor, type Visit } from './visit.ts';

export type WalkedPage = CheckedPage & { target: Target };

/** A folder and a browser keep nobody's server waiting. */
const PAGES_OF_A_FOLDER = 8;

/** It has a query, and its canonical address is its bare path. */
function isDuplicate(report: Report, aliased: WalkOptions['aliased']): boolean {
  const url = new URL(report.url);
  const isBarePath = ({ pathname, search }: URL): boolean =>
    search === '' && isSameAddress(pathname.replace(/\/$/, ''), url.pathname.replace(/\/$/, ''));
  const own = canonicalsIn(report).filter((canonical) => siteOf(aliased(canonical)) === siteOf(url));
  return tellingQuery(url) !== '' && own.some((canonical) => isBarePath(new URL(canonical)));
}

/**
 * Checks the named pages and all that are found from them, each once. It goes in rounds, so that the order is the same on
 * every run: the named and listed pages, then those one link away, and so on, and last what only an earlier run has. A
 * page comes after the pages that it names as canonical or as translations, and dead links come last.
 */
export class Walk {
  private readonly listing: Listing | undefined;
  /** By site. */
  private readonly crawls = new Map<string, SiteCrawl>();
  private readonly namedSites: Map<string, URL>;
  private readonly destinations = new Destinations((url) => this.folderAt(url)?.fileAt(url));
  private readonly held = new HeldPages<WalkedPage>(this.destinations);
  private readonly visitor: Visitor;
  private readonly namedEnds = new Set<string>();
  private readonly notes = { unread: [] as string[], dead: [] as string[], gone: [] as string[] };

  constructor(
    private readonly selection: Selection,
    check: (target: WalkTarget) => Promise<CheckedPage>,
    private readonly options: WalkOptions,
  ) {
    this.listing = options.sitemap || options.crawl ? new Listing(selection.named, options.folder) : undefined;
    this.namedSites = new Map((this.listing ? selection.named : []).map(({ url }) => [siteOf(url), new URL(url)]));
    this.visitor = new Visitor(check, options);
  }

  /** Reads the sitemaps. It throws a `GateError` if they are about another site. */
  async start(): Promise<void> {
    const { selection, listing, options } = this;
    if (!listing) return;
    await untilAborted(addSitemapPages(selection, listing, options), options.signal).catch((error: unknown) => {
      if (!options.signal.aborted) throw error;
    });
  }

  async *pages(): AsyncGenerator<WalkedPage> {
    const { selection, options } = this;
    const { concurrency, signal, folder } = options;
    const perOrigin = folder && !folder.isPart ? PAGES_OF_A_FOLDER : undefined;
    if (options.crawl) await Promise.all(selection.named.map(({ url }) => this.openCrawl(url)));
    if (options.crawl) for (const { url } of selection.targets) this.take(url);
    let hasEarlier = false;
    for (let next = 0; next < selection.targets.length && !signal.aborted;) {
      const round = selection.targets.slice(next);
      next += round.length;
      for await (const visit of inOrder(round, (target) => this.visit(target), { concurrency, signal, perOrigin }))
        if (visit) yield* this.learnFrom(visit);
      this.nextRound(next);
      if (next === selection.targets.length && !hasEarlier) {
        hasEarlier = true;
        this.addEarlier();
      }
    }
    yield* this.held.rest();
    if (options.crawl && signal.aborted) selection.isTotalKnown = false;
    this.finish();
  }

  /** What the run found at an address, also at one that was no page of its own. */
  destinationOf(address: string): Destination | undefined {
    return this.destinations.at(this.destinations.keyOf(address));
  }

  private folderAt(url: URL): Folder | undefined {
    const { folder } = this.options;
    return folder && this.namedSites.has(siteOf(url)) && folder.covers(url) ? folder : undefined;
  }

  private crawlAt(address: string | URL): SiteCrawl | undefined {
    const url = new URL(address);
    const crawl = this.crawls.get(siteOf(url));
    return crawl?.covers(url) ? crawl : undefined;
  }

  /** True if its site had none yet. */
  private async openCrawl(address: string): Promise<boolean> {
    const { selection, options } = this;
    const url = new URL(address);
    if (this.crawls.has(siteOf(url))) return false;
    const folder = this.namedSites.has(siteOf(url)) ? options.folder : undefined;
    const crawl = new SiteCrawl(url, selection, options, this.destinations, folder);
    this.crawls.set(siteOf(url), crawl);
    await crawl.keepTo(url.origin);
    return true;
  }

  private take(address: string): void {
    this.crawlAt(address)?.take(new URL(address));
  }

  private async visit(target: Target): Promise<Visit | undefined> {
    const { selection, listing, visitor } = this;
    if (target.foundIn === 'link' && selection.hasGivenUp(new URL(target.url))) return void selection.drop();
    const isInSitemap = listing && ((reached: string) => listing.has(target, reached));
    const visit = await visitor.visit({ ...target, isInSitemap }, this.crawlAt(target.url));
    const { url, page } = visit.checked.report;
    if (!this.options.crawl || !page.reached) return visit;
    // The user means the site that their address leads to.
    const isOtherSite = !target.foundIn && (await this.openCrawl(url));
    if (isOtherSite) for (const one of selection.targets) if (siteOf(one.url) === siteOf(url)) this.take(one.url);
    const crawl = this.crawlAt(url);
    if (crawl && (isOtherSite || crawl.site.href === target.url)) {
      await crawl.keepTo(new URL(url).origin);
      await visitor.askForMissingPage(visit, crawl);
    }
    if (crawl) await visitor.readReferences(visit, crawl);
    return visit;
  }

  /** Gives the pages whose reports are final now that this one is known. */
  private *learnFrom(visit: Visit): Generator<WalkedPage> {
    const { destinations, selection, options, notes } = this;
    const { target, checked, stoppedAt, faults } = visit;
    const { report } = checked;
    if (!this.listing) return yield { ...checked, target };
    const crawl = this.crawlAt(report.url);
    const isGone = this.visitor.isGone(visit, crawl);
    const [asked = '', reached = asked] = [...new Set([report.requestedUrl, report.url])].map((url) =>
      destinations.keyOf(url),
    );
    destinations.set(asked, { kind: 'redirect', url: stoppedAt ?? report.url });
    if (!stoppedAt) destinations.set(reached, destinationOf(report, isGone));
    if (crawl && !isGone) this.followLinks(visit, crawl);

    const isFound = target.foundIn === 'link' || target.foundIn === 'baseline';
    const isCopy = isFound && crawl !== undefined && report.url.includes('?') && isDuplicate(report, options.aliased);
    const isRemoved = isGone && target.foundIn === 'baseline';
    if (isCopy) crawl.leaveOut(new URL(report.url), 'duplicate');
    if (isRemoved) notes.gone.push(report.requestedUrl);
    if (target.linkedFrom && !report.page.reached && !isGone && !stoppedAt)
      notes.unread.push(`${report.requestedUrl} (on ${target.linkedFrom})`);

    // A sitemap also lists the page that a named address redirects to, such as the front page with `www.`.
    const isRepeat = target.foundIn === 'sitemap' && faults.length === 0 && this.namedEnds.has(report.requestedUrl);
    if (!target.foundIn && report.page.reached) this.namedEnds.add(report.url);

    if (isCopy || isRemoved || isRepeat || (stoppedAt && faults.length === 0)) selection.drop();
    else if (options.crawl)
      yield* this.withFaults(visit, isGone && target.foundIn && faults.length === 0 ? [asked, reached] : undefined);
    else yield { ...checked, target };
    for (const key of [asked, reached]) yield* this.held.freedBy(key);
  }

  private followLinks({ checked: { report, links, isPrivate }, references }: Visit, crawl: SiteCrawl): void {
    const { url, requestedUrl: asked, page } = report;
    const holder = new URL(url);
    if (url !== asked) crawl.take(holder);
    if (!links) return;
    crawl.addLinks(holder, links, !isPrivate);
    const refreshed = page.refresh && crawl.addAddress(page.refresh, url, holder, !isPrivate);
    if (refreshed) this.destinations.noteLink(refreshed, url);
    for (const reference of references) crawl.addAddress(reference.url, url, holder, !isPrivate);
  }

  /** `deadKeys` are those of a page that was found and is gone. All that link to it are known only at the end. */
  private withFaults(visit: Visit, deadKeys: string[] | undefined): WalkedPage[] {
    const { target, checked, references, faults } = visit;
    const { url, requestedUrl: asked, page } = checked.report;
    const isListed =
      target.foundIn === 'sitemap' || (!target.foundIn && this.listing?.named.has(requestedUrl(target.url)));
    const redirect = url === asked ? page.refresh : url;
    if (isListed && deadKeys) faults.push(listedGone(page.status));
    else if (isListed && redirect && faults.length === 0) faults.push(listedRedirect(redirect));
    if (!deadKeys && faults.length + references.length === 0) return [{ ...checked, target }];
    return this.held.add(this.heldPage(visit, deadKeys));
  }

  /** It keeps what the page was judged from, which is a small part of its report and its links. */
  private heldPage(
    { target, checked, references, faults }: Visit,
    deadKeys: string[] | undefined,
  ): HeldPage<WalkedPage> {
    const { destinations, selection, notes } = this;
    const { judgeAgain } = checked;
    const { status } = checked.report.page;
    const isKeptOut = checked.report.summary.indexable === false;
    const keyed = references.map((reference) => ({ ...reference, key: destinations.keyOf(reference.url) }));
    return {
      awaits: deadKeys ? undefined : keyed.flatMap(({ key, destination }) => (destination ? [] : key)),
      release() {
        const linkedFrom = deadKeys ? destinations.linkedFrom(deadKeys) : [];
        const findings = [
          ...faults,
          ...keyed.flatMap((one) => referenceFault(one, one.destination ?? destinations.at(one.key), isKeptOut)),
        ];
        if (linkedFrom.length > 0) {
          findings.push(deadLink(status, linkedFrom));
          notes.dead.push(`${requestedUrl(target.url)} (on ${listOf(linkedFrom)})`);
        }
        if (!deadKeys || findings.length > 0)
          return [{ ...judgeAgain({ findings, linkedFrom: deadKeys && linkedFrom }), target }];
        // Only a canonical or a translation names it, and that page has the warning.
        selection.drop();
        return [];
      },
    };
  }

  private nextRound(checked: number): void {
    // A round in which every link was ruled out does not end the crawl of a folder.
    for (let tries = 0; tries < 2 && this.selection.targets.length === checked; tries++)
      for (const crawl of this.crawls.values()) crawl.nextRound();
  }

  private addEarlier(): void {
    const { selection, options } = this;
    for (const url of (this.listing && options.earlier?.()) ?? []) {
      const site = URL.canParse(url) && (this.crawls.get(siteOf(url))?.site ?? this.namedSites.get(siteOf(url)));
      if (!site || selection.hasGivenUp(site) || this.destinationOf(url)) continue;
      this.take(url);
      selection.add({ url, foundIn: 'baseline' }, site);
    }
  }

  private finish(): void {
    const { notifyOfPages: notify = this.options.notify } = this.options;
    const { unread, dead, gone } = this.notes;
    for (const crawl of this.crawls.values()) crawl.finish();
    if (dead.length > 0)
      notify(`Links lead to ${count(dead.length, 'address that is', 'addresses that are')} gone: ${listOf(dead)}.`);
    if (unread.length > 0)
      notify(`Links lead to ${count(unread.length, 'page')} that could not be read: ${listOf(unread)}.`);
    if (gone.length > 0) notify(`Gone since the earlier run, and no longer listed: ${listOf(gone)}.`);
  }
}
