import { Building2, Check, ClipboardCheck, FileText, Mail, Minus, Scale, Star, type LucideIcon } from 'lucide-react';
import type { ReactNode, CSSProperties } from 'react';
import { table } from '#lib/base/collections.ts';
import { humanise } from '#lib/base/text/english.ts';
import { daysSince } from '#lib/base/text/time.ts';
import { say, VOICE } from '#lib/extension/browser-voice.ts';
import type { Signal } from '#lib/report/trust-schema.ts';
import { sayAgo, sayCount, sayCountry, sayDay } from '#lib/report/voice.ts';
import { dataFacts } from '#lib/trust/trstd/describe.ts';
import type { ReferenceType, SignalData } from '#lib/trust/trstd/schemas.ts';
import { isStale, readTier, STALE_AFTER_DAYS, TIERS, type Tier } from '#lib/trust/trstd/signals.ts';
import { Facts } from '../ui/Facts.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Text, WebLink } from '../ui/Text.tsx';
import { dayOrNothing, sayValue } from './words.ts';

function TierLadder({ tier: { step, accountAgeDays, stale } }: { tier: Tier }): ReactNode {
  return (
    <>
      <ol className="ladder" aria-label={say('tier_label')}>
        {TIERS.map((name, index) => (
          <li
            key={name}
            className={index <= step ? 'reached' : undefined}
            aria-current={index === step ? 'step' : undefined}
            style={{ '--step': index + 1 } as CSSProperties}
          >
            <span>{say(`tier_${name}`)}</span>
          </li>
        ))}
      </ol>
      <p>
        {say('tier_step', { step: step + 1, steps: TIERS.length })}{' '}
        {accountAgeDays !== null && say('tier_opened', { ago: sayAgo(VOICE, Math.floor(accountAgeDays)) })}
      </p>
      {stale && <Notice tone="caution">{say('tier_stale')}</Notice>}
    </>
  );
}

function Identity(data: SignalData<'identity'>): ReactNode {
  const rows = [
    { label: say('claim_legalName'), value: data.legalName },
    {
      label: say('signal_country'),
      value: sayCountry(VOICE, data.country.toUpperCase()),
    },
    {
      label: say('signal_registration'),
      value: [data.registrationNumber, data.registrationAuthority].filter(Boolean).join(', '),
    },
    { label: say('signal_founded'), value: dayOrNothing(data.incorporationDate) },
    { label: say('signal_firstVerified'), value: dayOrNothing(data.memberSince) },
  ];
  return <Facts rows={rows} />;
}

const LEVELS = ['fiveStar', 'fourStar', 'threeStar', 'twoStar', 'oneStar'] as const;

function Rating(data: SignalData<'reputation'>): ReactNode {
  const { aggregateRating, reviewCount, sourceCount, ratingDistribution, periodMonths } = data;
  const amounts = LEVELS.map((level) => ratingDistribution?.[level] ?? 0);
  const total = amounts.reduce((sum, amount) => sum + amount, 0);
  return (
    <>
      <div className="row rating">
        <p className="rating-figure">
          <strong>
            {aggregateRating.toLocaleString(VOICE.language, { minimumFractionDigits: 1, maximumFractionDigits: 2 })}
          </strong>
          <span className="muted small">{say('rating_outOfFive')}</span>
        </p>
        {total > 0 && (
          <ul className="rating-bars grow" aria-label={say('rating_byStars')}>
            {amounts.map((amount, index) => (
              <li key={index}>
                <span>{sayCount(VOICE, 'rating_stars', 5 - index)}</span>
                <span className="bar">
                  <span style={{ width: `${(amount / total) * 100}%` }} />
                </span>
                <span>{amount.toLocaleString(VOICE.language)}</span>
              </li>
            ))}
          </ul>
        )}
      </div>
      <p className="muted small">
        {[
          sayCount(VOICE, 'rating_reviews', reviewCount),
          sayCount(VOICE, 'rating_sources', sourceCount),
          ...(periodMonths ? [sayCount(VOICE, 'rating_months', periodMonths)] : []),
        ].join(' · ')}
      </p>
    </>
  );
}

function Compliance({ certifications, lastAudit, auditor, nextAudit }: SignalData<'compliance'>): ReactNode {
  const rows = [
    { label: say('signal_lastAudit'), value: dayOrNothing(lastAudit) },
    { label: say('signal_auditor'), value: auditor },
    { label: say('signal_nextAudit'), value: dayOrNothing(nextAudit) },
  ];
  return (
    <>
      <ul className="row wrap">
        {certifications.length === 0 && <li className="muted">{say('signal_noneListed')}</li>}
        {certifications.map((name, index) => (
          <li key={index} className="chip tone-accent">
            <Text>{name}</Text>
          </li>
        ))}
      </ul>
      <Facts rows={rows} />
    </>
  );
}

const MECHANISMS = table({ arbitration: say('signal_arbitration'), mediation: say('signal_mediation') });

function Recourse({ mechanism, provider, responseTimeDays, url }: SignalData<'recourse'>): ReactNode {
  const rows = [
    { label: say('signal_route'), value: MECHANISMS.get(mechanism) ?? humanise(mechanism) },
    { label: say('signal_runBy'), value: provider },
    {
      label: say('signal_answersWithin'),
      value: responseTimeDays != null && sayCount(VOICE, 'signal_days', responseTimeDays),
    },
    { label: say('signal_complainAt'), value: url && <WebLink href={url} /> },
  ];
  return <Facts rows={rows} />;
}

function Contact({ emailVerified, phoneVerified, addressVerified, supportUrl }: SignalData<'contact'>): ReactNode {
  const channels = [
    ['email', emailVerified],
    ['phone', phoneVerified],
    ['address', addressVerified],
  ] as const;
  return (
    <>
      <ul className="checklist stack tight">
        {channels.map(([name, isConfirmed]) => (
          <li key={name}>
            {isConfirmed ? <Check /> : <Minus />}
            {say(`signal_${name}_${isConfirmed ? 'yes' : 'no'}`)}
          </li>
        ))}
      </ul>
      <Facts rows={[{ label: say('signal_support'), value: supportUrl && <WebLink href={supportUrl} /> }]} />
    </>
  );
}

interface Card<Data> {
  title: string;
  icon: LucideIcon;
  draw(data: Data): ReactNode;
}

const CARDS: { [Type in ReferenceType]: Card<SignalData<Type>> } = {
  identity: { title: say('signal_identity'), icon: Building2, draw: Identity },
  reputation: { title: say('signal_reputation'), icon: Star, draw: Rating },
  compliance: { title: say('signal_compliance'), icon: ClipboardCheck, draw: Compliance },
  recourse: { title: say('signal_recourse'), icon: Scale, draw: Recourse },
  contact: { title: say('signal_contact'), icon: Mail, draw: Contact },
};
const CARDS_BY_TYPE = table<Card<Signal['data']>>(CARDS);

const TIER_FIELDS = ['verificationLevel', 'verificationTier', 'accountAgeDays', 'staleFlagged'];

export function SignalCard({ signal, now }: { signal: Signal; now: number }): ReactNode {
  const card = CARDS_BY_TYPE.get(signal.type);
  const Icon = card?.icon ?? FileText;
  const tier = readTier(signal);
  const days = daysSince(signal.verifiedAt, now);
  return (
    <div className="card stack">
      <div className="row wrap card-title">
        <Icon />
        <h3 className="grow">
          <Text>{card?.title ?? humanise(signal.type)}</Text>
        </h3>
        <span className="muted small" title={signal.verifiedAt}>
          {days < -1
            ? say('signal_dated', { day: sayDay(VOICE, signal.verifiedAt) })
            : say('signal_checked', { ago: sayAgo(VOICE, days) })}
        </span>
      </div>
      {card ? card.draw(signal.data) : <Facts rows={dataFacts(signal.data, tier ? TIER_FIELDS : [], sayValue)} />}
      {tier && <TierLadder tier={tier} />}
      {isStale(signal, now) && <Notice>{say('signal_stale', { days: STALE_AFTER_DAYS })}</Notice>}
    </div>
  );
}
