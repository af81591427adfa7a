import { browser } from 'wxt/browser';
import { memoised } from '#lib/base/collections.ts';
import { holdsWork, isWorthKeeping, NO_WORK } from '#lib/tools/authoring/drafts/work.ts';
import { forDisk, mergeSaved, readSavedDraft, type SavedDraft } from './saved-draft.ts';

/** These keys hold the only site names that the extension writes to disk. */
const PREFIX = 'draft ';
/** Short enough that a reload loses nothing, and long enough that a large file is not saved at every key. */
const SAVE_AFTER_MS = 150;

export interface DraftState {
  saved: SavedDraft;
  /** `private`: a private window writes nothing to disk. */
  status: 'saved' | 'saving' | 'private' | { problem: string };
  /** Drafts have been removed, and can be brought back. */
  canRestore?: boolean;
}

type Change = (saved: SavedDraft) => Partial<SavedDraft>;
/** What a tab tells the others. */
type News = 'saved' | 'deployed';

/** One site's drafts in this tab. They are saved as they change, and follow what other tabs save. */
export class DraftSession {
  /** `null` until it is loaded. */
  state: DraftState | null = null;
  /** What the disk held when this tab last read or wrote it. */
  private onDisk = readSavedDraft(undefined);
  private edits = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly listeners = new Set<() => void>();
  /** In memory only, so that a draft which is gone leaves nothing on the disk. */
  private removal?: { before: SavedDraft; after: SavedDraft };
  private readonly deployListeners = new Set<() => void>();
  private readonly key: string;
  private readonly otherTabs: BroadcastChannel;
  readonly loaded: Promise<void>;

  constructor(origin: string) {
    this.key = PREFIX + origin;
    this.otherTabs = new BroadcastChannel(this.key);
    this.otherTabs.addEventListener('message', ({ data }: MessageEvent<News>) => void this.load(data));
    this.loaded = this.load();
    addEventListener('pagehide', () => this.state?.status === 'saving' && void this.save(this.state));
    addEventListener('beforeunload', (event) => {
      const { status = 'saved', saved } = this.state ?? {};
      if (status !== 'saved' && status !== 'saving' && saved && holdsWork(saved)) event.preventDefault();
    });
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Hears when another tab has found a draft live, so that what this tab read of the site is out of date. */
  onDeployed(listener: () => void): () => void {
    this.deployListeners.add(listener);
    return () => void this.deployListeners.delete(listener);
  }

  /** New work ends the offer to bring back what was removed. */
  readonly edit = (change: Change): void => {
    if (!this.state) return;
    const { edits, form } = this.state.saved;
    const saved = { ...this.state.saved, ...change(this.state.saved) };
    if (saved.edits !== edits || saved.form !== form) this.removal = undefined;
    this.update(saved);
  };

  /** An edit that `restore` undoes, together with the removals just before it. */
  readonly remove = (change: Change, news?: News): void => {
    if (!this.state) return;
    const after = { ...this.state.saved, ...change(this.state.saved) };
    this.removal = { before: this.restored(this.state.saved), after };
    this.update(after, news);
  };

  readonly restore = (): void => {
    const saved = this.state && this.restored(this.state.saved);
    this.removal = undefined;
    if (saved) this.update(saved);
  };

  /** What another tab has changed since the removal stands. */
  private restored(saved: SavedDraft): SavedDraft {
    return this.removal ? { ...NO_WORK, ...mergeSaved(this.removal.after, saved, this.removal.before) } : saved;
  }

  private update(saved: SavedDraft, news?: News): void {
    if (browser.extension.inIncognitoContext) {
      if (news) this.otherTabs.postMessage(news);
      return this.publish({ saved, status: 'private' });
    }
    this.edits++;
    const state = { saved, status: 'saving' } as const;
    this.publish(state);
    clearTimeout(this.timer);
    if (news) void this.save(state, news);
    else this.timer = setTimeout(() => this.state && void this.save(this.state), SAVE_AFTER_MS);
  }

  /** For a click on Delete, which reaches the disk from a private window too. It returns the way to undo that. */
  async discard(): Promise<() => Promise<void>> {
    await this.loaded;
    const { state: earlier, onDisk } = this;
    await this.replace(readSavedDraft(undefined));
    return async () => {
      if (!earlier || !browser.extension.inIncognitoContext) return this.replace(earlier?.saved ?? onDisk);
      // What was typed in a private window never reaches the disk.
      await this.replace(onDisk);
      this.publish(earlier);
    };
  }

  private async replace(saved: SavedDraft): Promise<void> {
    clearTimeout(this.timer);
    this.removal = undefined;
    const state = { saved, status: 'saving' } as const;
    this.publish(state);
    await this.save(state);
  }

  private publish(state: DraftState): void {
    this.state = { ...state, canRestore: this.removal !== undefined };
    for (const listener of this.listeners) listener();
  }

  private async load(news?: News): Promise<void> {
    const stored = readSavedDraft((await browser.storage.local.get(this.key))[this.key]);
    const saved = this.state ? mergeSaved(this.onDisk, this.state.saved, stored) : stored;
    this.onDisk = stored;
    this.publish({ saved, status: this.state?.status ?? 'saved' });
    if (news === 'deployed') for (const listener of this.deployListeners) listener();
  }

  /** A site with no drafts, and no platform or extra chosen, leaves no trace. */
  private async save(state: DraftState, news: News = 'saved'): Promise<void> {
    const { onDisk: previous, edits } = this;
    let status: DraftState['status'] = 'saved';
    try {
      this.onDisk = isWorthKeeping(state.saved) ? forDisk(state.saved) : readSavedDraft(undefined);
      if (isWorthKeeping(state.saved)) await browser.storage.local.set({ [this.key]: this.onDisk });
      else if (isWorthKeeping(previous)) await browser.storage.local.remove(this.key);
      this.otherTabs.postMessage(news);
    } catch (error) {
      this.onDisk = previous;
      status = { problem: (error as Error).message };
    }
    if (this.state && this.edits === edits) this.publish({ saved: this.state.saved, status });
  }
}

/** A session lasts as long as the tab, so that opening another site loses nothing that is still unsaved. */
export const draftSession = memoised((origin: string) => new DraftSession(origin));

export async function originsWithDrafts(): Promise<string[]> {
  const keys = Object.keys(await browser.storage.local.get(null));
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}
