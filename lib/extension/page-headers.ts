import { browser, type Browser } from 'wxt/browser';
import { originAndPath, requestedUrl } from '../base/text/url.ts';
import type { HeaderLine } from '../gather/artifact.ts';
import { keptHeaders } from '../gather/fetcher.ts';
import type { PageHeaders } from '../gather/page/page.ts';
import { wallFields } from '../gather/walls.ts';
import type { Wall } from '../report/schema.ts';
import { readSession, writeSession } from './session-store.ts';

interface HeaderRecord {
  url: string;
  status: number;
  lines: HeaderLine[];
  at: number;
  wall?: Wall;
}

/** Going back to a cached page fires no header event, and a prefetch fires one for a page that the tab is not on. */
const RECORDS_PER_TAB = 8;

const keyFor = (tabId: number): string => `headers ${tabId}`;

/** Nothing from a private window is stored. These last only as long as the worker. */
const privateRecords = new Map<number, HeaderRecord[]>();

/** Writes take turns, and a reader waits for them: a page's message can overtake its headers. */
let writes: Promise<unknown> = Promise.resolve();

async function recordsOf(tabId: number): Promise<HeaderRecord[]> {
  return privateRecords.get(tabId) ?? (await readSession<HeaderRecord[]>(keyFor(tabId))) ?? [];
}

export function recordHeaders({
  tabId,
  url,
  statusCode,
  responseHeaders = [],
  timeStamp,
}: Browser.webRequest.OnResponseStartedDetails): void {
  if (tabId < 0) return;
  const headers = responseHeaders.map(({ name, value = '' }): HeaderLine => [name.toLowerCase(), value]);
  const { wall } = wallFields(url, { url, status: statusCode, headers, body: new Uint8Array() });
  const record: HeaderRecord = {
    url: requestedUrl(url),
    status: statusCode,
    lines: keptHeaders(headers),
    at: timeStamp,
    wall,
  };
  writes = writes
    .then(async () => {
      const [{ incognito }, earlier] = await Promise.all([browser.tabs.get(tabId), recordsOf(tabId)]);
      const records = [record, ...earlier.filter((other) => other.url !== record.url)].slice(0, RECORDS_PER_TAB);
      if (incognito) privateRecords.set(tabId, records);
      else await writeSession(keyFor(tabId), records);
    })
    // The tab has closed.
    .catch(() => {});
}

export function forgetHeaders(tabId: number): void {
  writes = writes.then(() => {
    privateRecords.delete(tabId);
    return browser.storage.session.remove(keyFor(tabId));
  });
}

export async function headersFor(
  tabId: number,
  url: string,
  handledByServiceWorkerAt: number | null,
): Promise<{ status: number | null; headers: PageHeaders; wall?: Wall }> {
  await writes;
  const records = await recordsOf(tabId);
  // A script may have changed the query since, as many do to drop tracking parameters. Another path is another page.
  const record =
    records.find((candidate) => candidate.url === url) ??
    records.find((candidate) => originAndPath(candidate.url) === originAndPath(url));
  // Under a service worker, a record from before this document belongs to an earlier visit.
  if (record && record.at >= (handledByServiceWorkerAt ?? 0)) {
    return {
      status: record.status,
      wall: record.wall,
      headers: { seen: true, lines: record.lines, joined: import.meta.env.FIREFOX },
    };
  }
  const why =
    handledByServiceWorkerAt === null
      ? 'this address was not loaded while the extension watched; reload the page to see its headers'
      : 'the site’s own service worker answered, which hides the headers; reload the page with Shift held to see them';
  return { status: null, headers: { seen: false, why } };
}
