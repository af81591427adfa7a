import { uniqueBy } from '../../lib/base/collections.ts';
import { count, listOf } from '../../lib/base/text/english.ts';
import { isSameSite, requestedUrl } from '../../lib/base/text/url.ts';
import type { Client } from '../http/client.ts';
import { sitemapPages, type SitemapPages } from '../sitemap/discover.ts';
import { UsageError } from '../usage-error.ts';
import { DEFAULT_SITEMAP_URLS, type CheckFlags } from './flags.ts';
import type { Notify, Target } from './targets.ts';

interface SitemapRun {
  flags: CheckFlags;
  client: Client;
  aliased(url: string): string;
  hasGate: boolean;
  signal: AbortSignal;
  notify: Notify;
}

/** A preview's sitemap usually lists production's pages, and a gate on those says nothing of the preview. */
function warnOfOtherHosts(site: URL, { pages, confirmed }: SitemapPages, { hasGate, notify }: SitemapRun): void {
  const all = [...confirmed, ...pages.map(({ url }) => url)];
  const others = all.filter((url) => !isSameSite(url, site));
  const hosts = [...new Set(others.map((url) => new URL(url).host))];
  if (hosts.length === 0) return;
  const advice = `If ${site.host} stands in for ${hosts[0]}, add --alias ${hosts[0]}=${site.host}.`;
  if (hasGate && others.length === all.length)
    throw new UsageError(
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

/**
 * Appends the pages of each site's sitemaps, a few sites at a time, until the limit is reached. Returns the hosts
 * whose sitemaps could not be read.
 */
export async function addSitemapPages(targets: Target[], run: SitemapRun): Promise<string[]> {
  const { flags, client, aliased, signal, notify } = run;
  const limit = flags.maxUrls ?? targets.length + DEFAULT_SITEMAP_URLS;
  const known = new Map(targets.map((target) => [requestedUrl(target.url), target]));
  const sites = uniqueBy(targets, ({ url }) => new URL(url).origin);
  const unread: string[] = [];
  while (sites.length > 0 && targets.length <= limit && !signal.aborted) {
    // One more than fits shows whether the list was cut.
    const options = { aliased, signal, wanted: limit - targets.length + 1, isKnown: (url: string) => known.has(url) };
    const batch = sites.splice(0, flags.concurrency).map(async (target) => {
      const site = new URL(target.url);
      return {
        target,
        site,
        found: await sitemapPages(site.origin, { ...options, client: client.loggedInAs(target.url) }),
      };
    });
    for (const { target, site, found } of await Promise.all(batch)) {
      target.findings = found.findings;
      for (const { message } of found.findings.slice(0, 20)) notify(message);
      if (found.isIncomplete) unread.push(site.host);
      warnOfOtherHosts(site, found, run);
      for (const url of found.confirmed) (known.get(url) as Target).isInSitemap = true;
      for (const { url, publicOnly } of found.pages.filter((page) => !known.has(page.url))) {
        const added = { url: withLoginOf(site, url), publicOnly, isInSitemap: true };
        known.set(url, added);
        targets.push(added);
      }
    }
  }
  if (targets.length > limit) {
    targets.length = limit;
    notify(`The sitemaps list more pages, and the list was cut at ${limit} URLs. Raise --max-urls to check more.`);
  }
  return unread;
}
