import type { Shop } from '../../report/shop-schema.ts';
import type { Trust } from '../../report/trust-schema.ts';
import type { Voice } from '../../report/voice.ts';
import { headlineFor, markFor, type Mark } from '../../trust/shop/answer.ts';

/** All that is known of a tab. `trust` is missing while nobody has been asked. */
export interface Known {
  trust?: Trust;
  shop: Shop;
}

export interface Display {
  mark: Mark;
  tooltip: string;
}

/** The tooltip is the popup's headline. A warning that needs no request shows before anyone is asked. */
export function displayOf(known: Known | undefined, voice: Voice): Display {
  const unchecked = { mark: 'none', tooltip: voice.say('toolbar_click') } as const;
  if (!known) return unchecked;
  const { trust = { state: 'absent', reason: null }, shop } = known;
  const mark = markFor(trust, shop);
  return known.trust || mark !== 'none' ? { mark, tooltip: headlineFor(trust, shop, voice).answer } : unchecked;
}
