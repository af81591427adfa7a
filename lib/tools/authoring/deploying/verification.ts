import { capitalise } from '#lib/base/text/english.ts';
import type { Fetcher } from '#lib/gather/fetcher.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { SITE_FILES } from '#lib/policy/formats/index.ts';
import { splitOffCloudflare } from '#lib/policy/formats/robots-txt/cloudflare.ts';
import { CLOUDFLARE_BLOCK_SETTING } from '#lib/report/vendor-words.ts';
import { verdictChanges, type VerdictChange } from '../differences/verdict-changes.ts';
import { platformOf, tickedExtras } from '../drafts/extras.ts';
import { isOtherPage, ownPartOf, standingOf, type Base, type LiveState, type Standing } from '../drafts/live-state.ts';
import { headersToKeep, isPageSource, lostHeaders } from '../drafts/page-rules.ts';
import { awaitsConfirmation, beforeOf, draftIds, draftsOf, type Work } from '../drafts/work.ts';
import { fileFor } from '../sources/apply-drafts.ts';
import type { DraftId, TextDrafts } from '../sources/draft-sources.ts';
import { liveText, whyUnread, withTexts } from '../sources/live-text.ts';
import { serverChanges, type ServerChanges } from './deployment.ts';
import { deploymentOf } from './plan.ts';
import type { RefusalTest } from './refusal-test.ts';

export interface VerifiedSource extends Pick<Standing, 'missing' | 'surplus'> {
  id: DraftId;
  /** `cached`: the server has the draft, and something in front of it still serves an older file. */
  state: LiveState | 'cached';
  /** What else there is to say of it, as sentences. */
  detail?: string;
  /** Only Squarespace's switch was deployed, which can do less than was chosen. */
  isSwitch?: boolean;
  /** For a file that differs: the draft and the live text. */
  texts?: { draft: string; live: string };
}

export interface LiveCheck {
  checkedAt: number;
  /** The drafts that were compared. */
  drafts: TextDrafts;
  sources: VerifiedSource[];
  /** From what the drafts would say to what the live site says. `null` when a source could not be read. */
  differences: VerdictChange[] | null;
  /** The page's headers that were there before the work began, and are gone. `null` when they could not be compared. */
  lostHeaders: string[] | null;
  /** Set where the hard 403 changes. It is tested only after a click, since that sends bots' User-Agents. */
  refusal?: { expected: ServerChanges; test?: RefusalTest };
}

export const baseIn = ({ bases, wentLive }: Work, id: DraftId): Base | undefined => bases?.[id] ?? wentLive?.[id]?.base;

function detailOf(id: DraftId, { state, missing }: Standing, work: Work, live: Artifacts): string | undefined {
  if (state === 'unread') return `${capitalise(whyUnread(id, live) ?? '')}.`;
  if (state === 'elsewhere') return `This draft is for ${baseIn(work, id)?.page}.`;
  if (state === 'layout') return 'It changes only layout, and no verdict. You can discard it in Edit files.';
  if (missing?.some((line) => /^set-cookie:/i.test(line)))
    return 'A browser hides `Set-Cookie` from us. Check that line yourself, and then take it out of the draft.';
  return id === 'robots.txt' && splitOffCloudflare(liveText(id, live)).added !== ''
    ? `Cloudflare puts a block of its own in front of your file. You can change that under ${CLOUDFLARE_BLOCK_SETTING}.`
    : undefined;
}

function verifySource(id: DraftId, draft: string, work: Work, live: Artifacts): VerifiedSource {
  const standing = standingOf(id, draft, baseIn(work, id), live);
  const text = ownPartOf(id, liveText(id, live));
  return {
    id,
    ...standing,
    detail: detailOf(id, standing, work, live),
    ...(standing.state === 'differs' && !isPageSource(id) && { texts: { draft, live: text } }),
  };
}

function withSwitchNotes(source: VerifiedSource, work: Work, live: Artifacts, now: number): VerifiedSource {
  if (source.id !== 'robots.txt' || source.state !== 'deployed' || platformOf(work, live) !== 'squarespace')
    return source;
  return { ...source, isSwitch: true, detail: draftsOf(work, live, now).generated.notes.join(' ') };
}

/** A form from an earlier release has no text for its bases. Once it is live, it makes no draft of that source. */
function draftsToCompare(work: Work, live: Artifacts, now: number): TextDrafts {
  const { bases = {}, wentLive = {} } = work;
  const earlier = draftIds(wentLive).map((id) => [id, wentLive[id]?.text]);
  const known = draftIds(bases).filter((id) => work.form && bases[id]?.text === undefined && !whyUnread(id, live));
  return {
    ...Object.fromEntries([...earlier, ...known.map((id) => [id, liveText(id, live)])]),
    ...draftsOf(work, live, now).drafts,
  };
}

/** The headers from before are known if they were stored then, or if nothing has been deployed since. */
export function withBefore(work: Work, sources: readonly VerifiedSource[], live: Artifacts): Work {
  const isUntouched = !awaitsConfirmation(work) && sources.every(({ state }) => state === 'not-deployed');
  const now = beforeOf(live);
  const { page = now.page, headers, refused = [] } = work.before ?? {};
  // Someone else's deployment may have brought a 403 that this work would end.
  const isMoved = sources.some(({ id, state }) => id === 'robots.txt' && state !== 'deployed');
  const before = {
    page,
    headers: headers ?? (isUntouched && page === now.page ? now.headers : undefined),
    refused: [...new Set([...refused, ...(isMoved ? now.refused : [])])],
  };
  return { ...work, before };
}

/** Compares the work with the site as it was just read: source by source, verdict by verdict, and header by header. */
export function verify(stored: Work, live: Artifacts, now: number): LiveCheck {
  const drafts = draftsToCompare(stored, live, now);
  const sources = draftIds(drafts)
    .map((id) => verifySource(id, drafts[id] ?? '', stored, live))
    .map((source) => withSwitchNotes(source, stored, live, now));
  const work = withBefore(stored, sources, live);
  const drafted = withTexts(live, drafts);
  const isBlind =
    sources.some(({ state }) => state === 'unread' || state === 'elsewhere') ||
    whyUnread('robots.txt', live) !== undefined;
  const { page, headers } = work.before ?? {};
  const kept = headers && (drafts.headers === undefined ? headers : headersToKeep(headers, drafted));
  const deployment = deploymentOf(work, drafts, live);
  const { served } = serverChanges(deployment, platformOf(work, live), false);
  // A new snippet must also go on refusing those that the old one did.
  // Unticked, a few bots are enough to show whether an old one is still there.
  const expected = tickedExtras(work, live).includes('refusal')
    ? { served, refused: [...(deployment.next.refused ?? [])] }
    : { served: served.slice(0, 3), refused: [] };
  return {
    checkedAt: now,
    drafts,
    sources,
    differences: isBlind ? null : verdictChanges(drafted, live, now),
    lostHeaders: isOtherPage(page, live) ? null : lostHeaders(kept, live),
    ...(expected.refused.length + served.length > 0 && { refusal: { expected } }),
  };
}

/** Asks for each undeployed file again with a query that no cache has seen, which most caches pass on to the server. */
export async function withCachesFound(
  check: LiveCheck,
  work: Work,
  live: Artifacts,
  fetch: Fetcher,
): Promise<LiveCheck> {
  const pastCaches = async (source: VerifiedSource): Promise<VerifiedSource> => {
    const { id, state } = source;
    const file = fileFor(id, live);
    const place = file && SITE_FILES[file];
    if (!place || state === 'deployed' || state === 'unread') return source;
    const url = `${new URL(live.page.url).origin}${place.path}?fresh=${check.checkedAt}`;
    const artifact = await fetch({ to: 'site', url, maxBytes: place.maxBytes });
    const atServer = { ...live, files: { ...live.files, [file]: artifact } };
    if (standingOf(id, check.drafts[id] ?? '', baseIn(work, id), atServer).state !== 'deployed') return source;
    const detail =
      'Your server has the new file, but a cache in front of it still gives bots the old one. Purge that cache.';
    return { id, state: 'cached', detail };
  };
  return { ...check, sources: await Promise.all(check.sources.map(pastCaches)) };
}
