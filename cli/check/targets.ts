import { parseAddress } from '../../lib/audit/address.ts';
import { readUrlList } from '../../lib/audit/list.ts';
import { uniqueBy } from '../../lib/collections.ts';
import type { Finding } from '../../lib/report/schema.ts';
import { requestedUrl } from '../../lib/text/url.ts';
import { quote } from '../../lib/text/visible.ts';
import { readUserText } from '../files.ts';
import type { Client, Credentials } from '../http/client.ts';
import { sitemapPages } from '../sitemap/discover.ts';
import { UsageError } from '../usage-error.ts';
import { DEFAULT_SITEMAP_URLS, type CheckFlags } from './flags.ts';

export interface Target {
  url: string;
  publicOnly?: boolean;
  /** About the site's sitemaps. */
  findings?: Finding[];
}

export type Notify = (message: string) => void;

/** The URLs that the user named, as arguments and in `--input`. */
export async function namedUrls(
  typed: readonly string[],
  { input, column, maxUrls = Infinity }: CheckFlags,
  notify: Notify,
): Promise<string[]> {
  let urls = typed.map((text) => {
    // "sites.csv" would pass for a domain.
    const url = /^[^/]*\.(csv|tsv|txt)$/i.test(text) ? null : parseAddress(text);
    if (!url) throw new UsageError(`${quote(text)} is not a web address. To read URLs from a file, use --input.`);
    return url.href;
  });
  if (input !== undefined) {
    const name = input === '-' ? 'standard input' : input;
    const list = readUrlList(await readUserText(input), column);
    if ('error' in list) throw new UsageError(`${name}: ${list.error}`);
    for (const problem of list.problems) notify(`${name}: ${problem}`);
    urls = urls.concat(list.urls);
  }
  if (urls.length === 0) throw new UsageError('Name at least one URL, or a file of them with --input.');
  if (urls.length > maxUrls) notify(`The list was cut from ${urls.length} URLs to the first ${maxUrls} by --max-urls.`);
  return urls.slice(0, maxUrls);
}

/** `--header` for each named origin. A password in a URL becomes a header too, so that it stays out of the report. */
export function credentialsFor(urls: readonly string[], { header = [] }: CheckFlags): Map<string, Credentials> {
  const headers = Object.fromEntries(header);
  const credentials = new Map<string, Credentials>();
  for (const { origin, username, password } of urls.map((url) => new URL(url))) {
    const basic = (): string =>
      `Basic ${Buffer.from(unescape(`${username}:${password}`), 'latin1').toString('base64')}`;
    if (username || password) credentials.set(origin, { authorization: basic(), ...headers });
    else if (header.length > 0 && !credentials.has(origin)) credentials.set(origin, headers);
  }
  return credentials;
}

/** Appends the pages of each site's sitemaps, a few sites at a time, until the limit is reached. */
export async function addSitemapPages(
  targets: Target[],
  flags: CheckFlags,
  client: Client,
  signal: AbortSignal,
  notify: Notify,
): Promise<void> {
  const limit = flags.maxUrls ?? targets.length + DEFAULT_SITEMAP_URLS;
  const known = new Set(targets.map(({ url }) => requestedUrl(url)));
  const sites = uniqueBy(targets, ({ url }) => new URL(url).origin);
  while (sites.length > 0 && targets.length <= limit && !signal.aborted) {
    // One more than fits shows whether the list was cut.
    const options = { client, signal, wanted: limit - targets.length + 1, isKnown: (url: string) => known.has(url) };
    const batch = sites
      .splice(0, flags.concurrency)
      .map(async (site) => ({ site, ...(await sitemapPages(new URL(site.url).origin, options)) }));
    for (const { site, pages, findings } of await Promise.all(batch)) {
      site.findings = findings;
      for (const { message } of findings.slice(0, 20)) notify(message);
      for (const page of pages.filter(({ url }) => !known.has(url))) {
        known.add(page.url);
        targets.push(page);
      }
    }
  }
  if (targets.length <= limit) return;
  targets.length = limit;
  notify(`The sitemaps list more pages, and the list was cut at ${limit} URLs. Raise --max-urls to check more.`);
}
