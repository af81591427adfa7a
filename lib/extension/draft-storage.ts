import { browser } from 'wxt/browser';
import { readSavedDraft, type SavedDraft } from './saved-draft.ts';

/** These keys hold the only site names that the extension writes to disk. */
const PREFIX = 'draft ';

export async function loadDraft(origin: string): Promise<SavedDraft> {
  return readSavedDraft((await browser.storage.local.get(PREFIX + origin))[PREFIX + origin]);
}

export function deleteDraft(origin: string): Promise<void> {
  return browser.storage.local.remove(PREFIX + origin);
}

/** A site with no drafts leaves no trace, and neither does a private window. */
export async function saveDraft(origin: string, saved: SavedDraft): Promise<void> {
  if (browser.extension.inIncognitoContext) return;
  await (Object.keys(saved.drafts).length === 0
    ? deleteDraft(origin)
    : browser.storage.local.set({ [PREFIX + origin]: saved }));
}

export async function originsWithDrafts(): Promise<string[]> {
  const keys = Object.keys(await browser.storage.local.get(null));
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}
