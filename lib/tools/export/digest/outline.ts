import { groupBy } from '#lib/base/collections.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import { asFolder, commonFolder, foldersOf } from '../../site/sections.ts';
import type { Shortfall } from '../coverage.ts';
import { MOST_UNFOLDED, readable, type Item, type Link } from '../document.ts';
import type { SiteLikeness } from './likeness.ts';
import type { RunPage } from './run.ts';
import { differences } from './verdicts.ts';

/** A folder with more subfolders than this holds things of one kind, such as tags. At the top, the largest are shown. */
const MOST_SECTIONS = 12;

const STATES: Record<string, [one: string, several: string]> = {
  indexable: ['is kept out of search', 'are kept out of search'],
  canonical: ['names another page as canonical', 'name another page as canonical'],
  redirect: ['only redirects', 'only redirect'],
  verdicts: ['tells bots something else', 'tell bots something else'],
};

/** Most sites have these among their other pages, so they are no reason to unfold a section. */
const EVERYDAY = ['redirect', 'canonical'];

const wordsFor = (state: string, amount: number): string => STATES[state]?.[amount === 1 ? 0 : 1] ?? state;

/** The subfolders that hold several of the entries, the largest first, and the entries that are left. */
function split<Entry extends { path: string }>(
  entries: readonly Entry[],
  folder: string,
): { sections: Entry[][]; rest: Entry[] } {
  const depth = foldersOf(folder).length;
  const subfolders = groupBy(entries, ({ path }) => foldersOf(asFolder(path))[depth]);
  const all = [...subfolders].flatMap(([name, inside]) => (name && inside.length > 1 ? [inside] : []));
  const sections =
    all.length > MOST_SECTIONS && folder !== '/' ? [] : all.sort((a, b) => b.length - a.length).slice(0, MOST_SECTIONS);
  const taken = new Set(sections.flat());
  return { sections, rest: entries.filter((entry) => !taken.has(entry)) };
}

const folderOf = (entries: readonly { path: string }[]): string =>
  commonFolder(entries.map(({ path }) => asFolder(path)));
const under = (folder: string): string => (folder === '/' ? '' : ` under ${readable(folder)}`);
const inOrder = (links: readonly Link[]): Link[] => links.toSorted((a, b) => (a.url < b.url ? -1 : 1));

/** A site's pages as a small tree. What all of a section's pages do on purpose takes one line. */
export function outlineOf({ site, usual, unlike }: SiteLikeness): Item[] {
  const standsAlone = new Set(unlike.map(({ page }) => page));
  const stateOf = (page: RunPage): string[] => {
    if (page.kind === 'redirect') return ['redirect'];
    return standsAlone.has(page) ? [] : [...page.traits, ...(page.verdicts.key === usual.key ? [] : ['verdicts'])];
  };
  const byState = (pages: readonly RunPage[]): RunPage[][] => [
    ...groupBy(pages, (page) =>
      stateOf(page)
        .join()
        .replace('verdicts', () => page.verdicts.key),
    ).values(),
  ];
  const line = (pages: readonly RunPage[], noun: string, folder: string): Item => {
    const states = stateOf(pages[0] as RunPage);
    const [only] = pages.length === 1 && states.length > 0 ? pages : [];
    const words = listOf(states.map((state) => wordsFor(state, pages.length)));
    const facts = states.includes('verdicts')
      ? differences(
          pages.map(({ verdicts }) => verdicts),
          usual,
        )
      : [];
    if (only) return { subject: only.link, text: words, facts };
    return {
      text: `${count(pages.length, noun)}${under(folder)} ${words}`.trim(),
      facts,
      pages: inOrder(pages.map(({ link }) => link)),
    };
  };
  const inside = (pages: readonly RunPage[], folder: string): Item[] => {
    const { sections, rest } = split(pages, folder);
    const others = byState(rest).map((alike) => {
      const isOrdinary = stateOf(alike[0] as RunPage).length === 0;
      return isOrdinary
        ? line(alike, alike.length < pages.length ? 'other page' : 'page', '/')
        : line(alike, 'page', folderOf(alike));
    });
    return [...sections.map(section), ...others];
  };
  const section = (pages: readonly RunPage[]): Item => {
    const folder = folderOf(pages);
    if (byState(pages).length === 1) return line(pages, 'page', folder);
    const text = count(pages.length, 'page') + under(folder);
    const parts = inside(pages, folder);
    const states = pages.flatMap(stateOf);
    if (!states.every((state) => EVERYDAY.includes(state))) return { text, parts };
    const tallies = [...groupBy(states, String)].map(([state, { length }]) => `${length} ${wordsFor(state, length)}`);
    return { text: `${text}, of which ${listOf(tallies)}`, parts, isFolded: true };
  };
  return inside(
    site.pages.filter(({ kind }) => kind === 'page' || kind === 'redirect'),
    '/',
  );
}

/** The addresses that a run left out for one reason, by section. */
export function leftOutItem({ sentence, links }: Required<Shortfall>['leftOut']): Item {
  const { sections, rest } = split(
    links.map((link) => ({ link, path: new URL(link.url).pathname })),
    '/',
  );
  if (links.length <= MOST_UNFOLDED)
    return { text: sentence, pages: links, pagesLabel: links.length === 1 ? 'Address' : 'Addresses' };
  if (sections.length === 0) return { text: sentence, pages: inOrder(links) };
  const part = (entries: typeof rest, where: string): Item => ({
    text: count(entries.length, 'address', 'addresses') + where,
    pages: inOrder(entries.map(({ link }) => link)),
  });
  const parts = sections.map((entries) => part(entries, under(folderOf(entries))));
  return { text: sentence, parts: rest.length > 0 ? [...parts, part(rest, ' elsewhere')] : parts };
}
