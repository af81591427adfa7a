export const KIB = 1024;
export const MIB = 1024 * KIB;

/** Past any of these the report gets a finding that names the limit, and the rest of it stands. */
export const LIMITS = {
  requestMs: 10_000,
  redirects: 5,
  /** As in Chromium. */
  headerBytes: 256 * KIB,
  /** RFC 9309 §2.5: the least that a crawler must parse, and where Google stops. */
  robotsTxtBytes: 500 * KIB,
  fileBytes: 256 * KIB,
  largeFileBytes: MIB,
  /** One budget for all of a page's policy files but robots.txt. It holds a full licence and a full llms.txt. */
  budgetBytes: 2.5 * MIB,
  budgetPieces: 60_000,
  pageBytes: 5 * MIB,
  /** All that one page loads while its scripts run. */
  renderedBytes: 64 * MIB,
  /** A request to the server that holds pages' HTML. */
  requestWithPagesBytes: 16 * MIB,
  /** A file that the user names, unless it is streamed. */
  userFileBytes: 256 * MIB,
  shopListBytes: 64 * MIB,
  shopListMs: 300_000,
  /** Amazon's, which holds CloudFront's ranges, has a few MiB. */
  addressListBytes: 16 * MIB,
  logLineBytes: 64 * KIB,
  nesting: 64,
  pageTags: 500,
  tagCharacters: 4000,
  licences: 10,
  unknownAgents: 200,
  robotsTxtFaults: 20_000,
  findingsOfAKind: 20,
  evidenceOfAKind: 10,
} as const;

/** The limits on finding a site's pages. */
export const SITE_LIMITS = {
  sitemapBytes: 50 * MIB,
  sitemapUrls: 50_000,
  sitemaps: 500,
  /** Of one site. `--max-urls` can ask for more. */
  gatedPages: 50_000,
  /** What a run with no gate adds to the named pages, unless it is told otherwise. */
  sampledPages: 1000,
  /** How many links from a listed page a gate goes. An endless calendar ends here, and real pagination seldom does. */
  linkDepth: 1000,
  /** A relative link on a page that answers at any depth makes ever longer paths. */
  pathSegments: 20,
  /** So many queries that only number a page, and as many others. */
  queriesOfPath: 100,
  crawlDelaySeconds: 30,
} as const;

export function describeSize(bytes: number): string {
  return bytes >= MIB ? `${bytes / MIB} MiB` : `${bytes / KIB} KiB`;
}

export const TOO_DEEP = `it is nested deeper than the limit of ${LIMITS.nesting} levels`;
