import { listOf } from '#lib/base/text/english.ts';
import { quote } from '#lib/base/text/visible.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { isPageSource } from '../drafts/page-rules.ts';
import { draftIds, draftsOf, NO_WORK, withBases, without, type Work } from '../drafts/work.ts';
import { nameSources, type DraftId, type TextDrafts } from '../sources/draft-sources.ts';
import { refusalFaults } from './refusal-test.ts';
import { baseIn, withBefore, type LiveCheck, type VerifiedSource } from './verification.ts';

function idsIn({ sources }: LiveCheck, ...states: VerifiedSource['state'][]): DraftId[] {
  return sources.filter(({ state }) => states.includes(state)).map(({ id }) => id);
}

export const deployedIn = (check: LiveCheck): DraftId[] => idsIn(check, 'deployed');

/** Where the server has not been seen to do what the work asks, as clauses. */
function serverDoubts({ lostHeaders: lost, refusal }: LiveCheck): string[] {
  const untested = ['the hard 403 has not been tested yet'];
  return [
    ...(lost === null ? ['the page’s headers could not be compared with those from before'] : []),
    ...(lost?.length ? [`the page has lost these headers: ${listOf(lost.map(quote), Infinity)}`] : []),
    ...(refusal ? (refusal.test ? refusalFaults(refusal.test) : untested) : []),
  ];
}

/** A check says nothing of a draft that was made or changed after it. */
export function covers(check: LiveCheck, drafts: TextDrafts): boolean {
  return draftIds(drafts).every((id) => drafts[id] === check.drafts[id] || idsIn(check, 'differs').includes(id));
}

/** The result in a sentence or two. It is confirmed only if every draft is live, and nothing else is in doubt. */
export function verdictOn(check: LiveCheck): { isConfirmed: boolean; sentence: string } {
  const { sources, differences, lostHeaders: lost, refusal } = check;
  const named = (...states: VerifiedSource['state'][]): string => nameSources(idsIn(check, ...states));
  if (deployedIn(check).length < sources.length) {
    const parts = [
      ['Headers that the page has lost', listOf((lost ?? []).map(quote), Infinity)],
      ['Could not be checked', named('unread', 'elsewhere')],
      ['Live', named('deployed')],
      ['Not deployed yet', named('not-deployed')],
      ['Needs no deploy', named('layout')],
      ['Hidden by an old cache', named('cached')],
      ['Different from your draft', named('differs')],
    ].flatMap(([label, names]) => (names ? `${label}: ${names}.` : []));
    return { isConfirmed: false, sentence: parts.join(' ') };
  }
  const surplus = sources.flatMap((source) => source.surplus ?? []);
  const doubts = [
    ...serverDoubts(check),
    ...(differences === null ? ['robots.txt could not be read'] : []),
    ...(differences?.length ? ['the live site tells some bots something else'] : []),
    ...(surplus.length > 0 ? [`the page also says ${listOf(surplus.map(quote), 6)}`] : []),
  ];
  if (doubts.length > 0)
    return { isConfirmed: false, sentence: `Not confirmed. Your drafts are live, but ${doubts.join('; and ')}.` };
  if (sources.some(({ isSwitch }) => isSwitch))
    return { isConfirmed: true, sentence: 'Deployed, as far as Squarespace allows: its switch is set as you chose.' };
  const tested = refusal?.test ? ` Your server answered each of ${refusal.test.tested} bots as it should.` : '';
  return {
    isConfirmed: true,
    sentence: `Deployed. The live site tells every bot what your draft did, and the page has lost no header.${tested}`,
  };
}

/** The work that is left after a check. A draft that is live stops being one, and comes back if it is rolled back before the end. */
export function afterCheck(stored: Work, check: LiveCheck, live: Artifacts): Work {
  const work = withBefore(stored, check.sources, live);
  const { form, edits, bases, wentLive = {}, before } = work;
  const deployed = deployedIn(check);
  const isAllLive = deployed.length > 0 && deployed.length === check.sources.length;
  // Headers that were never seen cannot be compared later either, so the work does not wait for them.
  const saysMore = Boolean(check.differences?.length) || check.sources.some(({ surplus }) => surplus?.length);
  if (isAllLive && !saysMore && serverDoubts(before?.headers ? check : { ...check, lostHeaders: [] }).length === 0)
    return NO_WORK;

  const undone = idsIn(check, 'not-deployed', 'differs', 'layout', 'cached').filter((id) => id in wentLive);
  // A form that is still there makes its draft again by itself.
  const restored = form ? [] : undone;
  // The form only adds to a page, or knows no older text, so there it can always start from what is live.
  const renewed = idsIn(check, 'differs').filter(
    (id) => !(id in edits) && (isPageSource(id) || bases?.[id]?.text === undefined),
  );
  const each = <Part>(ids: readonly DraftId[], partOf: (id: DraftId) => Part): Partial<Record<DraftId, Part>> =>
    Object.fromEntries(ids.map((id) => [id, partOf(id)]));
  const rest: Work = {
    ...work,
    form: isAllLive ? undefined : form,
    edits: { ...without(edits, deployed), ...each(restored, (id) => wentLive[id]?.text) },
    bases: { ...without(bases, [...deployed, ...renewed]), ...each(restored, (id) => wentLive[id]?.base) },
    wentLive: {
      ...without(wentLive, undone),
      ...each(deployed, (id) => ({ text: check.drafts[id] ?? '', base: baseIn(work, id) })),
    },
  };
  // The form knows what to take out from the old robots.txt. Once that is gone, those drafts are kept as text.
  const ids = check.sources.map(({ id }) => id);
  const oldBases = without(
    each(ids, (id) => baseIn(work, id)),
    renewed,
  ) as Work['bases'];
  const meant = without(draftsOf({ ...work, bases: oldBases }, live, check.checkedAt).drafts, deployed);
  const made = draftsOf(rest, live, check.checkedAt).drafts;
  const kept = without(
    meant,
    draftIds(meant).filter((id) => meant[id] === made[id] || !ids.includes(id)),
  );
  return { ...NO_WORK, ...withBases({ ...rest, edits: { ...rest.edits, ...kept } }, live, check.checkedAt) };
}
