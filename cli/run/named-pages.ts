import { memoised } from '#lib/base/collections.ts';
import { SITE_LIMITS } from '#lib/base/limits.ts';
import { parseAddress, quoteAddress } from '#lib/base/text/typed-address.ts';
import { mayBePlainHttp, withWorkingScheme } from '#lib/gather/local-scheme.ts';
import { readUrlList } from '#lib/tools/batch/list.ts';
import { Selection, type SelectionOptions } from '#lib/tools/site/crawl/selection.ts';
import { skippedRows, type Shortfall } from '#lib/tools/export/coverage.ts';
import { readUserText } from '../../node/files.ts';
import { createClient, type ClientOptions } from '../../node/http/client.ts';
import type { Flags } from '../../node/options/table.ts';
import { UsageError } from '../../node/usage-error.ts';
import { FLAG_HINTS } from '../flag-hints.ts';
import { notify, notifyAtOnce } from '../process.ts';

/** The flags of any command that inspects pages. Each takes some of those of `check`. */
export type RunFlags = Omit<Flags<'check'>, 'format'>;

/** A shorter pause is over before anyone wonders. */
const NOTABLE_PAUSE_MS = 5000;

export function clientOptions({ connectTo = [], timeout, retries, rate }: RunFlags): ClientOptions {
  const onPause = (site: string, ms: number): void => {
    if (ms >= NOTABLE_PAUSE_MS)
      notifyAtOnce(`${site} asks us to wait, so it is left alone for ${Math.ceil(ms / 1000)} s.`);
  };
  return { connectTo, timeoutMs: timeout * 1000, retries, rate, onPause };
}

/** Each origin is tried once, before any header or password is sent to it. */
async function withSchemes(urls: string[], guessed: ReadonlySet<string>, flags: RunFlags): Promise<string[]> {
  if (guessed.size === 0 || flags.folder !== undefined) return urls;
  const client = createClient(clientOptions(flags));
  const working = memoised((origin: string) => withWorkingScheme(origin, client.services.fetch));
  const settle = async (url: string): Promise<string> =>
    guessed.has(url) && (await working(new URL(url).origin)).startsWith('http:') ? url.replace('https:', 'http:') : url;
  return Promise.all(urls.map(settle)).finally(client.close);
}

/** The URLs that the user named, as arguments and in `--input`. */
export async function namedPages(
  typed: readonly string[],
  flags: RunFlags,
  { hasGate, recordsFaults }: Pick<SelectionOptions, 'hasGate' | 'recordsFaults'>,
): Promise<Selection> {
  const { input, column, maxUrls, skip } = flags;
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
    const list = readUrlList(await readUserText(input), column, FLAG_HINTS);
    if ('error' in list) throw new UsageError(`${name}: ${list.error}`);
    for (const problem of list.problems) notify(`${name}: ${problem}`);
    if (list.problems.length > 0) skipped.push(skippedRows(list.problems.length, name));
    urls = urls.concat(list.urls);
    for (const url of list.mayBeHttp ?? []) guessed.add(url);
  }
  if (urls.length === 0)
    throw new UsageError(
      'Name at least one URL, or a file of them with --input. To set up a gate, run `trust-inspector init SITE`.',
    );
  const isWhole = hasGate || (flags.crawl && flags.folder !== undefined);
  const limit = maxUrls ?? (isWhole ? Infinity : urls.length + SITE_LIMITS.sampledPages);
  const settled = [...(await withSchemes(urls.slice(0, limit), guessed, flags)), ...urls.slice(limit)];
  const selection = new Selection(settled, { limit, skip, hasGate, recordsFaults, hints: FLAG_HINTS });
  selection.notes.push(...skipped);
  return selection;
}
