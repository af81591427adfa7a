import { parseWebUrl } from '#lib/base/text/url.ts';

export interface ListSource {
  id: string;
  name: string;
  /** A warning list names sites to beware of. The other kind names those that are long in use. */
  kind: 'warning' | 'long-use';
  /** Missing for a user's file. */
  url?: string;
  /** The publisher's second address, for when the first fails. */
  mirror?: string;
  /** For a list that is not in UTF-8. */
  encoding?: string;
  /** The publisher's page. */
  link?: string;
}

export const KNOWN_LIST_IDS = ['watchlist-internet', 'coi', 'hagezi-fake', 'crux'] as const;
export type KnownListId = (typeof KNOWN_LIST_IDS)[number];

/** None is bundled. The user's machine downloads those that it subscribes to. docs/shoppers.md credits each. */
export const KNOWN_LISTS: Record<
  KnownListId,
  Omit<ListSource, 'id'> & { url: string; link: string; megabytes: number }
> = {
  'watchlist-internet': {
    name: 'Watchlist Internet',
    kind: 'warning',
    url: 'https://www.watchlist-internet.at/liste-betruegerischer-shops/csv/',
    link: 'https://www.watchlist-internet.at/liste-betruegerischer-shops/',
    megabytes: 2,
  },
  coi: {
    name: 'ČOI',
    kind: 'warning',
    url: 'https://coi.gov.cz/userdata/files/dokumenty-ke-stazeni/open-data/rizikove-seznam.csv',
    encoding: 'windows-1250',
    link: 'https://coi.gov.cz/',
    megabytes: 1,
  },
  'hagezi-fake': {
    name: 'HaGeZi Fake',
    kind: 'warning',
    url: 'https://cdn.jsdelivr.net/gh/hagezi/dns-blocklists@latest/wildcard/fake-onlydomains.txt',
    mirror: 'https://hagezi-mirror.dnsbunker.org/wildcard/fake-onlydomains.txt',
    link: 'https://github.com/hagezi/dns-blocklists',
    megabytes: 1,
  },
  crux: {
    name: 'Chrome UX Report',
    kind: 'long-use',
    url: 'https://raw.githubusercontent.com/zakird/crux-top-lists/main/data/global/current.csv.gz',
    link: 'https://github.com/zakird/crux-top-lists',
    megabytes: 18,
  },
};

export const isKnownList = (id: string): id is KnownListId => Object.hasOwn(KNOWN_LISTS, id);

/** `named` is one of our ids, an http(s) address, or else the name of a file. */
export function listSource(named: string): ListSource {
  if (isKnownList(named)) return { id: named, ...KNOWN_LISTS[named] };
  const url = parseWebUrl(named);
  // An address can hold a key, which has no place in a report.
  if (url) return { id: named, name: url.host + url.pathname.replace(/\/$/, ''), kind: 'warning', url: url.href };
  return { id: named, name: named.split(/[/\\]/).at(-1) ?? named, kind: 'warning' };
}
