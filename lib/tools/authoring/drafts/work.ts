import { originAndPath } from '#lib/base/text/url.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { refusedBy } from '../deploying/deployment.ts';
import { PLATFORMS } from '../deploying/snippets/index.ts';
import { generate, type Generated } from '../generating/generate.ts';
import { GENERATED_IDS } from '../generating/generated-sources.ts';
import { asksNothing, NO_CHANGE } from '../generating/intent.ts';
import { BLANK_URL } from '../sources/blank-site.ts';
import { DRAFT_IDS, type DraftId, type TextDrafts } from '../sources/draft-sources.ts';
import { liveText, withTexts } from '../sources/live-text.ts';
import { EXTRAS, platformOf, tickedExtras, toggled, type Setup } from './extras.ts';
import type { Form } from './form.ts';
import { baseOf, fingerprintOf, isOtherPage, type Base } from './live-state.ts';
import { headersOf } from './page-rules.ts';
import { bySwitch } from './switch.ts';

/** What the server did before the work began. A deployment is held against it. */
export interface Before {
  /** Without its query. */
  page: string;
  /** Missing if they were not seen. */
  headers?: string[];
  refused: string[];
}

/** A publisher's changes to one site, until they are confirmed live. The drafts follow from it, and are not stored. */
export interface Work extends Setup {
  /** The texts that were edited by hand. */
  edits: TextDrafts;
  form?: Form;
  /** The form as it was when an edit by hand ended it. It still writes the extras, so that each can be ticked or not. */
  endedForm?: Form;
  /** What each source that has a draft was when that began. */
  bases?: Partial<Record<DraftId, Base>>;
  before?: Before;
  /** The drafts that have been seen live. Each check looks at them again, until all the work is confirmed. */
  wentLive?: Partial<Record<DraftId, { text: string; base?: Base }>>;
}

/** It has no `Setup`, so that a site's own stays when this is laid over its work. */
export const NO_WORK: Work = {
  edits: {},
  form: undefined,
  endedForm: undefined,
  bases: undefined,
  before: undefined,
  wentLive: undefined,
};

export const draftIds = (parts: Partial<Record<DraftId, unknown>>): DraftId[] =>
  DRAFT_IDS.filter((id) => parts[id] !== undefined);

export const awaitsConfirmation = ({ wentLive = {} }: Work): boolean => draftIds(wentLive).length > 0;

export const holdsWork = (work: Work): boolean =>
  work.form !== undefined || awaitsConfirmation(work) || draftIds(work.edits).length > 0;

export const isWorthKeeping = (work: Work): boolean => holdsWork(work) || Boolean(work.platform ?? work.extras);

export function isSameWork(a: Work | undefined, b: Work): boolean {
  const keys = [...Object.keys(NO_WORK), 'platform', 'extras'] as (keyof Work)[];
  return keys.every((key) => JSON.stringify(a?.[key]) === JSON.stringify(b[key]));
}

type BySource<Part> = Partial<Record<DraftId, Part>>;

export function without<Part>(parts: BySource<Part> = {}, ids: readonly DraftId[]): BySource<Part> {
  return Object.fromEntries(draftIds(parts).flatMap((id) => (ids.includes(id) ? [] : [[id, parts[id]]])));
}

/** The site that the form starts from: each source as it was when its draft began, with the edits by hand. */
export function startOf({ edits, bases = {} }: Work, live: Artifacts): Artifacts {
  const moved = draftIds(bases).filter((id) => bases[id]?.text !== undefined && bases[id].text !== liveText(id, live));
  return withTexts(live, { ...Object.fromEntries(moved.map((id) => [id, bases[id]?.text])), ...edits });
}

function generateFor(work: Work, form: Form, kept: readonly DraftId[], live: Artifacts, now: number): Generated {
  const start = startOf(work, live);
  const { origin, hostname } = new URL(start.page.url);
  // A domain that the owner wrote is not ours to change.
  const isNew = liveText('robots-trust.json', start).trim() === '' && `${origin}/` !== BLANK_URL;
  const platform = platformOf(work, live);
  const written = ['robots.txt', ...tickedExtras(work, live)];
  const generated = generate(form, start, {
    now,
    domain: isNew ? hostname : undefined,
    replace: form.replaced,
    rewritesAll: true,
    leftOut: GENERATED_IDS.filter((id) => !written.includes(id) || kept.includes(id)),
    onlyAppends: PLATFORMS[platform].appendsToRobots,
  });
  return platform === 'squarespace' ? bySwitch(generated, form.purposes.training, { start, live, now }) : generated;
}

export interface Drafted {
  drafts: TextDrafts;
  /** What the form made. */
  generated: Generated;
}

export function draftsOf(work: Work, live: Artifacts, now: number): Drafted {
  const { form, endedForm, edits } = work;
  const generated =
    !form && endedForm
      ? { ...generateFor(work, endedForm, ['robots.txt', ...draftIds(edits)], live, now), faults: [], notes: [] }
      : generateFor(form ? work : NO_WORK, form ?? NO_CHANGE, [], live, now);
  return { drafts: { ...work.edits, ...generated.changed }, generated };
}

export function beforeOf(live: Artifacts): Before {
  const refused = refusedBy(liveText('robots.txt', live));
  return { page: originAndPath(live.page.url), headers: headersOf(live), refused };
}

/** Gives each draft that has no base the live source for one, and keeps no other base. */
export function withBases(work: Work, live: Artifacts, now: number): Work {
  if (!holdsWork(work)) return NO_WORK;
  const ids = draftIds(draftsOf(work, live, now).drafts);
  const bases = Object.fromEntries(ids.map((id) => [id, work.bases?.[id] ?? baseOf(id, live)]));
  const isUnderWay = ids.length > 0 || awaitsConfirmation(work);
  return {
    ...work,
    bases,
    wentLive: work.wentLive && without(work.wentLive, ids),
    before: isUnderWay ? (work.before ?? beforeOf(live)) : undefined,
  };
}

/** A choice applies to the site as it was last read, unless its text was edited by hand or belongs to another page. */
export function withForm(work: Work, form: Form, live: Artifacts, now: number): Work {
  const { edits, bases = {} } = work;
  const renewed = draftIds(bases).filter((id) => !(id in edits) && !isOtherPage(bases[id]?.page, live));
  const forms = { form: asksNothing(form) ? undefined : form, endedForm: undefined };
  return withBases({ ...work, ...forms, bases: without(bases, renewed) }, live, now);
}

/** The platform and the extras decide which drafts there are. */
export function withSetup(work: Work, setup: Setup, live: Artifacts, now: number): Work {
  return { ...withBases({ ...work, ...setup }, live, now), ...setup };
}

/** After an edit by hand the form no longer describes robots.txt, so what it made of that becomes the publisher's own text. */
export function withEdit(work: Work, id: DraftId, text: string | undefined, live: Artifacts, now: number): Work {
  const extra = EXTRAS.find((one) => one === id);
  if (text === undefined && extra)
    return withSetup({ ...work, edits: without(work.edits, [id]) }, { extras: toggled(work, extra, false) }, live, now);
  const { drafts } = draftsOf(work, live, now);
  const stillTheForms = draftIds(drafts).filter((one) => one !== 'robots.txt' && !(one in work.edits));
  const own = without(drafts, [...stillTheForms, id]);
  const edits = text === undefined ? own : { ...own, [id]: text };
  const isDiscarded = text === undefined && id === 'robots.txt';
  const endedForm = isDiscarded ? undefined : (work.form ?? work.endedForm);
  return withBases({ ...work, edits, form: undefined, endedForm }, live, now);
}

/** Gives the form another text to start from: a file of the publisher's, or with `undefined` the live source. */
export function startingFrom(work: Work, id: DraftId, text: string | undefined, live: Artifacts, now: number): Work {
  const edits = text === undefined ? without(work.edits, [id]) : { ...work.edits, [id]: text };
  return withBases({ ...work, edits, bases: without(work.bases, [id]) }, live, now);
}

/** The publisher has seen that the live source moved on, and wants to replace it all the same. */
export function keptOverLive(work: Work, id: DraftId, live: Artifacts): Work {
  return { ...work, bases: { ...work.bases, [id]: { ...work.bases?.[id], fingerprint: fingerprintOf(id, live) } } };
}

/** The page that the work is about, if the one that is open is another. */
export function otherPageOf({ bases, before }: Work, live: Artifacts): string | undefined {
  const page = bases?.headers?.page ?? bases?.meta?.page ?? before?.page;
  return isOtherPage(page, live) ? page : undefined;
}
