import { parseJson } from '#lib/base/text/json.ts';
import { splitLines } from '#lib/base/text/lines.ts';
import { originAndPath } from '#lib/base/text/url.ts';
import { isSuccess } from '#lib/gather/artifact.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { splitOffCloudflare } from '#lib/policy/formats/robots-txt/cloudflare.ts';
import { utf16Of } from '#lib/policy/rfc9309/decode.ts';
import { DRAFT_IDS, DRAFT_SOURCES, type DraftId } from '../sources/draft-sources.ts';
import { liveFile, liveText, whyUnread, withTexts } from '../sources/live-text.ts';
import { compareLines, type LineComparison } from './page-lines.ts';
import { headerValuesIn, isPageSource } from './page-rules.ts';

/**
 * How a draft stands to the live site. `differs` means that the live source is neither the draft nor what it began
 * from, `layout` that it is the draft but for spacing, and `elsewhere` that the draft belongs to another page.
 */
export type LiveState = 'deployed' | 'not-deployed' | 'differs' | 'layout' | 'unread' | 'elsewhere';

/** A live source as it was when its draft began. */
export interface Base {
  fingerprint: string;
  /** Missing if it could not be read, and in a draft from an earlier release. */
  text?: string;
  /** For tags and headers: the page, without its query. */
  page?: string;
}

export const ownPartOf = (id: DraftId, text: string): string =>
  id === 'robots.txt' ? splitOffCloudflare(text).own : text;

/** A source's text, less what deploying it may change: line ends, blank lines, the layout of JSON and a CDN's block. */
function essenceOf(id: DraftId, site: Artifacts): string {
  const text = liveText(id, site);
  const json = DRAFT_SOURCES[id].syntax === 'json' ? parseJson(text) : undefined;
  if (json?.ok) return JSON.stringify(json.value);
  const own = ownPartOf(id, text);
  const lines = (id === 'headers' ? headerValuesIn(own) : splitLines(own)).map((line) => line.trim()).filter(Boolean);
  const artifact = liveFile(id, site);
  // The same words in UTF-16 are no rules to a crawler.
  if (isSuccess(artifact) && utf16Of(artifact.body)) lines.unshift('UTF-16');
  return (id === 'meta' || id === 'headers' ? [...new Set(lines)].sort() : lines).join('\n');
}

/** A Sitemap line belongs to no group, and Webflow repeats its own at the end of whatever it is given. */
function withSitemapsLast(essence: string): string {
  const lines = essence.split('\n');
  const sitemaps = new Set(lines.filter((line) => /^sitemap:/i.test(line)));
  return [...lines.filter((line) => !sitemaps.has(line)), ...[...sitemaps].sort()].join('\n');
}

const UNREAD = 'unread';

/** Short enough to store with a draft, and different once the live source has changed. FNV-1a, as nobody gains by a collision. */
export function fingerprintOf(id: DraftId, site: Artifacts): string {
  if (whyUnread(id, site)) return UNREAD;
  const essence = essenceOf(id, site);
  let hash = 0x811c9dc5;
  for (let at = 0; at < essence.length; at++) hash = Math.imul(hash ^ essence.charCodeAt(at), 0x01000193);
  return `${essence.length}-${(hash >>> 0).toString(16)}`;
}

/** The files that differ between two readings of a site. */
export function movedFiles(shown: Artifacts, live: Artifacts): DraftId[] {
  return DRAFT_IDS.filter((id) => !isPageSource(id) && fingerprintOf(id, shown) !== fingerprintOf(id, live));
}

export function baseOf(id: DraftId, live: Artifacts): Base {
  return {
    fingerprint: fingerprintOf(id, live),
    ...(!whyUnread(id, live) && { text: liveText(id, live) }),
    ...(isPageSource(id) && { page: originAndPath(live.page.url) }),
  };
}

export function isOtherPage(page: string | undefined, live: Artifacts): boolean {
  return page !== undefined && page !== originAndPath(live.page.url);
}

/** A host may change a file's line ends, and trim it. So the draft is compared in each form that tells it from the old text. */
function hasLayoutOf(id: DraftId, draft: string, before: string, live: Artifacts): boolean {
  const forms = (text: string): string[] => {
    const own = ownPartOf(id, text);
    return [own, splitLines(own).join('\n'), splitLines(own.trim()).join('\n')];
  };
  const old = forms(before);
  const now = forms(liveText(id, live));
  return forms(draft).some((form, at) => form === now[at] && form !== old[at]);
}

export interface Standing extends Partial<Pick<LineComparison, 'missing' | 'surplus'>> {
  state: LiveState;
  /** The live source has changed since the draft began, and deploying the draft would undo that. */
  undoesChange?: boolean;
}

/** A draft is deployed only if all of it is live. One from an earlier release may have no base. */
export function standingOf(id: DraftId, draft: string, base: Base | undefined, live: Artifacts): Standing {
  if (isOtherPage(base?.page, live)) return { state: 'elsewhere' };
  if (whyUnread(id, live)) return { state: 'unread' };
  const isUnchanged = base?.fingerprint === fingerprintOf(id, live);
  const before = base?.text ?? (isUnchanged ? liveText(id, live) : undefined);
  const lines = isPageSource(id) ? compareLines(id, draft, { before, isUnchanged }, live) : undefined;
  const isAllThere = lines
    ? lines.missing.length === 0 && !lines.hasRemnant
    : withSitemapsLast(essenceOf(id, live)) === withSitemapsLast(essenceOf(id, withTexts(live, { [id]: draft })));
  const { missing, surplus, undoesChange = true, isLayoutOnly = isAllThere && isUnchanged } = lines ?? {};
  if (isAllThere && (!isLayoutOnly || hasLayoutOf(id, draft, before ?? '', live)))
    return { state: 'deployed', surplus };
  if (isAllThere && isUnchanged) return { state: 'layout' };
  const hasMoved = base !== undefined && !isUnchanged;
  return { state: hasMoved ? 'differs' : 'not-deployed', missing, surplus, undoesChange: hasMoved && undoesChange };
}
