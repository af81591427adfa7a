import { groupBy } from '#lib/base/collections.ts';
import { SITE_LIMITS } from '#lib/base/limits.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import type { Shortfall } from '../../export/coverage.ts';
import { withHint, type FlagHints } from '../../flag-hints.ts';

const REASONS = {
  closed: 'that robots.txt closes to it',
  elsewhere: 'with a redirect to another site',
  acting: 'with a query that acts, as on a cart',
  nofollow: 'with a query and `nofollow`',
  overLimit: `past the limit of ${SITE_LIMITS.queriesOfPath} queries for one path`,
  duplicate: 'with a query, whose canonical address has none',
};

export type Reason = keyof typeof REASONS;

/** A shop's filters can make any number. */
const MOST_KEPT = 200_000;

/** The linked addresses of one site that are not among a crawl's pages, and why. */
export class LeftOut {
  private readonly addresses = new Map<string, { url: string; reason: Reason }>();

  add(key: string, url: string, reason: Reason): void {
    if (this.addresses.size < MOST_KEPT) this.addresses.set(key, { url, reason });
  }

  /** Another link to it is followed after all. */
  delete(key: string): void {
    this.addresses.delete(key);
  }

  shortfalls(hints?: FlagHints): Shortfall[] {
    const atLeast = this.addresses.size === MOST_KEPT ? 'at least ' : '';
    return [...groupBy(this.addresses.values(), ({ reason }) => reason)].map(([reason, alike]) => {
      const amount = atLeast + count(alike.length, 'linked address', 'linked addresses');
      const text = `The crawl left out ${amount} ${REASONS[reason]}: ${listOf(alike.map(({ url }) => url))}.`;
      return { text: withHint(text, reason === 'closed' ? hints?.closedToCrawl : undefined), isFault: false };
    });
  }
}
