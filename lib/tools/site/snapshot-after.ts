import { ensure } from '#lib/base/collections.ts';
import { filesAfter } from './policy-changes.ts';
import type { AddressSeen, Recording, SiteSeen } from './recording.ts';
import type { Entry, SiteSnapshot, Snapshot } from './snapshot.ts';

/** A fault that went unseen in an outage would otherwise be told as new at the next look. */
function faultsAfter(
  before: string[] | undefined,
  seen: string[] | undefined,
  isSettled: boolean,
): string[] | undefined {
  if (!before || !seen || isSettled) return seen ?? before;
  return [...before.filter((id) => !seen.includes(id)), ...seen].sort();
}

/** What was not seen keeps its last good value. */
function entryAfter(
  earlier: Entry | undefined,
  { entry, unknownSources = [] }: AddressSeen,
  isSettled: boolean,
): Entry {
  const isUnread = entry.unread?.includes('page') === true;
  if (!entry.sources && !isUnread) return { ...entry, faults: faultsAfter(earlier?.faults, entry.faults, true) };
  const before = earlier?.sources || isUnread ? (earlier ?? {}) : {};
  const sourcesKept = unknownSources.flatMap((id) => {
    // Of a source that was never read, nothing is known yet.
    const known = before.sources ? before.sources[id] : 'unknown';
    return known && !entry.sources?.[id] ? [[id, known]] : [];
  });
  return {
    ...before,
    ...(!isUnread && { redirect: undefined, mayRedirect: undefined }),
    ...entry,
    faults: faultsAfter(before.faults, entry.faults, isSettled),
    ...(entry.lists && { lists: { ...before.lists, ...entry.lists } }),
    ...(entry.sources && { sources: { ...entry.sources, ...Object.fromEntries(sourcesKept) } }),
    // While the page is down, what was told of its parts stays told.
    unread: isUnread ? [...new Set(['page', ...(before.unread ?? [])])].sort() : entry.unread,
  };
}

function siteAfter(
  before: SiteSnapshot | undefined,
  seen: SiteSeen,
  { isWhole, knowsLosses }: Recording,
): SiteSnapshot {
  const isSettled = isWhole && !seen.hasOutage;
  const entries = new Map(isWhole && seen.isUp ? [] : before?.entries);
  const alike = new Map<Entry, Map<Entry | undefined, Entry>>();
  for (const [path, address] of seen.addresses) {
    // A lost page stays until a run could have told that its section is lost.
    if (address.isUnlisted && knowsLosses && seen.isUp) entries.delete(path);
    if (address.isUnlisted) continue;
    const earlier = before?.entries.get(path);
    const after = (): Entry => entryAfter(earlier, address, isSettled);
    entries.set(
      path,
      address.unknownSources
        ? after()
        : ensure(
            ensure(alike, address.entry, () => new Map()),
            earlier,
            after,
          ),
    );
  }
  return {
    ...filesAfter(before, seen),
    namesSitemap: (seen.isUp ? seen.namesSitemap : undefined) ?? before?.namesSitemap,
    faults: faultsAfter(before?.faults, seen.faults?.map(({ id }) => id).sort(), isSettled && seen.isUp),
    entries,
  };
}

/** The sites of a finished recording. With `before`, what the run could not see of them stays as it was there. */
export function snapshotAfter(recording: Recording, before?: Snapshot): Snapshot {
  const sites = [...recording.sites];
  return new Map(sites.map(([origin, seen]) => [origin, siteAfter(before?.get(origin), seen, recording)]));
}
