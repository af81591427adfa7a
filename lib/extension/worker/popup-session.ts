import { browser, type Browser } from 'wxt/browser';
import { parseWebUrl } from '../../base/text/url.ts';
import type { Services } from '../../gather/services.ts';
import { unlessBehindLogin } from '../../inspect/login-form.ts';
import { gatherTrust, type TrustArtifacts } from '../../trust/gather.ts';
import { NO_LISTS } from '../../trust/shop/lists/match.ts';
import { observeShop } from '../../trust/shop/observe.ts';
import { matchSubscribed } from '../lists/database.ts';
import { popupRequestSchema, type PopupRequest, type TabReport, type UnreadableCause } from '../messages.ts';
import { hasFullAccess } from '../permissions.ts';
import { readTab, type TabReading } from '../read-tab.ts';
import { servicesFor } from '../services.ts';
import { loadSettings } from '../settings-storage.ts';
import { loadEnded } from './page-loads.ts';
import { knownTags, showUntilExpiry } from './visits.ts';

/** What is cached arrives within this time, so the popup's first view is not one that changes at once. */
const FIRST_REPORT_MS = 120;

const sessions = new Set<PopupSession>();

export async function readablePage(
  { id = -1, url: tabUrl }: Browser.tabs.Tab,
  fullAccess: boolean,
): Promise<TabReading | UnreadableCause> {
  const url = parseWebUrl(tabUrl ?? '');
  // Without access to a site, the browser hides even its URL.
  if (!url) return tabUrl || fullAccess ? 'browser-page' : 'no-permission';
  if (!fullAccess && !(await browser.permissions.contains({ origins: [`${url.protocol}//${url.hostname}/*`] })))
    return 'no-permission';
  loadEnded(id);
  return readTab(id, url.href, knownTags(id, url.href));
}

/** One open popup. It is sent the tab's page with all that the mark rests on, and again as more arrives. */
class PopupSession {
  private request?: PopupRequest;
  private services?: Services;

  constructor(private readonly port: Browser.runtime.Port) {
    port.onMessage.addListener((message: unknown) => {
      const request = popupRequestSchema.safeParse(message).data;
      if (request) this.start(request);
    });
    port.onDisconnect.addListener(() => sessions.delete(this));
  }

  pageChanged(tabId: number): void {
    if (this.request?.tabId === tabId) this.start({ ...this.request, type: 'inspect' });
  }

  private start(request: PopupRequest): void {
    this.request = request;
    this.inspect(request).catch((error: unknown) => {
      console.error(error);
      this.send(request, { kind: 'unreadable', cause: 'failed', host: null });
    });
  }

  /** Only the latest request is answered, so a slow answer never replaces a newer one. */
  private send(request: PopupRequest, report: TabReport): void {
    if (request === this.request && sessions.has(this)) this.port.postMessage(report);
  }

  private async inspect(request: PopupRequest): Promise<void> {
    const [tab, settings, fullAccess] = await Promise.all([
      browser.tabs.get(request.tabId),
      loadSettings(),
      hasFullAccess(),
    ]);
    const url = parseWebUrl(tab.url ?? '');
    const [reading, shopLists] = await Promise.all([
      readablePage(tab, fullAccess),
      url && matchSubscribed(settings, url),
    ]);
    if (typeof reading === 'string')
      return this.send(request, { kind: 'unreadable', cause: reading, host: url?.host ?? null });

    const services = (this.services ??= servicesFor(tab.incognito));
    const page = await unlessBehindLogin(reading.page, { notBefore: reading.filesFrom }, services);
    const { hostname, origin } = new URL(page.url);
    const context = request.context ?? settings.context;
    const [isFresh, isIncognito] = [request.type === 'reload', tab.incognito];
    // The extension has the ordinary profile's cookies, which are not a private window's to send.
    const withLogin = request.loginAt === origin && !isIncognito;
    const read = { ...reading, page, id: crypto.randomUUID(), isFresh, isIncognito, withLogin };
    const about = { kind: 'page', reading: read, context, hasFullAccess: fullAccess } as const;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const tell = (artifacts: TrustArtifacts, isComplete = false): void => {
      const { trust } = artifacts.trust;
      const isWaiting = trust.reason === 'not-checked';
      const send = (): void => {
        this.send(request, { ...about, artifacts, isComplete });
        // The mark speaks for the default context, whichever one the popup is showing.
        if (isWaiting || context !== settings.context) return;
        const verdict = { trust, shop: observeShop(page, trust, artifacts) };
        void showUntilExpiry(request.tabId, page.url, verdict, () => request === this.request);
      };
      clearTimeout(timer);
      timer = setTimeout(send, isWaiting ? FIRST_REPORT_MS : 0);
    };
    const options = {
      authorities: settings.authorities,
      context,
      fresh: isFresh,
      domainAge: request.domainAgeOf === hostname || (settings.asksDomainAge && !tab.incognito),
      seal: request.sealOf === hostname,
      matchLists: async () => shopLists ?? NO_LISTS,
    };
    tell(await gatherTrust(page, options, services, tell), true);
  }
}

export function servePopup(port: Browser.runtime.Port): void {
  sessions.add(new PopupSession(port));
}

export function refreshPopups(tabId: number): void {
  for (const session of sessions) session.pageChanged(tabId);
}
