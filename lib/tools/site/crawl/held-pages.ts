import { ensure } from '#lib/base/collections.ts';
import type { Destinations } from './destinations.ts';

export interface HeldPage<Page> {
  /** The keys of the destinations that it waits for. With none, it waits for the end of the crawl. */
  awaits?: readonly string[];
  /** Nothing, if it turns out to be no page. */
  release(): Page[];
}

/** The pages whose report is not final, because it rests on addresses that have yet to be checked. */
export class HeldPages<Page> {
  private readonly all = new Set<HeldPage<Page>>();
  private readonly byKey = new Map<string, HeldPage<Page>[]>();

  constructor(private readonly destinations: Destinations) {}

  /** Gives the page at once, if it need not wait. */
  add(page: HeldPage<Page>): Page[] {
    const awaited = page.awaits?.find((key) => !this.destinations.at(key));
    if (page.awaits && awaited === undefined) {
      this.all.delete(page);
      return page.release();
    }
    this.all.add(page);
    if (awaited !== undefined) ensure(this.byKey, awaited, () => []).push(page);
    return [];
  }

  /** Those that waited only for this destination, which is now known. */
  *freedBy(key: string): Generator<Page> {
    const waiting = this.byKey.get(key) ?? [];
    this.byKey.delete(key);
    for (const page of waiting) yield* this.add(page);
  }

  *rest(): Generator<Page> {
    for (const page of this.all) yield* page.release();
  }
}
