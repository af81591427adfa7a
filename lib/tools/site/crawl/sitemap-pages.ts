import { uniqueBy } from '#lib/base/collections.ts';
import { SITE_LIMITS } from '#lib/base/limits.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import { isSameSite, normaliseEscapes, requestedUrl, siteOf } from '#lib/base/text/url.ts';
import { withHint } from '../../flag-hints.ts';
import { GateError } from '../../gates/failure.ts';
import type { Folder, WalkOptions } from './options.ts';
import { type Selection, type Target } from './selection.ts';
import { SiteSitemaps, type SitemapUrl } from './sitemaps.ts';

/** Which pages the sitemaps list. A last slash makes no difference, and in a folder any address of the file counts. */
export class Listing {
  private readonly listed = new Set<string>();
  /** The pages that the user named, and that a sitemap spells in just that way. */
  readonly named = new Set<string>();
  /** The named sites whose sitemaps have not been read to their end. */
  readonly unfinished: Set<string>;

  constructor(
    named: readonly Target[],
    private readonly folder?: Folder,
  ) {
    this.unfinished = new Set(named.map(({ url }) => siteOf(url)));
  }

  add(address: string): void {
    this.listed.add(this.keyOf(address));
  }

  /** `null` if it may be in a part that was not read. `url` is where the target led. */
  has(target: Target, url: string): boolean | null {
    if (target.foundIn === 'sitemap') return true;
    const addresses = [...new Set([requestedUrl(target.url), url])];
    if (addresses.some((address) => this.listed.has(this.keyOf(address)))) return true;
    return this.unfinished.has(siteOf(target.url)) ? null : false;
  }

  private keyOf(address: string): string {
    const url = new URL(address);
    const file = this.folder?.covers(url) && this.folder.fileAt(url);
    return (file || url.origin + normaliseEscapes(url.pathname).replace(/\/$/, '')) + url.search;
  }
}

/** A preview's sitemap usually lists production's pages, and a gate on those says nothing of the preview. */
function ownPages(site: URL, found: SiteSitemaps, selection: Selection, options: WalkOptions): SitemapUrl[] {
  const { crawl, folder, notify } = options;
  const { confirmed } = found;
  const pages = [...found.pages.values()];
  const others = [...confirmed, ...pages.map(({ url }) => url)].filter((url) => !isSameSite(url, site));
  const hosts = [...new Set(others.map((url) => new URL(url).host))];
  const advised = (message: string): string =>
    withHint(message, selection.options.hints?.alias(site.host, hosts[0] ?? ''));
  if (selection.options.hasGate && others.length > 0 && others.length === pages.length + confirmed.size) {
    const mistake = `The sitemap of ${site.host} lists only pages on ${listOf(hosts)}`;
    if (!crawl) throw new GateError(advised(`${mistake}, so the gate would not be about ${site.host}.`));
    // A crawl still finds the site's own pages, and they may show that it was built for another address.
    selection.mistakes.push(advised(`${mistake}, which were not checked.`));
    return [];
  }
  const kept = folder?.isPart ? pages.filter(({ url }) => folder.covers(new URL(url))) : pages;
  if (kept.length < pages.length)
    notify(
      `The sitemaps list ${count(pages.length - kept.length, 'page')} outside the folder’s base, which the run leaves out.`,
    );
  else if (hosts.length > 0)
    notify(
      advised(
        `The sitemap of ${site.host} lists ${count(others.length, 'page')} on ${listOf(hosts)}, which ${others.length === 1 ? 'is' : 'are'} checked there.`,
      ),
    );
  return kept;
}

/** Appends the pages of each site's sitemaps, a few sites at a time. A gate gets them all, unless the user asks for a sample. */
export async function addSitemapPages(selection: Selection, listing: Listing, options: WalkOptions): Promise<void> {
  const { client, concurrency, crawl, folder, aliased, signal, notify } = options;
  const { limit } = selection.options;
  const sites = uniqueBy(selection.named, ({ url }) => new URL(url).origin);
  const inFolder = folder?.isPart ? { own: folder.sitemaps() } : { unnamed: crawl ? folder?.sitemaps() : [] };
  let isCounted = true;
  selection.isTotalKnown = false;
  while (sites.length > 0 && !selection.isSample && !signal.aborted) {
    // One more than fits shows whether the list was cut.
    const wanted = (limit === Infinity ? SITE_LIMITS.gatedPages : limit - selection.size) + 1;
    const walk = { ...inFolder, aliased, signal, wanted, isKnown: (url: string) => selection.has(url) };
    const batch = sites.splice(0, concurrency).map(async (target) => {
      const site = new URL(target.url);
      const found = new SiteSitemaps({ ...walk, client: client.loggedInAs(target.url) });
      await found.walk(site.origin);
      return { target, site, found };
    });
    const walked = await Promise.all(batch);
    if (signal.aborted) return;
    for (const { target, site, found } of walked) {
      target.findings = found.findings;
      for (const { message } of found.findings.slice(0, 20)) notify(message);
      const pages = ownPages(site, found, selection, options);
      for (const url of [...found.confirmed, ...pages.map((page) => page.url)]) listing.add(url);
      for (const url of found.confirmed) listing.named.add(url);
      const listed = found.pages.size + found.confirmed.size;
      // Checking the first 50,000 would take an hour, only to end in the same exit code.
      if (limit === Infinity && listed + Number(found.isIncomplete) > SITE_LIMITS.gatedPages) {
        selection.giveUp(site);
        continue;
      }
      const isGap = selection.options.recordsFaults ? found.mayBeReadLater : found.isIncomplete;
      if (isGap) selection.gaps.add(`a sitemap of ${site.host} could not be read in full`);
      // A crawl needs no sitemap.
      else if (options.sitemap && listed === 0) selection.gaps.add(`no sitemap of ${site.host} lists a page`);
      if (found.isCounted && !isGap && !found.mayListMore) listing.unfinished.delete(siteOf(site));
      isCounted &&= found.isCounted;
      for (const page of pages) selection.add({ ...page, foundIn: 'sitemap' }, site);
    }
  }
  selection.isTotalKnown = isCounted && sites.length === 0;
}
