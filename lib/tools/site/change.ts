import { groupBy } from '#lib/base/collections.ts';
import { capitalise, listOf } from '#lib/base/text/english.ts';
import { clip } from '#lib/base/text/visible.ts';
import { USE_LABELS } from '#lib/report/labels.ts';
import type { VerdictChange } from '../authoring/differences/verdict-changes.ts';

/** One thing that is otherwise than in an earlier snapshot. */
export interface Change {
  /** docs/watch.md lists them. */
  subject: string;
  /** A change that is `worse` needs someone's word that it is meant. What is `unseen` may hide one. */
  effect: 'worse' | 'harmless' | 'unseen';
  sentence: string;
  /** Changes that have this in common are one, although their sentences name other addresses. */
  cause?: string;
  /** Lines that bear it out, such as the deciding one. */
  details?: string[];
  /** The pages that a section has lost, each with what became of it. */
  lost?: { url: string; note: string }[];
  from: string | number | boolean | null;
  to: string | number | boolean | null;
  bots?: string[];
  /** The patterns of robots.txt on which it changes. */
  paths?: string[];
  /** The pages on which it changed. Missing for a change in the site's files. */
  pages?: string[];
}

export interface SiteChanges {
  site: string;
  /** How many of its pages were checked. */
  pageCount: number;
  changes: Change[];
  /** The lines of robots.txt around what changed there, each after `-`, `+` or a space. */
  robotsTxt?: string[];
}

/** The same change on several pages is one change. */
export function grouped(changes: readonly Change[]): Change[] {
  return [...groupBy(changes, ({ effect, cause, sentence }) => effect + (cause ?? sentence)).values()].map((alike) => {
    const first = alike[0] as Change;
    const pages = [...new Set(alike.flatMap((change) => change.pages ?? []))];
    const differs = pages.length > 1 && alike.some(({ sentence }) => sentence !== first.sentence);
    const more = differs ? ` Likewise for ${(pages.length - 1).toLocaleString('en')} more.` : '';
    return { ...first, sentence: first.sentence + more, pages: first.pages && pages };
  });
}

const MOST_BOTS_NAMED = 8;

export function nameTokens(tokens: readonly string[]): string {
  const named = tokens.filter((token) => token !== '*');
  const some = listOf(named, named.length === MOST_BOTS_NAMED + 1 ? named.length : MOST_BOTS_NAMED);
  if (named.length === tokens.length) return some;
  return `${some && `${some}, and `}any bot that the site does not name`;
}

/** `whole` is what a change with no paths is about. */
export function wordVerdict(
  { aspect, from, to, tokens, paths }: Omit<VerdictChange, 'who'>,
  whole = 'the site',
): Change {
  const where = listOf(
    paths.map((path) => clip(path, 80)),
    6,
  );
  const who = nameTokens(tokens);
  const plain = (verdict: string): string => (verdict === 'unstated' ? 'not mentioned' : verdict);
  const sentence =
    aspect === 'crawl'
      ? `${tokens[0] === '*' ? capitalise(who) : who} may ${to === 'allowed' ? 'now' : 'no longer'} fetch ${where || whole}.`
      : `${capitalise(USE_LABELS[aspect])}${where && ` on ${where}`} is now ${plain(to)} for ${who}. It was ${plain(from)}.`;
  return { subject: aspect, effect: 'worse', sentence, from, to, bots: tokens, paths };
}
