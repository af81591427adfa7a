import { SITE_LIMITS } from '#lib/base/limits.ts';
import { normaliseEscapes } from '#lib/base/text/url.ts';
import { tellingQuery } from './queries.ts';

/** Files that are no page. Cloudflare answers below /cdn-cgi/ itself, as for the mail addresses that it hides. */
const NO_PAGE =
  /^\/cdn-cgi\/|\.(avif|bmp|gif|ico|jpe?g|png|svg|tiff?|webp|css|[cm]?js|map|json|webmanifest|wasm|xml|rss|atom|txt|md|csv|ics|vcf|eot|otf|ttf|woff2?|mp[34]|m4[av]|mov|avi|og[gv]|wav|webm|7z|bz2|t?gz|rar|tar|xz|zip|apk|deb|dmg|exe|iso|msi|pkg|rpm|docx?|epub|od[pst]|pptx?|xlsx?)$/i;

/** What tells one page of a site from another: its path, with one spelling for each character, and its query. */
export const pageKey = (url: URL): string => normaliseEscapes(url.pathname) + (url.search && tellingQuery(url));

export const mayBePage = ({ pathname }: URL): boolean => !NO_PAGE.test(pathname);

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
