import { memoised } from '../../lib/base/collections.ts';
import { count } from '../../lib/base/text/english.ts';
import { parseAddress, quoteAddress } from '../../lib/base/text/typed-address.ts';
import { mayBePlainHttp, withWorkingScheme } from '../../lib/gather/local-scheme.ts';
import { readUrlList } from '../../lib/tools/batch/list.ts';
import { sampleOf, skippedRows, type Shortfall } from '../../lib/tools/export/coverage.ts';
import { clientOptions } from '../engine-flags.ts';
import { readUserText } from '../files.ts';
import { createClient } from '../http/client.ts';
import type { Target } from '../inspector/inspector.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';

const MOST_GAPS = 3;

/** The pages that a run checks, and what it leaves out. */
export interface Selection {
  targets: Target[];
  /** With those that do not fit the limit. */
  total: number;
  /** False while there are sitemaps that have not been counted. */
  isTotalKnown: boolean;
  skipped: Shortfall[];
  /** Why pages of the sitemaps may be missing, as clauses. */
  gaps: string[];
}

/** Without a gate nothing is claimed of the pages that a sitemap lost, so that is no fault. */
export function shortfallsOf(
  { targets, total, isTotalKnown, skipped, gaps }: Selection,
  hasGate: boolean,
): Shortfall[] {
  const sample =
    total > targets.length ? [sampleOf(targets.length, total, 'Raise --max-urls to check more.', isTotalKnown)] : [];
  const rest = gaps.length > MOST_GAPS ? `, and so on for ${count(gaps.length - MOST_GAPS, 'more site')}` : '';
  const text = `The ${hasGate ? 'gate' : 'run'} has not seen every page, because ${gaps.slice(0, MOST_GAPS).join('; ')}${rest}.`;
  return [...(gaps.length > 0 ? [{ text, isFault: hasGate }] : []), ...sample, ...skipped];
}

export type Notify = (message: string) => void;

/** Each origin is tried once, before any header or password is sent to it. */
async function withSchemes(urls: string[], guessed: ReadonlySet<string>, flags: CheckFlags): Promise<string[]> {
  if (guessed.size === 0 || flags.folder !== undefined) return urls;
  const client = createClient(clientOptions(flags));
  const working = memoised((origin: string) => withWorkingScheme(origin, client.services.fetch));
  const settle = async (url: string): Promise<string> =>
    guessed.has(url) && (await working(new URL(url).origin)).startsWith('http:') ? url.replace('https:', 'http:') : url;
  return Promise.all(urls.map(settle)).finally(client.close);
}

/** The URLs that the user named, as arguments and in `--input`. */
export async function namedPages(typed: readonly string[], flags: CheckFlags, notify: Notify): Promise<Selection> {
  const { input, column, maxUrls = Infinity } = flags;
  const guessed = new Set<string>();
  const skipped: Shortfall[] = [];
  let urls = typed.map((text) => {
    // "sites.csv" would pass for a domain.
    const url = /^[^/]*\.(csv|tsv|txt)$/i.test(text) ? null : parseAddress(text);
    if (!url)
      throw new UsageError(`${quoteAddress(text)} is not a web address. To read URLs from a file, use --input.`);
    if (mayBePlainHttp(text)) guessed.add(url.href);
    return url.href;
  });
  if (input !== undefined) {
    const name = input === '-' ? 'standard input' : input;
    const list = readUrlList(await readUserText(input), column);
    if ('error' in list) throw new UsageError(`${name}: ${list.error}`);
    for (const problem of list.problems) notify(`${name}: ${problem}`);
    if (list.problems.length > 0) skipped.push(skippedRows(list.problems.length, name));
    urls = urls.concat(list.urls);
    for (const url of list.mayBeHttp ?? []) guessed.add(url);
  }
  if (urls.length === 0) throw new UsageError('Name at least one URL, or a file of them with --input.');
  const targets = (await withSchemes(urls.slice(0, maxUrls), guessed, flags)).map((url) => ({ url }));
  return { targets, total: urls.length, isTotalKnown: !flags.sitemap, skipped, gaps: [] };
}
