import { browser } from 'wxt/browser';
import type { Page } from '../../gather/page/page.ts';
import { keepLists } from '../lists/keeper.ts';
import { pageMessageSchema, readTabMessageSchema, updateListMessageSchema } from '../messages.ts';
import { forgetHeaders, recordHeaders } from '../page-headers.ts';
import { ALL_SITES, hasFullAccess } from '../permissions.ts';
import { onSettingsChanged } from '../settings-storage.ts';
import { afterLoad, loadEnded, loadStarted } from './page-loads.ts';
import { readablePage, refreshPopups, servePopup } from './popup-session.ts';
import { isOwnPage, sendingTab, type Sender } from './senders.ts';
import { addressChanged, forgetVisit, NO_RECHECK, rejoinOpenTabs, revisitAll, visitPage } from './visits.ts';

const isOurs = (sender: Sender | undefined): boolean =>
  isOwnPage(sender, browser.runtime.id, browser.runtime.getURL('/'));

async function pageInTab(tabId: number): Promise<Page | null> {
  const tab = await browser.tabs.get(tabId).catch(() => null);
  const page = tab && !tab.incognito ? await readablePage(tab, await hasFullAccess()) : null;
  return typeof page === 'string' ? null : (page?.page ?? null);
}

const updateLists = (forcedId?: string): Promise<void> => keepLists(() => void revisitAll(), forcedId);

/** Every listener is added at once, because a stopped worker is woken only for those that it had at its start. */
export function startWorker(): void {
  // Unlike onHeadersReceived, this event has the stored headers too when the server answers 304.
  browser.webRequest.onResponseStarted.addListener(
    (response) => {
      loadStarted(response.tabId, response.url);
      afterLoad(response.tabId, response.url, () => recordHeaders(response));
    },
    { urls: ALL_SITES, types: ['main_frame'] },
    ['responseHeaders'],
  );

  browser.runtime.onMessage.addListener((message: unknown, sender) => {
    const wanted = isOurs(sender) ? readTabMessageSchema.safeParse(message).data : undefined;
    if (wanted) return pageInTab(wanted.tabId);
    const list = isOurs(sender) ? updateListMessageSchema.safeParse(message).data : undefined;
    if (list) return updateLists(list.id);
    const tab = sendingTab(sender, browser.runtime.id);
    const page = pageMessageSchema.safeParse(message).data;
    if (!tab || !page) return Promise.resolve(NO_RECHECK);
    const reply = visitPage(tab.id, tab.url, tab.isIncognito, page);
    loadEnded(tab.id);
    refreshPopups(tab.id);
    return reply;
  });

  browser.runtime.onConnect.addListener((port) => {
    if (port.name === 'popup' && isOurs(port.sender)) servePopup(port);
    else port.disconnect();
  });

  browser.tabs.onUpdated.addListener((tabId, { url, status }) => {
    if (status === 'complete') refreshPopups(tabId);
    if (url === undefined) return;
    // For a new document, the browser has cleared the mark itself.
    afterLoad(tabId, url, () => void addressChanged(tabId, url));
    refreshPopups(tabId);
  });

  browser.tabs.onRemoved.addListener((tabId) => {
    loadEnded(tabId);
    forgetVisit(tabId);
    forgetHeaders(tabId);
  });

  onSettingsChanged(() => void Promise.all([revisitAll(), updateLists()]));
  browser.alarms.onAlarm.addListener(() => void updateLists());
  browser.runtime.onStartup.addListener(() => void updateLists());
  browser.permissions.onRemoved.addListener(() => void revisitAll());

  browser.runtime.onInstalled.addListener(({ reason }) => {
    if (reason === 'install') void browser.tabs.create({ url: browser.runtime.getURL('/welcome.html') });
    else void updateLists();
    if (reason === 'update' && !import.meta.env.FIREFOX) void rejoinOpenTabs();
  });
}
