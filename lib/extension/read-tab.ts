import { browser } from 'wxt/browser';
import { MINUTE } from '../base/text/time.ts';
import { requestedUrl } from '../base/text/url.ts';
import type { Page, ReadPage } from '../gather/page/page.ts';
import { noTags, type PageTags } from '../gather/page/tags.ts';
import { isPrivateHost } from '../gather/private-address.ts';
import { nameWall } from '../report/wall-words.ts';
import { pageReadingSchema, type PageReading, type UnreadableCause } from './messages.ts';
import { headersFor } from './page-headers.ts';

/** A page that is busy or still loading gets less time when its head is known already. */
const PATIENCE_MS = { withTags: 1500, without: 10_000 };

/** A page of which only the tags are known. `url` must come from the browser. */
export function pageFromTags(url: string, tags: PageTags): Extract<Page, { reached: true }> {
  const address = requestedUrl(url);
  return {
    url: address,
    requestedUrl: address,
    status: null,
    reached: true,
    tags,
    headers: { seen: false, why: 'they have not been read' },
    body: null,
    cutShort: null,
    isPrivate: isPrivateHost(new URL(url).hostname),
  };
}

async function runReader(tabId: number, hasTags: boolean): Promise<PageReading | UnreadableCause | 'error-page'> {
  // A slow script can hold up the rest of a page for minutes. Once its head is known, that is enough to go on.
  const injection = { target: { tabId }, files: ['/page-reader.js' as const], injectImmediately: hasTags };
  const reading = browser.scripting.executeScript(injection).then(
    ([frame]) => pageReadingSchema.safeParse(frame?.result).data ?? ('protected-page' as const),
    (error: Error) => (/error page/i.test(error.message) ? 'error-page' : 'protected-page'),
  );
  const patienceMs = hasTags ? PATIENCE_MS.withTags : PATIENCE_MS.without;
  return Promise.race([reading, new Promise<'busy-page'>((resolve) => setTimeout(resolve, patienceMs, 'busy-page'))]);
}

/** A tab can show a bot check, a refusal or an error page, whose tags are not the site's. */
function asAnswered(page: ReadPage, { status, headers, wall }: Awaited<ReturnType<typeof headersFor>>): Page {
  if (!wall && (status ?? 0) < 400) return { ...page, status, headers };
  const unread = { url: page.url, requestedUrl: page.url, status, reached: false } as const;
  if (!wall) return { ...unread, why: `the server answered HTTP ${status}` };
  const why = `it is behind ${nameWall(wall)}${status ? ` (HTTP ${status})` : ''}`;
  return { ...unread, why, wall, ...(wall.kind !== 'challenge' && { headers }) };
}

/** The page as far as its content script and its response tell. */
export async function pageFromHead(tabId: number, url: string, tags: PageTags): Promise<Page> {
  return asAnswered(pageFromTags(url, tags), await headersFor(tabId, requestedUrl(url), null));
}

export interface TabReading {
  page: Page;
  /** A copy of the site's files from before this time may be older than the page. */
  filesFrom?: number;
}

/** Reads the whole page in a tab, also one that was open before the extension was installed. */
export async function readTab(
  tabId: number,
  tabUrl: string,
  knownTags?: PageTags,
): Promise<TabReading | UnreadableCause> {
  const url = requestedUrl(tabUrl);
  const result = await runReader(tabId, knownTags !== undefined);
  if (result === 'error-page') {
    // The browser draws its own page for an error that has no body.
    const answered = await pageFromHead(tabId, url, noTags());
    const failed = {
      url,
      requestedUrl: url,
      status: null,
      reached: false,
      why: 'the browser could not load it',
    } as const;
    return { page: answered.reached ? failed : answered };
  }
  if (typeof result === 'string') return knownTags ? { page: await pageFromHead(tabId, url, knownTags) } : result;
  if (requestedUrl(result.href) !== url) return 'busy-page';
  const { tags, body, isLoading, wallMarkup } = result;
  const page = { ...pageFromTags(url, tags), ...(!isLoading && { body, isLoginForm: wallMarkup.isLoginForm }) };
  const answered = await headersFor(tabId, url, result.handledByServiceWorkerAt);
  if (wallMarkup.vendor) answered.wall ??= { kind: 'challenge', vendor: wallMarkup.vendor };
  return {
    page: asAnswered(page, answered),
    // Someone who reloads has often just deployed. Someone who follows links need not cost the site its files each time.
    filesFrom: result.loadedAt - (result.isReload ? 0 : MINUTE),
  };
}
