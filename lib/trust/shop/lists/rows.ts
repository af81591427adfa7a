import Papa from 'papaparse';
import { KIB } from '../../../base/limits.ts';
import { splitLines } from '../../../base/text/decode.ts';
import { parseDate } from '../../../base/text/time.ts';
import { parseWebUrl, withoutWww } from '../../../base/text/url.ts';
import { clip } from '../../../base/text/visible.ts';
import { isPrivateHost } from '../../../gather/private-address.ts';
import { splitHost } from '../domain.ts';
import { ListError } from './store.ts';
import { MOST_PATH_SEGMENTS, type Note } from './table.ts';

export interface Row {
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
    : splitHost(host).domain !== null && host !== 'localhost.localdomain';
  const segments = url?.pathname.split('/').filter((segment) => segment !== '' && !/^index\.\w+$/.test(segment)) ?? [];
  return isSite && segments.length <= MOST_PATH_SEGMENTS ? [host, ...segments].join('/') : null;
}

function dayOf(cell: string): string | undefined {
  const [, day, month, year] = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(cell) ?? [];
  const date = year ? `${year}-${month?.padStart(2, '0')}-${day?.padStart(2, '0')}` : cell.slice(0, 10);
  return parseDate(date) === null ? undefined : date;
}

/** The name comes first. Of the other cells, one may be a date and one says why. */
function tableRow([name = '', ...written]: readonly string[]): Row {
  // ČOI puts its reason in single quotes, and the reason can hold the delimiter.
  const cells = (written[0]?.startsWith("'") && written.at(-1)?.trim().endsWith("'") ? [written.join(';')] : written)
    .map((cell) => cell.trim().replace(/^'|'$/g, '').replace(/\s+/g, ' '))
    .filter(Boolean);
  const date = cells.map(dayOf).find(Boolean);
  const category = cells.find((cell) => !dayOf(cell));
  return { name: siteName(name), note: { ...(category && { category: clip(category, 300) }), ...(date && { date }) } };
}

function lineRows(line: string): Row[] {
  // An ad blocker's rule counts only if it blocks the whole site.
  const [, exception, blocked] = /^(@@)?\|\|([^^$]+)\^?(\$(all|important|doc|document))?$/.exec(line) ?? [];
  if (blocked) return [{ name: siteName(blocked), note: exception ? { isExempt: true } : NO_NOTE }];
  const [first = '', ...rest] = line.replace(/\s#.*/, '').trim().split(/\s+/);
  const names =
    rest.length > 0 && SINK_ADDRESS.test(first) ? rest : [rest.length > 0 || /[|#$^]/.test(first) ? '' : first];
  return names.map((name) => ({ name: siteName(name), note: NO_NOTE }));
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

/** `undefined` unless the lines are a table's. */
function delimiterOf(lines: readonly string[]): string | undefined {
  if (lines.some((line) => SINK_ADDRESS.test(line.split(/\s/, 1)[0] ?? '') && /\s/.test(line.trim()))) return undefined;
  return lines.flatMap((line) => /^("[^"]*"|[^\s|#$",;]*[^\s\d|#$",;]) *([;,\t])(?!\s*#)/.exec(line)?.[2] ?? [])[0];
}

function* tableRows(text: string, delimiter: string): Generator<Row> {
  /** The start of a row whose quoted cell goes on in the next batch. */
  let unfinished = '';
  for (const lines of lineBatches(text)) {
    const part = `${unfinished}${lines.join('\n')}\n`;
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
    for (const cells of rows) yield* cells.length === 1 ? lineRows(cells[0]?.trim() ?? '') : [tableRow(cells)];
  }
  if (unfinished !== '') throw new ListError({ cause: 'cut' });
}

/** The rows of a warning list: names or addresses, a hosts file, `||name^` rules, or a table. */
export function* warningRows(text: string): Generator<Row> {
  const [first = []] = lineBatches(text);
  const delimiter = delimiterOf(first.slice(0, 20));
  if (delimiter !== undefined) return yield* tableRows(text, delimiter);
  for (const lines of lineBatches(text)) for (const line of lines) yield* lineRows(line.trim());
}
