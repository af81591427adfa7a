import type { ReactNode } from 'react';
import type { WorkbenchSite } from '../../../lib/extension/workbench-site.ts';
import type { Tone } from '../../../lib/report/vocabulary.ts';
import { verdictOn, type LiveCheck, type VerifiedSource } from '../../../lib/tools/authoring/deploying/verification.ts';
import { nameDifference } from '../../../lib/tools/authoring/differences/verdict-changes.ts';
import { DRAFT_SOURCES } from '../../../lib/tools/authoring/sources/draft-sources.ts';
import { Notice } from '../../ui/Notice.tsx';
import { Section } from '../../ui/Section.tsx';
import { Text } from '../../ui/Text.tsx';
import { ChangeList } from '../ChangeList.tsx';
import { Diff } from '../Diff.tsx';
import { CrawlerTest } from './CrawlerTest.tsx';
import type { CrawlerTestState } from './useCrawlerTest.ts';

const STATES: Record<VerifiedSource['state'], { label: string; tone: Tone }> = {
  deployed: { label: 'Deployed', tone: 'verified' },
  'not-deployed': { label: 'Not deployed yet', tone: 'none' },
  cached: { label: 'Old cache', tone: 'caution' },
  differs: { label: 'Differs', tone: 'caution' },
  unread: { label: 'Could not check', tone: 'caution' },
};

function Result({ verification }: { verification: LiveCheck }): ReactNode {
  const { sources, differences, checkedAt } = verification;
  const { isConfirmed, sentence } = verdictOn(verification);
  return (
    <>
      <div role="status">
        <Notice tone={isConfirmed ? 'verified' : 'caution'}>
          <strong>{sentence}</strong> Read at {new Date(checkedAt).toLocaleTimeString()}.
        </Notice>
      </div>
      <ul className="rows verified-sources" aria-label="Your drafts on the live site">
        {sources.map(({ id, state, detail, texts }) => (
          <li key={id} className="stack tight">
            <div className="row">
              <strong className="grow">{DRAFT_SOURCES[id].label}</strong>
              <span className={`chip tone-${STATES[state].tone}`}>{STATES[state].label}</span>
            </div>
            {detail && (
              <p>
                <Text>{detail}</Text>
              </p>
            )}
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
          <ChangeList label="Verdicts that differ" changes={differences} name={nameDifference} />
        </Section>
      )}
    </>
  );
}

interface VerifyViewProps {
  site: WorkbenchSite;
  verification: LiveCheck | undefined;
  hasDrafts: boolean;
  crawlerTest: CrawlerTestState;
  onVerify(): void;
}

export function VerifyView({ site, verification, hasDrafts, crawlerTest, onVerify }: VerifyViewProps): ReactNode {
  if (!site.isLive) return <Notice>Only a live site can be tested. Enter its address above.</Notice>;
  return (
    <>
      <Section title="Is your draft live?">
        <div className="card row wrap">
          <p className="grow">
            {hasDrafts
              ? 'Reads the site again, and compares it with your draft: each file, and what each bot is told.'
              : 'You have no draft left to deploy on this site.'}
          </p>
          <button type="button" className="button primary" disabled={!hasDrafts} onClick={onVerify}>
            Check the live site
          </button>
        </div>
        {verification && <Result verification={verification} />}
      </Section>
      <Section title="Does your server agree with robots.txt?">
        <CrawlerTest site={site} test={crawlerTest} />
      </Section>
    </>
  );
}
