import { withoutWww } from '#lib/base/text/url.ts';
import { isServersOwnName } from '#lib/policy/verdicts/canonical.ts';
import { splitHost } from '#lib/trust/shop/domain.ts';
import { TopCounts } from './top-counts.ts';

/** Whether a log is another site's than the one whose rules are to judge it. */

/** A server can know its site by a subdomain, by the name that its platform gave it, or by no public name at all. */
export function canStandFor(host: string, site: string): boolean {
  const { domain, sharedDomain } = splitHost(host);
  return domain === null || domain === splitHost(site).domain || sharedDomain !== null || isServersOwnName(host);
}

/** A request for a style sheet, a script or a font, and the host of the referrer that follows it. */
const LOADED_BY = /"GET \/[^ "?]*\.(?:css|js|woff2?)[? ][^"]*" \d+ \S+ "https?:\/\/([\w.-]+)/;
const HOSTS_COUNTED = 100;
const ENOUGH_REQUESTS = 5;
const MOST_OF_THEM = 0.8;

/** The combined format names no host. But a site's style sheets are loaded by its own pages, which the referrer names. */
export class LoadingPages {
  private readonly hosts = new TopCounts<boolean>(HOSTS_COUNTED);
  private requests = 0;
  private hasOwnPage = false;

  constructor(private readonly site: string) {}

  add(line: string): void {
    this.hasOwnPage ||= line.includes(`//${this.site}`) || line.includes(`//www.${this.site}`);
    const written = this.hasOwnPage ? undefined : LOADED_BY.exec(line)?.[1];
    if (written === undefined) return;
    const host = withoutWww(written.toLowerCase());
    this.requests++;
    this.hasOwnPage = this.hosts.add(host, () => splitHost(host).domain === splitHost(this.site).domain) ?? false;
  }

  get otherSite(): string | undefined {
    const [{ text: host = '', count = 0 } = {}] = this.hosts.top(1);
    const isClear = !this.hasOwnPage && count >= ENOUGH_REQUESTS && count >= MOST_OF_THEM * this.requests;
    return isClear && !canStandFor(host, this.site) ? host : undefined;
  }
}
