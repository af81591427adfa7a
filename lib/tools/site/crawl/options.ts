import type { SiteClient } from './sitemaps.ts';

/** A built folder that answers for a site, as far as finding its pages goes. A file is known by its path on the site. */
export interface Folder {
  /** Whether the folder answers for this address. */
  covers(url: URL): boolean;
  /** The file whose own address this is. `null` where there is nothing, and `undefined` where a rule of the host answers. */
  fileAt(url: URL): string | null | undefined;
  /** Its HTML and PDF files, without the error pages. */
  pages(): Iterable<string>;
  /** The path at which the host serves this file. */
  addressOf(file: string, origin: string): string;
  /** The paths of the files that are named like a sitemap. */
  sitemaps(): string[];
  /** It is published under a path, and so is only a part of its site. */
  isPart: boolean;
}

/** How a run finds pages beyond those that the user named. */
export interface WalkOptions {
  client: SiteClient;
  sitemap?: boolean;
  crawl?: boolean;
  ignoreRobots?: boolean;
  /** The user's own, which outranks a site's crawl delay. */
  rate?: number;
  /** Pages are read after their scripts have run. */
  render?: boolean;
  folder?: Folder;
  /** The addresses of an earlier run, to check even if nothing lists them any more. */
  earlier?(): Iterable<string>;
  concurrency: number;
  aliased(url: string): string;
  /** The hosts that an address's own stands in for. */
  standsFor?(url: string): string[] | undefined;
  signal: AbortSignal;
  notify(note: string): void;
  /** For a note on pages that a report for people lists in full. */
  notifyOfPages?(note: string): void;
  /** For a note that says why the run will be slow, where the others are held back. */
  notifyOfPace?(note: string): void;
}
