import { sameToken } from '#lib/report/tokens.ts';
import type { GeneratedId } from '../generating/generated-sources.ts';
import {
  CHOSEN_PURPOSES,
  NO_CHOICES,
  PRESETS,
  type Choice,
  type Choices,
  type ChosenPurpose,
  type Exception,
  type Intent,
} from '../generating/intent.ts';
import type { PurposeToday } from './today.ts';

/**
 * The Write view's form. It holds only what the publisher changed. The choices of earlier runs are read from
 * robots.txt each time, so that they stay unless they are removed.
 */
export interface Form extends Intent {
  /** Files that may be replaced although they could not be read or merged. */
  replaced?: GeneratedId[];
}

export type PresetId = keyof typeof PRESETS;

const keptBy = ({ undo }: Form, earlier: Choices): Choices => (undo ? NO_CHOICES : earlier);

export function withPaths(form: Form, paths: readonly string[], earlier: Choices): Form {
  const { privatePaths } = keptBy(form, earlier);
  return {
    ...form,
    privatePaths: paths.filter((path) => !privatePaths.includes(path)),
    reopenedPaths: privatePaths.filter((path) => !paths.includes(path)),
  };
}

export function withExceptions(form: Form, exceptions: readonly Exception[], earlier: Choices): Form {
  const old = keptBy(form, earlier).exceptions;
  const isNew = ({ token, choice }: Exception): boolean =>
    !old.some((one) => one.choice === choice && sameToken(one.token, token));
  const ended = old.filter(({ token }) => !exceptions.some((one) => sameToken(one.token, token)));
  return { ...form, exceptions: exceptions.filter(isNew), endedExceptions: ended.map(({ token }) => token) };
}

export function withAllBots(form: Form, allBots: boolean, earlier: Choices): Form {
  return { ...form, allBots: allBots === keptBy(form, earlier).allBots ? undefined : allBots };
}

export function withPreset(form: Form, preset: PresetId): Form {
  return { ...form, purposes: PRESETS[preset].purposes, startsOver: true };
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
  const own = choice === undefined || choice === unchosen.choice ? [] : [[purpose, choice]];
  return { ...form, purposes: Object.fromEntries([...others, ...own]) as Form['purposes'] };
}
