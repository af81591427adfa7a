import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { listOf } from '../../../lib/base/text/english.ts';
import type { WorkbenchSite } from '../../../lib/extension/workbench-site.ts';
import type { Artifacts } from '../../../lib/inspect/artifacts.ts';
import { asServed, nameChange, verdictChanges } from '../../../lib/tools/authoring/differences/verdict-changes.ts';
import { todayOn } from '../../../lib/tools/authoring/drafts/today.ts';
import {
  draftIds,
  editedByHand,
  generateFor,
  startingFrom,
  withForm,
  type Form,
} from '../../../lib/tools/authoring/drafts/work.ts';
import { NO_CHANGE } from '../../../lib/tools/authoring/generating/intent.ts';
import { DRAFT_SOURCES } from '../../../lib/tools/authoring/sources/draft-sources.ts';
import { withTexts } from '../../../lib/tools/authoring/sources/with-texts.ts';
import { Notice } from '../../ui/Notice.tsx';
import { Message, Text } from '../../ui/Text.tsx';
import { ChangeList } from '../ChangeList.tsx';
import { DraftBanner, MovedOn } from '../DraftNotices.tsx';
import { SavedDrafts } from '../SavedDrafts.tsx';
import type { DraftStore } from '../useDrafts.ts';
import { Deployment } from './Deployment.tsx';
import { Files } from './Files.tsx';
import { IntentForm } from './IntentForm.tsx';
import { Obstacles } from './Obstacles.tsx';
import { PathStep } from './PathStep.tsx';

interface WriteViewProps {
  site: WorkbenchSite;
  store: DraftStore;
  onOpen(url: string): void;
  onEdit(): void;
  onVerify(): void;
}

const NOTHING_BY_HAND = {};

function Outcome({ live, store, now }: { live: Artifacts; store: DraftStore; now: number }): ReactNode {
  const work = useDeferredValue(store.saved);
  const { drafts } = work;
  const form: Form = work.form ?? NO_CHANGE;
  const byHand = editedByHand(work);
  const generated = useMemo(() => generateFor(form, byHand, live, now), [form, byHand, live, now]);
  const changes = useMemo(
    () => (draftIds(drafts).length > 0 ? verdictChanges(live, asServed(withTexts(live, drafts), live), now) : null),
    [drafts, live, now],
  );
  const change = (part: Partial<Form>): void =>
    store.edit((current) => withForm(current, { ...(current.form ?? NO_CHANGE), ...part }, live, now));
  const isStopped = generated.faults.length + generated.withheld.length > 0;
  const why = work.form ? 'The site already says all of this.' : 'Pick a preset, or change a choice.';
  return (
    <div className="stack" aria-busy={work !== store.saved}>
      <Obstacles
        generated={generated}
        onReplace={(ids) => change({ replaced: [...(form.replaced ?? []), ...ids] })}
        onLoadRobots={(text) => store.edit((current) => startingFrom(current, 'robots.txt', text, live, now))}
      />
      {!changes && !isStopped && <p className="card muted">Nothing changes. {form.leftOut?.length ? '' : why}</p>}
      {changes?.length === 0 && <p className="card muted">No bot’s verdict changes.</p>}
      {changes && changes.length > 0 && <ChangeList label="Verdicts that change" changes={changes} name={nameChange} />}
      <Files live={live} work={work} written={generated.changed} onLeaveOut={(leftOut) => change({ leftOut })} />
      {generated.notes.map((note) => (
        <Notice key={note}>
          <Message>{note}</Message>
        </Notice>
      ))}
    </div>
  );
}

/** The publisher's path: today, what I want, what changes, deploy, confirmed live. */
export function WriteView({
  site: { artifacts: live, isLive },
  store,
  onOpen,
  onEdit,
  onVerify,
}: WriteViewProps): ReactNode {
  const { saved, edit } = store;
  const { form = NO_CHANGE } = saved;
  const [now] = useState(Date.now);
  const edited = editedByHand(saved);
  const byHand = draftIds(edited).length > 0 ? edited : NOTHING_BY_HAND;
  const today = useMemo(() => todayOn(live, now), [live, now]);
  const start = useMemo(
    () => (byHand === NOTHING_BY_HAND ? today : todayOn(withTexts(live, byHand), now)),
    [today, live, byHand, now],
  );
  const unchosen = useMemo(() => {
    if (!form.startsOver) return start;
    const { changed } = generateFor({ ...NO_CHANGE, startsOver: true }, byHand, live, now);
    return todayOn(withTexts(live, { ...byHand, ...changed }), now);
  }, [form.startsOver, start, byHand, live, now]).purposes;
  const setForm = (next: Form): void => edit((work) => withForm(work, next, live, now));
  const hasDrafts = draftIds(saved.drafts).length > 0;

  return (
    <>
      <MovedOn live={live} store={store} />
      <div className="two-columns narrow-first">
        <div className="stack path">
          <PathStep number={1} title="Today">
            <div className="card stack tight">
              <p className="today">
                <Text>{isLive ? today.sentence : 'A site with no policy is open to every bot and every use.'}</Text>
              </p>
              <p>
                <button type="button" className="link" onClick={onEdit}>
                  See and edit the files themselves
                </button>
              </p>
            </div>
          </PathStep>
          <PathStep
            number={2}
            title="What you want"
            aside={
              saved.form && (
                <button type="button" className="link" onClick={() => setForm(NO_CHANGE)}>
                  Undo my choices
                </button>
              )
            }
          >
            {byHand !== NOTHING_BY_HAND && (
              <Notice>
                These choices start from your own edits to{' '}
                {listOf(draftIds(byHand).map((id) => DRAFT_SOURCES[id].label))}.
              </Notice>
            )}
            <IntentForm form={form} today={start} unchosen={unchosen} onChange={setForm} />
          </PathStep>
          {!isLive && <SavedDrafts store={store} onOpen={onOpen} />}
        </div>
        <div className="stack path">
          <PathStep number={3} title="What changes">
            <DraftBanner store={store} />
            <Outcome live={live} store={store} now={now} />
          </PathStep>
          <PathStep number={4} title="Deploy">
            <Deployment live={live} store={store} />
          </PathStep>
          <PathStep number={5} title="Confirm that it is live">
            <div className="card row wrap">
              <p className="grow">
                {isLive
                  ? 'Once you have deployed, we read the site again and compare it with your draft.'
                  : 'Once the site is live, enter its address above to see what it tells bots.'}
              </p>
              <button type="button" className="button" disabled={!isLive || !hasDrafts} onClick={onVerify}>
                Check the live site
              </button>
            </div>
          </PathStep>
        </div>
      </div>
    </>
  );
}
