import * as z from 'zod/mini';
import { shopSchema } from './shop-schema.ts';
import { trustSchema } from './trust-schema.ts';
import {
  ASPECTS,
  TONES,
  CRAWL_VERDICTS,
  FINDING_SOURCES,
  FORMAT_IDS,
  PURPOSES,
  SEVERITIES,
  SOURCE_IDS,
  SOURCE_STATES,
  STATED_VERDICTS,
  USES,
  USE_VERDICTS,
  WALL_KINDS,
} from './vocabulary.ts';

const line = z.nullable(z.int());
const optionalText = z.optional(z.string());

const evidenceSchema = z.object({
  source: z.enum(SOURCE_IDS),
  format: z.enum(FORMAT_IDS),
  verdict: z.enum(STATED_VERDICTS),
  /** `null` for a tag or a header, which has no line. */
  line,
  text: z.string(),
  /** The tag or header that holds the text, or the file's address where a source can have several. */
  where: optionalText,
  note: optionalText,
  /** Whether this bot's operator says that it listens to this format. */
  honoured: z.enum(['yes', 'announced', 'no', 'unknown']),
});

const usesSchema = z.record(
  z.enum(USES),
  z.object({
    verdict: z.enum(USE_VERDICTS),
    /** What was read, strictest first. */
    evidence: z.array(evidenceSchema),
  }),
);

const ruleSchema = z.object({ path: z.string(), line: z.int() });

const crawlSchema = z.object({
  verdict: z.enum(CRAWL_VERDICTS),
  line,
  text: z.nullable(z.string()),
  /** The `User-agent` value whose group applied. */
  group: z.nullable(z.string()),
  delay: z.optional(z.number()),
  note: optionalText,
});

/** What came instead of a page or a file. `price` is as the server states it. */
const wallSchema = z.object({ kind: z.enum(WALL_KINDS), vendor: optionalText, price: optionalText });

/** `null` where no answer came. */
const probeResultSchema = z.object({
  status: z.nullable(z.int()),
  robotsStatus: z.nullable(z.int()),
  /** Where the request for the page ended up, if not at the page. */
  redirectedTo: optionalText,
  wall: z.optional(wallSchema),
  robotsWall: z.optional(wallSchema),
});

const botSchema = z.object({
  token: z.string(),
  operator: z.string(),
  purpose: z.enum(PURPOSES),
  /** False for a token that a file or the user names and the registry lacks. */
  known: z.boolean(),
  crawl: crawlSchema,
  uses: usesSchema,
  /** The group's whole rule list, for bots that the user asked for by name. */
  paths: z.optional(z.object({ allowed: z.array(ruleSchema), disallowed: z.array(ruleSchema) })),
  /** What the server answered to this bot's User-Agent. */
  probe: z.optional(probeResultSchema),
});

const sourceSchema = z.object({
  state: z.enum(SOURCE_STATES),
  url: optionalText,
  /** Why it has this state, in plain words. */
  detail: optionalText,
  /** For a file that is unreachable: the status of its answer, if one came. */
  status: z.optional(z.int()),
  wall: z.optional(wallSchema),
  /** What the source says besides its statements on use. */
  facts: z.optional(z.array(z.object({ label: z.string(), value: z.string() }))),
});

const findingSchema = z.object({
  id: z.string(),
  severity: z.enum(SEVERITIES),
  source: z.enum(FINDING_SOURCES),
  line,
  text: optionalText,
  message: z.string(),
  fix: z.string(),
});

const unreadSchema = z.object({
  source: z.enum([...SOURCE_IDS, 'page']),
  /** A clause. */
  why: z.string(),
  affects: z.array(z.enum(ASPECTS)),
  /** Its answer may still come, as while the popup is loading. */
  isPending: z.optional(z.literal(true)),
});

const tallySchema = z.record(z.enum(CRAWL_VERDICTS), z.int());

/** What robots-trust.json says of itself. Nothing in that file is signed. */
const certificateClaimSchema = z.object({
  status: optionalText,
  issuer: optionalText,
  level: optionalText,
  siteName: optionalText,
  domain: optionalText,
  expires: optionalText,
  problems: z.array(z.enum(['wrong-domain', 'expired', 'revoked'])),
});

/** It accepts every report since 0.2.0, so a field that is added has a default or is optional. */
export const reportSchema = z.object({
  schemaVersion: z.literal(1),
  /** The version of Trust Inspector that made it. */
  toolVersion: z.string(),
  url: z.string(),
  requestedUrl: z.string(),
  checkedAt: z.string(),
  page: z.object({
    reached: z.boolean(),
    status: z.nullable(z.int()),
    detail: optionalText,
    wall: z.optional(wallSchema),
    /** Where a wall's redirect led, without its query. `url` then stays on the site that was asked for. */
    redirectedTo: optionalText,
    /** Present if a crawl found that the page is gone: the pages that link to it. */
    linkedFrom: z.optional(z.array(z.string())),
    /** The status with which `requestedUrl` itself answered, if that was a redirect and we could see it. */
    redirectStatus: z.optional(z.int()),
    /** Where a refresh sends a visitor within five seconds. Present where we requested the page ourselves. */
    refresh: z.optional(z.nullable(z.string())),
    /** It has a main heading, or more than a few words. Present where we requested the page, and it is HTML. */
    hasText: z.optional(z.boolean()),
    /** The address that the page names as its own. */
    canonical: z.nullable(z.string()),
    /** Present when it names more than one. */
    otherCanonicals: z.optional(z.array(z.string())),
    /** Present when the page was also read after its scripts had run. */
    rendered: z.optional(z.literal(true)),
    /** Present when the site's sitemaps were read. `null` if they were not read in full, and the part read lacks the page. */
    inSitemap: z.optional(z.nullable(z.boolean())),
  }),
  /** What was not read, and which answers rest on it. */
  unread: z.array(unreadSchema),
  summary: z.object({
    answer: z.string(),
    badge: z.enum(TONES),
    /** What a bot under the `*` group is told. */
    crawl: crawlSchema,
    asks: usesSchema,
    /** How many of all the bots that we know, of each purpose, may fetch this page. */
    fetch: z.record(z.enum(PURPOSES), tallySchema),
    /** What the site tells bots on this page, in a sentence or two. */
    policy: z.string(),
    /** Googlebot and bingbot may fetch the page, and no tag or header keeps it out of their index. */
    indexable: z.nullable(z.boolean()),
    /** Why `indexable` is not true. */
    indexableDetail: optionalText,
    /** No tag or header tells Googlebot or bingbot not to follow the page's links. */
    follow: z.nullable(z.boolean()),
    /** Why `follow` is not true. */
    followDetail: optionalText,
  }),
  aiUsageAllowed: z.nullable(z.boolean()),
  trust: trustSchema,
  certificateClaim: z.nullable(certificateClaimSchema),
  shop: shopSchema,
  /** A source that is newer than a stored report was not checked. */
  sources: z.record(z.enum(SOURCE_IDS), z.prefault(sourceSchema, { state: 'not-checked' })),
  sitemaps: z.array(z.string()),
  bots: z.array(botSchema),
  findings: z.array(findingSchema),
  /** Present when the site was tested as a crawler. */
  probe: z.optional(z.object({ browser: probeResultSchema, caveat: z.string() })),
  /** The sources that a draft stands in for. When present, this report is not about the live site. */
  drafts: z.optional(z.array(z.string())),
  /** Present when a built folder answered for the site, so that this report is not about the live one. */
  fromFolder: z.optional(z.literal(true)),
  /** With `fromFolder`: the host that the folder was served as, if one was known, and the files of settings that were read. */
  servedAs: z.optional(
    z.object({ platform: z.nullable(z.string()), host: z.nullable(z.string()), files: z.array(z.string()) }),
  ),
  /** The hosts that the page's own stood in for, as a preview's does for production. */
  standsFor: z.optional(z.array(z.string())),
  /** Present when the page is part of a crawl, which also looks for site faults. */
  crawled: z.optional(z.literal(true)),
  /** Present when every bot that we know has a row. */
  allBots: z.optional(z.literal(true)),
});

export type Report = z.infer<typeof reportSchema>;
export type Unread = z.infer<typeof unreadSchema>;
export type Wall = z.infer<typeof wallSchema>;
export type BotReport = z.infer<typeof botSchema>;
export type ProbeResult = z.infer<typeof probeResultSchema>;
export type Crawl = z.infer<typeof crawlSchema>;
export type Uses = z.infer<typeof usesSchema>;
export type Evidence = z.infer<typeof evidenceSchema>;
export type Source = z.infer<typeof sourceSchema>;
export type Fact = NonNullable<Source['facts']>[number];
export type Finding = z.infer<typeof findingSchema>;
export type CertificateClaim = z.infer<typeof certificateClaimSchema>;

/** One bot's verdict on one use. With `unknown`, `why` says what was not read. After a redirect, `url` is the page that was judged. */
export type UseAnswer = Uses[keyof Uses] & { why?: string; url?: string };
