import type { Report, UseAnswer } from '#lib/report/schema.ts';
import type { Trust } from '#lib/report/trust-schema.ts';
import type { Use } from '#lib/report/vocabulary.ts';
import type { Decision } from '#lib/trust/shop/decision.ts';
import type { Authority } from '#lib/trust/trstd/authority.ts';

export interface PageOptions {
  /** The page, if you have it. It is then not requested. */
  html?: string | Uint8Array;
  /** Those of the page that you give. Without them, its headers count as unread. */
  responseHeaders?:
    Iterable<readonly [string, string]> | Readonly<Record<string, string | readonly string[] | undefined>>;
  status?: number;
  /** Ends this call, and no other. */
  signal?: AbortSignal;
}

export interface FetchVerdict {
  /** `unknown` when robots.txt could not be read. */
  verdict: 'allowed' | 'blocked' | 'unknown';
  /** The deciding line of robots.txt, if a rule matched. */
  line: number | null;
  text: string | null;
  /** The crawl delay that is asked of this bot, in seconds. */
  delay: number | null;
  /** With `unknown`: the cause. */
  why?: string;
}

export interface ShopAnswer extends Decision {
  /** The page that was judged, after any redirect. */
  url: string;
  /** Its texts come from the authority. */
  trust: Trust;
}

export interface Inspector {
  /** Whether to buy. It asks the shop for the page alone. */
  checkShop(url: string | URL, options?: PageOptions & { context?: string }): Promise<ShopAnswer>;
  /** It asks only for what can state a use, and for nothing that robots.txt closes to this bot. */
  mayUse(url: string | URL, token: string, use: Use, options?: PageOptions): Promise<UseAnswer>;
  /** Asks for robots.txt, and never for the page. */
  mayFetch(url: string | URL, token: string, options?: Pick<PageOptions, 'signal'>): Promise<FetchVerdict>;
  /** A site that is down gives a report that says so. */
  inspect(url: string | URL, options?: PageOptions): Promise<Report>;
  close(): Promise<void>;
}

export interface UnmetExpectation {
  url: string;
  subject: string;
  expected: string;
  found: string;
  /** The deciding line, or why there is none. */
  because?: string;
}

export interface AnswerOptions {
  /** A JSON Web Key Set, parsed or as text. */
  keys: { readonly keys: readonly unknown[] } | string;
  /** The page that was asked about. */
  url: string | URL;
  entityId: string;
  /** The context that was sent, or `null` for none. Left out, an answer for `purchase` or for none passes. */
  context?: string | null;
  /** The time by which expiry is judged. */
  now?: number | Date;
  /** Who the result names as the authority. */
  authority?: Pick<Authority, 'name' | 'domain'>;
}
