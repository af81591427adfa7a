import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { STATED_VERDICTS } from '#lib/report/vocabulary.ts';
import { findPlatform } from '../deploying/platform.ts';
import { PLATFORMS } from '../deploying/snippets/index.ts';
import type { Platform } from '../deploying/snippets/platform-ids.ts';
import { verdictChanges } from '../differences/verdict-changes.ts';
import type { Generated } from '../generating/generate.ts';
import { isGeneratedFile, type GeneratedId } from '../generating/generated-sources.ts';
import { blankSite } from '../sources/blank-site.ts';
import { liveText, withTexts } from '../sources/live-text.ts';
import type { Work } from './work.ts';

/** What the workbench can do beside robots.txt. `refusal` is the hard 403. */
export const EXTRAS = ['robots-trust.json', 'llmtag.txt', 'tdmrep', 'meta', 'headers', 'refusal'] as const;
export type Extra = (typeof EXTRAS)[number];

/** What the owner has said of a site. It outlasts each piece of work. */
export interface Setup {
  /** Missing while the one that was found stands. */
  platform?: Platform;
  /** Those that are ticked. */
  extras?: Extra[];
}

export function platformOf({ platform }: Setup, live: Artifacts): Platform {
  return platform ?? findPlatform(live)?.platform ?? 'other';
}

export function extrasOn(platform: Platform): Extra[] {
  const { isHosted, header, refusal } = PLATFORMS[platform];
  return EXTRAS.filter((id) => (isGeneratedFile(id) ? !isHosted : { meta: true, headers: header, refusal }[id]));
}

export function tickedExtras(setup: Setup, live: Artifacts): Extra[] {
  return extrasOn(platformOf(setup, live)).filter((id) => setup.extras?.includes(id));
}

export function toggled({ extras = [] }: Setup, id: Extra, isOn: boolean): Extra[] | undefined {
  const next = EXTRAS.filter((one) => (one === id ? isOn : extras.includes(one)));
  return next.length > 0 ? next : undefined;
}

/** The live source states something that `wanted` takes back. Each is judged alone, as another could hide the change. */
function contradicts(id: GeneratedId, wanted: string, live: Artifacts, now: number): boolean {
  const text = liveText(id, live);
  const alone = (one: string): Artifacts => withTexts(blankSite(live.page.url), { [id]: one });
  const isStated = (verdict: string): boolean => STATED_VERDICTS.some((stated) => stated === verdict);
  return text !== '' && verdictChanges(alone(text), alone(wanted), now).some(({ from }) => isStated(from));
}

/** The extras that are not ticked, and that the live site has with another answer than the choices give. */
export function extrasAtOdds(work: Work, { declined }: Generated, live: Artifacts, now: number): Extra[] {
  return extrasOn(platformOf(work, live)).filter((id) => {
    if (id === 'refusal' || id in work.edits) return false;
    const wanted = declined[id];
    return wanted !== undefined && contradicts(id, wanted, live, now);
  });
}
