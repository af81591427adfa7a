import { describePlace } from '#lib/policy/formats/labels.ts';
import { isDeadEnd, redirectOf } from '#lib/report/queries.ts';
import { describeFailure } from '../gates/failure.ts';
import { linesUnder } from '../site/causes.ts';
import type { Shortfall } from './coverage.ts';
import type { Breakage, Exporter } from './exporter.ts';
import { escapeMarkup } from './markup.ts';

/** A sample is skipped work. Whatever else the run missed is an error. */
function coverageSuite(shortfalls: readonly Shortfall[]): string {
  if (shortfalls.length === 0) return '';
  const errors = shortfalls.filter(({ isFault }) => isFault).length;
  const cases = shortfalls.map(({ text, isFault }) => {
    const message = escapeMarkup(text);
    return `    <testcase classname="this run" name="${message}"><${isFault ? 'error' : 'skipped'} message="${message}"/></testcase>\n`;
  });
  const counts = `tests="${cases.length}" failures="0" errors="${errors}" skipped="${cases.length - errors}"`;
  return `  <testsuite name="this run" ${counts}>\n${cases.join('')}  </testsuite>\n`;
}

/** A failed case for each thing that broke since a snapshot or a baseline. */
function siteSuite({ causes, advice }: Breakage = { causes: [], advice: [] }): string {
  const cases = causes.map((cause) => {
    const { sentence } = cause;
    const failure = `<failure message="${escapeMarkup(sentence)}">${[...linesUnder(cause), ...advice].map(escapeMarkup).join('\n')}</failure>`;
    return `    <testcase classname="the site" name="${escapeMarkup(sentence)}">${failure}</testcase>\n`;
  });
  const counts = `tests="${cases.length}" failures="${cases.length}" errors="0"`;
  return cases.length > 0 ? `  <testsuite name="the site" ${counts}>\n${cases.join('')}  </testsuite>\n` : '';
}

/**
 * One suite a page: a case for reaching it, and a failed case for each difference from what is expected.
 * They are held until the end, because what the run missed comes first.
 */
export function junitExporter(): Exporter {
  const suites: string[] = [];
  return {
    start: () => '<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="trust-inspector">\n',
    add(report, all) {
      const failures = all.filter(({ isChange }) => !isChange);
      const { requestedUrl, page, findings, drafts } = report;
      const redirect = redirectOf(report);
      const name = escapeMarkup(requestedUrl + (drafts ? ' (draft)' : ''));
      const testCase = (title: string, content = ''): string =>
        `    <testcase classname="${name}" name="${escapeMarkup(title)}">${content}</testcase>\n`;
      const isUnread = !page.reached && !isDeadEnd(report);
      const trouble = `<${isUnread ? 'error' : 'skipped'} message="${escapeMarkup(page.detail ?? '')}"/>`;
      const cases = [
        testCase('the page can be read', page.reached ? '' : trouble),
        ...failures.map((failure) => {
          const message = escapeMarkup(describeFailure(failure));
          return testCase(failure.subject, `<failure message="${message}">${message}</failure>`);
        }),
        ...(all.length === 0 && page.reached ? [testCase('no gate fails')] : []),
      ];
      const notes = [
        ...(redirect ? [`It redirects to ${redirect}`] : []),
        ...findings.map((finding) => `${finding.severity}: ${describePlace(finding)}: ${finding.message}`),
      ]
        .map(escapeMarkup)
        .join('\n');
      const counts = `tests="${cases.length}" failures="${failures.length}" errors="${Number(isUnread)}"`;
      suites.push(
        `  <testsuite name="${name}" ${counts}>\n${cases.join('')}    <system-out>${notes}</system-out>\n  </testsuite>\n`,
      );
      return '';
    },
    end: (shortfalls, broken) => [coverageSuite(shortfalls), siteSuite(broken), ...suites, '</testsuites>\n'],
  };
}
