import type { Shop } from '#lib/report/shop-schema.ts';
import type { Trust } from '#lib/report/trust-schema.ts';
import type { Voice } from '#lib/report/voice.ts';
import { headlineFor, markFor, type Mark } from '#lib/trust/shop/answer.ts';
import { reasonsToWarn } from '#lib/trust/shop/page-warning.ts';
import type { PageWarning } from '../messages.ts';
import type { Settings } from '../settings.ts';
import type { SiteMemory } from './site-memory.ts';

/** All that is known of a tab. `trust` is missing while nobody has been asked. */
export interface Known {
  trust?: Trust;
  shop: Shop;
  site: SiteMemory;
  settings: Settings;
}

export interface Notice extends PageWarning {
  /** To the publishers of the lists that warn. */
  links: { text: string; url: string }[];
}

export interface Display {
  mark: Mark;
  tooltip: string;
  warning?: Notice;
}

function warningOf({ trust, shop, site, settings }: Known, voice: Voice): Notice | undefined {
  const { say, language } = voice;
  const reasons = settings.warnsOnPage ? reasonsToWarn(trust, shop, voice) : [];
  const [gravest] = reasons;
  if (!gravest || reasons.every(({ id }) => site.dismissed?.includes(id))) return undefined;
  const isOnlyListed = gravest.id.startsWith('list ');
  return {
    tone: isOnlyListed ? 'caution' : 'alarm',
    language,
    title: `${say('extension_name')}: ${gravest.title}`,
    answers: reasons.map(({ answer }) => answer),
    notes: [gravest.advice, ...(shop.standing.state === 'long-used' ? [say('warning_longUse')] : [])],
    links: reasons.flatMap(({ link }) => link ?? []),
    leave: say('warning_leave'),
    dismiss: say('warning_dismiss'),
  };
}

/** The tooltip is the popup's headline. A warning that needs no request shows before anyone is asked. */
export function displayOf(known: Known | undefined, voice: Voice): Display {
  const unchecked = { mark: 'none', tooltip: voice.say('toolbar_click') } as const;
  if (!known) return unchecked;
  const { trust = { state: 'absent', reason: null }, shop } = known;
  const mark = markFor(trust, shop);
  if (!known.trust && mark === 'none') return unchecked;
  return { mark, tooltip: headlineFor(trust, shop, voice).answer, warning: warningOf(known, voice) };
}
