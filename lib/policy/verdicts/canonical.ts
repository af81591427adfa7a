import { parse } from 'tldts';
import { isSameSite, parseWebUrl, requestedUrl, withoutWww } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { isPrivatePage, type Page } from '#lib/gather/page/page.ts';
import { isPrivateHost } from '#lib/gather/private-address.ts';
import { finding, type Finding } from '#lib/report/findings/finding.ts';
import type { PolicyArtifacts } from '../formats/format.ts';
import { pageLinks } from '../formats/page-channels.ts';

const STAGING_WORD = /(^|[.-])(staging|stage|stg|preview|pre-?prod|uat|qa)\d*($|[.-])/;
/** Companies publish under these too, as in dev.example.com, so they count only within the page's own domain. */
const TESTING_WORD = /(^|[.-])(dev|develop(ment)?|test(ing)?|sandbox)\d*($|[.-])/;
/** Hosts that give each deployment, or each tunnel to a developer's machine, an address of its own. */
const PREVIEW_HOST =
  /\.(vercel\.app|netlify\.app|pages\.dev|workers\.dev|amplifyapp\.com|trycloudflare\.com|ngrok(-free)?\.(io|app|dev)|wpengine\.com|kinsta\.cloud|pantheonsite\.io|shopifypreview\.com|ddev\.site)$/;

/** A private name, or one that a platform gave to a deployment. */
export const isServersOwnName = (hostname: string): boolean => isPrivateHost(hostname) || PREVIEW_HOST.test(hostname);

/** `ownDomain` is that of the site which names the host. */
function isUnpublished(hostname: string, ownDomain?: string | null): boolean {
  const { subdomain, domain } = parse(hostname);
  return (
    isServersOwnName(hostname) ||
    STAGING_WORD.test(subdomain ?? '') ||
    (domain === ownDomain && TESTING_WORD.test(subdomain ?? ''))
  );
}

const isOwnHost = (own: string, named: URL, standsFor: readonly string[]): boolean =>
  isSameSite(named, own) || standsFor.some((host) => withoutWww(host) === withoutWww(named.host));

/** Whether a public site at `own` names a private, staging or preview host. `standsFor` has the hosts that it stands in for. */
export function namesUnpublishedHost(own: string, named: URL, standsFor: readonly string[] = []): boolean {
  const { hostname } = new URL(standsFor[0] ? `https://${standsFor[0]}` : own);
  return (
    !isOwnHost(own, named, standsFor) &&
    !isUnpublished(hostname) &&
    isUnpublished(named.hostname, parse(hostname).domain)
  );
}

/** Where RFC 6596 has them: in `<head>` and in the `Link` header. */
const properCanonicals = (page: Page): string[] => pageLinks(page, 'canonical');

const bodyCanonicals = (page: Page): string[] =>
  (page.tags?.links ?? []).flatMap(({ rel, href, inHead }) => (rel === 'canonical' && !inHead ? href : []));

/** One in the body counts where there is no other, since a framework may stream it there. A wall's is not the page's. */
export function canonicalsOf(page: Page): string[] {
  if (!page.reached) return [];
  const proper = properCanonicals(page);
  const addresses = (proper.length > 0 ? proper : bodyCanonicals(page)).flatMap((href) => parseWebUrl(href) ?? []);
  return [...new Set(addresses.map(requestedUrl))];
}

function inBodyFindings(page: Page): Finding[] {
  const stray = page.reached && bodyCanonicals(page).some((href) => href && !properCanonicals(page).includes(href));
  const message = 'A canonical address stands in the page’s body, where search engines may ignore it.';
  const fix = 'Send the tag in <head>. An element that does not belong there, such as a <div>, ends the head early.';
  return stray ? [finding('canonical-in-body', { source: 'page', message, fix })] : [];
}

export function canonicalFindings({ page, standsFor = [] }: PolicyArtifacts, canonicals: readonly string[]): Finding[] {
  const isPublic = standsFor.length > 0 || !isPrivatePage(page);
  const findings = canonicals
    .map((address) => new URL(address))
    .filter((url) => !isOwnHost(page.url, url, standsFor))
    .map((url) =>
      isPublic && namesUnpublishedHost(page.url, url, standsFor)
        ? finding('canonical-not-public', {
            source: 'page',
            message: `The page’s canonical address is on ${quote(url.host)}, which looks like a private, staging or preview host. Search engines may list that address in its place, or drop the page.`,
            fix: `Set the site’s address to ${quote(standsFor[0] ?? new URL(page.url).hostname)} in its build.`,
          })
        : finding('canonical-other-site', {
            source: 'page',
            message: `The page’s canonical address is on ${quote(url.host)}, so search engines may list that site’s page in its place.`,
            fix: 'For a copy of another site’s page this is right. Otherwise correct the address.',
          }),
    )
    .concat(inBodyFindings(page));
  if (canonicals.length < 2) return findings;
  const message = 'The page names more than one canonical address, so search engines may ignore them all.';
  return [...findings, finding('canonical-several', { source: 'page', message, fix: 'Keep one of them.' })];
}
