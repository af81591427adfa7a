import { SITE_LIMITS } from '#lib/base/limits.ts';
import { count } from '#lib/base/text/english.ts';
import { requestedUrl, withoutWww } from '#lib/base/text/url.ts';
import type { Finding } from '#lib/report/schema.ts';
import { sampleOf, type Shortfall } from '../../export/coverage.ts';
import type { Link } from '../../export/document.ts';
import { withHint, type FlagHints } from '../../flag-hints.ts';
import { matchesUrl } from '../../gates/url-patterns.ts';

/** A page to check. */
export interface Target {
  /** With its `user:password@`, if it has one. */
  url: string;
  /** How it was found. Without this, the user named it. */
  foundIn?: 'sitemap' | 'folder' | 'link' | 'baseline';
  linkedFrom?: string;
  publicOnly?: boolean;
  /** About the site's sitemaps. */
  findings?: Finding[];
}

export interface SelectionOptions {
  /** The most pages in all. */
  limit: number;
  /** Patterns of the addresses to leave out, unless the user named them. */
  skip?: readonly string[];
  hasGate: boolean;
  /** A sitemap whose fault lasts is then a fault of the site, which a snapshot keeps, and no gap in the run. */
  recordsFaults?: boolean;
  hints?: FlagHints;
}

const MOST_GAPS = 3;

/** A site's password goes with the pages that are found on its own origin. */
export function withLoginOf({ origin, username, password }: URL, address: string): string {
  if (!username && !password) return address;
  const url = new URL(address);
  return url.origin === origin ? Object.assign(url, { username, password }).href : address;
}

/** The pages that a run checks, and what it leaves out. It grows as pages are found. */
export class Selection {
  readonly targets: Target[];
  /** The pages that the user named, and that fit the limit. */
  readonly named: readonly Target[];
  /** Why pages may be missing, as clauses. */
  readonly gaps = new Set<string>();
  /** What the user should know was left out, although nothing is wrong. */
  readonly notes: Shortfall[] = [];
  /** The ways in which the run turned out not to be about the site that the user named. */
  readonly mistakes: string[] = [];
  /** False while there may be pages that have not been counted. */
  isTotalKnown = true;
  private readonly known: Set<string>;
  private readonly givenUp = new Set<string>();
  private readonly counts = { dropped: 0, overLimit: 0 };
  private readonly skipped: Link[] = [];

  constructor(
    urls: readonly string[],
    readonly options: SelectionOptions,
  ) {
    this.named = urls.slice(0, options.limit).map((url) => ({ url }));
    this.targets = [...this.named];
    this.known = new Set(this.named.map(({ url }) => requestedUrl(url)));
    this.counts.overLimit = urls.length - this.named.length;
  }

  get size(): number {
    return this.targets.length - this.counts.dropped;
  }

  /** With those that do not fit the limit. */
  get total(): number {
    return this.size + this.counts.overLimit;
  }

  get isSample(): boolean {
    return this.counts.overLimit > 0;
  }

  has(address: string): boolean {
    return this.known.has(address);
  }

  skips(address: string): boolean {
    return matchesUrl(this.options.skip, address);
  }

  /** Past the limit nothing more is looked for, so there may be any number of further pages. */
  stopCounting(): void {
    this.isTotalKnown = false;
    this.counts.overLimit ||= 1;
  }

  /** `site` is the named page that it was found from. */
  add(target: Target, site: URL): void {
    if (this.known.has(target.url)) return;
    this.known.add(target.url);
    if (this.skips(target.url)) this.skipped.push({ url: requestedUrl(target.url) });
    else if (this.size < this.options.limit) this.targets.push({ ...target, url: withLoginOf(site, target.url) });
    else this.counts.overLimit++;
  }

  /** The site has too many pages, so no more of them are looked for. */
  giveUp({ host }: URL): void {
    this.givenUp.add(withoutWww(host));
    const gap = `${host} has more than the limit of ${count(SITE_LIMITS.gatedPages, 'page')}`;
    this.gaps.add(withHint(gap, this.options.hints?.manyPages));
  }

  hasGivenUp({ host }: URL): boolean {
    return this.givenUp.has(withoutWww(host));
  }

  /** A target turned out to be no page of its own. */
  drop(): void {
    this.counts.dropped++;
  }

  /** Without a gate nothing is claimed of the pages that were missed, so that is no fault. */
  shortfalls(): Shortfall[] {
    const { hasGate, hints } = this.options;
    const { skipped } = this;
    const gaps = [...this.gaps];
    const rest = gaps.length > MOST_GAPS ? `, and so on for ${count(gaps.length - MOST_GAPS, 'more site')}` : '';
    const text = `The run has not seen every page, because ${gaps.slice(0, MOST_GAPS).join('; ')}${rest}.`;
    const advice = hints?.sample ?? 'The command has no limit.';
    const leftOut = withHint(`The run left out ${count(skipped.length, 'address', 'addresses')}.`, hints?.skipped);
    return [
      ...(gaps.length > 0 ? [{ text, isFault: hasGate }] : []),
      ...(this.isSample ? [sampleOf(this.size, this.total, advice, this.isTotalKnown)] : []),
      ...(skipped.length > 0
        ? [{ text: leftOut, isFault: false, leftOut: { sentence: leftOut, links: skipped } }]
        : []),
      ...this.notes,
    ];
  }
}
