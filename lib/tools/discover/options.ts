import type { Folder } from './folder.ts';
import type { SiteClient } from './sitemaps.ts';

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
  /** The addresses of a baseline, to check even if nothing lists them any more. */
  earlier?: Iterable<string>;
  concurrency: number;
  aliased(url: string): string;
  signal: AbortSignal;
  notify(note: string): void;
}
