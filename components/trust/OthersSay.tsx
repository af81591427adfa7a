import { BadgeInfo, History, ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import { say, VOICE } from '../../lib/extension/browser-voice.ts';
import type { Caution, Seal, Shop } from '../../lib/report/shop-schema.ts';
import type { Lead } from '../../lib/trust/shop/answer.ts';
import { describeLists, describeLongUse, describeSeal } from '../../lib/trust/shop/describe.ts';
import { Section } from '../ui/Section.tsx';
import { Text } from '../ui/Text.tsx';
import { AskButton } from './AskButton.tsx';
import { CautionNotice } from './CautionNotice.tsx';

interface OthersSayProps {
  shop: Shop;
  headline: Lead;
  isAskingIssuer: boolean;
  onAskIssuer(): void;
}

export const isOthersWord = ({ id }: Caution): boolean => id === 'listed' || id === 'seal-of-another-site';

function SealRow({ seal, isAskingIssuer, onAskIssuer }: OthersSayProps & { seal: Seal }): ReactNode {
  const words = describeSeal(seal, VOICE);
  return (
    <li>
      <BadgeInfo />
      <div className="stack tight grow">
        <p aria-live="polite">{words}</p>
        {(seal.state === 'not-checked' || seal.state === 'unavailable') && (
          <AskButton
            label={say('seal_ask', { issuer: seal.issuer })}
            cost={say('seal_cost')}
            isAsking={isAskingIssuer}
            onAsk={onAskIssuer}
          />
        )}
      </div>
    </li>
  );
}

/** What lists and a seal's issuer say. None of it is signed. */
export function OthersSay(props: OthersSayProps): ReactNode {
  const {
    shop,
    headline: { lead, tone },
  } = props;
  const { lists = [], standing, seal } = shop;
  const cautions = shop.cautions.filter((caution) => isOthersWord(caution) && caution !== lead);
  const ofLists = describeLists(lists, VOICE);
  // Beside a warning or a verification, that a site is not known to be long in use adds nothing.
  const isBeside = standing?.state === 'not-known' && tone !== 'none';
  const longUse = standing && lead !== 'long-use' && !isBeside && describeLongUse(standing, VOICE);
  const shownSeal = lead !== 'seal' && seal?.state !== 'other-site' ? seal : undefined;
  const hasRows = ofLists.length > 0 || longUse || shownSeal;
  if (!hasRows && cautions.length === 0) return null;
  return (
    <Section title={say('others_title')} aside={say('others_aside')}>
      {cautions.map((caution) => (
        <CautionNotice key={caution.message} caution={caution} />
      ))}
      {hasRows && (
        <ul className="card stack checklist">
          {shownSeal && <SealRow {...props} seal={shownSeal} />}
          {longUse && (
            <li>
              <History />
              {longUse}
            </li>
          )}
          {ofLists.length > 0 && (
            <li>
              <ListChecks />
              <Text>{ofLists.join(' ')}</Text>
            </li>
          )}
        </ul>
      )}
    </Section>
  );
}
