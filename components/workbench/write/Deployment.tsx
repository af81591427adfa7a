import { useMemo, type ReactNode } from 'react';
import { visibleCode } from '#lib/base/text/visible.ts';
import { zipOf } from '#lib/tools/authoring/deploying/bundle.ts';
import type { Deployment as Plan, Step } from '#lib/tools/authoring/deploying/deployment.ts';
import { stepsFor, uploadsOf } from '#lib/tools/authoring/deploying/plan.ts';
import { findPlatform } from '#lib/tools/authoring/deploying/platform.ts';
import { PLATFORMS } from '#lib/tools/authoring/deploying/snippets/index.ts';
import { PLATFORM_IDS, type Platform } from '#lib/tools/authoring/deploying/snippets/platform-ids.ts';
import { platformOf } from '#lib/tools/authoring/drafts/extras.ts';
import { draftIds, withSetup } from '#lib/tools/authoring/drafts/work.ts';
import { bytesFor } from '#lib/tools/authoring/sources/live-text.ts';
import { CopyButton, SaveButton } from '../../ui/Button.tsx';
import { Disclosure } from '../../ui/Disclosure.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Message } from '../../ui/Text.tsx';
import type { DraftProps } from '../useDrafts.ts';
import { Extras } from './Extras.tsx';

export interface DeploymentProps extends DraftProps {
  plan: Plan;
  now: number;
}

export function Notes({ notes }: { notes: readonly string[] }): ReactNode {
  return notes.map((note) => (
    <Notice key={note}>
      <Message>{note}</Message>
    </Notice>
  ));
}

function Instruction({
  step: { layer, note, code, download },
  children,
}: {
  step: Step;
  children?: ReactNode;
}): ReactNode {
  const shown = visibleCode(code ?? '');
  return (
    <>
      {note && (
        <p>
          <Message>{note}</Message>
        </p>
      )}
      {(code || download || children) && (
        <div className="row wrap">
          {code && <CopyButton content={() => code}>Copy</CopyButton>}
          {download && (
            <SaveButton isPrimary name={download.name} content={download.content}>
              {download.label}
            </SaveButton>
          )}
          {children}
        </div>
      )}
      {code && (
        <pre className="generated" tabIndex={0} role="group" aria-label={`Snippet for ${layer}`}>
          {shown}
        </pre>
      )}
      {shown.includes('⟨U+') && (
        <p className="muted small">Some characters are shown as ⟨U+…⟩. Copy gives the exact text.</p>
      )}
    </>
  );
}

function PlatformChoice({ live, store: { saved, edit }, now }: Omit<DeploymentProps, 'plan'>): ReactNode {
  const found = useMemo(() => findPlatform(live), [live]);
  return (
    <div className="row wrap">
      <label className="row">
        My site runs on
        <select
          className="input"
          value={platformOf(saved, live)}
          onChange={({ target }) => edit((work) => withSetup(work, { platform: target.value as Platform }, live, now))}
        >
          {PLATFORM_IDS.map((id) => (
            <option key={id} value={id}>
              {PLATFORMS[id].label}
            </option>
          ))}
        </select>
      </label>
      <p className="muted small">
        {found
          ? `Your site’s ${found.clue} showed ${PLATFORMS[found.platform].label}.`
          : 'We could not tell from the site.'}
      </p>
    </div>
  );
}

export function Deployment(props: DeploymentProps): ReactNode {
  const { live, store, plan } = props;
  const { saved, drafts, generated } = store;
  const platform = platformOf(saved, live);
  const steps = useMemo(() => stepsFor(saved, plan, live, generated.template?.lines), [saved, plan, live, generated]);
  const main = steps.find(({ layer }) => layer === 'robots.txt');
  const others = steps.filter((step) => step !== main);
  const uploads = uploadsOf(saved, drafts, live);
  const robotsTxt = uploads['robots.txt'];
  const isUpload = main && !main.code && !main.download && !main.isSetting;
  const file = robotsTxt !== undefined && (
    <SaveButton isPrimary={isUpload} name="robots.txt" content={() => bytesFor('robots.txt', robotsTxt, live)}>
      Download robots.txt
    </SaveButton>
  );
  return (
    <>
      <div className="card stack instruction" role="group" aria-label="What to do">
        <PlatformChoice {...props} />
        {main && <Instruction step={main}>{isUpload && file}</Instruction>}
      </div>
      {platform === 'squarespace' && <Notes notes={generated.notes} />}
      <Extras {...props} />
      {others.length > 0 && (
        <div className="rows">
          {others.map((step) => (
            <Disclosure
              key={step.layer + step.file}
              openFor={draftIds(drafts).length > 0}
              summary={
                <>
                  <span className="grow">
                    <strong>{step.layer}</strong> <span className="muted">in {step.file}</span>
                  </span>
                  {step.isUndoing && <span className="chip tone-caution">change what you added</span>}
                </>
              }
            >
              <Instruction step={step} />
            </Disclosure>
          ))}
        </div>
      )}
      {draftIds(uploads).length > 0 && (
        <div className="row wrap">
          <span className="muted">As files:</span>
          {!isUpload && file}
          <SaveButton
            name={`${new URL(live.page.url).hostname}-policy.zip`}
            content={() => zipOf(uploads, live, PLATFORMS[platform].label, steps)}
          >
            Download everything as a zip
          </SaveButton>
        </div>
      )}
    </>
  );
}
