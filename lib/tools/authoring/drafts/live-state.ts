import { detectUtf16, splitLines } from '../../../base/text/decode.ts';
import { parseJson } from '../../../base/text/json.ts';
import { isSuccess } from '../../../gather/artifact.ts';
import type { Artifacts } from '../../../inspect/artifacts.ts';
import { splitOffCloudflare } from '../../../policy/formats/robots-txt/cloudflare.ts';
import { DRAFT_SOURCES, type DraftId } from '../sources/draft-sources.ts';
import { liveFile, liveText, whyUnread } from '../sources/live-text.ts';
import { withTexts } from '../sources/with-texts.ts';

/** How a draft stands to the live site. `differs` means that the live source is neither the draft nor what it began from. */
export type LiveState = 'deployed' | 'not-deployed' | 'differs' | 'unread';

/** Headers are compared value by value, because a browser joins repeated ones. A preload link states no policy. */
function headerValuesIn(text: string): string[] {
  return splitLines(text).flatMap((line) => {
    const [, name = '', value = ''] = /^([^:]*):(.*)$/.exec(line.toLowerCase()) ?? [];
    return value
      .split(name === 'link' ? /,(?=\s*<)/ : ',')
      .filter((part) => name !== 'link' || /licen[sc]e|trstd|robots-trust|describedby/.test(part))
      .map((part) => `${name}: ${part.trim()}`);
  });
}

/** A source's text, less what deploying it may change: line ends, blank lines, the layout of JSON and a CDN's block. */
function essenceOf(id: DraftId, site: Artifacts): string {
  const text = liveText(id, site);
  const json = DRAFT_SOURCES[id].syntax === 'json' ? parseJson(text) : undefined;
  if (json?.ok) return JSON.stringify(json.value);
  const own = id === 'robots.txt' ? splitOffCloudflare(text).own : text;
  const lines = (id === 'headers' ? headerValuesIn(own) : splitLines(own)).map((line) => line.trim()).filter(Boolean);
  const artifact = liveFile(id, site);
  // The same words in UTF-16 are no rules to a crawler.
  if (isSuccess(artifact) && detectUtf16(artifact.body)) lines.unshift('UTF-16');
  return (id === 'meta' || id === 'headers' ? [...new Set(lines)].sort() : lines).join('\n');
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

/** `base` is the live source's fingerprint when the draft began. A draft from an earlier release has none. */
export function liveStateOf(id: DraftId, draft: string, base: string | undefined, live: Artifacts): LiveState {
  if (whyUnread(id, live)) return 'unread';
  if (essenceOf(id, live) === essenceOf(id, withTexts(live, { [id]: draft }))) return 'deployed';
  return base === undefined || base === fingerprintOf(id, live) ? 'not-deployed' : 'differs';
}
