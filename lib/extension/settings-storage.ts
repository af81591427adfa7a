import { browser } from 'wxt/browser';
import { KNOWN_LIST_IDS } from '#lib/trust/shop/lists/sources.ts';
import { readSettings, settingsToStore, type Settings } from './settings.ts';

const storedSettings = async (): Promise<unknown> => (await browser.storage.local.get('settings')).settings;

export async function loadSettings(): Promise<Settings> {
  return readSettings(await storedSettings());
}

/** The lock keeps two quick changes, or two open pages, from undoing each other. */
export async function updateSettings(change: Partial<Settings>): Promise<void> {
  await navigator.locks.request('settings', async () => {
    await browser.storage.local.set({ settings: settingsToStore(await storedSettings(), change) });
  });
}

/** A new installation subscribes to our lists. That is stored, and is no default, so that an upgrade keeps what the user had. */
export async function startSettings(): Promise<void> {
  if ((await storedSettings()) === undefined) await updateSettings({ shopLists: KNOWN_LIST_IDS });
}

/** Returns the function that stops listening. */
export function onSettingsChanged(listener: (settings: Settings) => void): () => void {
  const onChanged = (changes: Record<string, { newValue?: unknown }>): void => {
    if (changes.settings) listener(readSettings(changes.settings.newValue));
  };
  browser.storage.local.onChanged.addListener(onChanged);
  return () => browser.storage.local.onChanged.removeListener(onChanged);
}
