import { listOf } from '#lib/base/text/english.ts';
import { quote } from '#lib/base/text/visible.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { isSwitchOn, SWITCHED_BOTS } from '../deploying/snippets/squarespace.ts';
import { verdictChanges, type VerdictChange } from '../differences/verdict-changes.ts';
import { generate, type Generated } from '../generating/generate.ts';
import { NO_CHANGE, type Choice } from '../generating/intent.ts';
import { liveText, withTexts } from '../sources/live-text.ts';

/**
 * Squarespace writes the file, so the draft is only a forecast of it, and the live file takes its place once the switch
 * is as chosen. It is `undefined` if there is nothing to switch.
 */
function draftFor(choice: Choice | undefined, start: Artifacts, live: Artifacts, now: number): string | undefined {
  const isAsChosen = (site: Artifacts): boolean => isSwitchOn(liveText('robots.txt', site)) === (choice === 'block');
  if (!choice || isAsChosen(start)) return undefined;
  if (isAsChosen(live)) return liveText('robots.txt', live);
  const exceptions = SWITCHED_BOTS.map((token) => ({ token, choice }));
  return generate({ ...NO_CHANGE, exceptions }, start, { now }).changed['robots.txt'];
}

function describeShortfall({ to, tokens, who, paths }: VerdictChange): string {
  if (paths.length > 0) return `Squarespace has no setting for single paths, such as ${quote(paths[0] ?? '')}.`;
  const bots = tokens.includes('*') ? who : listOf(tokens, 12);
  return to === 'blocked'
    ? `Squarespace’s switch leaves these free to fetch, though you chose to block them: ${bots}.`
    : `Squarespace blocks these too, though you did not choose that: ${bots}.`;
}

/** Cuts what the choices would write down to what the switch does, and says what is left undone. */
export function bySwitch(
  generated: Generated,
  training: Choice | undefined,
  { start, live, now }: { start: Artifacts; live: Artifacts; now: number },
): Generated {
  const { 'robots.txt': wanted, ...others } = generated.changed;
  if (wanted === undefined) return generated;
  const draft = draftFor(training, start, live, now);
  const switched = draft === undefined ? {} : { 'robots.txt': draft };
  const notes = verdictChanges(withTexts(start, switched), withTexts(start, { 'robots.txt': wanted }), now)
    .filter(({ aspect }) => aspect === 'crawl')
    .map(describeShortfall);
  return { ...generated, changed: { ...others, ...switched }, notes: [...new Set(notes)] };
}
