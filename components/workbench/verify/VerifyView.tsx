import type { ReactNode } from 'react';
import type { WorkbenchSite } from '#lib/extension/workbench-site.ts';
import type { Tone } from '#lib/report/vocabulary.ts';
import { verdictOn } from '#lib/tools/authoring/deploying/verdict.ts';
import { type LiveCheck, type VerifiedSource } from '#lib/tools/authoring/deploying/verification.ts';
import { nameDifference } from '#lib/tools/authoring/differences/verdict-changes.ts';
import { toggled } from '#lib/tools/authoring/drafts/extras.ts';
import { awaitsConfirmation, draftIds, NO_WORK } from '#lib/tools/authoring/drafts/work.ts';
import { DRAFT_SOURCES } from '#lib/tools/authoring/sources/draft-sources.ts';
import { Button } from '../../ui/Button.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Section } from '../../ui/Section.tsx';
import { Message, QuotedLine } from '../../ui/Text.tsx';
import { ChangeList } from '../ChangeList.tsx';
import { Diff } from '../Diff.tsx';
import { Removed } from '../DraftNotices.tsx';
import { isCheckable, type DraftStore } from '../useDrafts.ts';
import { CrawlerTest, type CrawlerTestState } from './CrawlerTest.tsx';

export const WHAT_A_CHECK_DOES =
  'Reads the site again, and compares it with your draft: each file, what each bot is told, and the page’s headers. Where the hard 403 changes, it also requests the page in the name of each bot concerned.';

const STATES: Record<VerifiedSource['state'], { label: string; tone: Tone }> = {
  deployed: { label: 'Live', tone: 'none' },
  'not-deployed': { label: 'Not deployed yet', tone: 'none' },
  layout: { label: 'Needs no deploy', tone: 'none' },
  cached: { label: 'Old cache', tone: 'caution' },
  differs: { label: 'Differs', tone: 'caution' },
  elsewhere: { label: 'For another page', tone: 'none' },
  unread: { label: 'Could not check', tone: 'caution' },
};

/** The ways on, for a server that does something else than the work asks. */
function ServerHelp({
  verification,
  store,
  onVerify,
}: Pick<VerifyViewProps, 'store' | 'onVerify'> & { verification: LiveCheck }): ReactNode {
  const { lostHeaders, refusal } = verification;
  const isWaiting = awaitsConfirmation(store.saved) && draftIds(store.drafts).length === 0;
  const isServing = (refusal?.test?.stillServed.length ?? 0) > 0;
  const skipRefusal = (): void => {
    store.edit((work) => ({ extras: toggled(work, 'refusal', false) }));
    onVerify();
  };
  if (!isWaiting && !lostHeaders?.length) return null;
  return (
    <div className="card stack">
      {Boolean(lostHeaders?.length) && (
        <p>
          A header that is added in the wrong place can cancel your others. In nginx, put our line beside your own
          add_header lines. Elsewhere, look for a block or a file of yours that the snippet replaced.
        </p>
      )}
      {Boolean(refusal?.test?.stillRefused.length) && (
        <p>Take those bots out of the hard 403 that you added earlier. The Deploy step in Write says where it is.</p>
      )}
      {isServing && <p>The hard 403 is optional. Add its snippet, or say that you do without it.</p>}
      {isWaiting && (
        <div className="row wrap">
          {isServing && <Button onClick={skipRefusal}>I do without the hard 403</Button>}
          <Button onClick={() => store.remove(() => NO_WORK)}>That is as I want it, so stop checking</Button>
        </div>
      )}
    </div>
  );
}

function Lines({ label, lines = [] }: { label: string; lines: string[] | undefined }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <div className="stack tight" role="group" aria-label={label}>
      <p>{label}:</p>
      {[...new Set(lines)].map((line) => (
        <QuotedLine key={line}>{line.replace(/\s+/g, ' ')}</QuotedLine>
      ))}
    </div>
  );
}

function Result({ verification, children }: { verification: LiveCheck; children: ReactNode }): ReactNode {
  const { sources, differences, checkedAt } = verification;
  const { isConfirmed, sentence } = verdictOn(verification);
  return (
    <>
      <div role="status">
        <Notice tone={isConfirmed ? 'verified' : 'caution'}>
          <strong>
            <Message>{sentence}</Message>
          </strong>{' '}
          Read at {new Date(checkedAt).toLocaleTimeString()}.
        </Notice>
      </div>
      {children}
      <ul className="rows verified-sources" aria-label="Your drafts on the live site">
        {sources.map(({ id, state, detail, texts, missing, surplus }) => (
          <li key={id} className="stack tight">
            <div className="row">
              <strong className="grow">{DRAFT_SOURCES[id].label}</strong>
              <span className={`chip tone-${STATES[state].tone}`}>{STATES[state].label}</span>
            </div>
            {detail && (
              <p>
                <Message>{detail}</Message>
              </p>
            )}
            <Lines label="Not found on the live page" lines={missing} />
            <Lines label="On the live page, and not in your draft" lines={surplus} />
            {texts && (
              <>
                <p>The live one is neither your draft nor the old one. − is only in your draft, and + only live.</p>
                <Diff
                  label={`From your draft to the live ${DRAFT_SOURCES[id].label}`}
                  before={texts.draft}
                  after={texts.live}
                />
              </>
            )}
          </li>
        ))}
      </ul>
      {differences && differences.length > 0 && (
        <Section title="Where bots are told something else">
          <ChangeList label="Verdicts that differ" changes={differences.map(nameDifference)} />
        </Section>
      )}
    </>
  );
}

interface VerifyViewProps {
  site: WorkbenchSite;
  verification: LiveCheck | undefined;
  store: DraftStore;
  crawlerTest: CrawlerTestState;
  onVerify(): void;
}

export function VerifyView({ site, store, verification, crawlerTest, onVerify }: VerifyViewProps): ReactNode {
  if (!site.isLive) return <Notice>Only a live site can be tested. Enter its address above.</Notice>;
  const canCheck = isCheckable(store);
  return (
    <>
      <Section title="Is your draft live?">
        <div className="card row wrap">
          <p className="grow">{canCheck ? WHAT_A_CHECK_DOES : 'You have no draft left to deploy on this site.'}</p>
          <Button isPrimary disabled={!canCheck} onClick={onVerify}>
            Check the live site
          </Button>
        </div>
        {verification && (
          <Result verification={verification}>
            <ServerHelp verification={verification} store={store} onVerify={onVerify} />
          </Result>
        )}
        <Removed store={store} />
      </Section>
      <Section title="Does your server agree with robots.txt?">
        <CrawlerTest site={site} test={crawlerTest} />
      </Section>
    </>
  );
}
