import { useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { draftSession, type DraftState } from '#lib/extension/draft-storage.ts';
import type { SavedDraft } from '#lib/extension/saved-draft.ts';
import type { WorkbenchSite } from '#lib/extension/workbench-site.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { awaitsConfirmation, draftIds, draftsOf, type Drafted } from '#lib/tools/authoring/drafts/work.ts';
import { useFail } from '../ui/ErrorBoundary.tsx';

export interface DraftStore extends DraftState, Drafted {
  origin: string;
  edit(change: (saved: SavedDraft) => Partial<SavedDraft>): void;
  /** For an edit that takes a draft away, which `restore` then brings back. */
  remove: DraftStore['edit'];
  restore(): void;
}

export interface DraftProps {
  live: Artifacts;
  store: DraftStore;
}

/** What each view of a site's drafts is given. */
export interface ViewProps {
  site: WorkbenchSite;
  store: DraftStore;
  onOpen(url: string): void;
}

/** There is something to compare with the live site. */
export const isCheckable = ({ drafts, saved }: DraftStore): boolean =>
  draftIds(drafts).length > 0 || awaitsConfirmation(saved);

const NO_SESSION = { subscribe: () => () => {}, state: null };

/** The work on a site, and the drafts that follow from it. `null` until it is loaded. `onEdit` hears of each change. */
export function useDrafts(live: Artifacts | undefined, onEdit: () => void): DraftStore | null {
  const origin = live && new URL(live.page.url).origin;
  const session = origin ? draftSession(origin) : NO_SESSION;
  const fail = useFail();
  useEffect(() => void (origin && draftSession(origin).loaded.catch(fail)), [origin, fail]);
  const state = useSyncExternalStore(session.subscribe, () => session.state);
  const [now] = useState(Date.now);
  const { edits, form, endedForm, bases, platform, extras } = state?.saved ?? {};
  const drafted = useMemo(
    () => live && edits && draftsOf({ edits, form, endedForm, bases, platform, extras }, live, now),
    [edits, form, endedForm, bases, platform, extras, live, now],
  );
  if (!origin || !state || !drafted) return null;
  const edit: DraftStore['edit'] = (change) => {
    draftSession(origin).edit(change);
    onEdit();
  };
  const { remove, restore } = draftSession(origin);
  return { ...state, ...drafted, origin, edit, remove, restore };
}
