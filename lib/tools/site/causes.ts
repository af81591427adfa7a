import { count } from '#lib/base/text/english.ts';
import type { Link } from '../export/document.ts';
import type { Change, SiteChanges } from './change.ts';
import { commonFolder } from './sections.ts';

/** One thing that broke, or is amiss, in words. */
export interface Cause {
  sentence: string;
  /** Each with its built file. */
  pages?: Link[];
  /** More words, or the deciding lines. */
  details: string[];
}

/** The built file that answers for an address, if one does. */
export type FileOf = (url: string) => string | undefined;

const PAGES_NAMED = 5;

type Noun = [singular: string, plural?: string];

/** These are about an address at which there is no page. */
const OF_ADDRESSES = /^(dead-link|sitemap-(gone|redirects)|redirect-not-public)$/;

const pathIn = (address: string): string => address.slice(new URL(address).origin.length);

/** "/about/", "All 20 pages" or "8 pages under /blog/". */
function placeOf(pages: readonly string[], pageCount: number, noun: Noun): string {
  const [first = '', ...others] = pages.map(pathIn);
  if (others.length === 0) return first;
  if (pages.length === pageCount) return `All ${count(pageCount, 'page')}`;
  const folder = commonFolder([first, ...others]);
  return count(pages.length, ...noun) + (folder === '/' ? '' : ` under ${folder}`);
}

function causeOf(
  { subject, cause = '', sentence, pages = [], details = [], lost }: Change,
  pageCount: number,
  fileOf: FileOf,
): Cause {
  const isOfSite = pages.length === 0 || (subject === 'source' && pages.length === pageCount);
  if (isOfSite) return { sentence, details, pages: lost };
  const links = pages.map((url) => ({ url, note: fileOf(url) && `(${fileOf(url)})` }));
  const noun: Noun = OF_ADDRESSES.test(cause) ? ['address', 'addresses'] : ['page'];
  return { sentence: `${placeOf(pages, pageCount, noun)}: ${sentence}`, pages: links, details };
}

/** What stands under a cause's sentence in a log: its first pages, and its details. */
export function linesUnder({ pages = [], details }: Cause): string[] {
  const named = pages.slice(0, PAGES_NAMED).map(({ url, note }) => (note ? `${url} ${note}` : url));
  const rest = pages.length > PAGES_NAMED ? [`and ${(pages.length - PAGES_NAMED).toLocaleString('en')} more`] : [];
  return [...named, ...rest, ...details];
}

/** A line for each change. With `namesSites`, each starts with its site's name. */
export function causesOf(sites: readonly SiteChanges[], fileOf: FileOf, namesSites: boolean): Cause[] {
  return sites.flatMap(({ site, pageCount, changes, robotsTxt = [] }) => {
    const lastOfFiles = changes.findLast(({ bots, pages }) => bots && !pages);
    return changes.map((change) => {
      const { sentence, pages, details } = causeOf(change, pageCount, fileOf);
      return {
        pages,
        sentence: namesSites ? `${new URL(site).host}: ${sentence}` : sentence,
        details: change === lastOfFiles ? [...details, ...robotsTxt] : details,
      };
    });
  });
}
