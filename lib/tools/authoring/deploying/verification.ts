import { capitalise, listOf } from '../../../base/text/english.ts';
import type { Fetcher } from '../../../gather/fetcher.ts';
import type { Artifacts } from '../../../inspect/artifacts.ts';
import { SITE_FILES } from '../../../policy/formats/index.ts';
import { splitOffCloudflare } from '../../../policy/formats/robots-txt/cloudflare.ts';
import { verdictChanges, type VerdictChange } from '../differences/verdict-changes.ts';
import { liveStateOf, type LiveState } from '../drafts/live-state.ts';
import { draftIds, type Work } from '../drafts/work.ts';
import { fileFor } from '../sources/apply-drafts.ts';
import { DRAFT_SOURCES, type DraftId, type TextDrafts } from '../sources/draft-sources.ts';
import { liveText, whyUnread } from '../sources/live-text.ts';
import { withTexts } from '../sources/with-texts.ts';

export interface VerifiedSource {
  id: DraftId;
  /** `cached`: the server has the draft, and something in front of it still serves an older file. */
  state: LiveState | 'cached';
  /** What else there is to say of it, as sentences. */
  detail?: string;
  /** For one that differs: the draft and the live text. */
  texts?: { draft: string; live: string };
}

export interface LiveCheck {
  checkedAt: number;
  /** The drafts that were compared. */
  drafts: TextDrafts;
  sources: VerifiedSource[];
  /** From what the drafts would say to what the live site says. `null` when a source could not be read. */
  differences: VerdictChange[] | null;
}

function verifySource(id: DraftId, { drafts, bases }: Work, live: Artifacts): VerifiedSource {
  const draft = drafts[id] ?? '';
  const state = liveStateOf(id, draft, bases?.[id], live);
  if (state === 'unread') return { id, state, detail: `${capitalise(whyUnread(id, live) ?? '')}.` };
  const { own, added } = splitOffCloudflare(liveText(id, live));
  const isAddedTo = id === 'robots.txt' && added !== '';
  return {
    id,
    state,
    ...(isAddedTo && {
      detail:
        'Cloudflare puts a block of its own in front of your file. You can change that in its dashboard, under the managed robots.txt.',
    }),
    ...(state === 'differs' && { texts: { draft, live: isAddedTo ? own : liveText(id, live) } }),
  };
}

/** Compares the drafts with the site as it was just read, source by source and verdict by verdict. */
export function verify(work: Work, live: Artifacts, now: number): LiveCheck {
  const sources = draftIds(work.drafts).map((id) => verifySource(id, work, live));
  const isBlind = sources.some(({ state }) => state === 'unread') || whyUnread('robots.txt', live) !== undefined;
  return {
    checkedAt: now,
    drafts: work.drafts,
    sources,
    differences: isBlind ? null : verdictChanges(withTexts(live, work.drafts), live, now),
  };
}

/** Asks for each undeployed file again with a query that no cache has seen, which most caches pass on to the server. */
export async function withCachesFound(
  verification: LiveCheck,
  { drafts }: Work,
  live: Artifacts,
  fetch: Fetcher,
): Promise<LiveCheck> {
  const pastCaches = async (source: VerifiedSource): Promise<VerifiedSource> => {
    const { id, state } = source;
    const file = fileFor(id, live);
    const place = file && SITE_FILES[file];
    if (!place || state === 'deployed' || state === 'unread') return source;
    const url = `${new URL(live.page.url).origin}${place.path}?fresh=${verification.checkedAt}`;
    const artifact = await fetch({ to: 'site', url, maxBytes: place.maxBytes });
    const atServer = { ...live, files: { ...live.files, [file]: artifact } };
    if (liveStateOf(id, drafts[id] ?? '', undefined, atServer) !== 'deployed') return source;
    const detail =
      'Your server has the new file, but a cache in front of it still gives bots the old one. Purge that cache.';
    return { id, state: 'cached', detail };
  };
  return { ...verification, sources: await Promise.all(verification.sources.map(pastCaches)) };
}

export function deployedIn({ sources }: LiveCheck): DraftId[] {
  return sources.filter(({ state }) => state === 'deployed').map(({ id }) => id);
}

/** A check says nothing of a draft that was made or changed after it. */
export function covers(verification: LiveCheck, drafts: TextDrafts): boolean {
  return draftIds(drafts).every((id) => drafts[id] === verification.drafts[id]);
}

/** The result in one sentence. It is confirmed only if every draft is live and no verdict differs. */
export function verdictOn(verification: LiveCheck): { isConfirmed: boolean; sentence: string } {
  const { sources, differences } = verification;
  const named = (...states: VerifiedSource['state'][]): string =>
    listOf(
      sources.filter(({ state }) => states.includes(state)).map(({ id }) => DRAFT_SOURCES[id].label),
      Infinity,
    );
  const parts = [
    ['Could not be checked', named('unread')],
    ['Deployed', named('deployed')],
    ['Not deployed yet', named('not-deployed')],
    ['Hidden by an old cache', named('cached')],
    ['Different from your draft', named('differs')],
  ].flatMap(([label, names]) => (names ? `${label}: ${names}.` : []));
  if (deployedIn(verification).length < sources.length) return { isConfirmed: false, sentence: parts.join(' ') };
  if (differences?.length === 0)
    return { isConfirmed: true, sentence: 'Deployed. The live site tells every bot what your draft did.' };
  const rest = differences ? 'the live site tells some bots something else' : 'robots.txt could not be read';
  return { isConfirmed: false, sentence: `Deployed, but ${rest}.` };
}
