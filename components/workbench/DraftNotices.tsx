import { PencilLine } from 'lucide-react';
import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import { memoised } from '#lib/base/collections.ts';
import { listOf } from '#lib/base/text/english.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { fingerprintOf, isOtherPage, standingOf } from '#lib/tools/authoring/drafts/live-state.ts';
import { isPageSource } from '#lib/tools/authoring/drafts/page-rules.ts';
import { draftIds, keptOverLive, startingFrom } from '#lib/tools/authoring/drafts/work.ts';
import { fileFor } from '#lib/tools/authoring/sources/apply-drafts.ts';
import { DRAFT_SOURCES, nameSources, type DraftId } from '#lib/tools/authoring/sources/draft-sources.ts';
import { whyUnread } from '#lib/tools/authoring/sources/live-text.ts';
import { Button, LinkButton } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Text } from '../ui/Text.tsx';
import type { DraftProps, DraftStore } from './useDrafts.ts';

function describeSaving(status: DraftStore['status']): string {
  if (typeof status !== 'string') return `It could not be saved (${status.problem}), so download it.`;
  return {
    saved: 'Saved in this browser.',
    saving: 'Saving…',
    private: 'A private window keeps nothing, so download it before you close this tab.',
  }[status];
}

export function DraftBanner({ store: { drafts, status } }: Pick<DraftProps, 'store'>): ReactNode {
  const names = nameSources(draftIds(drafts));
  if (!names) return null;
  return (
    <Notice tone="caution" icon={PencilLine}>
      <strong>Draft, not live.</strong> You have changed {names}. {describeSaving(status)}
    </Notice>
  );
}

export function Removed({ store: { canRestore, restore } }: Pick<DraftProps, 'store'>): ReactNode {
  if (!canRestore) return null;
  return (
    <Notice>
      A draft was removed from this browser. <LinkButton onClick={restore}>Bring it back</LinkButton>
    </Notice>
  );
}

/** For each draft whose live source has changed since the draft began. */
export function MovedOn({ live, store: { saved, drafts, edit, remove } }: DraftProps): ReactNode {
  const { bases, edits } = saved;
  const current = useMemo(() => memoised((id: DraftId) => fingerprintOf(id, live)), [live]);
  // The fingerprint spares a comparison at every key.
  const hasMoved = (id: DraftId): boolean =>
    bases?.[id]?.fingerprint !== current(id) &&
    standingOf(id, drafts[id] ?? '', bases?.[id], live).undoesChange === true;
  // The form only adds to a page's tags and headers, which undoes nothing.
  const moved = draftIds(drafts).filter((id) => (id in edits || !isPageSource(id)) && hasMoved(id));
  return moved.map((id) => (
    <Notice key={id} tone="caution">
      <div className="row wrap">
        <p className="grow">
          <strong>The live {DRAFT_SOURCES[id].label} has changed since you began this draft.</strong> Deploying the
          draft would undo that change.
        </p>
        <Button
          onClick={() => (id in edits ? remove : edit)((work) => startingFrom(work, id, undefined, live, Date.now()))}
        >
          {id in edits ? 'Drop my edits and use the live one' : 'Apply my choices to the live one'}
        </Button>
        <Button onClick={() => edit((work) => keptOverLive(work, id, live))}>Keep my draft</Button>
      </div>
    </Notice>
  ));
}

/** For a reading that found the files changed since this tab last read them. It comes into view, since a click has just had no result. */
export function FilesMoved({ ids, live }: { ids: readonly DraftId[]; live: Artifacts }): ReactNode {
  const notice = useRef<HTMLDivElement>(null);
  useEffect(() => void (ids.length > 0 && notice.current?.scrollIntoView({ block: 'center' })), [ids]);
  const named = (isUnread: boolean): string =>
    nameSources(ids.filter((id) => Boolean(whyUnread(id, live)) === isUnread));
  if (ids.length === 0) return null;
  return (
    <div ref={notice} role="alert">
      <Notice tone="caution">
        <strong>Nothing was downloaded or copied yet.</strong>
        {named(false) && ` These have changed on the site since this tab read them: ${named(false)}.`}
        {named(true) && ` These could not be read again: ${named(true)}.`} Look at what changes now, and then try again.
      </Notice>
    </div>
  );
}

/** For a draft of the tags or headers of another page than the one that is open. */
export function OtherPage({
  live,
  store: { saved, drafts },
  onOpen,
}: DraftProps & { onOpen(url: string): void }): ReactNode {
  const ids = draftIds(drafts).filter((id) => isOtherPage(saved.bases?.[id]?.page, live));
  const page = ids[0] && saved.bases?.[ids[0]]?.page;
  if (!page) return null;
  return (
    <Notice>
      <Text>{`Your draft of the ${listOf(ids.map((id) => DRAFT_SOURCES[id].label.toLowerCase()))} belongs to ${page}, and this page may have others.`}</Text>{' '}
      <LinkButton onClick={() => onOpen(page)}>Open that page</LinkButton>
    </Notice>
  );
}

/** Says nothing of a source that was read. */
export function UnreadWarning({ id, live }: { id: DraftId; live: Artifacts }): ReactNode {
  const why = whyUnread(id, live);
  if (!why || !fileFor(id, live)) return null;
  return (
    <Notice tone="caution">
      <strong>The live {DRAFT_SOURCES[id].label} could not be read</strong>
      <Text>{`: ${why}. A file from here would replace it, and any rule of yours that is not shown here would be lost.`}</Text>
    </Notice>
  );
}
