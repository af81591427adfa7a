import { ensure } from '#lib/base/collections.ts';
import { normaliseEscapes, requestedUrl, siteOf } from '#lib/base/text/url.ts';
import { parametersOf, tellingQuery } from './crawl/queries.ts';
import { isPage, type SiteSnapshot, type Snapshot } from './snapshot.ts';

/** A shorter value, such as a page's number, turns up in other queries by chance. */
const SHORTEST_SECRET = 6;

export const FINGERPRINT = '?fingerprint=';

const QUERY = /\?[^\s#"<>`\\]+/g;
/** Each value is short, or plain words, and so no token. */
const HARMLESS = /^\?([\w.%[\]-]{1,40}(=([\w.-]{0,12}|([a-z_+,-]|%[\dA-F]{2}){1,60}))?(&|$))+$/;

/** FNV-1a. It tells one query from another, and does not give it away. */
export function fingerprintOf(query: string): string {
  const hash = [...query].reduce((sum, character) => Math.imul(sum ^ character.charCodeAt(0), 0x01000193), 0x811c9dc5);
  return FINGERPRINT + (hash >>> 0).toString(16);
}

const withoutSpelling = (path: string): string => path.toLowerCase().replace(/(\/index)?(\.(html?|php))?\/?$/, '');

/** The same path, but for its capitals, its last slash, `.html` or `index.html`. Servers often answer for all of these. */
export const isRespelling = (a: string, b: string): boolean => withoutSpelling(a) === withoutSpelling(b);

/** How a run's addresses are written in a snapshot: under one origin for each site, and with no secret. */
export class Addresses {
  private readonly named: Set<string>;
  private readonly namedOrigins: Set<string>;
  private readonly homes = new Map<string, string>();
  private readonly namedSites: Set<string>;
  private readonly typed: string[];

  /** `named` are the addresses that the user gave. */
  constructor(
    named: readonly string[],
    readonly aliased: (url: string) => string,
  ) {
    this.named = new Set(named.map(requestedUrl));
    const urls = named.map((address) => new URL(address));
    this.namedOrigins = new Set(urls.map(({ origin }) => origin));
    this.namedSites = new Set(urls.map(siteOf));
    for (const origin of this.namedOrigins) this.homeOf(origin);
    // A site may pass a value on under another name, or inside a parameter of its own.
    const telling = urls.flatMap(parametersOf).map((parameter) => {
      const value = parameter.replace(/^[^=]*=/, '');
      return value.length < SHORTEST_SECRET ? parameter : value;
    });
    this.typed = [...new Set(telling.flatMap((text) => [text, encodeURIComponent(text)]))];
  }

  /** Whether the user named this address, or one that stands for it. */
  wasTyped(address: string): boolean {
    return this.named.has(this.aliased(address));
  }

  isNamedSite(origin: string): boolean {
    return this.namedSites.has(siteOf(origin));
  }

  /** A site's `www.` and `http:` twins go under the origin that the user named, unless they named those too. */
  homeOf(address: string): string {
    const { origin } = new URL(address);
    const first = ensure(this.homes, siteOf(origin), () => origin);
    return this.namedOrigins.has(origin) ? origin : first;
  }

  /** An address's path and query, as the key of its entry. */
  pathOf(address: string): string {
    const url = new URL(address);
    const path = normaliseEscapes(url.pathname);
    if (url.search === '' || this.holdsTyped(url.search)) return path + (url.search && fingerprintOf(url.search));
    const query = tellingQuery(url);
    return path + (query === '' || HARMLESS.test(query) ? query : fingerprintOf(query));
  }

  /** Any text, with a fingerprint in place of each query that holds what the user typed. */
  hide(text: string): string {
    return this.typed.length === 0
      ? text
      : text.replace(QUERY, (query) => (this.holdsTyped(query) ? fingerprintOf(query) : query));
  }

  hideIn<Value>(value: Value): Value {
    return this.typed.length === 0 ? value : (JSON.parse(this.hide(JSON.stringify(value))) as Value);
  }

  /** An earlier snapshot under this run's origins. `storedAs` gives back those that it had. */
  rehome(earlier: Snapshot, aliased = this.aliased): { snapshot: Snapshot; storedAs: Map<string, string> } {
    const snapshot: Snapshot = new Map();
    const storedAs = new Map<string, string>();
    for (const [stored, site] of earlier) {
      const { origin } = new URL(aliased(`${stored}/`));
      const twin = this.homeOf(origin);
      const home = this.isNamedSite(origin) ? twin : origin;
      ensure(storedAs, home, () => stored);
      snapshot.set(home, joined(snapshot.get(home), site));
    }
    return { snapshot, storedAs };
  }

  private holdsTyped(query: string): boolean {
    return !query.startsWith(FINGERPRINT) && this.typed.some((parameter) => query.includes(parameter));
  }
}

function joined(first: SiteSnapshot | undefined, second: SiteSnapshot): SiteSnapshot {
  if (!first) return second;
  const more = [...second.entries].filter(([path]) => !isPage(first.entries.get(path)));
  return {
    ...second,
    ...first,
    files: first.files && { ...second.files, ...first.files },
    entries: new Map([...first.entries, ...more]),
  };
}

/** The addresses of a snapshot's pages that can be asked for again. */
export function* pagesIn(snapshot: Snapshot): Generator<string> {
  for (const [origin, { entries }] of snapshot)
    for (const [path, entry] of entries) if (isPage(entry) && !path.includes(FINGERPRINT)) yield origin + path;
}
