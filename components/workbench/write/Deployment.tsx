import { useMemo, type ReactNode } from 'react';
import { splitLines } from '../../../lib/base/text/decode.ts';
import { visible } from '../../../lib/base/text/visible.ts';
import type { Artifacts } from '../../../lib/inspect/artifacts.ts';
import { splitOffCloudflare } from '../../../lib/policy/formats/robots-txt/cloudflare.ts';
import { zipOf } from '../../../lib/tools/authoring/deploying/bundle.ts';
import { deploymentSteps } from '../../../lib/tools/authoring/deploying/deployment.ts';
import { PLATFORMS, PLATFORM_IDS, type Platform } from '../../../lib/tools/authoring/deploying/snippets/index.ts';
import { draftIds } from '../../../lib/tools/authoring/drafts/work.ts';
import { NO_CHANGE } from '../../../lib/tools/authoring/generating/intent.ts';
import { liveText, whyUnread } from '../../../lib/tools/authoring/sources/live-text.ts';
import { Disclosure } from '../../ui/Disclosure.tsx';
import { CopyButton, SaveButton } from '../../ui/FileButtons.tsx';
import { Message } from '../../ui/Text.tsx';
import type { DraftStore } from '../useDrafts.ts';

const OPEN = {};

function Code({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <>
      <pre className="generated" tabIndex={0} role="group" aria-label={label}>
        {splitLines(text).map(visible).join('\n')}
      </pre>
      <div className="row">
        <CopyButton content={() => text}>Copy</CopyButton>
      </div>
    </>
  );
}

export function Deployment({ live, store: { saved, edit } }: { live: Artifacts; store: DraftStore }): ReactNode {
  const { drafts, form = NO_CHANGE, platform = 'wordpress' } = saved;
  const robotsTxt = drafts['robots.txt'] ?? liveText('robots.txt', live);
  const hasDrafts = draftIds(drafts).length > 0;
  // Some snippets serve robots.txt, so without its text they would replace it with nothing.
  const isBlind = drafts['robots.txt'] === undefined && whyUnread('robots.txt', live) !== undefined;
  const steps = useMemo(
    () => (isBlind ? [] : deploymentSteps(platform, form, splitOffCloudflare(robotsTxt).own)),
    [isBlind, platform, form, robotsTxt],
  );
  const shown = hasDrafts ? steps : steps.filter(({ layer }) => /403/.test(layer));
  return (
    <>
      <div className="card row wrap">
        <label className="row grow">
          My site runs on
          <select
            className="input"
            value={platform}
            onChange={({ target }) => edit(() => ({ platform: target.value as Platform }))}
          >
            {PLATFORM_IDS.map((id) => (
              <option key={id} value={id}>
                {PLATFORMS[id].label}
              </option>
            ))}
          </select>
        </label>
        <SaveButton
          isPrimary
          disabled={!hasDrafts}
          name={`${new URL(live.page.url).hostname}-policy.zip`}
          content={() => zipOf(drafts, live, PLATFORMS[platform].label, steps)}
        >
          Download everything as a zip
        </SaveButton>
      </div>
      {shown.length > 0 && (
        <div className="rows">
          {shown.map(({ layer, file, note, code }, index) => (
            <Disclosure
              key={layer + file}
              openFor={index === 0 && hasDrafts ? OPEN : null}
              summary={
                <>
                  <span className="grow">
                    <strong>{layer}</strong> <span className="muted">in {file}</span>
                  </span>
                  {!layer.includes('robots.txt') && <span className="chip">optional</span>}
                </>
              }
            >
              {note && (
                <p>
                  <Message>{note}</Message>
                </p>
              )}
              {layer.includes('403') && (
                <p className="muted">robots.txt only asks. A hard 403 makes your server refuse the blocked bots.</p>
              )}
              {code && <Code label={`Snippet for ${layer}`} text={code} />}
            </Disclosure>
          ))}
        </div>
      )}
    </>
  );
}
