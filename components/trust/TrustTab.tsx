import type { ReactNode } from 'react';
import type { Report } from '../../lib/report/schema.ts';
import type { Context } from '../../lib/report/vocabulary.ts';
import { Section } from '../ui/Section.tsx';
import { Text } from '../ui/Text.tsx';
import { AssessmentCard } from './Assessment.tsx';
import { Claims } from './Claims.tsx';
import { ContextSwitch } from './ContextSwitch.tsx';
import { Observed } from './Observed.tsx';
import { SignalCard } from './SignalCard.tsx';
import { StatusCard } from './StatusCard.tsx';
import './trust.css';

interface TrustTabProps {
  report: Report;
  context: Context;
  isAskingRegistry: boolean;
  onContext(context: Context): void;
  onAskRegistry(): void;
  onRetry(): void;
}

/** Signed, observed and claimed statements each have their own part, and are never mixed. */
export function TrustTab({
  report,
  context,
  isAskingRegistry,
  onContext,
  onAskRegistry,
  onRetry,
}: TrustTabProps): ReactNode {
  const { trust, shop, certificateClaim } = report;
  const now = Date.parse(report.checkedAt);
  const authority = 'authority' in trust ? trust.authority : undefined;
  return (
    <>
      <div className={`stack ${trust.state === 'signed' ? 'signed-part' : ''}`}>
        <StatusCard trust={trust} badge={report.summary.badge} onRetry={onRetry} />
        {authority && <ContextSwitch context={context} onChange={onContext} />}
        {trust.state === 'signed' && <AssessmentCard trust={trust} />}
        {trust.state === 'signed' && trust.signals.length > 0 && (
          <Section title={<Text>{`Checked by ${trust.authority.name}`}</Text>} aside="signed, and unchanged since">
            {trust.signals.map((signal, index) => (
              <SignalCard key={index} signal={signal} now={now} />
            ))}
          </Section>
        )}
      </div>
      <div className={`stack ${trust.state === 'signed' ? 'unsigned-part' : ''}`}>
        <Observed
          shop={shop}
          wasConnected={report.page.reached || report.page.status !== null}
          isAskingRegistry={isAskingRegistry}
          onAskRegistry={onAskRegistry}
        />
        <Claims claims={shop.claims} certificate={certificateClaim} />
      </div>
    </>
  );
}
