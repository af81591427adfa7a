import { ensure, groupBy } from '#lib/base/collections.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import type { Cause } from '../site/causes.ts';
import { describeFailure, mergeBots, type Failure } from './failure.ts';

const PAGES_NAMED = 5;

/** A page's failures in words, each once. Changes since a snapshot are told for the whole site, and so left out. */
export function failedChecksIn(failures: readonly Failure[]): Set<string> {
  return new Set(mergeBots(failures.filter(({ isChange }) => !isChange)).map(describeFailure));
}

/** Says each failure once, however many pages have it. It keeps no more for a million pages than for five. */
export class FailureLog {
  private readonly seen = new Map<string, { pages: string[]; pageCount: number; pagesHash: number }>();
  private added = 0;

  get size(): number {
    return this.seen.size;
  }

  add(address: string, failures: readonly Failure[]): void {
    this.added++;
    for (const failure of failedChecksIn(failures)) {
      const entry = ensure(this.seen, failure, () => ({ pages: [], pageCount: 0, pagesHash: 0 }));
      if (entry.pageCount++ < PAGES_NAMED) entry.pages.push(address);
      entry.pagesHash = Math.imul(entry.pagesHash ^ this.added, 0x01000193);
    }
  }

  /** The failures that exactly the same pages have, under those pages' names. What few pages have comes first. It empties the log. */
  take(): Cause[] {
    const alike = groupBy(this.seen, ([, { pages, pageCount, pagesHash }]) => `${pageCount} ${pagesHash} ${pages[0]}`);
    const groups = [...alike.values()].map((entries) => {
      const { pages = [], pageCount = 0 } = entries[0]?.[1] ?? {};
      return { pages, pageCount, failures: entries.map(([failure]) => failure) };
    });
    this.seen.clear();
    return groups
      .sort((a, b) => a.pageCount - b.pageCount)
      .map(({ pages, pageCount, failures }) => ({ sentence: namePages(pages, pageCount), details: failures }));
  }
}

/** "https://a.example/" or "200 pages: a, b and 198 more". */
export function namePages(pages: readonly string[], pageCount: number, most = PAGES_NAMED): string {
  if (pageCount === 1) return pages[0] ?? '';
  const named = pages.slice(0, most);
  const rest = pageCount > named.length ? [`${(pageCount - named.length).toLocaleString('en')} more`] : [];
  return `${count(pageCount, 'page')}: ${listOf([...named, ...rest], Infinity)}`;
}
