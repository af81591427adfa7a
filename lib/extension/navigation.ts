import { browser } from 'wxt/browser';

export function openSettings(): Promise<void> {
  return browser.runtime.openOptionsPage();
}

/** The address names a tab, not a site, because addresses end up in the browser's history. */
export async function openWorkbench(forTabId: number | null): Promise<void> {
  await browser.tabs.create({
    url: browser.runtime.getURL(`/workbench.html${forTabId === null ? '' : `#tab=${forTabId}`}`),
  });
}

/**
 * Chromium's popup belongs to the ordinary profile even over a private window, so a link in it would open with that
 * profile's cookies, and stay in its history. Returns the function that stops this.
 */
export function openLinksBeside(tabId: Promise<number>): () => void {
  const intercept = (event: MouseEvent): void => {
    const url = (event.target as Element).closest?.('a')?.href;
    if (!url) return;
    // The context menu and a drag would open it past us, so they do nothing.
    event.preventDefault();
    if (event.type === 'click' || (event.type === 'auxclick' && event.button === 1))
      void tabId.then(async (id) => browser.tabs.create({ url, windowId: (await browser.tabs.get(id)).windowId }));
  };
  const types = ['click', 'auxclick', 'contextmenu', 'dragstart'] as const;
  for (const type of types) addEventListener(type, intercept, true);
  return () => types.forEach((type) => removeEventListener(type, intercept, true));
}
