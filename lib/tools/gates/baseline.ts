import * as z from 'zod/mini';
import { splitLines } from '../../base/text/decode.ts';
import { listOf } from '../../base/text/english.ts';
import { parseJson } from '../../base/text/json.ts';
import { isSameSite, parseWebUrl } from '../../base/text/url.ts';
import { whyUnknown } from '../../policy/formats/labels.ts';
import { USE_LABELS } from '../../report/labels.ts';
import type { Report } from '../../report/schema.ts';
import { diffReports, verdictsFor, type Change, type Comparable } from './diff.ts';
import { GateError, citeLine, jsonFault, type Failure } from './failure.ts';

const verdict = z.object({ verdict: z.string() });
const uses = z.object({ training: verdict, aiAnswers: verdict, search: verdict });

/** Only what is compared is read, so a report from any release opens. */
const savedReportSchema = z.object({
  url: z.string(),
  requestedUrl: z.optional(z.string()),
  trust: z.object({
    state: z.string(),
    reason: z.nullish(z.string()),
    status: z.optional(z.string()),
    assessment: z.optional(z.object({ action: z.string() })),
    omittedAction: z.optional(z.string()),
  }),
  summary: z.catch(z.optional(z.object({ crawl: verdict, asks: uses, indexable: z.nullish(z.boolean()) })), undefined),
  bots: z.array(z.object({ token: z.string(), crawl: verdict, uses, paths: z.optional(z.unknown()) })),
});

/** Earlier reports, by the URL that was asked for. */
export type Baseline = ReadonlyMap<string, SavedReport>;
type SavedReport = Comparable & { url: string; requestedUrl?: string };

/** An array from `--format json`, lines from `--format jsonl`, or one report saved from the popup. */
function savedReports(text: string): unknown[] {
  const attempts = [
    () => [JSON.parse(text)].flat(),
    () => splitLines(text).flatMap((line) => (line.trim() ? [JSON.parse(line)] : [])),
  ];
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch {
      // The next form is tried, and the fault is named below.
    }
  }
  const json = parseJson(text);
  throw json.ok ? new GateError('It is not JSON.') : jsonFault(json);
}

/** `rename` gives the address in this run that an address in the baseline stands for. */
export function readBaseline(text: string, rename = (url: string): string => url): Baseline {
  const reports = savedReports(text).map((candidate, index) => {
    const report = savedReportSchema.safeParse(candidate);
    if (report.success) return report.data;
    throw new GateError(
      `Item ${index + 1} is not a report: its \`${report.error.issues[0]?.path.join('.') || 'url'}\` is missing or wrong. Make a baseline with --format json.`,
    );
  });
  if (reports.length === 0) throw new GateError('It holds no report.');
  return new Map(
    reports.map((report) => [rename(report.requestedUrl ?? report.url), { ...report, url: rename(report.url) }]),
  );
}

function decidingLine({ tokens: [token = ''], aspect }: Change, report: Report): string | undefined {
  const row = verdictsFor(report, token);
  if (!row || aspect === 'trust') return 'detail' in report.trust ? report.trust.detail : undefined;
  if (aspect === 'crawl') return row.crawl.line === null ? undefined : citeLine({ source: 'robots.txt', ...row.crawl });
  const [evidence] = row.uses[aspect].evidence;
  return evidence && citeLine(evidence);
}

/** What the verdicts rest on and was not seen. "Unknown, as before" is no sign that nothing changed. */
function unseenFailures(report: Report): Failure[] {
  // An unread page has an exit code of its own.
  if (!report.page.reached) return [];
  const unseen = { verdicts: whyUnknown(report, 'uses'), trust: whyUnknown(report, 'trust') };
  return Object.entries(unseen).flatMap(([subject, because]) =>
    because ? { subject, expected: 'to compare with the baseline', found: 'unknown', because } : [],
  );
}

function pageChanges(earlier: SavedReport, { url, summary }: Report): Failure[] {
  const [was, is] = [earlier.summary?.indexable, summary.indexable];
  const hasMoved = parseWebUrl(earlier.url) && !isSameSite(earlier.url, url);
  return [
    ...(hasMoved ? [{ subject: 'address', expected: `${earlier.url} as in the baseline`, found: url }] : []),
    ...(was == null || is == null || was === is
      ? []
      : [
          {
            subject: 'indexable',
            expected: `${was} as in the baseline`,
            found: String(is),
            because: summary.indexableDetail,
          },
        ]),
  ];
}

export function changesSince(earlier: SavedReport, report: Report): Failure[] {
  const changes = diffReports(earlier, report).map((change) => {
    const { tokens, aspect, from, to } = change;
    const subject =
      aspect === 'trust' ? aspect : `${listOf(tokens, 6)} ${aspect === 'crawl' ? aspect : USE_LABELS[aspect]}`;
    return { subject, expected: `${from} as in the baseline`, found: to, because: decidingLine(change, report) };
  });
  const unseen = unseenFailures(report).filter(({ subject }) => !changes.some((change) => change.subject === subject));
  return [...unseen, ...pageChanges(earlier, report), ...changes];
}
