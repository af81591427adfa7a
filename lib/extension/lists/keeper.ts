import { browser } from 'wxt/browser';
import { buildWarningList } from '../../trust/shop/lists/build.ts';
import { listSource, type ListSource } from '../../trust/shop/lists/sources.ts';
import { attemptUpdate, copyOf, downloadList, isDue } from '../../trust/shop/lists/update.ts';
import { keepAwake } from '../keep-awake.ts';
import { loadSettings } from '../settings-storage.ts';
import { browserTransport, chunksOf } from '../transport.ts';
import { lockOf, PROGRESS_CHANNEL, type ListProgress } from './activity.ts';
import { listStore, removeList, storedListIds, uploads } from './database.ts';

const LIST_ALARM = 'shop-lists';
const PROGRESS_MS = 200;

/** Returns whether there was anything to do. */
async function update(source: ListSource, isForced: boolean): Promise<boolean> {
  const { id, url } = source;
  const upload = url ? undefined : await uploads.get(id);
  if (url ? !isForced && !(await isDue(source, listStore, Date.now())) : !upload) return false;

  const channel = new BroadcastChannel(PROGRESS_CHANNEL);
  let toldAt = 0;
  const onProgress = (bytes: number): void => {
    if (Date.now() - toldAt < PROGRESS_MS) return;
    toldAt = Date.now();
    channel.postMessage({ id, bytes } satisfies ListProgress);
  };
  const letSleep = keepAwake();
  const services = { store: listStore, transport: browserTransport, now: Date.now, onProgress };
  try {
    onProgress(0);
    if (!upload) await downloadList(source, services);
    else {
      await attemptUpdate(
        id,
        async () => copyOf(await buildWarningList(chunksOf(upload.content.stream())), upload.updatedAt),
        services,
      );
      await uploads.delete(id);
    }
  } finally {
    letSleep();
    channel.close();
  }
  return true;
}

/** Each list waits for its own earlier work, and then looks at the settings as they are by that time. */
function settle(id: string, isForced: boolean): Promise<boolean> {
  return navigator.locks.request(lockOf(id), async () => {
    if ((await loadSettings()).shopLists.includes(id)) return update(listSource(id), isForced);
    await removeList(id);
    return false;
  });
}

/** Downloads the subscribed lists that are due, and the one named whether it is due or not. Deletes the others. */
export async function keepLists(onUpdated: () => void, forcedId?: string): Promise<void> {
  const [{ shopLists }, alarm] = await Promise.all([loadSettings(), browser.alarms.get(LIST_ALARM)]);
  if (shopLists.length === 0 && !alarm) return;
  if (shopLists.length > 0 && !alarm) await browser.alarms.create(LIST_ALARM, { periodInMinutes: 60 });
  const ids = new Set([...shopLists, ...(await storedListIds())]);
  await Promise.all([...ids].map(async (id) => (await settle(id, id === forcedId)) && onUpdated()));
  if ((await loadSettings()).shopLists.length === 0) await browser.alarms.clear(LIST_ALARM);
}
