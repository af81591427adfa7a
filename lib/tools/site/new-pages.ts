import type { Change } from './change.ts';
import { isCanonicalFault } from './fault-changes.ts';
import { describeLikeness, isFirstOfPagination, Kinds, traitsOf, type Likeness } from './kinds.ts';
import type { AddressSeen } from './recording.ts';
import { isPage, type Entry, type SiteSnapshot } from './snapshot.ts';

/** A few pages that someone named are no guide to a site's others, and neither is a record that took redirects for pages. */
const isGuide = ({ faults, inSitemap, mayRedirect }: Entry): boolean =>
  (faults ?? inSitemap) !== undefined && !mayRedirect;

function kindsIn(entries: SiteSnapshot['entries'], belongs: (entry: Entry) => boolean): Kinds {
  const kinds = new Kinds();
  for (const [path, entry] of entries) if (isGuide(entry) && belongs(entry)) kinds.add(path, traitsOf(path, entry));
  return kinds;
}

function changeFor(trait: string, { url, entry, whyNotIndexable, faults }: AddressSeen, likeness: Likeness): Change {
  const change = {
    from: null,
    effect: 'worse' as const,
    pages: [url],
    details: [describeLikeness(likeness, 'known page')],
  };
  if (trait === 'indexable')
    return { ...change, subject: trait, sentence: `New, and kept out of search: ${whyNotIndexable}.`, to: false };
  if (trait === 'canonical') {
    const sentence = `New, and the canonical address is another page’s: ${entry.canonical}.`;
    return { ...change, subject: trait, sentence, to: entry.canonical ?? null, cause: 'new canonical' };
  }
  const sentence = faults?.find(({ id }) => id === trait)?.message ?? trait;
  return { ...change, details: undefined, subject: 'fault', sentence, to: trait, cause: trait };
}

/** The new addresses that are unlike their kind. One that is no page is also held against the known ones that are none. */
export function newPageChanges({ entries }: SiteSnapshot, added: ReadonlyMap<string, AddressSeen>): Change[] {
  let ofPages: Kinds | undefined;
  let ofAddresses: Kinds | undefined;
  const knowsFaults = [...entries.values()].some(({ faults }) => faults);
  return [...added].flatMap(([path, seen]) => {
    const { entry } = seen;
    const traits = traitsOf(path, knowsFaults ? entry : { ...entry, faults: undefined });
    if (traits.length === 0) return [];
    const kinds = isPage(entry)
      ? (ofPages ??= kindsIn(entries, isPage))
      : (ofAddresses ??= kindsIn(entries, (known) => isPage(known) || Boolean(known.faults?.length)));
    const changes = traits.flatMap((trait) => {
      const likeness = kinds.unlike(path, trait);
      return likeness && !isFirstOfPagination(path, entry, trait, likeness) ? changeFor(trait, seen, likeness) : [];
    });
    return changes.some(isCanonicalFault) ? changes.filter(({ subject }) => subject !== 'canonical') : changes;
  });
}
