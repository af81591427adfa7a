import type { Wall } from '#lib/report/schema.ts';
import type { FailureCause, HeaderLine } from '../artifact.ts';
import type { BodyFacts } from './body.ts';
import type { PageTags } from './tags.ts';

export type PageHeaders =
  | {
      seen: true;
      lines: readonly HeaderLine[];
      /** The runtime joined repeated headers with commas, which hides where a bot prefix ends. */
      joined: boolean;
      /** Of all the headers, where we requested the page ourselves. `lines` has only those that state a policy. */
      names?: readonly string[];
    }
  | { seen: false; why: string };

interface PageAddress {
  /** After redirects, without credentials or fragment. */
  url: string;
  requestedUrl: string;
  status: number | null;
  redirectStatus?: number;
}

/** A page's links, as they are written. */
export interface PageLinks {
  hrefs: string[];
  /** Those that say `nofollow`, and so are not among `hrefs`. */
  nofollowHrefs: string[];
  /** The addresses of its `hreflang` tags, in full. `isDefault` is for `x-default`. */
  translations: { url: string; isDefault: boolean }[];
  baseUrl: string;
  /** False if only the start of the page was read. */
  isWhole: boolean;
}

/** What came of running a page's scripts. The reasons are clauses. */
export interface ScriptRun {
  /** Why the scripts may have had more to do. */
  whyUnfinished?: string;
  /** That was our fault, and says nothing of the page. */
  hasBrowserFailed?: boolean;
  /** Something that the page asked for and did not get, and can often do without. */
  refused?: string;
}

export interface ReadPage extends PageAddress {
  reached: true;
  tags: PageTags;
  headers: PageHeaders;
  /** `null` until the body is read. */
  body: BodyFacts | null;
  /** Only for a crawl. */
  links?: PageLinks;
  /** The limit that kept the end of the page from being read. */
  cutShort: string | null;
  /** Its HTML has scripts and nothing to show yet, so the scripts make the page. */
  isShell?: boolean;
  /** It has a main heading, or more than a few words. Present where we read its HTML ourselves. */
  hasText?: boolean;
  /** Its generator tags, and the classes by which plugins sign their JSON-LD. Only where we read its HTML ourselves. */
  madeWith?: string[];
  /** Where a refresh sends a visitor at once. `null` if we requested the page, and it has none. */
  refresh?: string | null;
  /** Present if its scripts were run. */
  scripts?: ScriptRun;
  /** It is a password form and little else. */
  isLoginForm?: boolean;
  /** All that was sent, with `keepsSource`. It may hold secrets, so it is never stored or shown. */
  source?: { html: string; headers?: readonly HeaderLine[] };
  isPrivate: boolean;
}

export interface UnreadPage extends PageAddress {
  reached: false;
  /** Present if no answer came. */
  cause?: FailureCause;
  why: string;
  wall?: Wall;
  /** Where a wall's redirect led. `url` is then the address that was asked for. */
  redirectedTo?: string;
  /** Those of a wall's own 401 or 402, or of a draft. */
  headers?: PageHeaders;
  /** A draft's. */
  tags?: PageTags;
}

/** One page as plain facts. */
export type Page = ReadPage | UnreadPage;

export function pageHeaderLines(page: Page): readonly HeaderLine[] | null {
  return page.headers?.seen ? page.headers.lines : null;
}

/** It came from a private or loopback address, so the URLs that it names may be private too. */
export function isPrivatePage(page: Page): boolean {
  return page.reached && page.isPrivate;
}

/** Scripts make the page, and they were not run. */
export function needsScripts(page: Page): boolean {
  return page.reached && page.isShell === true && !page.scripts;
}
