import { siteOf } from '#lib/base/text/url.ts';
import { linkText, withReadableAddresses, type Document, type Item, type Link } from './document.ts';

const simplified = (text: string): string => text.normalize().toLowerCase().replaceAll('`', '');
const wordsOfLink = (link: Link): string => simplified(`${link.url} ${linkText(link)}`);

/** All that an item says itself, without its pages and its parts. */
export function wordsOf({ subject, label = '', text, facts = [], details = [] }: Item): string {
  const said = [label, text, ...[...facts, ...details].map((line) => line.join(': '))].join(' ');
  return `${subject ? wordsOfLink(subject) : ''} ${simplified(withReadableAddresses(said))}`;
}

/** The addresses that items stand for. One that is about a whole site stands for those of `all` that are on it. */
export function addressesIn(items: readonly Item[], all: readonly string[]): string[] {
  return items.flatMap(({ subject, pages = [], site, parts = [] }) => [
    ...(subject ? [subject] : pages).map(({ url }) => url),
    ...(site ? all.filter((url) => siteOf(url) === site) : []),
    ...addressesIn(parts, all),
  ]);
}

function narrowed(item: Item, wanted: readonly string[], all: readonly string[]): Item[] {
  const words = wordsOf(item);
  const lacking = wanted.filter((word) => !words.includes(word));
  if (lacking.length === 0) return [item];
  const fits = (link: Link): boolean => lacking.every((word) => wordsOfLink(link).includes(word));
  // What holds for a whole site holds for the pages that are left of it, and adds none to them.
  if (item.site)
    return all.some((url) => siteOf(url) === item.site && fits({ url })) ? [{ ...item, site: undefined }] : [];
  const pages = item.pages?.filter(fits) ?? [];
  const parts = item.parts?.flatMap((part) => narrowed(part, lacking, all)) ?? [];
  if (pages.length + parts.length === 0) return [];
  return [{ ...item, pages, pagesLabel: item.pagesLabel ?? 'Matching', parts, isFolded: false }];
}

/** The items that have every word of the filter, each with just the pages that have those which it lacks. */
export function filtered(document: Document, filter: string, all: readonly string[]): Document {
  const wanted = simplified(filter).split(/\s+/).filter(Boolean);
  if (wanted.length === 0) return document;
  const sections = document.sections.map((section) => ({
    ...section,
    items: section.items.flatMap((item) => narrowed(item, wanted, all)),
  }));
  return { ...document, sections: sections.filter(({ items }) => items.length > 0) };
}
