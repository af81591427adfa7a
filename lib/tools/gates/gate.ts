import { isSameSite } from '#lib/base/text/url.ts';
import { isDeadEnd } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import type { Severity } from '#lib/report/vocabulary.ts';
import type { Judged } from './expectations.ts';
import { findingsFailures, type Failure } from './failure.ts';

/** A page as gates see it. Its report has every bot, whatever the output shows. */
export interface GatedPage extends Judged {
  /** About the address that was asked for, if it redirects. */
  beforeRedirect?: Judged;
  /** The user named it, and the run did not find it by itself. */
  isNamed: boolean;
  /** It cannot be read, as behind a login, and that is known to last. */
  isKnownUnreadable?: boolean;
}

export interface Gate {
  /** Whether this page, which could not be read, is meant to be so. */
  excuses?(report: Report): boolean;
  check(page: GatedPage, isExcused: boolean): Failure[];
  /** Called unless the run was stopped. It gives the ways in which the gate turned out to check nothing. */
  finish?(): string[];
  /** What the baseline has and this run lacks, as a clause. */
  whatIsLost?(isSample: boolean): string | undefined;
}

export function findingsGate(least: Severity): Gate {
  return {
    check: ({ report, isKnownUnreadable }, isExcused) =>
      findingsFailures(least, report).filter(
        ({ subject }) => !(isExcused || isKnownUnreadable) || !/^(page|page-unreachable|dead-link)$/.test(subject),
      ),
  };
}

/** A preview that redirects to production would pass on production's page. */
export function aliasGate(aliased: (url: string) => string): Gate {
  return {
    check({ report: { url, requestedUrl } }) {
      if (isSameSite(url, requestedUrl) || !isSameSite(aliased(url), requestedUrl)) return [];
      const expected = `a page on ${new URL(requestedUrl).host}`;
      return [{ subject: 'address', expected, found: `a redirect to ${new URL(url).host}` }];
    },
  };
}

/** Puts each page of a run through its gates, and keeps the count. */
export class GateRun {
  /** `faulty` pages are known to be wrong. The other `failed` ones could not be judged. */
  readonly totals = { checked: 0, failed: 0, faulty: 0, unreachable: 0 };

  constructor(private readonly gates: readonly Gate[]) {}

  check(page: GatedPage): Failure[] {
    const isExcused = this.gates.some((gate) => gate.excuses?.(page.report));
    const failures = this.gates.flatMap((gate) => gate.check(page, isExcused));
    this.totals.checked++;
    this.totals.failed += Number(failures.length > 0);
    this.totals.faulty += Number(failures.some(({ isUnseen }) => !isUnseen));
    this.totals.unreachable += Number(
      !page.report.page.reached && !isExcused && !page.isKnownUnreadable && !isDeadEnd(page.report),
    );
    return failures;
  }

  finish(): string[] {
    return this.gates.flatMap((gate) => gate.finish?.() ?? []);
  }

  whatIsLost(isSample: boolean): string | undefined {
    return this.gates.map((gate) => gate.whatIsLost?.(isSample)).find(Boolean);
  }
}
