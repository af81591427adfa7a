import type { Expectation } from './expectation-file.ts';
import { isAbout, isMeantToBeGone, unmet, unmetAcross, UnusedEntries, withoutPage } from './expectations.ts';
import type { Gate } from './gate.ts';

/** `name` is that of the file which holds the entries. */
export function expectationGate(entries: readonly Expectation[], name: string): Gate {
  const unused = new UnusedEntries(entries);
  return {
    excuses: (report) => isMeantToBeGone(entries, report),
    check(page, isExcused) {
      const { report, rulesFor, beforeRedirect } = page;
      const known = beforeRedirect ? report : { ...report, requestedUrl: report.url };
      return entries
        .filter((entry) => isAbout(entry, known))
        .flatMap((written) => {
          unused.use(written, known);
          const entry = isExcused ? withoutPage(written) : written;
          return beforeRedirect ? unmetAcross(entry, page, beforeRedirect) : unmet(entry, report, rulesFor);
        });
    },
    finish: () => unused.describe('the checked URLs').map(({ line, problem }) => `${name}: Line ${line}: ${problem}.`),
  };
}
