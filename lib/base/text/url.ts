export function parseUrl(text: string, base?: string | URL): URL | null {
  try {
    return new URL(text, base);
  } catch {
    return null;
  }
}

/** Only these are ever fetched or drawn as links. */
export function parseWebUrl(text: string, base?: string | URL): URL | null {
  const url = parseUrl(text, base);
  return url?.protocol === 'https:' || url?.protocol === 'http:' ? url : null;
}

/** All that another party may learn of an address: a query or a fragment can hold a session. */
export function originAndPath(url: string | URL): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** The address as a server sees it, without credentials or fragment. */
export function requestedUrl(url: string | URL): string {
  const copy = new URL(url);
  copy.username = copy.password = copy.hash = '';
  return copy.href;
}

/** RFC 3986 §6.2.2: escapes are upper case, and unreserved characters are not escaped. */
export function normaliseEscapes(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (escape, hex: string) => {
    const character = String.fromCharCode(parseInt(hex, 16));
    return /[\w.~-]/.test(character) ? character : escape.toUpperCase();
  });
}

export const withoutWww = (host: string): string => host.replace(/^www\./, '');

/** What a site is known by: its host and port, without `www.`. */
export const siteOf = (url: string | URL): string => withoutWww(new URL(url).host);

/** The same host and port, with or without `www.`, by either scheme. */
export function isSameSite(a: string | URL, b: string | URL): boolean {
  return siteOf(a) === siteOf(b);
}

/** The same site and path, with or without a last slash. */
export function isSamePage(a: URL, b: URL): boolean {
  return isSameSite(a, b) && a.pathname.replace(/\/$/, '') === b.pathname.replace(/\/$/, '');
}
