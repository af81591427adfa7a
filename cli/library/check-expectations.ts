import { isRecord } from '../../lib/base/collections.ts';
import { quote } from '../../lib/base/text/visible.ts';
import { reportSchema, type Report } from '../../lib/report/schema.ts';
import { readEntries, type ExpectationEntry } from '../../lib/tools/gates/expectation-file.ts';
import { appliesTo, unmet } from '../../lib/tools/gates/expectations.ts';
import { GateError, type Failure } from '../../lib/tools/gates/failure.ts';
import type { UnmetExpectation } from './types.ts';

function reportsIn(given: unknown): Report[] {
  if (!Array.isArray(given) || given.length === 0)
    throw new TypeError('`reports` must be an array with at least one report, or nothing would be checked.');
  return given.map((one, index) => {
    const issue = reportSchema.safeParse(one).error?.issues[0];
    const why =
      one instanceof Promise
        ? 'it is a promise, so await it'
        : `${quote(issue?.path.join('.') || 'it')} is missing or invalid`;
    if (issue) throw new TypeError(`Report ${index + 1} is not a report: ${why}.`);
    return one;
  });
}

/** The expectations that do not hold, as in an expectation file. Something that could not be read meets none. */
export function checkExpectations(
  reports: readonly Report[],
  entries: readonly ExpectationEntry[] | { readonly expect: readonly ExpectationEntry[] },
): UnmetExpectation[] {
  const all = reportsIn(reports);
  const scope = {
    agents: all.flatMap(({ bots }) => bots.map(({ token }) => token)),
    isProbing: all.every(({ probe }) => probe),
  };
  try {
    return readEntries(isRecord(entries) ? entries.expect : entries, scope).flatMap((entry) => {
      const isAbout = (url: string): boolean => appliesTo(entry, { url });
      const matching = all.filter(({ url, requestedUrl }) => isAbout(url) || isAbout(requestedUrl));
      if (matching.length === 0)
        throw new GateError(`Entry ${entry.line}: the pattern ${quote(entry.url ?? '')} matches none of the reports.`);
      return matching.flatMap((report) => {
        // The report is about the page that the address led to, which is not the one that the entry names.
        const moved: Failure = {
          subject: 'address',
          expected: report.requestedUrl,
          found: `a redirect to ${report.url}`,
        };
        return (isAbout(report.url) ? unmet(entry, report) : [moved]).map(({ subject, expected, found, because }) => ({
          url: report.url,
          subject,
          expected,
          found,
          ...(because && { because }),
        }));
      });
    });
  } catch (error) {
    throw error instanceof GateError ? new TypeError(error.message) : error;
  }
}
