import { ensure } from '#lib/base/collections.ts';
import { isSameSite } from '#lib/base/text/url.ts';
import { isDeadEnd } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import { botFailures } from './bot-expectations.ts';
import type { Expectation } from './expectation-file.ts';
import { appliesTo, isAbout, isMeantToBeGone, unmetAcross, UnusedEntries, withoutPage } from './expectations.ts';
import type { Failure } from './failure.ts';
import type { Gate, GatedPage } from './gate.ts';
import { pageFailures } from './page-expectations.ts';
import { listed, matchesUrl } from './url-patterns.ts';

/**
 * A crawl meets addresses that are no page. A refresh is a redirect, so the page that it leads to is judged in its place.
 * Where there is nothing to read, an entry counts only if it expects a status, or spells that address out.
 */
function passesOver(entry: Expectation, { report, isNamed, isKnownUnreadable }: GatedPage): boolean {
  const { url, page, crawled } = report;
  if (isNamed) return false;
  if (entry.leavesOutLinkedQueries && report.requestedUrl.includes('?') && !page.inSitemap) return true;
  if (page.refresh) return crawled === true && isSameSite(page.refresh, url) && appliesTo(entry, { url: page.refresh });
  const hasNothingToRead = isKnownUnreadable || (isDeadEnd(report) && !page.inSitemap);
  if (!hasNothingToRead || entry.status !== undefined) return false;
  return !listed(entry.url).some((pattern) => !pattern.includes('*') && matchesUrl(pattern, report.requestedUrl));
}

/** `name` is that of the file which holds the entries. */
export function expectationGate(entries: readonly Expectation[], name: string): Gate {
  const unused = new UnusedEntries(entries);
  // Pages that are judged alike share their rows, and so meet the same expectations of bots.
  const ofRows = new WeakMap<Report['bots'], WeakMap<Expectation, Failure[]>>();
  const unmetAt = (entry: Expectation, { report, rulesFor }: GatedPage): Failure[] => [
    ...ensure(
      ensure(ofRows, report.bots, () => new WeakMap()),
      entry,
      () => botFailures(entry, report, rulesFor),
    ),
    ...pageFailures(entry, report),
  ];
  return {
    excuses: (report) => isMeantToBeGone(entries, report),
    check(page, isExcused) {
      const { report, beforeRedirect } = page;
      const known =
        beforeRedirect || report.url === report.requestedUrl ? report : { ...report, requestedUrl: report.url };
      return entries
        .filter((entry) => isAbout(entry, known) && !passesOver(entry, page))
        .flatMap((written) => {
          unused.use(written, known);
          const entry = isExcused ? withoutPage(written) : written;
          return beforeRedirect ? unmetAcross(entry, page, beforeRedirect) : unmetAt(entry, page);
        });
    },
    finish: () => unused.describe('the checked URLs').map(({ line, problem }) => `${name}: Line ${line}: ${problem}.`),
  };
}
