import { uniqueBy } from '../../base/collections.ts';
import { count, listOf } from '../../base/text/english.ts';
import { isSameSite, requestedUrl } from '../../base/text/url.ts';
import { GateError } from '../gates/failure.ts';
import { SITE_LIMITS } from './limits.ts';
import type { Selection, Target } from './selection.ts';
import { sitemapPages, type SiteClient, type SitemapPages } from './sitemaps.ts';

interface SitemapRun {
  client: SiteClient;
  maxUrls?: number;
  concurrency: number;
  aliased(url: string): string;
  hasGate: boolean;
  signal: AbortSignal;
  notify(note: string): void;
}

/** A preview's sitemap usually lists production's pages, and a gate on those says nothing of the preview. */
function warnOfOtherHosts(site: URL, { pages, confirmed }: SitemapPages, { hasGate, notify }: SitemapRun): void {
  const all = [...confirmed, ...pages.map(({ url }) => url)];
  const others = all.filter((url) => !isSameSite(url, site));
  const hosts = [...new Set(others.map((url) => new URL(url).host))];
  if (hosts.length === 0) return;
  const advice = `If ${site.host} stands in for ${hosts[0]}, add --alias ${hosts[0]}=${site.host}.`;
  if (hasGate && others.length === all.length)
    throw new GateError(
      `The sitemap of ${site.host} lists only pages on ${listOf(hosts)}, so the gate would not be about ${site.host}. ${advice}`,
    );
  notify(
    `The sitemap of ${site.host} lists ${count(others.length, 'page')} on ${listOf(hosts)}, which ${others.length === 1 ? 'is' : 'are'} checked there. ${advice}`,
  );
}

/** A site's password goes with the pages that it lists on its own origin. */
function withLoginOf({ origin, username, password }: URL, address: string): string {
  const url = new URL(address);
  return url.origin === origin ? Object.assign(url, { username, password }).href : address;
}

/** Why pages of the site may be missing, as a clause. */
function gapIn({ host }: URL, { pages, confirmed, isIncomplete }: SitemapPages): string | undefined {
  if (isIncomplete) return `a sitemap of ${host} could not be read in full`;
  return pages.length + confirmed.size === 0 ? `no sitemap of ${host} lists a page` : undefined;
}

/** Appends the pages of each site's sitemaps, a few sites at a time. A gate gets them all, unless the user asks for a sample. */
export async function addSitemapPages(selection: Selection, run: SitemapRun): Promise<void> {
  const { client, maxUrls, concurrency, aliased, hasGate, signal, notify } = run;
  const { targets, gaps } = selection;
  const limit = maxUrls ?? (hasGate ? Infinity : targets.length + SITE_LIMITS.sampledPages);
  const known = new Map(targets.map((target) => [requestedUrl(target.url), target]));
  const sites = uniqueBy(targets, ({ url }) => new URL(url).origin);
  let isCounted = true;
  while (sites.length > 0 && selection.total <= limit && !signal.aborted) {
    // One more than fits shows whether the list was cut.
    const wanted = (limit === Infinity ? SITE_LIMITS.gatedPages : limit - targets.length) + 1;
    const options = { aliased, signal, wanted, isKnown: (url: string) => known.has(url) };
    const batch = sites.splice(0, concurrency).map(async (target) => {
      const site = new URL(target.url);
      return {
        target,
        site,
        found: await sitemapPages(site.origin, { ...options, client: client.loggedInAs(target.url) }),
      };
    });
    const walked = await Promise.all(batch);
    if (signal.aborted) return;
    for (const { target, site, found } of walked) {
      target.findings = found.findings;
      for (const { message } of found.findings.slice(0, 20)) notify(message);
      warnOfOtherHosts(site, found, run);
      for (const url of found.confirmed) (known.get(url) as Target).isInSitemap = true;
      // Checking the first 50,000 would take an hour, only to end in the same exit code.
      if (
        limit === Infinity &&
        found.pages.length + found.confirmed.size + Number(found.isIncomplete) > SITE_LIMITS.gatedPages
      ) {
        gaps.push(
          `${site.host} has more than the limit of ${count(SITE_LIMITS.gatedPages, 'page')} (say with --max-urls how many to check)`,
        );
        continue;
      }
      const gap = gapIn(site, found);
      if (gap) gaps.push(gap);
      isCounted &&= found.isCounted;
      for (const { url, publicOnly } of found.pages.filter((page) => !known.has(page.url))) {
        const added = { url: withLoginOf(site, url), publicOnly, isInSitemap: true };
        known.set(url, added);
        if (selection.total++ < limit) targets.push(added);
      }
    }
  }
  selection.isTotalKnown = isCounted && sites.length === 0;
}
