import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { listOf } from '#lib/base/text/english.ts';
import { visible } from '#lib/base/text/visible.ts';
import { freshServices } from '#lib/extension/services.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { gatherLinked } from '#lib/policy/gather.ts';
import { utf16Of } from '#lib/policy/rfc9309/decode.ts';
import { robotsOf } from '#lib/tools/authoring/differences/comparison.ts';
import { draftIds, withEdit } from '#lib/tools/authoring/drafts/work.ts';
import { applyDrafts } from '#lib/tools/authoring/sources/apply-drafts.ts';
import { DRAFT_IDS, DRAFT_SOURCES, type DraftId } from '#lib/tools/authoring/sources/draft-sources.ts';
import { bytesFor, liveText, whyUnread } from '#lib/tools/authoring/sources/live-text.ts';
import { editableText } from '#lib/tools/authoring/sources/own-bytes.ts';
import { Button, CopyButton, LinkButton, LoadFileButton, SaveButton } from '../../ui/Button.tsx';
import { Field } from '../../ui/Field.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Text } from '../../ui/Text.tsx';
import { DraftBanner, MovedOn, UnreadWarning } from '../DraftNotices.tsx';
import { SavedDrafts } from '../SavedDrafts.tsx';
import type { ViewProps } from '../useDrafts.ts';
import { Editor } from './Editor.tsx';
import { Changes, DraftFindings, Matrix } from './Results.tsx';
import { draftOf, lineIn, type Place } from './places.ts';
import { usePreview } from './usePreview.ts';

const FILE_NAMES: Partial<Record<DraftId, string>> = {
  tdmrep: 'tdmrep.json',
  rsl: 'license.xml',
  meta: 'meta.html',
  headers: 'headers.txt',
};

function describeShortened(paths: readonly string[]): string | undefined {
  return paths.length > 0
    ? `Queries are not saved, so ${listOf(paths.map(visible))} ${paths.length > 1 ? 'are' : 'is'} now tested without one. Type it again to test it.`
    : undefined;
}

export function EditView({ site, store, onOpen }: ViewProps): ReactNode {
  const { drafts } = store;
  const { shortenedPaths = [] } = store.saved;
  const [typedPaths, setTypedPaths] = useState(false);
  const { pathname, search } = new URL(site.artifacts.page.url);
  const paths = store.saved.paths || (typedPaths ? '' : [...new Set(['/', pathname + search])].join('\n'));
  const [linked, setLinked] = useState<Artifacts['linked']>({});
  const live = useMemo(() => ({ ...site.artifacts, linked: { ...linked, ...site.artifacts.linked } }), [site, linked]);
  const [selected, setSelected] = useState<{ id: DraftId; place?: Place }>({ id: 'robots.txt' });
  const [wasUtf16, setWasUtf16] = useState(false);
  const { id, place } = selected;
  const { preview, isCurrent } = usePreview(live, drafts, paths);
  const result = preview === 'failed' ? undefined : preview;
  const original = useMemo(() => liveText(id, live), [id, live]);
  const text = drafts[id] ?? original;
  const [reveal, setReveal] = useState<{ place: Place; line: number } | null>(null);
  if (place !== reveal?.place) setReveal(place ? { place, line: lineIn(text, place) } : null);

  const findings = useMemo(
    () => (isCurrent ? result?.findings.filter((finding) => draftOf(finding) === id) : undefined),
    [result, isCurrent, id],
  );
  const placed = useMemo(
    () => findings?.map((finding) => ({ ...finding, line: lineIn(text, finding) })),
    [findings, text],
  );
  const show = useCallback((target: Place) => {
    const owner = draftOf(target);
    if (owner) setSelected({ id: owner, place: { ...target } });
  }, []);
  const edit = (next: string): void =>
    store.edit((work) => withEdit(work, id, next === original ? undefined : next, site.artifacts, Date.now()));
  const discard = (): void => store.remove((work) => withEdit(work, id, undefined, site.artifacts, Date.now()));
  const editPaths = (typed: string): void => {
    setTypedPaths(true);
    store.edit(() => ({ paths: typed, shortenedPaths: undefined }));
  };
  const fetchLinked = async (): Promise<void> => {
    const drafted = { ...applyDrafts(live, drafts), linked: { ...live.linked } };
    await gatherLinked(drafted, freshServices());
    setLinked(drafted.linked);
  };

  return (
    <>
      {draftIds(drafts).length === 0 && !whyUnread(id, live) && (
        <Notice>
          {site.isLive ? 'This is the live site.' : 'This is an empty site.'} Edit a source to start a draft; nothing is
          ever sent to the site.
        </Notice>
      )}
      <DraftBanner store={store} />
      <MovedOn live={site.artifacts} store={store} />
      <UnreadWarning id={id} live={site.artifacts} />
      <div className="two-columns">
        <div className="stack">
          <div className="row wrap source-picker" role="group" aria-label="Source to edit">
            {DRAFT_IDS.map((other) => (
              <Button key={other} aria-pressed={other === id} onClick={() => setSelected({ id: other })}>
                {DRAFT_SOURCES[other].label}
                {other in drafts && <span className="chip tone-caution">draft</span>}
              </Button>
            ))}
          </div>
          <Editor
            key={id}
            label={`Text of ${DRAFT_SOURCES[id].label}`}
            syntax={DRAFT_SOURCES[id].syntax}
            isUnread={whyUnread(id, live) !== undefined || (id === 'robots.txt' && robotsOf(live).isWebPage)}
            value={text}
            findings={placed}
            reveal={reveal}
            onChange={edit}
          />
          <div className="row wrap">
            <LoadFileButton
              onLoad={(bytes) => {
                setWasUtf16(utf16Of(bytes) !== null);
                edit(editableText(bytes));
              }}
            >
              Load a file
            </LoadFileButton>
            <CopyButton content={() => text}>Copy</CopyButton>
            <SaveButton name={FILE_NAMES[id] ?? id} content={() => bytesFor(id, text, live)}>
              Download
            </SaveButton>
            <Button disabled={!(id in drafts)} onClick={discard}>
              Discard this draft
            </Button>
          </div>
          {wasUtf16 && (
            <Notice tone="caution">
              That file is saved as UTF-16, which crawlers cannot read. Deploy the download from here, which is UTF-8.
            </Notice>
          )}
          {result && <DraftFindings findings={result.findings} />}
          <SavedDrafts store={store} onOpen={onOpen} />
        </div>
        <div className="stack" aria-busy={!isCurrent}>
          {preview === 'failed' && <Notice tone="alarm">The preview failed on this text. Your draft is kept.</Notice>}
          {result && <Changes changes={result.changes} isLive={site.isLive} />}
          {result && result.unfetched.length > 0 && (
            <Notice>
              <Text>{`The draft points to ${listOf(result.unfetched)}, which is not in this preview yet.`}</Text>{' '}
              <LinkButton onClick={() => void fetchLinked()}>Fetch it</LinkButton>
            </Notice>
          )}
          <Field
            label="Addresses to test"
            rows={3}
            value={paths}
            onChange={editPaths}
            problem={result?.problems[0] ?? describeShortened(shortenedPaths)}
            hint={`One path or URL a line. All are judged with the same meta tags and headers.${paths.includes('?') ? ' A query is tested, but not saved, since it can hold a secret.' : ''}`}
          />
          {result && <Matrix columns={result.columns} onShow={show} />}
        </div>
      </div>
    </>
  );
}
