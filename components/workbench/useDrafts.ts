import { useEffect, useSyncExternalStore } from 'react';
import { draftSession, type DraftState } from '../../lib/extension/draft-storage.ts';
import type { SavedDraft } from '../../lib/extension/saved-draft.ts';
import { useFail } from '../ui/ErrorBoundary.tsx';

export interface DraftStore extends DraftState {
  origin: string;
  edit(change: (saved: SavedDraft) => Partial<SavedDraft>): void;
}

const NO_SESSION = { subscribe: () => () => {}, state: null };

/** The drafts for a page's site. `null` until they are loaded. */
export function useDrafts(pageUrl: string | null): DraftStore | null {
  const origin = pageUrl && new URL(pageUrl).origin;
  const session = origin ? draftSession(origin) : NO_SESSION;
  const fail = useFail();
  useEffect(() => void (origin && draftSession(origin).loaded.catch(fail)), [origin, fail]);
  const state = useSyncExternalStore(session.subscribe, () => session.state);
  return origin && state ? { ...state, origin, edit: draftSession(origin).edit } : null;
}
