import { ensure, memoised, uniqueBy } from '#lib/base/collections.ts';
import { isSameSite, parseWebUrl, requestedUrl } from '#lib/base/text/url.ts';
import { meansMissing, meansTryLater } from '#lib/gather/artifact.ts';
import { namesUnpublishedHost } from '#lib/policy/verdicts/canonical.ts';
import { canonicalsIn } from '#lib/report/queries.ts';
import type { Finding } from '#lib/report/schema.ts';
import type { CheckedPage, WalkTarget } from './check-page.ts';
import { destinationOf, isSameAddress, type Destination } from './destinations.ts';
import type { WalkOptions } from './options.ts';
import { withLoginOf, type Target } from './selection.ts';
import type { SiteCrawl } from './site-crawl.ts';
import { softNotFound, unpublishedRedirect, unpublishedTranslation, type Reference } from './site-faults.ts';

/** What came of requesting one target. */
export interface Visit {
  target: Target;
  checked: CheckedPage;
  /** Where a redirect led that was not followed. */
  stoppedAt?: string;
  /** Its canonical and `hreflang` addresses on its own site, each with its destination if that is known already. */
  references: (Reference & { destination?: Destination })[];
  /** The site faults that rest on no other page. */
  faults: Finding[];
}

const MADE_UP_NAME = 'trust-inspector-no-such-page';

/** What a page would have in common with the site's answer for one that is missing. */
const looksOf = ({ artifacts: { page } }: CheckedPage): string =>
  JSON.stringify(page.reached ? [page.tags, page.hasText, page.refresh] : [page.status, page.wall]);

/** Requests a run's targets, and for a crawl the few addresses that are asked about and are no pages of it. */
export class Visitor {
  /** Each site's answer for a made-up address, where that is not a 404. */
  private readonly missingLooks = new Map<SiteCrawl, string>();
  private readonly lookedUp = new Map<string, Promise<Destination>>();

  constructor(
    private readonly check: (target: WalkTarget) => Promise<CheckedPage>,
    private readonly options: WalkOptions,
  ) {}

  async visit(target: WalkTarget, crawl: SiteCrawl | undefined): Promise<Visit> {
    const from = new URL(requestedUrl(target.url));
    const isWayToPage = target.foundIn === 'link' || target.foundIn === 'baseline';
    const hops: string[] = [];
    // A request that is tried again meets the same redirects, and must get the same answers.
    const follows = memoised((to: string) => {
      hops.push(to);
      return !isWayToPage || (crawl?.follows(from, new URL(to)) ?? true);
    });
    await crawl?.turn();
    const checked = await this.check({ ...target, follows: crawl && (({ href }) => follows(href)) });
    const stoppedAt = hops.find((hop) => !follows(hop));
    const unpublished = (crawl ? hops.concat(checked.report.page.refresh ?? []) : [])
      .map((hop) => new URL(hop))
      .find((to) => this.isUnpublished(from.href, to));
    return {
      target,
      checked,
      stoppedAt,
      references: [],
      faults: unpublished ? [unpublishedRedirect(unpublished)] : [],
    };
  }

  /** `crawl` is that of the site on which the request ended. */
  async readReferences(visit: Visit, crawl: SiteCrawl): Promise<void> {
    const { report, links, isPrivate } = visit.checked;
    if (report.page.refresh) return;
    const named: Reference[] = [
      ...canonicalsIn(report).map((url) => ({ kind: 'canonical' as const, url })),
      ...(links?.translations ?? []).map(({ url, isDefault }) => ({
        kind: 'hreflang' as const,
        url,
        mayRedirect: isDefault,
      })),
    ];
    for (const reference of uniqueBy(named, ({ kind, url }) => kind + url)) {
      if (isSameAddress(reference.url, report.url)) continue;
      const url = new URL(this.options.aliased(reference.url));
      const isPublic = !isPrivate || report.standsFor !== undefined;
      if (reference.kind === 'hreflang' && isPublic && this.isUnpublished(report.url, url))
        visit.faults.push(unpublishedTranslation(url));
      if (!isSameSite(url, report.url) || isSameAddress(url.href, report.url)) continue;
      // The crawl requests no twin's address. And the pages that the user named keep their order, so they wait for none.
      const isTwin = !crawl.folder && url.origin !== new URL(report.url).origin;
      const isLookedUp = isTwin || !visit.target.foundIn;
      const destination =
        crawl.unrequested(url) ?? (isLookedUp ? await this.lookUp(url, crawl, !isPrivate) : undefined);
      visit.references.push({ ...reference, url: url.href, destination });
    }
  }

  /** Asks for an address that the site cannot have, to learn what it answers for a missing page. */
  async askForMissingPage({ checked: { report, isPrivate }, faults }: Visit, crawl: SiteCrawl): Promise<void> {
    const url = parseWebUrl((crawl.folder?.isPart ? '' : '/') + MADE_UP_NAME, report.url);
    if (!url || crawl.unrequested(url)) return;
    await crawl.turn();
    const missing = await this.check({
      url: withLoginOf(crawl.site, url.href),
      publicOnly: !isPrivate,
      follows: (to) => isSameSite(to, url) && to.pathname.includes(MADE_UP_NAME),
    });
    const { reached, status, wall, refresh } = missing.report.page;
    if (status && !wall && !meansTryLater(status)) this.missingLooks.set(crawl, looksOf(missing));
    if (reached && !refresh && !missing.isShell) faults.push(softNotFound());
  }

  /**
   * It answers 404 or 410, or as the site does for a made-up address. Many stores refuse whatever is missing. A site that
   * answers 200 for everything has pages that look like that answer, so there only one that nothing lists any more is gone.
   */
  isGone({ target, checked }: Visit, crawl: SiteCrawl | undefined): boolean {
    const { reached, status, wall } = checked.report.page;
    if (!wall && meansMissing(status ?? 0)) return true;
    const missing = crawl && this.missingLooks.get(crawl);
    return missing !== undefined && (!reached || target.foundIn === 'baseline') && missing === looksOf(checked);
  }

  private isUnpublished(page: string, named: URL): boolean {
    return namesUnpublishedHost(page, named, this.options.standsFor?.(page));
  }

  private lookUp(url: URL, crawl: SiteCrawl, publicOnly: boolean): Promise<Destination> {
    const ask = async (): Promise<Destination> => {
      let redirect: string | undefined;
      const follows = ({ href }: URL): boolean => {
        redirect = href;
        return false;
      };
      await crawl.turn();
      const { report } = await this.check({ url: withLoginOf(crawl.site, url.href), publicOnly, follows });
      return redirect
        ? { kind: 'redirect', url: redirect }
        : destinationOf(report, meansMissing(report.page.status ?? 0));
    };
    return ensure(this.lookedUp, url.href, ask);
  }
}
