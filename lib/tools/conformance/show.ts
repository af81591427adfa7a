import { count } from '#lib/base/text/english.ts';
import { toVisibleJson } from '#lib/base/text/visible.ts';
import type { Tone } from '#lib/report/vocabulary.ts';
import { csvRow } from '../export/csv.ts';
import type { Document } from '../export/document.ts';
import { documentHtml } from '../export/html.ts';
import { documentMarkdown } from '../export/markdown.ts';
import { escapeMarkup } from '../export/markup.ts';
import type { Conformance } from './rules.ts';

const ORDER = ['fail', 'warn', 'not checked', 'pass'];

/** Every check as a state, an id and a message, with the worst first. */
function rowsOf({ checks, notChecked }: Conformance): [state: string, id: string, message: string][] {
  const rows: ReturnType<typeof rowsOf> = [
    ...checks.map(({ state, id, message }): [string, string, string] => [state, id, message]),
    ...notChecked.map(({ id, why }): [string, string, string] => ['not checked', id, `Because ${why}.`]),
  ];
  return rows.sort(([a], [b]) => ORDER.indexOf(a) - ORDER.indexOf(b));
}

export function summaryOf({ checks, notChecked }: Conformance): string {
  const having = (state: string): number => checks.filter((check) => check.state === state).length;
  const unseen = notChecked.find(({ isUnseen }) => isUnseen);
  const counts = `${having('fail')} failed, ${count(having('warn'), 'warning')}, ${having('pass')} passed, ${notChecked.length} not checked.`;
  return unseen ? `The authority could not be checked in full, because ${unseen.why}. ${counts}` : counts;
}

function junit(result: Conformance, endpoint: string): string {
  const rows = rowsOf(result);
  const isUnseen = (id: string): boolean => result.notChecked.some((one) => one.id === id && one.isUnseen);
  const tags = rows.map(([state, id]) =>
    state === 'fail' ? 'failure' : state !== 'not checked' ? '' : isUnseen(id) ? 'error' : 'skipped',
  );
  const cases = rows.map(([state, id, message], at) => {
    const content = tags[at]
      ? `<${tags[at]} message="${escapeMarkup(message)}"/>`
      : `<system-out>${state}: ${escapeMarkup(message)}</system-out>`;
    return `    <testcase classname="authority" name="${id}">${content}</testcase>\n`;
  });
  const tagged = (tag: string): number => tags.filter((one) => one === tag).length;
  const counts = `tests="${rows.length}" failures="${tagged('failure')}" errors="${tagged('error')}" skipped="${tagged('skipped')}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="trust-inspector">\n  <testsuite name="${escapeMarkup(endpoint)}" ${counts}>\n${cases.join('')}  </testsuite>\n</testsuites>\n`;
}

const TONES: Record<string, Tone> = { fail: 'alarm', warn: 'caution', pass: 'verified' };

/** With `isCompact`, only what failed or has a warning. */
export function conformanceDocument(result: Conformance, endpoint: string, isCompact = false): Document {
  const items = rowsOf(result)
    .filter(([state]) => !isCompact || state === 'fail' || state === 'warn')
    .map(([state, id, message]) => ({ label: state, tone: TONES[state], text: `\`${id}\`: ${message}` }));
  return { title: 'Authority check', cautions: [], lead: summaryOf(result), sections: [{ title: endpoint, items }] };
}

/** The formats that are the same on every terminal. */
export const CONFORMANCE_FORMATS = {
  json: (result, endpoint) => `${toVisibleJson({ endpoint, ...result }, 2)}\n`,
  jsonl: (result, endpoint) => `${toVisibleJson({ endpoint, ...result })}\n`,
  csv: (result) => `\uFEFF${[['state', 'id', 'message'], ...rowsOf(result)].map(csvRow).join('')}`,
  markdown: (result, endpoint) => documentMarkdown(conformanceDocument(result, endpoint)),
  junit,
  html: (result, endpoint) => documentHtml(conformanceDocument(result, endpoint), Date.now()),
} satisfies Record<string, (result: Conformance, endpoint: string) => string>;
