import { browser } from 'wxt/browser';
import { MINUTE } from '../../base/text/time.ts';
import { originAndPath, parseWebUrl } from '../../base/text/url.ts';
import { isTransient } from '../../gather/artifact.ts';
import { noTags, type PageTags } from '../../gather/page/tags.ts';
import { loadSiteFile } from '../../gather/site-files.ts';
import { PAGE_LOAD_FILES } from '../../policy/formats/page-load-files.ts';
import type { Shop } from '../../report/shop-schema.ts';
import type { Trust } from '../../report/trust-schema.ts';
import { observeShop } from '../../trust/shop/observe.ts';
import { checkTrust, trustBeforeAsking } from '../../trust/trstd/check.ts';
import { matchSubscribed } from '../lists/database.ts';
import type { PageMessage, PageReply, TabMessage } from '../messages.ts';
import { ALL_SITES } from '../permissions.ts';
import { pageFromHead, pageFromTags } from '../read-tab.ts';
import { servicesFor } from '../services.ts';
import { loadSettings } from '../settings-storage.ts';
import type { Settings } from '../settings.ts';
import { showUnchecked, showVerdict, type Verdict } from './toolbar.ts';

/** One page in one tab. Only the tab's current visit may set its mark. */
interface Visit {
  address: string;
  tags: PageTags;
  /** The document and its tags, to know the same report when it comes twice. */
  identity: string;
  running?: Promise<PageReply>;
}

export const NO_RECHECK: PageReply = { recheckAt: null, recheckWhenOnline: false };

/** Lost when the worker stops, and that is harmless: content scripts hold the facts and report again. */
const visits = new Map<number, Visit>();

const addressOf = (url: string | undefined): string | undefined =>
  url && parseWebUrl(url) ? originAndPath(url) : undefined;

function currentVisit(tabId: number, url: string | undefined): Visit | undefined {
  const visit = visits.get(tabId);
  return visit?.address === addressOf(url) ? visit : undefined;
}

export function knownTags(tabId: number, url: string): PageTags | undefined {
  return currentVisit(tabId, url)?.tags;
}

/** A page that is still loading has no listener yet, and will report by itself. */
async function tell(tabId: number, message: TabMessage): Promise<void> {
  await browser.tabs.sendMessage(tabId, message, { frameId: 0 }).catch(() => {});
}

function recheckFor(trust: Trust): PageReply {
  return {
    // An authority whose answers are very short-lived must not be asked in a loop.
    recheckAt: trust.state === 'signed' ? Math.max(Date.parse(trust.expires), Date.now() + MINUTE) : null,
    recheckWhenOnline: trust.state === 'unknown',
  };
}

/** Sets the mark and returns true, unless the tab has moved on while the answer was on its way. */
async function showIfStillOn(tabId: number, url: string, verdict: Verdict, isCurrent: () => boolean): Promise<boolean> {
  const tab = await browser.tabs.get(tabId).catch(() => undefined);
  if (addressOf(tab?.url) !== addressOf(url) || !isCurrent()) return false;
  await showVerdict(tabId, verdict);
  return true;
}

/** For an answer that the popup got. The worker may be stopped long before it expires, so the page keeps the time. */
export async function showUntilExpiry(
  tabId: number,
  url: string,
  verdict: Verdict,
  isCurrent: () => boolean,
): Promise<void> {
  if (await showIfStillOn(tabId, url, verdict, isCurrent))
    await tell(tabId, { type: 'recheck', ...recheckFor(verdict.trust) });
}

/** What the address alone shows, with no request. */
async function seenInAddress(url: string, settings: Settings): Promise<Shop> {
  const shopLists = await matchSubscribed(settings, new URL(url));
  return observeShop(pageFromTags(url, noTags()), { state: 'absent', reason: null }, { shopLists });
}

async function check(
  tabId: number,
  url: string,
  isIncognito: boolean,
  visit: Visit,
  isNew: boolean,
): Promise<PageReply> {
  const settings = await loadSettings();
  const isCurrent = (): boolean => visits.get(tabId) === visit;
  const [shop, page] = await Promise.all([seenInAddress(url, settings), pageFromHead(tabId, url, visit.tags)]);
  if (isIncognito || settings.checking === 'on-click') {
    if (isCurrent()) await showUnchecked(tabId, shop);
    return NO_RECHECK;
  }

  const services = servicesFor(false);
  const files = Promise.all(PAGE_LOAD_FILES.map((file) => loadSiteFile(file, new URL(url).origin, services)));
  const before = trustBeforeAsking(page, settings.authorities);
  if (isNew && before.link) await showIfStillOn(tabId, url, { trust: before.trust, shop }, isCurrent);
  const { trust } = await checkTrust(page, settings, services);
  await showIfStillOn(tabId, url, { trust, shop }, isCurrent);
  const { recheckAt, recheckWhenOnline } = recheckFor(trust);
  return { recheckAt, recheckWhenOnline: recheckWhenOnline || (await files).some(isTransient) };
}

/** What happens on page load: two site files, and the authority if the page names one. */
export function visitPage(
  tabId: number,
  url: string,
  isIncognito: boolean,
  { tags, documentId }: PageMessage,
): Promise<PageReply> {
  const identity = `${documentId} ${JSON.stringify(tags)}`;
  const earlier = currentVisit(tabId, url);
  const isNew = earlier?.identity !== identity;
  if (!isNew && earlier?.running) return earlier.running;

  const visit: Visit = { address: originAndPath(url), tags, identity };
  visits.set(tabId, visit);
  visit.running = check(tabId, url, isIncognito, visit, isNew).finally(() => delete visit.running);
  return visit.running;
}

async function startOver(tabId: number, url: string | undefined, message: TabMessage): Promise<void> {
  visits.delete(tabId);
  await Promise.all([showUnchecked(tabId), tell(tabId, message)]);
  if (visits.has(tabId) || !url || !parseWebUrl(url)) return;
  // No script of ours runs in a PDF or on a page that never arrives, and its address can be on a list all the same.
  const shop = await seenInAddress(url, await loadSettings());
  const tab = await browser.tabs.get(tabId).catch(() => undefined);
  if (!visits.has(tabId) && tab?.url === url && shop.cautions.length > 0) await showUnchecked(tabId, shop);
}

/** The browser reports single-page navigation too, and does not clear the mark for it. An answer is bound to origin and path alone. */
export async function addressChanged(tabId: number, url: string): Promise<void> {
  if (!currentVisit(tabId, url)) await startOver(tabId, url, { type: 'report-now' });
}

export async function revisitAll(): Promise<void> {
  const tabs = await browser.tabs.query({});
  await Promise.all(
    tabs.map(({ id, url }) =>
      id === undefined ? undefined : startOver(id, url, { type: 'recheck', ...NO_RECHECK, recheckAt: 0 }),
    ),
  );
}

/** After an update, Chromium leaves the old script in each open tab, cut off from the worker. Firefox replaces it itself. */
export async function rejoinOpenTabs(): Promise<void> {
  const files = browser.runtime.getManifest().content_scripts?.[0]?.js as ['/content-scripts/content.js'];
  for (const { id: tabId = -1 } of await browser.tabs.query({ url: ALL_SITES, discarded: false }))
    browser.scripting.executeScript({ target: { tabId }, files }).catch(() => {});
}

export function forgetVisit(tabId: number): void {
  visits.delete(tabId);
}
