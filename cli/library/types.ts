import type { Report } from '../../lib/report/schema.ts';
import type { Authority } from '../../lib/trust/trstd/authority.ts';

export interface InspectOptions {
  /** The intent sent to the authority. `purchase` by default. */
  context?: string;
  /** Allowlisted beside the built-in authority. A `jwksUrl` can be the path of a file. */
  authorities?: readonly Authority[];
  /** Report on these tokens only, known or not. */
  agents?: readonly string[];
  /** Treat the listed bots as core, as `--all-bots` does. */
  allBots?: boolean;
  /** Rules as for `--connect-to`. */
  connectTo?: readonly string[];
  /** Sent only to the origins that you ask about. */
  headers?: Readonly<Record<string, string>>;
  /** Ask the domain's registry for its age. */
  domainAge?: boolean;
  timeoutMs?: number;
  /** How often a reset, 429, 502, 503 or 504 is tried again. 2 by default. */
  retries?: number;
  /** PEM certificates to trust in place of the system's. */
  ca?: string;
}

export interface InspectorOptions extends InspectOptions {
  /** Sent with every request, in place of ours. */
  userAgent?: string;
  /** Ids, URLs or files, as for `--shop-list`. */
  shopLists?: readonly string[];
  /** A built folder that answers for the sites that you ask about. */
  folder?: string;
  /** The host to serve `folder` as. By default its file of settings shows which it is. */
  platform?: 'netlify' | 'cloudflare-pages' | 'vercel' | 'github-pages';
  /** The path under which `folder` is published. */
  base?: string;
  /** The most requests a second to one site. */
  rate?: number;
  /** How long a site's files and an authority's answers are kept. An hour by default. */
  maxAgeMs?: number;
}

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

export interface Inspector {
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
