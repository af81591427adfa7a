import { groupBy } from '#lib/base/collections.ts';
import { changedLines } from '#lib/base/text/diff.ts';
import { listOf } from '#lib/base/text/english.ts';
import { clip } from '#lib/base/text/visible.ts';
import { SITE_FILES } from '#lib/policy/formats/index.ts';
import { delayChanges, verdictChanges } from '../authoring/differences/verdict-changes.ts';
import { nameTokens, wordVerdict, type Change, type SiteChanges } from './change.ts';
import { siteFrom, STATING_FILES } from './policy-files.ts';
import type { SiteSeen } from './recording.ts';
import { sortedJson } from './snapshot-file.ts';
import type { Files, Policy, SiteSnapshot } from './snapshot.ts';

const MOST_LINES = 40;
const SIGNS = { same: ' ', added: '+', removed: '-' };

const sortedOrNone = (names: readonly string[]): string[] | undefined =>
  names.length > 0 ? names.toSorted() : undefined;

const nameOf = (file: string): string => (Object.hasOwn(SITE_FILES, file) ? (SITE_FILES[file]?.path ?? file) : file);

/** A file that could not be read keeps its last good text. So does one that has gone with all the pages, or that an unseen page may name. */
export function filesAfter(
  before: SiteSnapshot | undefined,
  seen: SiteSeen,
): Pick<Policy, 'files' | 'unread' | 'neverRead'> {
  const unread = Object.keys(seen.unread);
  const mayName = (name: string): boolean =>
    'robots.txt' in seen.unread ||
    [...(before?.entries ?? [])].some(([path, { said }]) => {
      const entry = seen.addresses.get(path)?.entry;
      return said?.licences?.includes(name) && (!entry || (entry.unread && !entry.said));
    });
  const isKept = (name: string): boolean =>
    !seen.isUp || unread.includes(name) || (!Object.hasOwn(SITE_FILES, name) && mayName(name));
  const isUnseen = (name: string): boolean => unread.includes(name) || (!seen.isUp && !(name in seen.files));
  const neverRead = before ? (before.neverRead ?? []) : [...new Set([...unread, ...(seen.isUp ? [] : STATING_FILES)])];
  const kept = Object.entries(before?.files ?? {}).filter(([name]) => isKept(name));
  return {
    files: { ...Object.fromEntries(kept), ...seen.files },
    unread: sortedOrNone(unread),
    neverRead: sortedOrNone(neverRead.filter(isUnseen)),
  };
}

function delayWords({ tokens, from, to }: ReturnType<typeof delayChanges>[number]): Change {
  const seconds = (delay: number | null): string => (delay === null ? 'none' : `${delay} s`);
  const sentence = `The crawl delay for ${nameTokens(tokens)} is now ${seconds(to)}. It was ${seconds(from)}.`;
  return { subject: 'crawlDelay', effect: 'worse', sentence, from, to, bots: tokens };
}

/** The files that could be read before, and cannot now. */
function newlyUnread(before: SiteSnapshot, { unread }: SiteSeen): Change[] {
  const lost = Object.entries(unread).filter(([name]) => !before.unread?.includes(name));
  return [...groupBy(lost, ([, why]) => why)].map(([why, alike]) => {
    const sentence = `${listOf(
      alike.map(([name]) => nameOf(name)),
      4,
    )} could not be read: ${why}.`;
    return { subject: 'unread', effect: 'unseen', sentence, from: null, to: why };
  });
}

function sitemapLineChanges({ namesSitemap: from }: SiteSnapshot, { namesSitemap: to, isUp }: SiteSeen): Change[] {
  if (from === undefined || to === undefined || from === to || !isUp) return [];
  const sentence = `robots.txt ${to ? 'now names a' : 'no longer names any'} sitemap.`;
  return [{ subject: 'sitemapLine', effect: to ? 'harmless' : 'worse', sentence, from, to }];
}

/** What a site's files tell bots otherwise than before, on any path that they name. */
export function policyChanges(
  origin: string,
  before: SiteSnapshot,
  seen: SiteSeen,
  now: number,
): Pick<SiteChanges, 'changes' | 'robotsTxt'> {
  const changes = [...newlyUnread(before, seen), ...sitemapLineChanges(before, seen)];
  if (!before.files) return { changes };
  const next = filesAfter(before, seen).files;
  // A file that is read for the first time has not changed.
  const first = Object.entries(next).filter(([name]) => before.neverRead?.includes(name));
  const old: Files = { ...before.files, ...Object.fromEntries(first) };
  const changed = Object.keys({ ...old, ...next }).filter((name) => sortedJson(old[name]) !== sortedJson(next[name]));
  if (changed.length === 0) return { changes };
  const site = { origin, standsFor: seen.standsFor };
  const was = siteFrom(site, old);
  const is = siteFrom(site, next);
  const details = [`In ${listOf(changed.map(nameOf))}`];
  const ofFiles = [
    ...verdictChanges(was, is, now).map((change) => wordVerdict(change)),
    ...delayChanges(was, is, now).map(delayWords),
  ];
  return {
    changes: [...changes, ...ofFiles.map((change) => ({ ...change, details }))],
    robotsTxt: ofFiles.length > 0 ? changedRobotsLines(old['robots.txt'], next['robots.txt']) : undefined,
  };
}

function changedRobotsLines(before: readonly string[] = [], after: readonly string[] = []): string[] | undefined {
  const lines = changedLines(before.join('\n'), after.join('\n')).map(({ kind, text }) =>
    kind === 'gap' ? '  …' : `${SIGNS[kind]} ${clip(text, 200)}`,
  );
  if (lines.length === 0) return undefined;
  return lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES), `  … and ${lines.length - MOST_LINES} more lines`]
    : lines;
}
