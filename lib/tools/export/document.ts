import { count } from '#lib/base/text/english.ts';
import type { Tone } from '#lib/report/vocabulary.ts';

export type Line = [label: string, text: string];

export interface Link {
  url: string;
  /** Shown after it, such as where it redirects to. */
  note?: string;
}

/** One thing that a document says. In its texts, backticks set off outside text. */
export interface Item {
  /** The one page that it is about. */
  subject?: Link;
  label?: string;
  tone?: Tone;
  text: string;
  facts?: Line[];
  /** Facts that a browser folds away. */
  details?: Line[];
  pages?: Link[];
  /** What the pages have to do with it, such as "Linked from". Without it, the text counts them and opens to show them. */
  pagesLabel?: string;
  /** It is about every page of this site. */
  site?: string;
  parts?: Item[];
  /** A browser shows its parts only when it is opened. */
  isFolded?: boolean;
  /** Lines of a file, each after `+`, `-` or a space. */
  diff?: string[];
}

export interface Section {
  title: string;
  items: Item[];
  /** Its addresses are there to be looked up, so a terminal leaves them out. */
  isOutline?: boolean;
}

/** A report for people. The terminal, Markdown, HTML and the Audit view each draw this, and decide nothing. */
export interface Document {
  title: string;
  /** What the reader must know before the result, such as that it is a sample. */
  cautions: string[];
  /** The result, in one sentence. */
  lead: string;
  sections: Section[];
}

/** A browser folds more pages than this away under their count. */
export const MOST_UNFOLDED = 3;

export const WEB_ADDRESS = /(?:[a-z][a-z\d+.-]{1,20}:\/\/|(?<![a-z\d])www\.)[^\s`<>]*[^\s`<>.,;:)]/gi;

/** An address as people read it. The escapes of ASCII stay, since those characters can have a meaning. */
export function readable(address: string): string {
  return address.replace(/(%[89A-F][\dA-F])+/gi, (escapes) => {
    const text = new URLSearchParams(`a=${escapes}`).get('a') ?? '';
    return /[\uFFFD\s]/.test(text) ? escapes : text;
  });
}

export const withReadableAddresses = (text: string): string => text.replace(WEB_ADDRESS, readable);

export const linkText = ({ url, note }: Link): string => readable(note ? `${url} ${note}` : url);

export const pagesSummary = ({ pagesLabel, pages = [] }: Item): string =>
  `${pagesLabel} ${count(pages.length, 'page')}`;

/** For an output in which nothing can be opened: the first of a list, and a sentence that says where the rest is. */
export function firstOf<Entry>(entries: readonly Entry[], most: number): { shown: Entry[]; rest: string[] } {
  const rest = `These are ${most} of ${entries.length.toLocaleString('en')}. The format html or json has them all.`;
  return { shown: entries.slice(0, most), rest: entries.length > most ? [rest] : [] };
}

/** Pages in running text. A long list names its one origin once. */
export function pagesText(pages: readonly Link[]): string {
  const origin = pages.length > MOST_UNFOLDED ? new URL(pages[0]?.url ?? '').origin : '';
  const isShared = origin !== '' && pages.every(({ url }) => url.startsWith(`${origin}/`));
  const texts = pages.map((page) => linkText(page).slice(isShared ? origin.length : 0));
  return texts.join(', ') + (isShared ? ` (at ${origin})` : '');
}
