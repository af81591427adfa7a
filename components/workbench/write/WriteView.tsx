import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { nameServerChanges, serverChanges } from '#lib/tools/authoring/deploying/deployment.ts';
import { deploymentOf, uploadsOf } from '#lib/tools/authoring/deploying/plan.ts';
import { asServed, nameChange, verdictChanges } from '#lib/tools/authoring/differences/verdict-changes.ts';
import { platformOf, tickedExtras } from '#lib/tools/authoring/drafts/extras.ts';
import type { Form } from '#lib/tools/authoring/drafts/form.ts';
import { todayOn } from '#lib/tools/authoring/drafts/today.ts';
import { draftIds, startingFrom, startOf, withForm } from '#lib/tools/authoring/drafts/work.ts';
import { generate } from '#lib/tools/authoring/generating/generate.ts';
import type { GeneratedId } from '#lib/tools/authoring/generating/generated-sources.ts';
import { NO_CHANGE } from '#lib/tools/authoring/generating/intent.ts';
import { earlierChoices } from '#lib/tools/authoring/generating/robots/choices.ts';
import { nameSources } from '#lib/tools/authoring/sources/draft-sources.ts';
import { liveText, withTexts } from '#lib/tools/authoring/sources/live-text.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Section, type SectionProps } from '../../ui/Section.tsx';
import { Text } from '../../ui/Text.tsx';
import { ChangeList } from '../ChangeList.tsx';
import { DraftBanner, MovedOn, UnreadWarning } from '../DraftNotices.tsx';
import { SavedDrafts } from '../SavedDrafts.tsx';
import { isCheckable, type ViewProps } from '../useDrafts.ts';
import { WHAT_A_CHECK_DOES } from '../verify/VerifyView.tsx';
import { Deployment, Notes, type DeploymentProps } from './Deployment.tsx';
import { Files } from './Files.tsx';
import { IntentForm } from './IntentForm.tsx';
import { Obstacles } from './Obstacles.tsx';

interface WriteViewProps extends ViewProps {
  onEdit(): void;
  onVerify(): void;
}

function PathStep({ number, title, aside, children }: SectionProps & { number: number }): ReactNode {
  const heading = (
    <>
      <span className="step-number" aria-hidden>
        {number}
      </span>
      {title}
    </>
  );
  return (
    <div className="path-step">
      <Section title={heading} aside={aside}>
        {children}
      </Section>
    </div>
  );
}

function Outcome({ live, store, plan, now }: DeploymentProps): ReactNode {
  const { saved, generated } = store;
  const drafts = useDeferredValue(store.drafts);
  const changes = useMemo(
    () =>
      draftIds(drafts).length > 0
        ? verdictChanges(live, asServed(withTexts(live, drafts), live), now).map(nameChange)
        : null,
    [drafts, live, now],
  );
  const platform = platformOf(saved, live);
  const refuses = tickedExtras(saved, live).includes('refusal');
  const atServer = refuses ? nameServerChanges(serverChanges(plan, platform, true)) : [];
  const replace = (ids: GeneratedId[]): void =>
    store.edit((work) => {
      const form: Form = work.form ?? NO_CHANGE;
      return withForm(work, { ...form, replaced: [...(form.replaced ?? []), ...ids] }, live, now);
    });
  const isStopped = generated.template !== undefined || generated.faults.length + generated.withheld.length > 0;
  const isSaid = platform === 'squarespace' ? '' : 'Your robots.txt already says all of this.';
  const why = saved.form ? isSaid : 'Pick a preset, or change a choice.';
  return (
    <div className="stack" aria-busy={drafts !== store.drafts}>
      <Obstacles
        generated={generated}
        onReplace={replace}
        onLoadRobots={(text) => store.edit((current) => startingFrom(current, 'robots.txt', text, live, now))}
      />
      {draftIds(drafts).map((id) => (
        <UnreadWarning key={id} id={id} live={live} />
      ))}
      {!changes && !isStopped && <p className="card muted">Nothing changes. {why}</p>}
      {changes && (
        <div className="outcome" tabIndex={0} role="group" aria-label="Changes">
          <ChangeList label="Verdicts that change" changes={[...changes, ...atServer]} />
        </div>
      )}
    </div>
  );
}

/** The publisher's path: today, what I want, what changes, deploy, confirmed live. */
export function WriteView({ site, store, onOpen, onEdit, onVerify }: WriteViewProps): ReactNode {
  const { artifacts: live, isLive } = site;
  const { saved, drafts, edit } = store;
  const { form = NO_CHANGE, edits, bases, before } = saved;
  const [now] = useState(Date.now);
  const today = useMemo(() => todayOn(live, now), [live, now]);
  const startSite = useMemo(() => startOf({ edits, bases }, live), [edits, bases, live]);
  const start = useMemo(() => (startSite === live ? today : todayOn(startSite, now)), [today, live, startSite, now]);
  const earlier = useMemo(() => earlierChoices(liveText('robots.txt', startSite)), [startSite]);
  const unchosen = useMemo(() => {
    if (!form.startsOver && !form.undo) return start;
    const { changed } = generate({ ...NO_CHANGE, startsOver: true, undo: form.undo }, startSite, { now });
    return todayOn(withTexts(startSite, changed), now);
  }, [form.startsOver, form.undo, start, startSite, now]).purposes;
  const plan = useMemo(
    () => deploymentOf({ edits, bases, before }, drafts, live),
    [edits, bases, before, drafts, live],
  );
  const isSwitched = platformOf(saved, live) === 'squarespace';
  const undoChoices = (): void => store.remove((work) => withForm(work, NO_CHANGE, live, now));
  const setForm = (next: Form): void => edit((work) => withForm(work, next, live, now));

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
                <LinkButton onClick={onEdit}>See and edit the files themselves</LinkButton>
              </p>
            </div>
          </PathStep>
          <PathStep
            number={2}
            title="What you want"
            aside={saved.form && <LinkButton onClick={undoChoices}>Undo my choices</LinkButton>}
          >
            {draftIds(edits).length > 0 && (
              <Notice>These choices start from your own edits to {nameSources(draftIds(edits), 3)}.</Notice>
            )}
            <IntentForm
              form={form}
              today={start}
              unchosen={unchosen}
              earlier={earlier}
              site={isLive ? new URL(live.page.url) : undefined}
              onChange={setForm}
            />
          </PathStep>
          {!isLive && <SavedDrafts store={store} onOpen={onOpen} />}
        </div>
        <div className="stack path">
          <PathStep number={3} title="What changes">
            <Outcome live={live} store={store} plan={plan} now={now} />
          </PathStep>
          <PathStep number={4} title="Deploy">
            <Deployment live={live} store={store} plan={plan} now={now} />
          </PathStep>
          <PathStep number={5} title="Confirm that it is live">
            <div className="card row wrap">
              <p className="grow">
                {isLive
                  ? WHAT_A_CHECK_DOES
                  : 'Once the site is live, enter its address above to see what it tells bots.'}
              </p>
              <Button disabled={!isLive || !isCheckable(store)} onClick={onVerify}>
                Check the live site
              </Button>
            </div>
          </PathStep>
          <div className="stack">
            <DraftBanner store={store} />
            {!isSwitched && <Notes notes={store.generated.notes} />}
            <Files live={live} drafts={uploadsOf(saved, drafts, live)} />
          </div>
        </div>
      </div>
    </>
  );
}
