import { ensure } from '#lib/base/collections.ts';
import { normaliseEscapes, siteOf } from '#lib/base/text/url.ts';
import type { Report } from '#lib/report/schema.ts';
import { pageKey } from './links.ts';

/** What an address turned out to be. A page's `url` is the address at which it was checked. */
export type Destination =
  | { kind: 'page'; url: string; isKeptOut: boolean }
  | { kind: 'redirect'; url: string }
  | { kind: 'gone' }
  | { kind: 'unread' };

/** For the address at which the request ended. A prompt refresh is a redirect. */
export function destinationOf({ url, page, summary }: Report, isGone: boolean): Destination {
  if (isGone) return { kind: 'gone' };
  if (!page.reached) return { kind: 'unread' };
  return page.refresh
    ? { kind: 'redirect', url: page.refresh }
    : { kind: 'page', url, isKeptOut: summary.indexable === false };
}

export const isSameAddress = (a: string, b: string): boolean => normaliseEscapes(a) === normaliseEscapes(b);

/** Where each address of a run leads, and which pages link to those that may be dead. */
export class Destinations {
  private readonly known = new Map<string, Destination>();
  private readonly holders = new Map<string, string[]>();

  /** `fileAt` gives the built file that answers for an address, if one does. */
  constructor(private readonly fileAt: (url: URL) => string | null | undefined) {}

  /** The same for a site's `www.` and `http:` twins, and for every address of one built file. */
  keyOf(address: string | URL): string {
    const url = new URL(address);
    const file = this.fileAt(url);
    return siteOf(url) + (file ? ` ${file}` : pageKey(url));
  }

  at(key: string): Destination | undefined {
    return this.known.get(key);
  }

  set(key: string, destination: Destination): void {
    this.known.set(key, destination);
    if (destination.kind === 'page') this.holders.delete(key);
  }

  /** False once the address is known to be a page, when nobody needs to know who links to it. */
  noteLink(key: string, page: string): boolean {
    if (this.known.get(key)?.kind === 'page') return false;
    const pages = ensure(this.holders, key, () => []);
    if (pages.at(-1) !== page) pages.push(page);
    return true;
  }

  /** The pages that link to any of these. */
  linkedFrom(keys: readonly string[]): string[] {
    return [...new Set(keys.flatMap((key) => this.holders.get(key) ?? []))];
  }
}
