import { CreditCard, MessageCircleQuestion, Tags } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { say, VOICE } from '#lib/extension/browser-voice.ts';
import type { Consent } from '#lib/extension/popup-connection.ts';
import type { Caution, Shop } from '#lib/report/shop-schema.ts';
import { idOf } from '#lib/report/voice.ts';
import type { Lead } from '#lib/trust/shop/answer.ts';
import { describeRegistration, describeSeal, describeSigns } from '#lib/trust/shop/describe.ts';
import { Button } from '../ui/Button.tsx';
import { Section } from '../ui/Section.tsx';
import { Text, WebLink } from '../ui/Text.tsx';
import { SellerRow, type SellerQuestion } from './Seller.tsx';

interface LookupsProps {
  shop: Shop;
  lead: Lead['lead'];
  isAsking: boolean;
  onAsk(...consents: Consent[]): void;
}

const endingOf = ({ domain }: Shop): string => domain?.split('.').at(-1) ?? '';

/** What the registry and the issuer have said. Until the user asks, what the screen says elsewhere is left out. */
function answersOf({ shop, lead }: LookupsProps, hasAsked: boolean): string[] {
  const { seal, domainAge, cautions } = shop;
  const isNew = (leadId: Lead['lead'], cautionId: Caution['id']): boolean =>
    hasAsked || (lead !== leadId && !cautions.some(({ id }) => id === cautionId));
  const ofSeal =
    seal?.state === 'other-site'
      ? say('caution_seal_of_another_site_answer', { issuer: seal.issuer, site: seal.site ?? '' })
      : seal && describeSeal(seal, VOICE);
  const ofAge =
    domainAge.state === 'found'
      ? describeRegistration(domainAge, shop.domain ?? shop.host, VOICE)
      : say(`age_${idOf(domainAge.state)}`, { ending: endingOf(shop), platform: shop.platform ?? '' });
  return [isNew('seal', 'seal-of-another-site') && ofSeal, isNew('age', 'young-domain') && ofAge].filter(
    (answer) => typeof answer === 'string',
  );
}

/** One row of a checklist. A lookup tells another party about the visit, so it waits for a click on a button that names that party. */
export function Lookups(props: LookupsProps): ReactNode {
  const { shop, isAsking, onAsk } = props;
  const [hasAsked, setHasAsked] = useState(false);
  const answer = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (hasAsked && !isAsking) answer.current?.focus();
  }, [hasAsked, isAsking]);

  const asksIssuer = shop.seal?.state === 'not-checked' || shop.seal?.state === 'unavailable';
  const asksRegistry = ['not-checked', 'failed', 'rate-limited'].includes(shop.domainAge.state);
  const parties = asksIssuer ? (asksRegistry ? 'both' : 'seal') : 'age';
  const ask = (): void => {
    onAsk(...(asksIssuer ? (['sealOf'] as const) : []), ...(asksRegistry ? (['domainAgeOf'] as const) : []));
    setHasAsked(true);
  };
  const answers = answersOf(props, hasAsked);
  if (answers.length === 0) return null;
  return (
    <li>
      <MessageCircleQuestion />
      <div className="stack tight grow">
        <div ref={answer} tabIndex={-1} className="stack tight lookup-answer">
          {answers.map((sentence) => (
            <p key={sentence}>
              <Text>{sentence}</Text>
            </p>
          ))}
        </div>
        {(asksIssuer || asksRegistry) && (
          <>
            <div>
              <Button disabled={isAsking} onClick={ask}>
                {isAsking
                  ? say('asking')
                  : say(`${parties}_ask`, { issuer: shop.seal?.issuer ?? '', ending: endingOf(shop) })}
              </Button>
            </div>
            <p className="muted small">{say(`${parties}_cost`)}</p>
          </>
        )}
      </div>
    </li>
  );
}

/** Run by the German consumer centres. The link carries nothing about the shop. */
const SECOND_OPINION = 'https://www.verbraucherzentrale.de/fakeshopfinder';

/** What a shopper can do about a shop that nobody vouches for or warns of. */
export function BeforeYouPay({ question, ...props }: LookupsProps & { question: SellerQuestion }): ReactNode {
  const { signs, seller } = props.shop;
  const shown = signs && props.lead !== 'signs' && describeSigns(signs, VOICE);
  return (
    <Section title={say('pay_title')}>
      <ul className="card stack checklist">
        {seller && <SellerRow seller={seller} question={question} />}
        <Lookups {...props} />
        {shown && (
          <li>
            <Tags />
            {shown}
          </li>
        )}
        <li>
          <CreditCard />
          <p>
            {say('pay_reversibly')} {say('pay_secondOpinion')}{' '}
            <WebLink href={SECOND_OPINION}>{say('pay_secondOpinionLink')}</WebLink>.{' '}
            <span className="muted">{say('pay_secondOpinionCost')}</span>
          </p>
        </li>
      </ul>
    </Section>
  );
}
