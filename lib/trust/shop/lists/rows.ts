import Papa from 'papaparse';
import { KIB } from '#lib/base/limits.ts';
import { splitLines } from '#lib/base/text/lines.ts';
import { parseDate } from '#lib/base/text/time.ts';
import { parseWebUrl, withoutWww } from '#lib/base/text/url.ts';
import { clip } from '#lib/base/text/visible.ts';
import { isPrivateHost } from '#lib/gather/private-address.ts';
import { isOneSite } from '../domain.ts';
import { ListError } from './store.ts';
import { MOST_PATH_SEGMENTS, type Note } from './table.ts';

export interface ListEntry {
  /** A host without `www.`, and a path where the row is about one part of a site. `null` if it names no single site. */
  name: string | null;
  note: Note;
}

const NO_NOTE: Note = {};
const PLAIN_HOST = /^[a-z\d_-]+(\.[a-z\d_-]+)*\.[a-z][a-z\d-]*$/;
const SINK_ADDRESS = /^(\d+(\.\d+){3}|[\da-f]*:[\da-f:]*(%\w+)?)$/;

/** A row for a whole ending or shared domain, such as `myshopify.com`, would condemn every site under it. */
function siteName(written: string): string | null {
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^['"]|['"]$/g, '')
    // A browser's match pattern for a whole site, or for a folder of it.
    .replace(/^(\*|https?):\/\/(\*\.)?([^*]*)\/\*$/, '$3')
    .replace(/^\*?\./, '');
  const url = PLAIN_HOST.test(text)
    ? undefined
    : /[\s*?@]/.test(text)
      ? null
      : parseWebUrl(text.includes('://') ? text : `https://${text}`);
  if (url === null || url?.hash) return null;
  const host = withoutWww(url?.hostname.replace(/\.$/, '') ?? text);
  // The URL parser also takes a year or a row's number for an address.
  const isSite = /^[\d.]+$/.test(host)
    ? text.includes(host) && !isPrivateHost(host)
    : isOneSite(host) && host !== 'localhost.localdomain';
  const segments = url?.pathname.split('/').filter((segment) => segment !== '' && !/^index\.\w+$/.test(segment)) ?? [];
  return isSite && segments.length <= MOST_PATH_SEGMENTS ? [host, ...segments].join('/') : null;
}

const MONTHS = ['jan', 'feb', 'm[aä]r|mrz', 'apr', 'ma[yi]', 'jun', 'jul', 'aug', 'sep', 'o[ck]t', 'nov', 'de[cz]'].map(
  (start) => new RegExp(`^(${start})`, 'i'),
);
const TIME = /[T, ]+\d\d?:\d\d[\d:.+\- APMZ]*$/i;
const THREE_PARTS = /^(\d{1,4}|\p{L}{3,9})([./-] ?| )(\d\d?|\p{L}{3,9})(?:[./,-] ?| )(\d{1,4})$/u;

const monthNamed = (part: string): number => MONTHS.findIndex((month) => month.test(part)) + 1;

/**
 * A date as spreadsheets write it, as YYYY-MM-DD. `null` for one that could be either of two days, such as 3/4/2026,
 * and `undefined` for a cell that is no date.
 */
function dayIn(cell: string): string | null | undefined {
  const [, first = '', separator, second = '', last = ''] = THREE_PARTS.exec(cell.slice(0, 40).replace(TIME, '')) ?? [];
  const [one, two] = [first, second].map((part) => Number(part) || monthNamed(part)) as [number, number];
  if (!one || !two) return undefined;
  const isDayFirst = separator?.startsWith('.') || monthNamed(second) > 0 || one > 12;
  const isMonthFirst = monthNamed(first) > 0 || two > 12 || one === two;
  if (!isDayFirst && !isMonthFirst) return null;
  const year = last.length <= 2 ? `20${last}` : last;
  const parts = one > 31 ? [first, two, last] : isDayFirst && !monthNamed(first) ? [year, two, one] : [year, one, two];
  const day = parts.map((part) => String(part).padStart(2, '0')).join('-');
  return parseDate(day) === null ? null : day;
}

/** Of the cells beside the name, one may be a date and one says why. */
function tableRow(row: readonly string[], column: number): ListEntry {
  const written = row.toSpliced(column, 1);
  // ČOI puts its reason in single quotes, and the reason can hold the delimiter.
  const cells = (written[0]?.startsWith("'") && written.at(-1)?.trim().endsWith("'") ? [written.join(';')] : written)
    .map((cell) => cell.trim().replace(/^'|'$/g, '').replace(/\s+/g, ' '))
    .filter((cell) => !/^\d*$/.test(cell));
  const days = cells.map(dayIn);
  const date = days.find(Boolean);
  const category = cells[days.indexOf(undefined)];
  const note = { ...(category && { category: clip(category, 300) }), ...(date && { date }) };
  return { name: siteName(row[column] ?? ''), note };
}

/** An ad blocker's rule counts only if it blocks the site's own pages, wherever they are opened from. */
function blocksWholeSite(options: readonly string[]): boolean {
  const isLimited = options.some((option) =>
    /^(~?(third-party|3p|first-party|1p)|~doc.*|badfilter|(?!reason=).*=.*|removeparam|csp)$/.test(option),
  );
  return (
    !isLimited &&
    (options.some((option) => /^(all|doc|document)$/.test(option)) || options.every((option) => option === 'important'))
  );
}

const isBareName = (word: string): boolean => !word.includes('/') && siteName(word) !== null;
const rowsOf = (names: readonly string[]): ListEntry[] =>
  names.map((name) => ({ name: siteName(name), note: NO_NOTE }));

function lineRows(line: string): ListEntry[] {
  const [, exception, blocked, options] = /^(@@)?\|\|([^^$|]+)\^?\|?(?:\$(.+))?$/.exec(line) ?? [];
  if (blocked && blocksWholeSite(options?.split(',') ?? []))
    return [{ name: siteName(blocked), note: exception ? { isExempt: true } : NO_NOTE }];
  const words = line.replace(/\s#.*/, '').trim().split(/\s+/);
  if (words.length > 1 && SINK_ADDRESS.test(words[0] ?? '')) return rowsOf(words.slice(1));
  const isNames = words.length === 1 || words.every((word) => siteName(word) !== null);
  return rowsOf(isNames && !words.some((word) => /[|#$^]/.test(word)) ? words : ['']);
}

const isComment = (line: string): boolean => /^(\s*$|\s*"?[#![])/.test(line);

const BATCH_CHARACTERS = 256 * KIB;

/** The lines that are not comments, a batch at a time: as strings of their own, all would take several times the list's size. */
function* lineBatches(text: string): Generator<string[]> {
  const lineEnd = /[\r\n]|$/g;
  for (let start = 0; start < text.length;) {
    lineEnd.lastIndex = Math.min(start + BATCH_CHARACTERS, text.length);
    const end = lineEnd.exec(text)?.index ?? text.length;
    const lines = splitLines(text.slice(start, end)).filter((line) => !isComment(line));
    if (lines.length > 0) yield lines;
    start = end;
  }
}

/** It hides a part of a page or runs a script there, and the sites that it names are most often honest. */
const isCosmeticRule = (line: string): boolean => /^[^\s;"#$]*(#[@?$%]*#|\$@?\$)/.test(line);

/** `undefined` unless the lines are a table's. */
function delimiterOf(lines: readonly string[]): string | undefined {
  if (lines.some((line) => SINK_ADDRESS.test(line.split(/\s/, 1)[0] ?? '') && /\s/.test(line.trim()))) return undefined;
  const rows = lines.filter((line) => !isCosmeticRule(line));
  const afterName = rows.flatMap(
    (line) => /^("[^"]*"|[^\s|#$",;]*[^\s\d|#$",;]) *([;,\t])(?!\s*#)/.exec(line)?.[2] ?? [],
  )[0];
  const hasNameLater = (delimiter: string): boolean =>
    rows.some(
      (line) =>
        !/[|#$]/.test(line) &&
        line
          .split(delimiter)
          .slice(1)
          .some((cell) => siteName(cell) !== null),
    );
  return afterName ?? [...'\t;,'].find(hasNameLater);
}

const NAME_HEADING = /\b(shop|store|domain|url|site|website|webseite|host(name)?|address|adresse)s?\b/i;

/** The column that the heading gives to the names, or else the first in which most rows have one. */
function layoutOf(rows: readonly string[][]): { column: number; hasHeading: boolean } {
  const sample = rows.slice(0, 50);
  const [heading = []] = sample;
  const hasHeading = heading.every((cell) => siteName(cell) === null);
  const counts = heading
    .slice(0, 50)
    .map((_, index) => sample.filter((cells) => siteName(cells[index] ?? '') !== null).length);
  const columns = [...counts.keys()].filter((index) => (counts[index] ?? 0) > Math.max(...counts) / 2);
  const headed = hasHeading ? columns.find((index) => NAME_HEADING.test(heading[index] ?? '')) : undefined;
  return { column: headed ?? columns[0] ?? 0, hasHeading };
}

/** What one line of a list gives. */
interface ListLine {
  text: string;
  entries: ListEntry[];
}

function* tableLines(text: string, delimiter: string): Generator<ListLine> {
  /** The start of a row whose quoted cell goes on in the next batch. */
  let unfinished = '';
  let layout: ReturnType<typeof layoutOf> | undefined;
  for (const lines of lineBatches(text)) {
    const part = `${unfinished}${lines.filter((line) => !isCosmeticRule(line)).join('\n')}\n`;
    const rows: string[][] = [];
    let end = 0;
    Papa.parse<string[]>(part, {
      delimiter,
      newline: '\n',
      step({ data, errors, meta }) {
        if (errors.some(({ code }) => code === 'MissingQuotes') || meta.cursor === end) return;
        rows.push(data);
        end = meta.cursor;
      },
    });
    unfinished = part.slice(end);
    if (unfinished.length > BATCH_CHARACTERS) break;
    const { column, hasHeading } = (layout ??= layoutOf(rows.filter(({ length }) => length > 1)));
    const entriesOf = (cells: readonly string[]): ListEntry[] => {
      if (cells.length === 1) return lineRows(cells[0]?.trim() ?? '');
      // Under a heading, a second name is more likely that of the shop which the first imitates.
      const isAllNames = !hasHeading && cells.slice(1).every(isBareName) && isBareName(cells[0] ?? '');
      return isAllNames ? rowsOf(cells) : [tableRow(cells, column)];
    };
    for (const cells of rows) yield { text: cells.join(delimiter), entries: entriesOf(cells) };
  }
  if (unfinished !== '') throw new ListError({ cause: 'cut' });
}

/** The lines of a warning list: names or addresses, a hosts file, `||name^` rules, match patterns, or a table. */
export function* warningLines(text: string): Generator<ListLine> {
  const [first = []] = lineBatches(text);
  const delimiter = delimiterOf(first.slice(0, 20));
  if (delimiter !== undefined) return yield* tableLines(text, delimiter);
  for (const lines of lineBatches(text)) for (const line of lines) yield { text: line, entries: lineRows(line.trim()) };
}
