import { PencilLine } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { memoised } from '../../lib/base/collections.ts';
import { listOf } from '../../lib/base/text/english.ts';
import type { Artifacts } from '../../lib/inspect/artifacts.ts';
import { fingerprintOf } from '../../lib/tools/authoring/drafts/live-state.ts';
import { draftIds, editedByHand, keptOverLive, startingFrom } from '../../lib/tools/authoring/drafts/work.ts';
import { fileFor } from '../../lib/tools/authoring/sources/apply-drafts.ts';
import { DRAFT_SOURCES, type DraftId } from '../../lib/tools/authoring/sources/draft-sources.ts';
import { whyUnread } from '../../lib/tools/authoring/sources/live-text.ts';
import { Notice } from '../ui/Notice.tsx';
import { Text } from '../ui/Text.tsx';
import type { DraftStore } from './useDrafts.ts';

interface Props {
  live: Artifacts;
  store: DraftStore;
}

function describeSaving(status: DraftStore['status']): string {
  if (typeof status !== 'string') return `It could not be saved (${status.problem}), so download it.`;
  return {
    saved: 'Saved in this browser.',
    saving: 'Saving…',
    private: 'A private window keeps nothing, so download it before you close this tab.',
  }[status];
}

export function DraftBanner({ store: { saved, status } }: Pick<Props, 'store'>): ReactNode {
  const names = draftIds(saved.drafts).map((id) => DRAFT_SOURCES[id].label);
  if (names.length === 0) return null;
  return (
    <Notice tone="caution" icon={PencilLine}>
      <strong>Draft, not live.</strong> You have changed {listOf(names, Infinity)}. {describeSaving(status)}
    </Notice>
  );
}

/** For each draft whose live source has changed since the draft began. */
export function MovedOn({ live, store: { saved, edit } }: Props): ReactNode {
  const { bases } = saved;
  const current = useMemo(() => memoised((id: DraftId) => fingerprintOf(id, live)), [live]);
  const moved = draftIds(saved.drafts).filter((id) => bases?.[id] && !whyUnread(id, live) && bases[id] !== current(id));
  return moved.map((id) => (
    <Notice key={id} tone="caution">
      <div className="row wrap">
        <p className="grow">
          <strong>The live {DRAFT_SOURCES[id].label} has changed since you began this draft.</strong> Deploying the
          draft would undo that change.
        </p>
        <button
          type="button"
          className="button"
          onClick={() => edit((work) => startingFrom(work, id, undefined, live, Date.now()))}
        >
          {id in editedByHand(saved) ? 'Drop my edits and use the live one' : 'Apply my choices to the live one'}
        </button>
        <button type="button" className="button" onClick={() => edit((work) => keptOverLive(work, id, live))}>
          Keep my draft
        </button>
      </div>
    </Notice>
  ));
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
