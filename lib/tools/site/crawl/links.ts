import { SITE_LIMITS } from '#lib/base/limits.ts';
import { listOf } from '#lib/base/text/english.ts';
import { normaliseEscapes, parseWebUrl } from '#lib/base/text/url.ts';

/** Files that are no page. Cloudflare answers below /cdn-cgi/ itself, as for the mail addresses that it hides. */
const NO_PAGE =
  /^\/cdn-cgi\/|\.(avif|bmp|gif|ico|jpe?g|png|svg|tiff?|webp|css|[cm]?js|map|json|webmanifest|wasm|xml|rss|atom|txt|md|csv|ics|vcf|eot|otf|ttf|woff2?|mp[34]|m4[av]|mov|avi|og[gv]|wav|webm|7z|bz2|t?gz|rar|tar|xz|zip|apk|deb|dmg|exe|iso|msi|pkg|rpm|docx?|epub|od[pst]|pptx?|xlsx?)$/i;

/** An address as a crawl keeps it: without its query and fragment, and with one spelling for each character. */
export const crawlAddress = ({ origin, pathname }: URL): string => origin + normaliseEscapes(pathname);

/** The page that a link leads to, if it may be one. */
export function linkedPage(href: string, baseUrl: string, aliased: (url: string) => string): URL | undefined {
  const url = parseWebUrl(href, baseUrl);
  return url && !NO_PAGE.test(url.pathname) ? new URL(aliased(crawlAddress(url))) : undefined;
}

/** A path that only a loop of relative links makes: very deep, or with one name over and over. */
export function looksEndless({ pathname }: URL): boolean {
  const segments = pathname.split('/').filter(Boolean);
  const isRepeated = (name: string): boolean =>
    /\D/.test(name) && segments.filter((other) => other === name).length > 4;
  return (
    segments.length > SITE_LIMITS.pathSegments ||
    pathname.length > 2000 ||
    (segments.length > 4 && segments.some(isRepeated))
  );
}

/** Counts the addresses of one kind, and keeps a few to name. */
export class Examples {
  size = 0;
  readonly some: string[] = [];

  add(address: string): void {
    if (this.size++ < 3) this.some.push(address);
  }

  /** "a, b, c and 4 more". */
  toString(): string {
    const more = this.size - this.some.length;
    return listOf(more > 0 ? [...this.some, `${more.toLocaleString('en')} more`] : this.some, Infinity);
  }
}
