import type { PolicyArtifacts } from '../policy/formats/format.ts';
import type { Probe } from '../policy/probe/probe.ts';
import type { Finding } from '../report/schema.ts';
import type { TrustArtifacts } from '../trust/gather.ts';

/** Everything gathered about one page. What is missing has not been asked for, or has not come yet. */
export interface Artifacts extends PolicyArtifacts, TrustArtifacts {
  /** The sources that a draft stands in for. */
  drafts?: readonly string[];
  /** The site's sitemap lists this address. */
  isInSitemap?: boolean;
  /** A built folder answered for the site. */
  isFromFolder?: boolean;
  probe?: Probe;
  /** Findings made while gathering, such as on a sitemap. */
  findings?: readonly Finding[];
}
