import * as z from 'zod/mini';
import { ensure, sumOf } from '#lib/base/collections.ts';
import { jsonObjects, JsonStreamError } from '#lib/base/text/json-stream.ts';
import { CutGzip } from '#lib/base/text/stream.ts';
import { isSameSite, parseWebUrl } from '#lib/base/text/url.ts';
import { meansMissing } from '#lib/gather/artifact.ts';
import { MAJOR_BOTS } from '#lib/policy/bots/registry.ts';
import { isDeadEnd, isUnknown } from '#lib/report/queries.ts';
import { reportSchema } from '#lib/report/schema.ts';
import { signalSchema } from '#lib/report/trust-schema.ts';
import { USES } from '#lib/report/vocabulary.ts';
import { GateError } from '../gates/failure.ts';
import type { Addresses } from './addresses.ts';
import { entriesOf, faultsOf, seenTwice, type RecordedReport } from './entries.ts';
import type { SiteSnapshot, Snapshot } from './snapshot.ts';
import { whatWasRead, type VerdictRows } from './verdict-rows.ts';

const verdict = z.object({ verdict: z.string() });
const use = z.pipe(
  z.extend(verdict, { evidence: z.optional(z.array(verdict)) }),
  z.transform((saved) => ({ verdict: whatWasRead(saved) })),
);
const uses = z.object({ training: use, aiAnswers: use, search: use });

const address = z.string().check(z.refine((text) => parseWebUrl(text) !== null));
const unlessOdd = <Schema extends z.ZodMiniType>(schema: Schema): z.ZodMiniCatch<z.ZodMiniOptional<Schema>> =>
  z.catch(z.optional(schema), undefined);
const { shape } = reportSchema;

/** Only what is compared is read, and most of that may be missing, so a report from any release opens. */
const savedReportSchema = z.object({
  url: address,
  requestedUrl: z.optional(address),
  toolVersion: unlessOdd(z.string()),
  trust: z.object({
    state: z.string(),
    reason: z.nullish(z.string()),
    status: z.optional(z.string()),
    entityId: unlessOdd(z.string()),
    signals: unlessOdd(z.array(signalSchema)),
    assessment: z.optional(z.object({ action: z.string() })),
    omittedAction: z.optional(z.string()),
  }),
  summary: unlessOdd(
    z.object({
      crawl: verdict,
      asks: uses,
      fetch: z.optional(z.record(z.string(), z.record(z.string(), z.number()))),
      indexable: z.nullish(z.boolean()),
      follow: z.nullish(z.boolean()),
    }),
  ),
  bots: z.array(z.object({ token: z.string(), crawl: verdict, uses, paths: z.optional(z.unknown()) })),
  page: unlessOdd(z.extend(z.partial(shape.page), { reached: z.boolean(), canonical: z.nullish(address) })),
  unread: unlessOdd(shape.unread),
  sources: unlessOdd(z.record(z.string(), z.object({ state: z.string() }))),
  sitemaps: unlessOdd(shape.sitemaps),
  findings: unlessOdd(z.array(z.object({ id: z.string() }))),
  fromFolder: unlessOdd(shape.fromFolder),
  standsFor: unlessOdd(shape.standsFor),
  crawled: unlessOdd(shape.crawled),
});

export interface Baseline {
  snapshot: Snapshot;
  toolVersions: Set<string | undefined>;
  /** The addresses that could not be read in full when it was saved. */
  blind: string[];
}

/** Its verdicts rest on something unread. A page that is gone has been seen to be so. */
export function isBlind(report: Pick<RecordedReport, 'page' | 'unread' | 'sources' | 'findings'>): boolean {
  const { page, unread, sources } = report;
  if (meansMissing(page.status ?? 0) || isDeadEnd(report)) return false;
  // A report from before `unread` tells only of the page and robots.txt.
  return (
    unread.some(({ affects }) => affects.length > 0) || !page.reached || sources['robots.txt']?.state === 'unreachable'
  );
}

async function* savedReports(texts: AsyncIterable<string> | Iterable<string>): AsyncIterable<unknown> {
  try {
    yield* jsonObjects(texts);
  } catch (error) {
    if (error instanceof JsonStreamError) throw new GateError(`Line ${error.line}: ${error.message}.`);
    throw error instanceof CutGzip ? new GateError('Its gzip breaks off.') : error;
  }
}

/** Most pages tell most bots the same, so each different row, and each different table of them, is kept once. */
function sharingRows(): (saved: Pick<z.infer<typeof savedReportSchema>, 'bots' | 'summary'>) => VerdictRows {
  const rows = new Map<string, { id: number; row: VerdictRows['bots'][number] }>();
  const tables = new Map<string, VerdictRows>();
  return ({ bots, summary }) => {
    const own = bots.map(({ token, crawl, uses: asked, paths }) => {
      const key = [token, crawl.verdict, ...USES.map((one) => asked[one].verdict), Boolean(paths)].join();
      return ensure(rows, key, () => ({ id: rows.size, row: { token, crawl, uses: asked, paths: Boolean(paths) } }));
    });
    const botsCounted = sumOf(Object.values(summary?.fetch ?? {}).flatMap(Object.values<number>), Number);
    const rest = {
      summary: summary && { crawl: summary.crawl, asks: summary.asks },
      knowsOnlyMajorBots: botsCounted <= MAJOR_BOTS.length,
    };
    return ensure(tables, JSON.stringify([own.map(({ id }) => id), rest]), () => ({
      ...rest,
      bots: own.map(({ row }) => row),
    }));
  };
}

/** An array from `--format json`, lines from `--format jsonl`, or one report saved from the popup, of any size. */
export async function readBaseline(
  texts: AsyncIterable<string> | Iterable<string>,
  addresses: Addresses,
): Promise<Baseline> {
  const baseline: Baseline = { snapshot: new Map(), toolVersions: new Set(), blind: [] };
  const verdictsOf = sharingRows();
  let position = 0;
  for await (const candidate of savedReports(texts)) {
    const { data, error } = savedReportSchema.safeParse(candidate);
    position++;
    if (!data)
      throw new GateError(
        `Item ${position} is not a report: its \`${error.issues[0]?.path.join('.') || 'url'}\` is missing or wrong. Make a baseline with --format json.`,
      );
    const { url, requestedUrl = url, page = { reached: true }, unread = [], sources = {}, findings = [] } = data;
    const report = { ...data, requestedUrl, page, unread, sources, findings };
    baseline.toolVersions.add(data.toolVersion);
    if (isBlind(report)) baseline.blind.push(requestedUrl);
    const site = ensure(baseline.snapshot, new URL(requestedUrl).origin, (): SiteSnapshot => ({ entries: new Map() }));
    if (isSameSite(url, requestedUrl) && !isUnknown(report, 'crawl'))
      site.namesSitemap ??= data.sitemaps && data.sitemaps.length > 0;
    if (data.crawled) (site.faults ??= []).push(...faultsOf(report, 'site'));
    const isNamed = addresses.wasTyped(requestedUrl);
    for (const { path, entry, isEnd } of entriesOf(report, addresses, isNamed)) {
      const known = site.entries.get(path);
      site.entries.set(path, {
        ...(known ? seenTwice(known, entry) : entry),
        ...(isEnd && { verdicts: verdictsOf(data) }),
      });
    }
  }
  if (position === 0) throw new GateError('It holds no report.');
  return baseline;
}
