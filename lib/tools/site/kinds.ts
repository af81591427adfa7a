import { ensure } from '#lib/base/collections.ts';
import { count } from '#lib/base/text/english.ts';
import { isRespelling } from './addresses.ts';
import { isPage, namesOtherCanonical, type Entry } from './snapshot.ts';

/** Stands for the kind of all pages. No other kind is empty, since each starts with a slash. */
const WHOLE_SITE = '';

/** An escape is no number, so a name is read as people read it. */
const withoutNumbers = (name: string): string =>
  name.replace(/(%[\dA-F]{2})|\d+(?:\.\d+)*/g, (_, escape?: string) => escape ?? '#');

/**
 * Pages are of one kind when their paths differ in at most one name, with numbers taken as alike. This gives a page's kinds,
 * the closest first: those that differ only in numbers, then in the last name, and so on. A query counts as one more name.
 */
function kindsOf(address: string): string[] {
  const [path = '', query] = address.split('?');
  const names = path.split('/').filter(Boolean).map(withoutNumbers);
  const ending = query === undefined ? '' : `?${query.replace(/=[^&]*/g, '')}`;
  const kind = (parts: readonly string[]): string => `/${parts.join('/')}${ending}`;
  return [
    kind(names),
    ...(ending ? [`/${names.join('/')}?*`] : []),
    ...names.map((_, index) => kind(names.with(index, '*'))).reverse(),
    WHOLE_SITE,
  ];
}

export interface Likeness {
  /** A pattern such as `/blog/*`. Missing where no known page is of the page's kind, so that the whole site stands in. */
  kind?: string;
  /** How many known pages are of that kind, and how many of them have the trait. */
  size: number;
  having: number;
}

export function describeLikeness({ kind, size, having }: Likeness, noun: string): string {
  const pages = `${count(size, noun)}${kind ? ` like ${kind}` : ''}`;
  return `That is so of ${having === 0 ? 'none' : having.toLocaleString('en')} of the ${pages}.`;
}

/** The ending of a list's further pages, also as a kind has it. */
const FURTHER_PAGE = /((?<=\/)page\/[\d#]+\/?|\?paged?(=\d+)?)$/;

/**
 * A list grows a second page by itself, and many themes then name the first as its canonical, or keep it out of search.
 * So only other such pages can show that it is unlike its kind.
 */
export function isFirstOfPagination(
  path: string,
  { canonical }: Entry,
  trait: string,
  { kind = '' }: Likeness,
): boolean {
  if (!FURTHER_PAGE.test(path) || FURTHER_PAGE.test(kind)) return false;
  const list = path.replace(FURTHER_PAGE, '');
  return trait === 'indexable' || (trait === 'canonical' && (canonical === list || `${canonical}/` === list));
}

/** What a page is expected to have only if most of its kind do. */
export function traitsOf(path: string, entry: Entry): string[] {
  // With its bare path as its canonical, an address that has a query is no page of its own.
  if (isPage(entry) && path.startsWith(`${entry.canonical}?`)) return [];
  const ofPage = [
    entry.indexable === false && 'indexable',
    namesOtherCanonical(entry) && !isRespelling(entry.canonical ?? '', path) && 'canonical',
  ];
  return [...(isPage(entry) ? ofPage.filter((trait) => trait !== false) : []), ...new Set(entry.faults)];
}

/** A site's known pages by kind, with how many of each have a trait, such as being kept out of search. */
export class Kinds {
  private readonly kinds = new Map<string, { size: number; traits: Map<string, number> }>();

  add(path: string, traits: readonly string[]): void {
    for (const name of kindsOf(path)) {
      const kind = ensure(this.kinds, name, () => ({ size: 0, traits: new Map<string, number>() }));
      kind.size++;
      for (const trait of new Set(traits)) kind.traits.set(trait, (kind.traits.get(trait) ?? 0) + 1);
    }
  }

  /** A page that has this trait is unlike its kind when under half of the closest kind have it. */
  unlike(path: string, trait: string): Likeness | undefined {
    const likeness = this.likeness(path, trait, 0);
    return likeness.having < likeness.size / 2 ? likeness : undefined;
  }

  /** How the others stand to a page that was added with this trait. */
  ofMember(path: string, trait: string): Likeness {
    return this.likeness(path, trait, 1);
  }

  private likeness(path: string, trait: string, own: number): Likeness {
    const name = kindsOf(path).find((one) => (this.kinds.get(one)?.size ?? 0) > own) ?? WHOLE_SITE;
    const { size = own, traits } = this.kinds.get(name) ?? {};
    return { kind: name || undefined, size: size - own, having: (traits?.get(trait) ?? own) - own };
  }
}
