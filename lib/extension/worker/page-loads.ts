/** Short against the 30 s for which an idle worker lives, so that nothing which waits is lost with it. */
const LONGEST_WAIT_MS = 1500;

interface PageLoad {
  url: string;
  waiting: (() => void)[];
  timer: ReturnType<typeof setTimeout>;
}

/** On a small machine, what the worker does while a page loads is taken from that page. So it waits. */
const loads = new Map<number, PageLoad>();

export function loadStarted(tabId: number, url: string): void {
  loadEnded(tabId);
  loads.set(tabId, { url, waiting: [], timer: setTimeout(loadEnded, LONGEST_WAIT_MS, tabId) });
}

/** Runs the task at once, unless the tab is loading this very address. */
export function afterLoad(tabId: number, url: string, task: () => void): void {
  const load = loads.get(tabId);
  if (load?.url === url) return void load.waiting.push(task);
  loadEnded(tabId);
  task();
}

/** Also for whoever cannot wait, such as the popup. */
export function loadEnded(tabId: number): void {
  const load = loads.get(tabId);
  loads.delete(tabId);
  clearTimeout(load?.timer);
  for (const task of load?.waiting ?? []) task();
}
