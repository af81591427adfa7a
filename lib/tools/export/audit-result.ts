import { ensure } from '#lib/base/collections.ts';
import type { Report } from '#lib/report/schema.ts';
import type { Shortfall } from './coverage.ts';
import { csvCells, csvHeading, csvRow, type Cell } from './csv.ts';
import { digestOf, TO_MEND } from './digest/index.ts';
import { RunInBrief } from './digest/run.ts';
import type { Document, Item } from './document.ts';
import { addressesIn, filtered } from './filter.ts';

/** All that the Audit view shows and exports as CSV. It is plain data, and a small part of what the reports are. */
export interface AuditResult {
  document: Document;
  checkedAt: number;
  tokens: readonly string[];
  /** The CSV cells after the two addresses. Most pages have the same, so each different set is here once. */
  cells: Cell[][];
  /** For each page of the run: the address asked for, which of `cells` it has, and its address after redirects. */
  pages: [asked: string, cells: number, url?: string][];
}

/** Takes an audit's reports as they come. */
export class AuditCollector {
  private readonly run = new RunInBrief();
  private readonly cells = new Map<string, number>();
  private readonly pages: AuditResult['pages'] = [];

  constructor(
    private readonly tokens: readonly string[],
    private readonly startedAt: number,
  ) {}

  add(report: Report): void {
    const { url, requestedUrl } = report;
    this.run.add(report, []);
    const cells = ensure(this.cells, JSON.stringify(csvCells(report, [], this.tokens).slice(2)), () => this.cells.size);
    this.pages.push(url === requestedUrl ? [url, cells] : [requestedUrl, cells, url]);
  }

  result(shortfalls: readonly Shortfall[]): AuditResult {
    return {
      document: digestOf(this.run, { shortfalls }),
      checkedAt: this.startedAt,
      tokens: this.tokens,
      cells: [...this.cells.keys()].map((text) => JSON.parse(text) as Cell[]),
      pages: [...this.pages],
    };
  }
}

const addressesOf = ({ pages }: AuditResult): string[] => pages.map(([asked]) => asked);

/** What a filter leaves of an audit: its document, and the places of its pages in the run. */
export function shownOf(result: AuditResult, filter: string): { document: Document; places: number[] } {
  const all = addressesOf(result);
  const document = filtered(result.document, filter, all);
  const shown = new Set(
    document === result.document ? all : document.sections.flatMap(({ items }) => addressesIn(items, all)),
  );
  return { document, places: all.flatMap((url, place) => (shown.has(url) ? place : [])) };
}

/** One line for each of these pages. It has the command's columns, and then what there is to mend on the page. */
export function auditCsv(result: AuditResult, places: readonly number[]): string {
  const { document, tokens, cells, pages } = result;
  const reasons = new Map<string, string[]>();
  const note = (item: Item): void => {
    if (item.parts) return item.parts.forEach(note);
    for (const url of addressesIn([item], [])) ensure(reasons, url, () => []).push(`${item.label} ${item.text}`.trim());
  };
  document.sections.find(({ title }) => title === TO_MEND)?.items.forEach(note);
  const lines = places.map((place) => {
    const [asked = '', own = 0, url = asked] = pages[place] ?? [];
    const row = [url, asked, ...(cells[own] ?? [])];
    return csvRow(row.toSpliced(-1, 0, reasons.get(asked)?.join(' | ')));
  });
  return csvHeading(tokens, ['differs']) + lines.join('');
}

/** The same result in at most this many characters of JSON, saying what it lacks. What is to be mended is the last to go. */
export function withinSize(result: AuditResult, characters: number): AuditResult | undefined {
  const { cautions, sections } = result.document;
  const first = sections.filter(({ title }) => title === TO_MEND);
  const without = (lacks: string, kept: Document['sections'], more?: Partial<AuditResult>): AuditResult => {
    const caution = `This audit was too large to keep whole, and lacks ${lacks}. Run it again to see all.`;
    return { ...result, ...more, document: { ...result.document, cautions: [...cautions, caution], sections: kept } };
  };
  const smaller = [
    result,
    without('all but what is to be mended', first),
    without(
      'all but the first 100 things to mend',
      first.map((section) => ({ ...section, items: section.items.slice(0, 100) })),
      { pages: [], cells: [] },
    ),
  ];
  return smaller.find((one) => JSON.stringify(one).length <= characters);
}
