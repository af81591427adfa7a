import { ensure, sumOf } from '#lib/base/collections.ts';

/** Fewer than this can be removed by hand in one ordinary change. */
const FEWEST_PAGES = 5;
/** A few lost sections are named in place of the one above them, if they hold this much of its loss. */
const MOST_NAMED_INSIDE = 3;
const EXPLAINING_SHARE = 0.8;

export interface Section {
  /** With a slash at each end. */
  folder: string;
  had: number;
  has: number;
}

/** `/`, `/a/` and `/a/b/`, for `/a/b/c` and for `/a/b/`. */
export function foldersOf(address: string): string[] {
  const [path = ''] = address.split('?', 1);
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
}

const lossOf = ({ had, has }: Section): number => had - has;

/** Counts the pages of each section, which is a folder and all below it, before and after. */
export class Sections {
  private readonly sections = new Map<string, Section & { inner: Set<string> }>();

  had(path: string): void {
    foldersOf(path).forEach((folder, depth, all) => {
      const section = ensure(this.sections, folder, () => ({ folder, had: 0, has: 0, inner: new Set<string>() }));
      section.had++;
      if (all[depth + 1]) section.inner.add(all[depth + 1] as string);
    });
  }

  /** A page that has moved has several paths, and counts once in each section of any of them. Call `had` first. */
  has(paths: readonly string[]): void {
    for (const folder of new Set(paths.flatMap(foldersOf))) {
      const section = this.sections.get(folder);
      if (section) section.has++;
    }
  }

  /** Those that have under half as many pages as they had, with one for each cause. */
  lost(folder = '/'): Section[] {
    const section = this.sections.get(folder);
    if (!section || section.had < FEWEST_PAGES) return [];
    const inside = [...section.inner].sort().flatMap((one) => this.lost(one));
    const isExplained =
      inside.length <= MOST_NAMED_INSIDE && sumOf(inside, lossOf) >= lossOf(section) * EXPLAINING_SHARE;
    return section.has < section.had / 2 && !isExplained ? [section] : inside;
  }
}
