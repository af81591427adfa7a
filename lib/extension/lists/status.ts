import { browser } from 'wxt/browser';
import type { ListStatus, ListStatusMessage, UpdateListMessage } from '../messages.ts';
import { uploads } from './database.ts';

const ORDERED = 'list-update-ordered';
const POLL_MS = { whileLoading: 250, otherwise: 1500 };

/** Calls back now, and again for as long as the page is looked at. Returns the function that stops that. */
export function watchLists(ids: readonly string[], listener: (statuses: Map<string, ListStatus>) => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let latest = 0;

  async function refresh(): Promise<void> {
    const turn = ++latest;
    clearTimeout(timer);
    const message: ListStatusMessage = { type: 'list-status', ids: [...ids] };
    // A worker that is stopped sends no reply.
    const reply: unknown = await browser.runtime.sendMessage(message).catch(() => undefined);
    if (turn !== latest) return;
    const statuses = Array.isArray(reply) ? (reply as ListStatus[]) : undefined;
    if (statuses) listener(new Map(statuses.map((status, index) => [ids[index] ?? '', status])));
    const isLoading = statuses?.some(({ receivedBytes }) => receivedBytes !== undefined) ?? true;
    if (isLoading || !document.hidden)
      timer = setTimeout(onChange, isLoading ? POLL_MS.whileLoading : POLL_MS.otherwise);
  }

  const onChange = (): void => void (ids.length > 0 && refresh());
  const events = ['visibilitychange', ORDERED];
  for (const type of events) document.addEventListener(type, onChange);
  onChange();
  return () => {
    latest++;
    clearTimeout(timer);
    for (const type of events) document.removeEventListener(type, onChange);
  };
}

export async function updateNow(id: string, acceptsShorter?: boolean): Promise<void> {
  const refresh = (): boolean => document.dispatchEvent(new Event(ORDERED));
  setTimeout(refresh, POLL_MS.whileLoading);
  // The reply comes only when the work is done, and never if the worker is stopped.
  await browser.runtime.sendMessage<UpdateListMessage>({ type: 'update-list', id, acceptsShorter }).catch(() => {});
  refresh();
}

/** Hands a file to the worker, and returns the id to subscribe to. A file of the same name replaces the earlier one. */
export async function uploadList(file: File): Promise<string> {
  const id = `file/${file.name}`;
  await uploads.put(id, file);
  return id;
}
