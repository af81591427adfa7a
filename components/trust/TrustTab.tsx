import type { ReactNode } from 'react';
import { say } from '#lib/extension/browser-voice.ts';
import type { PopupConnection } from '#lib/extension/popup-connection.ts';
import type { Report } from '#lib/report/schema.ts';
import type { Context } from '#lib/report/vocabulary.ts';
import type { Lead } from '#lib/trust/shop/answer.ts';
import { Headline } from '../ui/Headline.tsx';
import { Section } from '../ui/Section.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Text } from '../ui/Text.tsx';
import { AssessmentCard } from './Assessment.tsx';
import { CautionLink } from './CautionNotice.tsx';
import { Claims } from './Claims.tsx';
import { BeforeYouPay, Lookups } from './Lookups.tsx';
import { hasNoList, NoListNotice } from './NoListNotice.tsx';
import { Observed } from './Observed.tsx';
import { OthersSay } from './OthersSay.tsx';
import type { SellerQuestion } from './Seller.tsx';
import { SignalCard } from './SignalCard.tsx';
import { StatusCard, TrustEvidence } from './StatusCard.tsx';
import { CONTEXT_OPTIONS } from './words.ts';
import './trust.css';

interface TrustTabProps {
  report: Report;
  headline: Lead;
  context: Context;
  isAsking: boolean;
  sellerQuestion: SellerQuestion;
  connection: Pick<PopupConnection, 'agreeTo' | 'reload' | 'setContext'>;
}

function ContextSwitch({ context, onChange }: { context: Context; onChange(context: Context): void }): ReactNode {
  return (
    <div className="row wrap">
      <span className="muted">{say('context_label')}</span>
      <div className="context-options">
        <Segmented label={say('context_name')} options={CONTEXT_OPTIONS} value={context} onChange={onChange} />
      </div>
    </div>
  );
}

/** Signed, quoted, observed and claimed statements each have their own part, and are never mixed. */
export function TrustTab({
  report,
  headline,
  context,
  isAsking,
  sellerQuestion,
  connection,
}: TrustTabProps): ReactNode {
  const { trust, shop } = report;
  const { lead, tone, title, answer, advice } = headline;
  const now = Date.parse(report.checkedAt);
  const hasAuthority = 'authority' in trust && trust.authority !== undefined;
  const lookups = { shop, lead, isAsking, onAsk: connection.agreeTo };
  const isSpokenOf = trust.state === 'signed' || tone === 'alarm' || shop.cautions.some(({ id }) => id === 'listed');
  const isLittleKnown = shop.signs?.isShop === true && !isSpokenOf;
  const noList = hasNoList(shop) && <NoListNotice shop={shop} />;
  // Only an alarm matters more to someone who is about to buy.
  const isNoListFirst = shop.signs?.isShop === true && tone !== 'alarm';
  return (
    <>
      {isNoListFirst && noList}
      <Headline tone={tone} title={title} sentence={answer}>
        <p>
          <Text>{advice}</Text>
        </p>
        {lead === 'trust' && <TrustEvidence trust={trust} onRetry={connection.reload} />}
        {typeof lead === 'object' && <CautionLink caution={lead} />}
      </Headline>
      {isLittleKnown && <BeforeYouPay {...lookups} question={sellerQuestion} />}
      {!isNoListFirst && noList}
      {(hasAuthority || (lead !== 'trust' && trust.state !== 'absent')) && (
        <div className={`stack ${trust.state === 'signed' ? 'signed-part' : ''}`}>
          {lead !== 'trust' && <StatusCard trust={trust} onRetry={connection.reload} />}
          {hasAuthority && <ContextSwitch context={context} onChange={connection.setContext} />}
          {trust.state === 'signed' && <AssessmentCard trust={trust} />}
          {trust.state === 'signed' && trust.signals.length > 0 && (
            <Section title={say('signals_title', { authority: trust.authority.name })} aside={say('signals_aside')}>
              {trust.signals.map((signal, index) => (
                <SignalCard key={index} signal={signal} now={now} />
              ))}
            </Section>
          )}
        </div>
      )}
      <div className={`stack ${trust.state === 'signed' ? 'unsigned-part' : ''}`}>
        <OthersSay shop={shop} headline={headline} />
        <Observed shop={shop} lead={lead} wasConnected={report.page.reached || report.page.status !== null}>
          {!isLittleKnown && <Lookups {...lookups} />}
        </Observed>
        <Claims report={report} />
      </div>
    </>
  );
}
