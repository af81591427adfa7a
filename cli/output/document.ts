import { visible } from '#lib/base/text/visible.ts';
import {
  firstOf,
  linkText,
  pagesText,
  withReadableAddresses,
  type Document,
  type Item,
} from '#lib/tools/export/document.ts';
import type { Terminal } from './terminal.ts';

const MOST_LISTED = 50;

function itemLines(item: Item, terminal: Terminal, indent: number, isOutline: boolean): string[] {
  const { subject, label, tone, text, facts = [], details = [], pagesLabel, diff = [] } = item;
  const { red, yellow, green, dim } = terminal.paint;
  const below = (line: string): string[] => terminal.wrapped(withReadableAddresses(line), indent + 4, 2);
  const said = [label, withReadableAddresses(text)].filter(Boolean).join(' ');
  const lines = subject
    ? [...terminal.wrapped(`- ${linkText(subject)}`, indent, 2), ...terminal.wrapped(said, indent + 2)]
    : terminal.wrapped(`- ${said}`, indent, 2);
  const paint = { alarm: red, caution: yellow, verified: green, none: String }[tone ?? 'none'];
  const pages = firstOf(isOutline ? [] : (item.pages ?? []), MOST_LISTED);
  const parts = firstOf(isOutline && item.isFolded ? [] : (item.parts ?? []), MOST_LISTED);
  const listed = pagesText(pages.shown);
  const signs: Record<string, typeof red> = { '+': green, '-': red };
  return [
    ...lines.map((one) => (label ? one.replace(label, () => paint(label)) : one)),
    ...(listed ? below((pagesLabel ? `${pagesLabel}: ` : '') + listed).map(dim) : []),
    ...pages.rest.flatMap(below),
    ...[...facts, ...details].flatMap((fact) => below(fact.join(': '))),
    ...diff.map((one) => ' '.repeat(indent + 2) + (signs[one.charAt(0)] ?? dim)(visible(one))),
    ...parts.shown.flatMap((part) => itemLines(part, terminal, indent + 2, isOutline)),
    ...parts.rest.flatMap(below),
  ];
}

export function documentText({ cautions, lead, sections }: Document, terminal: Terminal): string {
  return [
    ...cautions.flatMap((caution) => terminal.wrapped(caution)).map((line) => terminal.paint.yellow(line)),
    ...terminal.heading(lead),
    ...sections.flatMap(({ title, items, isOutline = false }) =>
      terminal.section(
        title,
        items.flatMap((item) => itemLines(item, terminal, 2, isOutline)),
      ),
    ),
    '',
  ].join('\n');
}
