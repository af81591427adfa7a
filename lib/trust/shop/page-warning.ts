import { parseWebUrl } from '#lib/base/text/url.ts';
import type { Caution, Shop } from '#lib/report/shop-schema.ts';
import type { Trust } from '#lib/report/trust-schema.ts';
import type { Voice } from '#lib/report/voice.ts';
import { explainTrust, type Explanation } from '../trstd/explain.ts';
import { toneOf } from '../trstd/tone.ts';
import { explainCaution } from './cautions.ts';

export interface WarningReason extends Explanation {
  /** The same for the same party's same word, so that dismissing one does not hide a later one. */
  id: string;
  /** A list's name, and its publisher's page. */
  link?: { text: string; url: string };
}

/** An honest shop can meet the other rejections, above all while an authority's key address is unconfirmed. */
function isGrave(trust: Trust): boolean {
  if (toneOf(trust) !== 'alarm') return false;
  return trust.state === 'signed' || trust.reason === 'bad-signature' || trust.reason === 'wrong-url';
}

function listingReason(caution: Caution, voice: Voice): WarningReason {
  const list = String(caution.values?.list);
  const url = parseWebUrl(String(caution.values?.link))?.href;
  return { id: `list ${list}`, ...explainCaution(caution, voice), ...(url && { link: { text: list, url } }) };
}

/** What is worth interrupting a shopper for, gravest first. */
export function reasonsToWarn(trust: Trust | undefined, { cautions }: Shop, voice: Voice): WarningReason[] {
  const listings = cautions.filter(({ id }) => id === 'listed').map((caution) => listingReason(caution, voice));
  if (!trust || !isGrave(trust)) return listings;
  const word = trust.state === 'signed' ? `${trust.entityId} ${trust.status}` : trust.reason;
  return [{ id: `authority ${word}`, ...explainTrust(trust, voice) }, ...listings];
}
