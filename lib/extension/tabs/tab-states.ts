import { ensure } from '#lib/base/collections.ts';
import { parseWebUrl } from '#lib/base/text/url.ts';
import type { Host } from './host.ts';
import { siteHostname } from './site-memory.ts';
import { Sites } from './sites.ts';
import { TabState, type SharedState } from './tab-state.ts';

/** The worker's one store of knowledge: a state for each tab, and the memory of sites that they share. */
export class TabStates implements SharedState {
  readonly sites: Sites;
  private readonly states = new Map<number, TabState>();

  constructor(readonly host: Host) {
    this.sites = new Sites(host);
  }

  of(tabId: number): TabState {
    return ensure(this.states, tabId, () => new TabState(tabId, this));
  }

  async closed(tabId: number): Promise<void> {
    this.of(tabId).close();
    this.states.delete(tabId);
    if (!this.sites.holdsIncognito) return;
    const others = (await this.host.openTabs()).filter(({ id }) => id !== tabId);
    if (!others.some(({ incognito }) => incognito)) this.sites.forgetIncognito();
  }

  revisitAll(): Promise<void> {
    return this.revisitOthers(undefined);
  }

  async revisitOthers(tabId: number | undefined, site?: URL): Promise<void> {
    const isOnSite = (url: URL | null): boolean =>
      !site || (url !== null && `.${url.hostname}`.endsWith(`.${siteHostname(site)}`));
    const tabs = (await this.host.openTabs()).filter(({ id, url }) => id !== tabId && isOnSite(parseWebUrl(url ?? '')));
    await Promise.all(tabs.map(({ id }) => id !== undefined && this.of(id).revisit()));
  }
}
