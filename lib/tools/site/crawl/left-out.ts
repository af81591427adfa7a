import { groupBy } from '#lib/base/collections.ts';
import { SITE_LIMITS } from '#lib/base/limits.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import type { Shortfall } from '../../export/coverage.ts';
import type { Link } from '../../export/document.ts';
import { withHint, type FlagHints } from '../../flag-hints.ts';

const REASONS = {
  closed: 'that robots.txt closes to it',
  elsewhere: 'with a redirect to another site',
  moved: 'with a redirect to a page that is checked by itself',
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
  private readonly addresses = new Map<string, { link: Link; reason: Reason }>();

  add(key: string, link: Link, reason: Reason): void {
    if (this.addresses.size < MOST_KEPT) this.addresses.set(key, { link, reason });
  }

  /** Another link to it is followed after all. */
  delete(key: string): void {
    this.addresses.delete(key);
  }

  shortfalls(hints?: FlagHints): Shortfall[] {
    const atLeast = this.addresses.size === MOST_KEPT ? 'at least ' : '';
    return [...groupBy(this.addresses.values(), ({ reason }) => reason)].map(([reason, alike]) => {
      const amount = atLeast + count(alike.length, 'linked address', 'linked addresses');
      const hint = reason === 'closed' ? hints?.closedToCrawl : undefined;
      const words = `The crawl left out ${amount} ${REASONS[reason]}`;
      const links = alike.map(({ link }) => link);
      return {
        text: withHint(`${words}: ${listOf(links.map(({ url }) => url))}.`, hint),
        isFault: false,
        leftOut: { sentence: withHint(`${words}.`, hint), links },
      };
    });
  }
}
