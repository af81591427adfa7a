import { count } from '#lib/base/text/english.ts';
import { isRespelling } from './addresses.ts';
import type { Change } from './change.ts';
import { isCanonicalFault } from './fault-changes.ts';
import { Kinds, type Likeness } from './kinds.ts';
import type { AddressSeen } from './recording.ts';
import { isPage, namesOtherCanonical, type Entry, type SiteSnapshot } from './snapshot.ts';

/** The ending of a list's further pages, also as a kind has it. */
const FURTHER_PAGE = /((?<=\/)page\/[\d#]+\/?|\?paged?(=\d+)?)$/;

/**
 * A list grows a second page by itself, and many themes then name the first as its canonical, or keep it out of search.
 * So only other such pages can show that it is unlike its kind.
 */
function isFirstOfPagination(path: string, { canonical }: Entry, trait: string, { kind = '' }: Likeness): boolean {
  if (!FURTHER_PAGE.test(path) || FURTHER_PAGE.test(kind)) return false;
  const list = path.replace(FURTHER_PAGE, '');
  return trait === 'indexable' || (trait === 'canonical' && (canonical === list || `${canonical}/` === list));
}

/** What a page is expected to have only if most of its kind do. */
function traitsOf(path: string, entry: Entry): string[] {
  // With its bare path as its canonical, an address that has a query is no page of its own.
  if (isPage(entry) && path.startsWith(`${entry.canonical}?`)) return [];
  const ofPage = [
    entry.indexable === false && 'indexable',
    namesOtherCanonical(entry) && !isRespelling(entry.canonical ?? '', path) && 'canonical',
  ];
  return [...(isPage(entry) ? ofPage.filter((trait) => trait !== false) : []), ...new Set(entry.faults)];
}

/** A few pages that someone named are no guide to a site's others, and neither is a record that took redirects for pages. */
const isGuide = ({ faults, inSitemap, mayRedirect }: Entry): boolean =>
  (faults ?? inSitemap) !== undefined && !mayRedirect;

function kindsIn(entries: SiteSnapshot['entries'], belongs: (entry: Entry) => boolean): Kinds {
  const kinds = new Kinds();
  for (const [path, entry] of entries) if (isGuide(entry) && belongs(entry)) kinds.add(path, traitsOf(path, entry));
  return kinds;
}

function changeFor(
  trait: string,
  { url, entry, whyNotIndexable, faults }: AddressSeen,
  { kind, size, having }: Likeness,
): Change {
  const known = `${count(size, 'known page')}${kind ? ` like ${kind}` : ''}`;
  const detail = `That is so of ${having === 0 ? 'none' : having.toLocaleString('en')} of the ${known}.`;
  const change = { from: null, effect: 'worse' as const, pages: [url], details: [detail] };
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
