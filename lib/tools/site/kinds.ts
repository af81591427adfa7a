import { ensure } from '#lib/base/collections.ts';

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
    const name = kindsOf(path).find((one) => this.kinds.has(one)) ?? WHOLE_SITE;
    const { size = 0, traits } = this.kinds.get(name) ?? {};
    const having = traits?.get(trait) ?? 0;
    return having < size / 2 ? { kind: name || undefined, size, having } : undefined;
  }
}
