import { count } from '../../base/text/english.ts';
import type { Finding } from '../../report/schema.ts';
import { sampleOf, type Shortfall } from '../export/coverage.ts';

/** A page to check. */
export interface Target {
  /** With its `user:password@`, if it has one. */
  url: string;
  isInSitemap?: boolean;
  publicOnly?: boolean;
  /** About the site's sitemaps. */
  findings?: Finding[];
}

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
