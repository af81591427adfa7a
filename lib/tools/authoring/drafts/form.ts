import { CHOSEN_PURPOSES, PRESETS, type Choice, type ChosenPurpose } from '../generating/intent.ts';
import type { PurposeToday, Today } from './today.ts';
import type { Form } from './work.ts';

/** How the Write view's controls read and change its form. `today` is the site that the form starts from. */

export type PresetId = keyof typeof PRESETS;

export function privatePathsIn({ privatePaths, reopenedPaths = [] }: Form, today: Today): string[] {
  return [...new Set([...today.privatePaths.filter((path) => !reopenedPaths.includes(path)), ...privatePaths])];
}

/** A preset undoes our earlier lines, so the paths that are to stay closed must then be closed anew. */
export function withPaths(form: Form, paths: readonly string[], today: Today): Form {
  return {
    ...form,
    privatePaths: paths.filter((path) => form.startsOver || !today.privatePaths.includes(path)),
    reopenedPaths: today.privatePaths.filter((path) => !paths.includes(path)),
  };
}

export function withPreset(form: Form, preset: PresetId, today: Today): Form {
  const started = { ...form, purposes: PRESETS[preset].purposes, startsOver: true };
  return withPaths(started, privatePathsIn(form, today), today);
}

export function presetOf({ purposes, startsOver }: Form): PresetId | undefined {
  const fits = (id: PresetId): boolean =>
    CHOSEN_PURPOSES.every((purpose) => (PRESETS[id].purposes as Form['purposes'])[purpose] === purposes[purpose]);
  return startsOver ? (Object.keys(PRESETS) as PresetId[]).find(fits) : undefined;
}

/** Going back to what is so already takes the choice back, so that it writes nothing. */
export function withChoice(
  form: Form,
  purpose: ChosenPurpose,
  choice: Choice | undefined,
  unchosen: PurposeToday,
): Form {
  const others = Object.entries(form.purposes).filter(([other]) => other !== purpose);
  const own =
    choice === undefined || (choice === unchosen.choice && !(form.allBots && choice === 'block'))
      ? []
      : [[purpose, choice]];
  return { ...form, purposes: Object.fromEntries([...others, ...own]) as Form['purposes'] };
}

/** A purpose that shows as blocked without having been chosen must be chosen, for its extra bots to be blocked too. */
export function withAllBots(form: Form, allBots: boolean, unchosen: Today['purposes']): Form {
  return CHOSEN_PURPOSES.filter((purpose) => unchosen[purpose].choice === 'block').reduce<Form>(
    (next, purpose) => withChoice(next, purpose, next.purposes[purpose] ?? 'block', unchosen[purpose]),
    { ...form, allBots: allBots || undefined },
  );
}
