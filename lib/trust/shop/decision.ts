import { listOf } from '#lib/base/text/english.ts';
import { ENGLISH } from '#lib/report/english-voice.ts';
import type { Shop, WarningList } from '#lib/report/shop-schema.ts';
import type { Trust } from '#lib/report/trust-schema.ts';
import { STATUSES } from '#lib/report/vocabulary.ts';
import { explainTrust } from '../trstd/explain.ts';
import { markFor } from './answer.ts';
import { explainCaution } from './cautions.ts';

/** The toolbar's mark, as a decision for an agent. A model reads the reason, so it holds no word of a shop or an authority. */

export interface Decision {
  /** `ask` means that the agent is to ask its user. */
  decision: 'proceed' | 'ask' | 'stop';
  reason: string;
}

const ELSEWHERE = 'The address leads to another site, and what is known of one of them does not hold for the other.';

const namesOf = (lists: readonly WarningList[], state: WarningList['state']): string[] => [
  ...new Set(lists.filter((list) => list.state === state).map(({ name }) => name)),
];

function describeTrust(trust: Trust): string {
  if (trust.state === 'absent')
    return 'No authority vouches for this site. That is so for most shops, and is no sign against it.';
  const isOwnWord = trust.state !== 'signed' || (STATUSES as readonly string[]).includes(trust.status);
  return explainTrust(isOwnWord ? trust : ({ ...trust, status: 'other' } as unknown as Trust), ENGLISH).answer;
}

/** `listsOnTheWay` are the warning lists' answers on the address that was asked for, if that led to another. */
export function decide(trust: Trust, shop: Shop, listsOnTheWay: readonly WarningList[] = []): Decision {
  const lists = [...shop.lists, ...listsOnTheWay];
  const mark = markFor(trust, shop);
  const warning = namesOf(lists, 'listed');
  if (warning.length > 0)
    return { decision: 'stop', reason: `This site is on a warning list: ${listOf(warning)}. That is the list’s word.` };
  if (mark === 'alarm') return { decision: 'stop', reason: describeTrust(trust) };

  const leadsElsewhere = shop.cautions.some(({ id }) => id === 'other-site');
  const signs = shop.cautions.filter(({ id }) => id !== 'other-site').map((one) => explainCaution(one, ENGLISH).title);
  const unread = namesOf(lists, 'unavailable');
  const reason = [
    leadsElsewhere ? ELSEWHERE : describeTrust(trust),
    signs.length > 0 && `We noticed: ${signs.join(', ').toLowerCase()}.`,
    unread.length > 0 && `We could not read the warning list ${listOf(unread)}.`,
    lists.length === 0 && 'No warning list was consulted.',
  ];
  return {
    decision: mark === 'verified' && !leadsElsewhere ? 'proceed' : 'ask',
    reason: reason.filter(Boolean).join(' '),
  };
}
