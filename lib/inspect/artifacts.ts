import type { PolicyArtifacts } from '#lib/policy/formats/format.ts';
import type { Probe } from '#lib/policy/probe/probe.ts';
import type { Finding, Report } from '#lib/report/schema.ts';
import type { TrustArtifacts } from '#lib/trust/gather.ts';

/** Everything gathered about one page. What is missing has not been asked for, or has not come yet. */
export interface Artifacts extends PolicyArtifacts, TrustArtifacts {
  /** The sources that a draft stands in for. */
  drafts?: readonly string[];
  /** Whether the site's sitemaps list the page. `null` if they were read only in part. */
  isInSitemap?: boolean | null;
  /** It is a page of a crawl, which adds the site faults to `findings`. */
  isCrawled?: boolean;
  /** Present if a crawl found that the page is gone: the pages that link to it. */
  linkedFrom?: string[];
  /** A built folder answered for the site. */
  isFromFolder?: boolean;
  servedAs?: Report['servedAs'];
  probe?: Probe;
  /** Findings made while gathering, such as on a sitemap. */
  findings?: readonly Finding[];
}
