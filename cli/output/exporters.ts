import { count } from '#lib/base/text/english.ts';
import { siteOf } from '#lib/base/text/url.ts';
import { toVisibleJson, visible } from '#lib/base/text/visible.ts';
import { botFor, PROMINENT_BOTS } from '#lib/policy/bots/registry.ts';
import { SUMMARY_PURPOSES } from '#lib/report/labels.ts';
import { indexableWord, isUnrenderedShell, problemsOf, trustWord } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import { csvExporter } from '#lib/tools/export/csv.ts';
import { digestExporter, jsonExporter, type Exporter } from '#lib/tools/export/exporter.ts';
import { documentHtml } from '#lib/tools/export/html.ts';
import { junitExporter } from '#lib/tools/export/junit.ts';
import { documentMarkdown } from '#lib/tools/export/markdown.ts';
import type { Failure } from '#lib/tools/gates/failure.ts';
import type { OutputFormat } from '../../node/options/formats.ts';
import { FINDING_HINTS } from '../flag-hints.ts';
import { documentText } from './document.ts';
import { renderTable } from './table.ts';
import type { Terminal } from './terminal.ts';

const MOST_WHOLE_TABLES = 5;

function compactLine(report: Report, failures: readonly Failure[]): string {
  const chosen = report.bots.filter(({ paths }) => paths).map(({ token, crawl }) => `${token}=${crawl.verdict}`);
  const tallies = SUMMARY_PURPOSES.map(({ purpose }) => {
    const { allowed, blocked, unknown } = report.summary.fetch[purpose];
    return `${purpose}=${unknown > 0 ? '?' : `${allowed}/${allowed + blocked}`}`;
  });
  const { url, requestedUrl, page, unread } = report;
  const parts = [
    failures.length > 0 ? 'FAIL' : report.page.reached ? 'ok  ' : 'DOWN',
    url,
    ...(report.drafts ? ['(draft)'] : []),
    `trust=${trustWord(report)}`,
    ...(chosen.length > 0 ? chosen : tallies),
    count(problemsOf(report).length, 'problem'),
    ...(report.summary.indexable ? [] : [`indexable=${indexableWord(report)}`]),
    ...(page.wall ? [`wall=${page.wall.kind}`] : []),
    ...(url === requestedUrl ? [] : [`asked=${requestedUrl}`]),
    ...(page.redirectedTo ? [`redirect=${page.redirectedTo}`] : []),
    ...(unread.length > 0 ? [`unread=${unread.map(({ source }) => source).join()}`] : []),
    ...(isUnrenderedShell(report) ? ['shell=add --render'] : []),
  ];
  return `${visible(parts.join('  '))}\n`;
}

/** A few pages on as many sites have nothing to repeat, so each gets its whole table. */
function needsGrouping(urls: readonly string[]): boolean {
  return urls.length > MOST_WHOLE_TABLES || new Set(urls.map(siteOf)).size < urls.length;
}

/** Whether the output has what a page shows of a shop. `urls` are the named pages, unless a crawl adds to them. */
export function showsShop(format: OutputFormat, urls: readonly string[] | undefined): boolean {
  return format === 'table'
    ? urls !== undefined && !needsGrouping(urls)
    : format === 'html' || format.startsWith('json');
}

function wholeTables(terminal: Terminal): Exporter {
  const tables: string[] = [];
  return {
    start: () => '',
    add(report) {
      tables.push(`${renderTable(report, terminal)}\n`);
      return '';
    },
    end: (shortfalls) => [...shortfalls.map(({ text }) => `${terminal.heading(text).join('\n')}\n\n`), ...tables],
  };
}

export function createExporter(
  format: OutputFormat,
  agents: readonly string[],
  terminal: Terminal,
  /** The pages, if they are known before the run. */
  urls: readonly string[] | undefined,
): Exporter {
  const tokens = [...new Set((agents.length > 0 ? agents.map(botFor) : PROMINENT_BOTS).map(({ token }) => token))];
  const startedAt = Date.now();
  const exporters: Record<OutputFormat, () => Exporter> = {
    table: () =>
      !urls || needsGrouping(urls)
        ? digestExporter((digest) => documentText(digest, terminal), FINDING_HINTS)
        : wholeTables(terminal),
    compact: () => ({ start: () => '', add: compactLine, end: () => [] }),
    json: jsonExporter,
    jsonl: () => ({ start: () => '', add: (report) => `${toVisibleJson(report)}\n`, end: () => [] }),
    csv: () => csvExporter(tokens, 'empty shell: add --render'),
    junit: junitExporter,
    html: () => digestExporter((digest) => documentHtml(digest, startedAt), FINDING_HINTS),
    markdown: () => digestExporter(documentMarkdown, FINDING_HINTS),
  };
  return exporters[format]();
}
