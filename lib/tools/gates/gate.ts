import { isSameSite } from '#lib/base/text/url.ts';
import { isDeadEnd } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import type { Severity } from '#lib/report/vocabulary.ts';
import type { SiteChanges } from '../site/change.ts';
import type { WalkedPage } from '../site/crawl/walk.ts';
import type { Judged } from './expectations.ts';
import { findingsFailures, type Failure } from './failure.ts';
import type { SiteGate } from './site-gate.ts';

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

  /** Kept only beside a site's gate, so that no page is counted twice. */
  private readonly failedPages = new Set<string>();

  constructor(
    private readonly gates: readonly Gate[],
    private readonly siteGates: readonly SiteGate[],
  ) {}

  check(checked: WalkedPage): Failure[] {
    const { gates, siteGates, totals } = this;
    const { report, isNamed } = checked.gated;
    const isKnownUnreadable = siteGates.some((gate) => gate.knowsUnreadable(checked));
    const isExcused = gates.some((gate) => gate.excuses?.(report));
    const failures = [
      ...gates.flatMap((gate) => gate.check({ ...checked.gated, isKnownUnreadable }, isExcused)),
      ...siteGates.flatMap((gate) => gate.check(checked)),
    ];
    const own = failures.filter(({ isChange }) => !isChange);
    if (own.length > 0 && siteGates.length > 0) this.failedPages.add(report.url);
    totals.checked++;
    totals.failed += Number(own.length > 0);
    totals.faulty += Number(own.some(({ isUnseen }) => !isUnseen));
    totals.unreachable += Number(
      !report.page.reached && !isExcused && !isKnownUnreadable && (isNamed || !isDeadEnd(report)),
    );
    return failures;
  }

  /** Adds the pages of these changes to those that failed. */
  countFailed(sites: readonly SiteChanges[]): void {
    const pages = new Set(sites.flatMap(({ changes }) => changes.flatMap((change) => change.pages ?? [])));
    this.totals.failed += [...pages].filter((url) => !this.failedPages.has(url)).length;
  }

  finish(): string[] {
    return this.gates.flatMap((gate) => gate.finish?.() ?? []);
  }
}
