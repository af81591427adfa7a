import { listOf } from '#lib/base/text/english.ts';
import { withoutWww } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { isServersOwnName } from '#lib/policy/verdicts/canonical.ts';
import { splitHost } from '#lib/trust/shop/domain.ts';
import type { Sender } from './agents.ts';
import type { LoggedRequest } from './layouts/layout.ts';
import { OtherSitesLog, UnusableLog, type LogFacts } from './log-report.ts';
import type { SiteTally } from './site-tally.ts';
import { recentResults, TopCounts } from './top-counts.ts';

const HOSTS_COUNTED = 100;
const HOSTS_SHOWN = 5;

export const plainHost = (written: string): string =>
  withoutWww(written.toLowerCase().replace(/\.?(:\d+)?$/, '')).slice(0, 253);

/** A server can know its site by a subdomain, by the name that its platform gave it, or by no public name at all. */
function canStandFor(host: string, site: string): boolean {
  const { domain, sharedDomain } = splitHost(host);
  return domain === null || domain === splitHost(site).domain || sharedDomain !== null || isServersOwnName(host);
}

/** Sorts requests by host. A log whose only host has another name can be the site's all the same, as behind a proxy. */
export class HostFilter {
  private readonly own: SiteTally;
  private standIn?: { host: string; tally: SiteTally } | null;
  private readonly used = new TopCounts(HOSTS_COUNTED);
  private readonly others = new TopCounts(HOSTS_COUNTED);
  private leftOut = 0;
  private readonly hostOf = recentResults(HOSTS_COUNTED, plainHost);

  constructor(
    private readonly site: string | undefined,
    private readonly newTally: () => SiteTally,
  ) {
    this.own = newTally();
  }

  add(request: LoggedRequest, sender: Sender): void {
    this.tallyFor(request.host)?.add(request, sender);
  }

  /** Called between chunks, for work that must wait. */
  async settle(): Promise<void> {
    await this.own.settle();
    await this.standIn?.tally.settle();
  }

  result(acceptedHost?: string): ReturnType<SiteTally['result']> & Pick<LogFacts, 'hosts'> {
    const others = this.others.top(HOSTS_SHOWN).map(({ text, count }) => ({ host: text, requests: count }));
    if (this.own.requests === 0 && this.standIn && this.site) {
      const { host, tally } = this.standIn;
      if (host !== acceptedHost && !canStandFor(host, this.site)) throw new OtherSitesLog(host, this.site);
      return { ...tally.result(), hosts: { used: [host], leftOut: [], requestsLeftOut: 0 } };
    }
    if (this.own.requests === 0 && others.length > 0) {
      const hosts = others.map(({ host }) => quote(host));
      throw new UnusableLog(
        `The log has no request for ${this.site}. Its hosts include ${listOf(hosts, HOSTS_SHOWN)}.`,
      );
    }
    const used = this.used.top(HOSTS_SHOWN).map(({ text }) => text);
    return { ...this.own.result(), hosts: { used, leftOut: others, requestsLeftOut: this.leftOut } };
  }

  private tallyFor(written: string): SiteTally | undefined {
    if (written === '') return this.own;
    const host = this.hostOf(written);
    if (this.site === undefined || host === this.site) {
      this.used.add(host);
      return this.own;
    }
    this.leftOut++;
    this.others.add(host);
    if (this.standIn === undefined) this.standIn = { host, tally: this.newTally() };
    if (this.standIn?.host !== host || this.own.requests > 0) this.standIn = null;
    return this.standIn?.tally;
  }
}
