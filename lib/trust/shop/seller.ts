import { uniqueBy } from '#lib/base/collections.ts';
import { isSameSite, parseWebUrl, requestedUrl } from '#lib/base/text/url.ts';
import { isTransient, type Artifact } from '#lib/gather/artifact.ts';
import { pageRequest } from '#lib/gather/fetch-page.ts';
import { readMainText } from '#lib/gather/page/main-text.ts';
import { isPrivatePage, type Page } from '#lib/gather/page/page.ts';
import type { Services } from '#lib/gather/services.ts';
import { loadCached } from '#lib/gather/site-files.ts';
import type { SellerLookup } from '#lib/report/shop-schema.ts';
import type { ShopLink } from '#lib/report/vocabulary.ts';
import { isMarketplace } from './domain.ts';
import { chooseQuotes } from './quotes.ts';

const ASKED: readonly ShopLink[] = ['imprint', 'returns', 'terms', 'contact'];

export interface SellerPage {
  url: string;
  kind: ShopLink;
}

/** The shop's own pages that `lookUpSeller` asks for. Another subdomain is often a help desk's server, or a platform's. */
export function sellerPagesOf(page: Page): SellerPage[] {
  if (!page.reached || !page.body || isMarketplace(new URL(page.url).hostname)) return [];
  const { links } = page.body;
  const own = links.flatMap(({ kind, href }) => {
    const url = parseWebUrl(href);
    const isPartOfThisPage = url?.hash && requestedUrl(url) === page.url;
    return url && isSameSite(url, page.url) && !isPartOfThisPage ? { url: requestedUrl(url), kind } : [];
  });
  return uniqueBy(
    ASKED.flatMap((wanted) => own.find(({ kind }) => kind === wanted) ?? []),
    ({ url }) => url,
  );
}

/** A crawl asks once for each site, and a second click tries a passing fault again. */
const isSettled = (artifact: Artifact): boolean =>
  !isTransient(artifact) || (artifact.kind === 'failure' && artifact.cause === 'redirect-refused');

function load(url: string, page: Page, services: Services): Promise<Artifact> {
  const { origin } = new URL(page.url);
  const publicOnly = !isPrivatePage(page) || new URL(url).origin !== origin;
  const follows = (target: URL): boolean => (publicOnly ? isSameSite(target, origin) : target.origin === origin);
  return loadCached({ ...pageRequest(url), to: 'linked', publicOnly, follows }, services, { isUsable: isSettled });
}

/** What the shop's own pages say of who sells, and of who pays for a return. It never rejects. */
export async function lookUpSeller(page: Page, services: Services): Promise<SellerLookup> {
  const read = await Promise.all(
    sellerPagesOf(page).map(async (asked) => ({ ...asked, ...readMainText(await load(asked.url, page, services)) })),
  );
  return {
    quotes: chooseQuotes(read),
    pages: read.map(({ url, kind, whyUnread }) => ({ url, kind, ...(whyUnread && { whyUnread }) })),
  };
}
