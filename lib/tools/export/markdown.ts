import { visible } from '#lib/base/text/visible.ts';
import { firstOf, linkText, MOST_UNFOLDED, pagesSummary, pagesText, readable, WEB_ADDRESS } from './document.ts';
import type { Document, Item, Line, Link } from './document.ts';

/** A comment on a pull request holds 65,536 characters. */
const MOST_CHARACTERS = 60_000;
/** How long each list may be. The first with which the whole fits is used. */
const LIST_LENGTHS = [Infinity, 200, 50, 20, 10, 5, 2];

/** Plain text that no renderer takes for markup. The zero-width space keeps `@name` from calling a person. */
function escaped(text: string): string {
  return text
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\\`*_[\]|~$]|(?<!&)#/g, '\\$&')
    .replaceAll('@', '@&#8203;');
}

/** A renderer would make a link of an address, except in a code span. */
function plain(text: string): string {
  return text
    .split(new RegExp(`(${WEB_ADDRESS.source})`, WEB_ADDRESS.flags))
    .map((part, index) => (index % 2 === 1 ? `\`${visible(readable(part))}\`` : escaped(part)))
    .join('');
}

/** One of our messages, whose backticks set off outside text. Markup in it is escaped rather than trusted to a code span. */
function inline(text: string): string {
  return visible(text)
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 && !/[<>[\]]/.test(part) ? `\`${part}\`` : plain(part)))
    .join('');
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => (line ? `  ${line}` : line));
const fact = ([label, text]: Line): string => `- ${inline(label)}: ${inline(text)}`;

function pageLines(item: Item, most: number): string[] {
  const { pages = [], pagesLabel } = item;
  const { shown, rest } = firstOf(pages, most);
  const listed = [inline(pagesText(shown)), ...rest].join('. ');
  if (pages.length <= MOST_UNFOLDED) return listed ? [`- ${pagesLabel ? `${pagesLabel}: ` : ''}${listed}`] : [];
  return [
    `<details><summary>${pagesLabel ? pagesSummary(item) : 'The addresses'}</summary>`,
    '',
    listed,
    '',
    '</details>',
    '',
  ];
}

/** No line can close a fence that is longer than its own runs of backticks. */
function fenced(diff: readonly string[]): string[] {
  const lines = diff.map(visible);
  const runs = lines.join('\n').match(/`+/g) ?? [];
  const fence = '`'.repeat(runs.reduce((longest, { length }) => Math.max(longest, length + 1), 3));
  return [`${fence}diff`, ...lines, fence];
}

const linksIn = ({ subject, pages = [], parts = [] }: Item): Link[] =>
  subject ? [subject] : [...pages, ...parts.flatMap(linksIn)];

function listLines(items: readonly Item[], most: number, isOutline = false): string[] {
  const { shown, rest } = firstOf(items, most);
  const lines = shown.flatMap((whole) => {
    const item = isOutline && whole.isFolded ? { ...whole, pages: linksIn(whole), parts: [] } : whole;
    const { subject, label, text, facts = [], details = [], parts = [], diff } = item;
    const line = [subject && inline(linkText(subject)), label && `**${inline(label)}**`, inline(text)];
    return [
      `- ${line.filter(Boolean).join(' ').replace(/^[-+]/, '\\$&')}`,
      ...indented([
        ...pageLines(item, most),
        ...[...facts, ...details].map(fact),
        ...(diff ? fenced(diff) : []),
        ...listLines(parts, most, isOutline),
      ]),
    ];
  });
  return [...lines, ...rest.map((sentence) => `- ${sentence}`)];
}

function withListsOf({ title, cautions, lead, sections }: Document, most: number): string {
  const { shown, rest } = firstOf(sections, Math.max(most, 10));
  const blocks = shown.flatMap((section) => [
    `## ${inline(section.title)}`,
    listLines(section.items, most, section.isOutline).join('\n').trimEnd(),
  ]);
  return `${[`# ${inline(title)}`, ...cautions.map(inline), `**${inline(lead)}**`, ...blocks, ...rest].join('\n\n')}\n`;
}

/** For a pull request, an issue or a job summary. */
export function documentMarkdown(document: Document): string {
  let text = '';
  for (const most of LIST_LENGTHS) {
    text = withListsOf(document, most);
    if (text.length <= MOST_CHARACTERS) break;
  }
  return text;
}
