import { LRUCache } from 'lru-cache';
import { ensure } from '#lib/base/collections.ts';
import { findBot, isMajor } from '#lib/policy/bots/registry.ts';
import type { Report } from '#lib/report/schema.ts';
import { USES, type Use } from '#lib/report/vocabulary.ts';
import type { VerdictChange } from '../authoring/differences/verdict-changes.ts';
import { citeLine } from '../gates/failure.ts';
import { wordVerdict, type Change } from './change.ts';

interface Verdict {
  verdict: string;
  /** The deciding line. */
  because?: string;
}

export interface VerdictRow {
  crawl: Verdict;
  uses: Record<Use, Verdict>;
}

/** What a report says of each bot on one page. It is all that a baseline has of a site's policy. */
export interface VerdictRows {
  bots: (VerdictRow & { token: string; paths?: unknown })[];
  summary?: { crawl: Verdict; asks: VerdictRow['uses'] };
  /** From before lesser-known bots counted. One that has no row may then have been asked anything. */
  knowsOnlyMajorBots?: boolean;
}

/** A gate looks up every bot on every page, and pages that are judged alike share their rows. */
const positions = new WeakMap<object, Map<string, number>>();

function rowOf<Bot extends { token: string }>(bots: readonly Bot[], token: string): Bot | undefined {
  const known = ensure(positions, bots, () => new Map(bots.map((bot, index) => [bot.token.toLowerCase(), index])));
  return bots[known.get(token.toLowerCase()) ?? -1];
}

/** Any but a major bot may have no row. Then it is told what every unnamed bot is. */
export function verdictsFor<Bot extends VerdictRow & { token: string; paths?: unknown }>(
  { bots, summary }: { bots: Bot[]; summary?: { crawl: Bot['crawl']; asks: Bot['uses'] } },
  token: string,
): (Pick<Bot, 'crawl' | 'uses'> & Partial<Bot>) | undefined {
  const row = rowOf(bots, token);
  const isNarrowed = Boolean(bots[0]?.paths);
  if (row || !summary || isNarrowed || isMajor(token)) return row;
  const isExempt = findBot(token)?.ignoresStar && summary.crawl.verdict !== 'unknown';
  const crawl = isExempt
    ? { ...summary.crawl, verdict: 'allowed', line: null, text: null, group: null }
    : summary.crawl;
  return { crawl, uses: summary.asks } as Pick<Bot, 'crawl' | 'uses'> & Partial<Bot>;
}

/** A source that goes unread is told once by itself, and not as a change to every use of every bot. */
export function whatWasRead({
  verdict,
  evidence = [],
}: {
  verdict: string;
  evidence?: readonly { verdict: string }[];
}): string {
  return verdict === 'unknown' ? (evidence[0]?.verdict ?? 'unstated') : verdict;
}

function rowFrom({ crawl, uses }: Pick<Report['bots'][number], 'crawl' | 'uses'>): VerdictRow {
  const useFrom = (use: Use): Verdict => ({
    verdict: whatWasRead(uses[use]),
    because: uses[use].evidence[0] && citeLine(uses[use].evidence[0]),
  });
  return {
    crawl: {
      verdict: crawl.verdict,
      because: crawl.line === null ? undefined : citeLine({ source: 'robots.txt', ...crawl }),
    },
    uses: { training: useFrom('training'), aiAnswers: useFrom('aiAnswers'), search: useFrom('search') },
  };
}

const rowsOfBots = new WeakMap<Report['bots'], VerdictRows>();
const alike = new LRUCache<string, VerdictRows>({ max: 200 });

/** `report` has every bot. Pages whose rows are the same share them, since a run keeps each page's until its end. */
export function verdictRowsOf({ bots, summary }: Report): VerdictRows {
  return ensure(rowsOfBots, bots, () => {
    const { crawl, uses: asks } = rowFrom({ crawl: summary.crawl, uses: summary.asks });
    const rows = { bots: bots.map((bot) => ({ token: bot.token, ...rowFrom(bot) })), summary: { crawl, asks } };
    const key = JSON.stringify(rows);
    if (!alike.has(key)) alike.set(key, rows);
    return alike.get(key) ?? rows;
  });
}

/** Each changed verdict, for all the bots that share it. */
export function rowChanges(before: VerdictRows, after: VerdictRows): Change[] {
  const tokens = new Map([...before.bots, ...after.bots].map(({ token }) => [token.toLowerCase(), token]));
  const changes = new Map<string, Omit<VerdictChange, 'who'> & { because?: string }>();
  for (const token of tokens.values()) {
    const old = verdictsFor(before, token);
    const now = verdictsFor(after, token);
    if (!old || !now) continue;
    const areUsesSaved = !before.knowsOnlyMajorBots || !findBot(token)?.isLesserKnown || rowOf(before.bots, token);
    for (const aspect of ['crawl' as const, ...(areUsesSaved ? USES : [])]) {
      const from = (aspect === 'crawl' ? old.crawl : old.uses[aspect]).verdict;
      const { verdict: to, because } = aspect === 'crawl' ? now.crawl : now.uses[aspect];
      if (from === to || to === 'unknown') continue;
      ensure(changes, `${aspect} ${from} ${to}`, () => ({
        aspect,
        from,
        to,
        because,
        tokens: [],
        paths: [],
      })).tokens.push(token);
    }
  }
  return [...changes.values()].map(({ because, ...change }) => ({
    ...wordVerdict(change, 'the page'),
    details: because ? [because] : [],
  }));
}
