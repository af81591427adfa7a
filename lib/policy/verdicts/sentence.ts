import { groupBy } from '../../base/collections.ts';
import { capitalise, listOf } from '../../base/text/english.ts';
import { isUnknown, objectionsTo, unreadFor } from '../../report/queries.ts';
import type { BotReport, Report, Unread } from '../../report/schema.ts';
import type { Purpose, Use, UseVerdict } from '../../report/vocabulary.ts';
import { isCounted } from '../bots/registry.ts';
import { nameUnread } from '../formats/labels.ts';

type Facts = Pick<Report, 'bots' | 'unread' | 'summary' | 'sources'> & { allBots?: boolean };

interface Kind {
  use: Use;
  purposes: readonly Purpose[];
  bots: string;
  openTo: string;
}

const KINDS: readonly Kind[] = [
  { use: 'training', purposes: ['training'], bots: 'AI training bots', openTo: 'AI training' },
  { use: 'aiAnswers', purposes: ['ai-search', 'user'], bots: 'bots for AI answers', openTo: 'AI answers' },
  { use: 'search', purposes: ['search'], bots: 'search engines', openTo: 'search' },
];

/** "Amazon’s" where that is true of all its bots of this kind, and else the bot's own name. The best known come first. */
function nameSome(some: readonly BotReport[], all: readonly BotReport[]): string {
  const names = [...groupBy(some, ({ operator }) => operator)].flatMap(([operator, bots]) =>
    operator !== 'Unknown' && all.every((bot) => bot.operator !== operator || bots.includes(bot))
      ? `${operator}’s`
      : bots.map(({ token }) => token),
  );
  // "and 1 more" would be as long as the name.
  return listOf(names, names.length === 4 ? 4 : 3);
}

function botsOf({ purposes }: Kind, bots: readonly BotReport[]): { all: BotReport[]; blocked: BotReport[] } {
  const all = bots.filter(({ purpose }) => purposes.includes(purpose));
  return { all, blocked: all.filter(({ crawl }) => crawl.verdict === 'blocked') };
}

function blockSentences(bots: readonly BotReport[]): string[] {
  const kinds = KINDS.map((kind) => ({ kind, ...botsOf(kind, bots) }));
  const shut = kinds.filter(({ all, blocked }) => blocked.length === all.length).map(({ kind }) => kind.bots);
  const partly = kinds
    .filter(({ all, blocked }) => blocked.length > 0 && blocked.length < all.length)
    .map(({ kind, all, blocked }) =>
      blocked.length > all.length / 2
        ? `Blocks most ${kind.bots}, but not ${nameSome(
            all.filter((bot) => !blocked.includes(bot)),
            all,
          )}.`
        : `Blocks some ${kind.bots}: ${nameSome(blocked, all)}.`,
    );
  return [...(shut.length > 0 ? [`Blocks all ${listOf(shut)}.`] : []), ...partly];
}

/** What is asked of the bots that may fetch. A kind is open only if none of them is blocked or told to keep off. */
function useSentences({ bots, summary, unread }: Facts): string[] {
  const kinds = KINDS.map((kind) => {
    const { all, blocked } = botsOf(kind, bots);
    const fetching = all.filter((bot) => !blocked.includes(bot));
    const objected = fetching.filter((bot) => objectionsTo(bot).includes(kind.use));
    const asked = objected.length > 0 ? summary.asks[kind.use].verdict : 'unstated';
    return { kind, asked, objected, fetching, isOpen: blocked.length + objected.length === 0 };
  });
  const usesAsked = (verdict: UseVerdict): string[] =>
    kinds.filter(({ asked }) => asked === verdict).map(({ kind }) => kind.openTo);
  const [denied, limited] = [usesAsked('denied'), usesAsked('restricted')];
  const singly = kinds.filter(({ asked, objected }) => objected.length > 0 && !/denied|restricted/.test(asked));
  const open = listOf(kinds.filter(({ isOpen }) => isOpen).map(({ kind }) => kind.openTo));
  return [
    denied.length > 0 && `Asks not to be used for ${denied.join(' or ')}.`,
    limited.length > 0 && `Sets limits on ${listOf(limited)}.`,
    ...singly.map(
      ({ kind, objected, fetching }) => `Limits ${kind.openTo} for some bots: ${nameSome(objected, fetching)}.`,
    ),
    open && (isUnknown({ unread }, 'uses') ? `What we did read sets no limit on ${open}.` : `Open to ${open}.`),
  ].filter((sentence): sentence is string => Boolean(sentence));
}

function unreadSentences(unread: readonly Unread[]): string[] {
  const onPage: Partial<Record<Unread['source'], string>> = {
    page: 'The page could not be read, so its own tags and headers are unknown.',
    meta: 'Part of the page could not be read, and can say more.',
    'x-robots-tag': 'The page’s headers were not seen, and can say more.',
  };
  const files = unread.filter(({ source }) => !(source in onPage) && source !== 'headers');
  const lost = files.filter(({ isPending }) => !isPending);
  const why = new Set(lost.map((one) => one.why)).size === 1 ? ` (${lost[0]?.why})` : '';
  return [
    ...unread.flatMap(({ source }) => onPage[source] ?? []),
    ...(lost.length > 0
      ? [`The site’s ${listOf(lost.map(nameUnread))} could not be read${why}, and can say more.`]
      : []),
    ...(lost.length < files.length ? ['Some of the site’s files have not been read yet, and can say more.'] : []),
  ];
}

/** What the site tells bots on this page, as a person would say it. Whatever was not read comes first. */
export function policySentence(facts: Facts): string {
  const [robots] = unreadFor(facts, 'crawl');
  if (robots?.isPending) return 'robots.txt has not been read yet.';
  if (robots) return `robots.txt could not be read, so we don’t know what it tells bots. ${capitalise(robots.why)}.`;
  const bots = facts.bots.filter(({ token }) => isCounted(token, facts.allBots));
  return [
    ...unreadSentences(unreadFor(facts, 'uses')),
    ...(facts.sources['robots.txt'].state === 'invalid' ? ['Crawlers cannot use this robots.txt as it is.'] : []),
    ...blockSentences(bots),
    ...useSentences({ ...facts, bots }),
  ].join(' ');
}
