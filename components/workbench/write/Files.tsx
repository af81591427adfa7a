import { useMemo, type ReactNode } from 'react';
import { changedLines } from '#lib/base/text/diff.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { pathOfDraft } from '#lib/tools/authoring/deploying/bundle.ts';
import { robotsOf } from '#lib/tools/authoring/differences/comparison.ts';
import { draftIds } from '#lib/tools/authoring/drafts/work.ts';
import { DRAFT_SOURCES, type DraftId, type TextDrafts } from '#lib/tools/authoring/sources/draft-sources.ts';
import { bytesFor, liveText, whyUnread } from '#lib/tools/authoring/sources/live-text.ts';
import { CopyButton, SaveButton } from '../../ui/Button.tsx';
import { Disclosure } from '../../ui/Disclosure.tsx';
import { Diff } from '../Diff.tsx';

function describeChange(id: DraftId, text: string, live: Artifacts): string {
  if (text.trim() === '') return 'remove it';
  // That page can be a wall, with the site's real files behind it.
  if (pathOfDraft(id, live) && robotsOf(live).isWebPage) return 'replaces what is there';
  return liveText(id, live) === '' && !whyUnread(id, live) ? 'new' : 'changed';
}

function FileChange({ id, text, live }: { id: DraftId; text: string; live: Artifacts }): ReactNode {
  const before = useMemo(() => liveText(id, live), [id, live]);
  const name = pathOfDraft(id, live)?.split('/').at(-1);
  const added = (): string =>
    changedLines(before, text)
      .flatMap((line) => (line.kind === 'added' ? line.text : []))
      .join('\n');
  return (
    <>
      <Diff label={`Changes to ${DRAFT_SOURCES[id].label}`} before={before} after={text} />
      {text.trim() !== '' && (
        <div className="row wrap">
          {name ? (
            <CopyButton content={() => text}>Copy the whole file</CopyButton>
          ) : (
            <CopyButton content={added}>Copy the new lines</CopyButton>
          )}
          {name && id !== 'robots.txt' && (
            <SaveButton name={name} content={() => bytesFor(id, text, live)}>{`Download ${name}`}</SaveButton>
          )}
        </div>
      )}
    </>
  );
}

/** Each source that changes, as a diff against the live one. */
export function Files({ live, drafts }: { live: Artifacts; drafts: TextDrafts }): ReactNode {
  const row = (id: DraftId): ReactNode => {
    const text = drafts[id] ?? '';
    const path = pathOfDraft(id, live);
    const summary = (
      <>
        <strong className="grow">{path ? `/${path}` : DRAFT_SOURCES[id].label}</strong>
        <span className="chip">{describeChange(id, text, live)}</span>
      </>
    );
    return (
      <Disclosure key={id} summary={summary} openFor={id === 'robots.txt'}>
        <FileChange id={id} text={text} live={live} />
      </Disclosure>
    );
  };
  return draftIds(drafts).length > 0 && <div className="rows">{draftIds(drafts).map(row)}</div>;
}
