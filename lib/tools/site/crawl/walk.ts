import { memoised } from '#lib/base/collections.ts';
import { count } from '#lib/base/text/english.ts';
import { requestedUrl, siteOf } from '#lib/base/text/url.ts';
import { untilAborted } from '#lib/gather/abortable.ts';
import { meansMissing } from '#lib/gather/artifact.ts';
import type { PageLinks } from '#lib/gather/page/page.ts';
import type { Report } from '#lib/report/schema.ts';
import { inOrder } from '../../batch/runner.ts';
import { Examples } from './links.ts';
import type { WalkOptions } from './options.ts';
import type { Selection, Target } from './selection.ts';
import { SiteCrawl } from './site-crawl.ts';
import { addSitemapPages, Listing } from './sitemap-pages.ts';

/** A target, with what the walk needs to be asked while it is checked. */
export interface WalkTarget extends Target {
  /** Whether the sitemaps list the page, which ended at `url`. */
  isInSitemap?(url: string): boolean | null;
  /** Whether to follow a redirect to this address. */
  follows?(url: URL): boolean;
}

export interface WalkResult {
  report: Report;
  links?: PageLinks;
  /** The page came from a private address, so its links may lead to one. */
  isPrivate?: boolean;
}

/** A folder and a browser keep nobody's server waiting. */
const PAGES_OF_A_FOLDER = 8;

/**
 * Checks the named pages and all that are found from them, each once. It goes in rounds, so that the order is the same on
 * every run: the named and listed pages, then those one link away, and so on, and last what only the baseline has.
 */
export class Walk<Result extends WalkResult> {
  private readonly listing: Listing | undefined;
  private readonly crawls = new Map<string, SiteCrawl>();
  private readonly unread = new Examples();
  private readonly gone = new Examples();

  constructor(
    private readonly selection: Selection,
    private readonly check: (visit: WalkTarget) => Promise<Result>,
    private readonly options: WalkOptions,
  ) {
    this.listing = options.sitemap || options.crawl ? new Listing(selection.named, options.folder) : undefined;
  }

  /** Reads the sitemaps. It throws a `GateError` if they are about another site. */
  async start(): Promise<void> {
    const { selection, listing, options } = this;
    if (!listing) return;
    await untilAborted(addSitemapPages(selection, listing, options), options.signal).catch((error: unknown) => {
      if (!options.signal.aborted) throw error;
    });
  }

  async *pages(): AsyncGenerator<Result & { target: Target }> {
    const { selection, options } = this;
    const { concurrency, signal, folder } = options;
    const perOrigin = folder && !folder.isPart ? PAGES_OF_A_FOLDER : undefined;
    await Promise.all(selection.named.map(({ url }) => this.openCrawl(url)));
    if (options.crawl) this.takeTargets();
    let hasEarlier = false;
    for (let next = 0; next < selection.targets.length && !signal.aborted;) {
      const round = selection.targets.slice(next);
      next += round.length;
      for await (const result of inOrder(round, (target) => this.visit(target), { concurrency, signal, perOrigin })) {
        if (!result) continue;
        await this.learnFrom(result);
        yield result;
      }
      this.nextRound(next);
      if (next === selection.targets.length && !hasEarlier) {
        hasEarlier = true;
        this.addEarlier();
      }
    }
    if (options.crawl && signal.aborted) selection.isTotalKnown = false;
    this.finish();
  }

  private crawlAt(url: URL): SiteCrawl | undefined {
    const crawl = this.crawls.get(url.origin) ?? (this.options.folder && this.crawls.get(siteOf(url)));
    return crawl?.covers(url) ? crawl : undefined;
  }

  /** True if there was none for this address yet. */
  private async openCrawl(address: string): Promise<boolean> {
    const { selection, options } = this;
    const url = new URL(address);
    const isInFolder = options.folder !== undefined && selection.named.some((one) => siteOf(one.url) === siteOf(url));
    const key = isInFolder ? siteOf(url) : url.origin;
    if (!options.crawl || this.crawls.has(key)) return false;
    const crawl = new SiteCrawl(url, selection, options, isInFolder);
    this.crawls.set(key, crawl);
    await crawl.open();
    return true;
  }

  private takeTargets(start = ''): void {
    for (const { url } of this.selection.targets) if (url.startsWith(start)) this.take(url);
  }

  private take(address: string): void {
    const url = new URL(address);
    this.crawlAt(url)?.take(url);
  }

  private async visit(target: Target): Promise<(Result & { target: Target }) | undefined> {
    const { selection, listing } = this;
    const url = new URL(target.url);
    const crawl = target.foundIn === 'link' ? this.crawlAt(url) : undefined;
    if (crawl && selection.hasGivenUp(url)) return void selection.drop();
    let isNoPage = false;
    // A request that is tried again meets the same redirects, and must get the same answers.
    const follows = memoised((to: string) => crawl?.follows(new URL(requestedUrl(url)), new URL(to)) ?? true);
    await this.crawlAt(url)?.turn();
    const result = await this.check({
      ...target,
      isInSitemap: listing && ((reached) => listing.has(target, reached)),
      follows: crawl && ((to) => !(isNoPage = !follows(to.href))),
    });
    const isGone = target.foundIn === 'baseline' && meansMissing(result.report.page.status ?? 0);
    if (isGone) this.gone.add(result.report.requestedUrl);
    return isNoPage || isGone ? void selection.drop() : { ...result, target };
  }

  private async learnFrom({ target, report, links, isPrivate }: Result & { target: Target }): Promise<void> {
    if (!this.options.crawl) return;
    // The user means the site that their address leads to.
    if (!target.foundIn && report.page.reached && (await this.openCrawl(report.url)))
      this.takeTargets(`${new URL(report.url).origin}/`);
    if (target.linkedFrom && !report.page.reached) this.unread.add(`${report.requestedUrl} (on ${target.linkedFrom})`);
    const url = new URL(report.url);
    const crawl = this.crawlAt(url);
    if (report.url !== report.requestedUrl) crawl?.take(url);
    if (links) crawl?.addLinks(url, links, !isPrivate);
  }

  private nextRound(checked: number): void {
    // A round in which every link was ruled out does not end the crawl of a folder.
    for (let tries = 0; tries < 2 && this.selection.targets.length === checked; tries++)
      for (const crawl of this.crawls.values()) crawl.nextRound();
  }

  private addEarlier(): void {
    const { selection, options } = this;
    const sites = new Map(selection.named.map(({ url }) => [siteOf(url), new URL(url)]));
    for (const url of (this.listing && options.earlier) ?? []) {
      const site = URL.canParse(url) ? sites.get(siteOf(url)) : undefined;
      if (!site || selection.hasGivenUp(site)) continue;
      this.take(url);
      selection.add({ url, foundIn: 'baseline' }, site);
    }
  }

  private finish(): void {
    const { notify } = this.options;
    for (const crawl of this.crawls.values()) crawl.finish();
    if (this.unread.size > 0)
      notify(`Links lead to ${count(this.unread.size, 'page')} that could not be read: ${this.unread}.`);
    if (this.gone.size > 0) notify(`Gone since the earlier run, and no longer listed: ${this.gone}.`);
  }
}
