import type { Shop } from '#lib/report/shop-schema.ts';
import type { Trust } from '#lib/report/trust-schema.ts';
import type { Voice } from '#lib/report/voice.ts';
import { explainTrust, type Explanation } from '../trstd/explain.ts';
import { toneOf } from '../trstd/tone.ts';
import { explainCaution } from './cautions.ts';

export interface WarningReason extends Explanation {
  /** The same for the same party's same word, so that dismissing one does not hide a later one. */
  id: string;
}

/** An honest shop can meet the other rejections, above all while an authority's key address is unconfirmed. */
function isGrave(trust: Trust): boolean {
  if (toneOf(trust) !== 'alarm') return false;
  return trust.state === 'signed' || trust.reason === 'bad-signature' || trust.reason === 'wrong-url';
}

/** What is worth interrupting a shopper for, gravest first. */
export function reasonsToWarn(trust: Trust | undefined, { cautions }: Shop, voice: Voice): WarningReason[] {
  const listings = cautions
    .filter(({ id }) => id === 'listed')
    .map((caution) => ({ id: `list ${caution.values?.list}`, ...explainCaution(caution, voice) }));
  if (!trust || !isGrave(trust)) return listings;
  const word = trust.state === 'signed' ? `${trust.entityId} ${trust.status}` : trust.reason;
  return [{ id: `authority ${word}`, ...explainTrust(trust, voice) }, ...listings];
}
