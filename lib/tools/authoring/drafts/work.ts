import type { Artifacts } from '../../../inspect/artifacts.ts';
import { generate, type Generated, type GeneratedId } from '../generating/generate.ts';
import { NO_CHANGE, asksNothing, type Intent } from '../generating/intent.ts';
import { BLANK_URL } from '../sources/blank-site.ts';
import { DRAFT_IDS, type DraftId, type TextDrafts } from '../sources/draft-sources.ts';
import { liveText } from '../sources/live-text.ts';
import { withTexts } from '../sources/with-texts.ts';
import { fingerprintOf } from './live-state.ts';

/** The Write view's form: an intent, and what the publisher decided about single files. */
export interface Form extends Intent {
  /** Optional files that are not to be written. */
  leftOut?: GeneratedId[];
  /** Files that may be replaced although they could not be read or merged. */
  replaced?: GeneratedId[];
}

/** A publisher's undeployed changes to one site. */
export interface Work {
  drafts: TextDrafts;
  /** The fingerprint that each live source had when its draft began. */
  bases?: Partial<Record<DraftId, string>>;
  /** While there is a form, `drafts` is what it makes of `beforeForm`: the drafts that were edited by hand. */
  form?: Form;
  beforeForm?: TextDrafts;
}

export const NO_WORK: Work = { drafts: {}, bases: undefined, form: undefined, beforeForm: undefined };

export const draftIds = (drafts: TextDrafts): DraftId[] => DRAFT_IDS.filter((id) => drafts[id] !== undefined);

export const editedByHand = ({ drafts, form, beforeForm = {} }: Work): TextDrafts => (form ? beforeForm : drafts);

function without(drafts: TextDrafts, ids: readonly DraftId[]): TextDrafts {
  return Object.fromEntries(draftIds(drafts).flatMap((id) => (ids.includes(id) ? [] : [[id, drafts[id]]])));
}

/** A draft that carries on from one in `earlier` keeps its base. Any other begins from the live source. */
function basesFor(drafts: TextDrafts, earlier: TextDrafts, { bases }: Work, live: Artifacts): Work['bases'] {
  return Object.fromEntries(draftIds(drafts).map((id) => [id, id in earlier ? bases?.[id] : fingerprintOf(id, live)]));
}

/** What the form makes of the live site and the drafts that were edited by hand. */
export function generateFor(form: Form, byHand: TextDrafts, live: Artifacts, now: number): Generated {
  const start = withTexts(live, byHand);
  const { origin, hostname } = new URL(live.page.url);
  // A domain that the owner wrote is not ours to change.
  const isNew = liveText('robots-trust.json', start).trim() === '' && `${origin}/` !== BLANK_URL;
  return generate(form, start, { now, domain: isNew ? hostname : undefined, replace: form.replaced });
}

export function withForm(work: Work, form: Form, live: Artifacts, now: number): Work {
  const beforeForm = editedByHand(work);
  const { changed } = generateFor(form, beforeForm, live, now);
  const drafts = { ...beforeForm, ...without(changed, form.leftOut ?? []) };
  const bases = basesFor(drafts, beforeForm, work, live);
  return asksNothing(form) ? { ...NO_WORK, drafts, bases } : { drafts, bases, form, beforeForm };
}

/** After an edit by hand the form no longer describes the drafts, so what it made becomes the publisher's own text. */
export function withEdit(work: Work, id: DraftId, text: string | undefined, live: Artifacts): Work {
  const drafts = text === undefined ? without(work.drafts, [id]) : { ...work.drafts, [id]: text };
  return { ...NO_WORK, drafts, bases: basesFor(drafts, work.drafts, work, live) };
}

/** Gives the form another text to start from: a file of the publisher's, or with `undefined` the live source. */
export function startingFrom(work: Work, id: DraftId, text: string | undefined, live: Artifacts, now: number): Work {
  const drafts = without(editedByHand(work), [id]);
  return withForm(withEdit({ drafts, bases: work.bases }, id, text, live), work.form ?? NO_CHANGE, live, now);
}

/** The publisher has seen that the live source moved on, and wants to replace it all the same. */
export function keptOverLive(work: Work, id: DraftId, live: Artifacts): Work {
  return { ...work, bases: { ...work.bases, [id]: fingerprintOf(id, live) } };
}

/** A deployed draft stops being a draft, and the form goes with the last one. */
export function withoutDeployed(work: Work, deployed: readonly DraftId[]): Work {
  if (deployed.length === 0) return work;
  const drafts = without(work.drafts, deployed);
  if (draftIds(drafts).length === 0) return NO_WORK;
  const bases = without(work.bases ?? {}, deployed);
  return { ...work, drafts, bases, beforeForm: work.beforeForm && without(work.beforeForm, deployed) };
}
