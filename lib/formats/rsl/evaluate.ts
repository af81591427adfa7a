import { allWithHighest, uniqueBy } from '../../collections.ts';
import { USES, type StatedVerdict, type Use } from '../../report/vocabulary.ts';
import { matchLength } from '../../robots/pattern.ts';
import { listOf } from '../../text/english.ts';
import type { Statement } from '../format.ts';
import type { Content, Licence, RslPlace } from './document.ts';

type Offer =
  { kind: 'silent' } | { kind: 'granted' | 'conditional' | 'prohibited' | 'unlisted'; place: RslPlace; note?: string };

/** RSL §3.5: a prohibition beats a permission, and `permits` is a closed list. */
function offerOf({ permits, prohibits, conditions, needsAttribution, payment, place }: Licence, use: Use): Offer {
  if (prohibits?.uses.has(use)) return { kind: 'prohibited', place: prohibits.place };
  if (permits && !permits.uses.has(use))
    return { kind: 'unlisted', place: permits.place, note: 'The licence permits only what it lists.' };
  const credit = needsAttribution ? 'Attribution is required.' : '';
  const at = permits?.place ?? payment ?? place;
  if (conditions.length > 0)
    return { kind: 'conditional', place: at, note: `Conditions: ${listOf(conditions, 5)}. ${credit}`.trim() };
  return permits || payment ? { kind: 'granted', place: at, ...(credit && { note: credit }) } : { kind: 'silent' };
}

const VERDICTS = {
  granted: 'allowed',
  conditional: 'restricted',
  prohibited: 'denied',
  unlisted: 'denied',
} satisfies Record<string, StatedVerdict>;

/**
 * Sibling licences are alternative offers, so the best one counts: "not for free" beside "for a fee" is
 * restricted. A free grant beside an outright prohibition is a conflict, which RSL resolves restrictively.
 */
function bestOffer(licences: readonly Licence[], use: Use): Offer | undefined {
  const offers = licences.map((licence) => offerOf(licence, use));
  const find = (kind: Offer['kind']): Offer | undefined => offers.find((offer) => offer.kind === kind);
  const prohibited = find('prohibited');
  return (
    (prohibited ? undefined : find('granted')) ??
    find('conditional') ??
    prohibited ??
    find('silent') ??
    find('unlisted')
  );
}

export interface LocatedContent extends Content {
  /** The address of its document. */
  where: string;
}

/** The narrowest content elements that cover the page. Equals all count, and the strictest then decides. */
export function evaluate(
  contents: readonly LocatedContent[],
  url: URL,
  path: string,
): { covered: boolean; statements: Statement[] } {
  const closeness = ({ pattern, host = url.host }: Content): number => {
    if (host !== url.host) return -1;
    return pattern === '' ? Number.MAX_SAFE_INTEGER : matchLength(pattern, path);
  };
  const covering = allWithHighest(
    contents.filter((content) => closeness(content) >= 0),
    closeness,
  );
  const statements = covering.flatMap(({ licences, where }) =>
    USES.flatMap((use): Statement[] => {
      const offer = bestOffer(licences, use);
      if (!offer || offer.kind === 'silent') return [];
      return [
        {
          use,
          verdict: VERDICTS[offer.kind],
          format: 'rsl',
          ...offer.place,
          where,
          ...(offer.note && { note: offer.note }),
        },
      ];
    }),
  );
  return {
    covered: covering.length > 0,
    statements: uniqueBy(statements, ({ use, verdict, where }) => `${use} ${verdict} ${where}`),
  };
}
