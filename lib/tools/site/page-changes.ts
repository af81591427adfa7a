import { ensure, groupBy } from '#lib/base/collections.ts';
import { capitalise, listOf } from '#lib/base/text/english.ts';
import { isSameSite, parseWebUrl } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { LABELS } from '#lib/policy/formats/labels.ts';
import { metaTag } from '#lib/policy/formats/page-channels.ts';
import { pathOf } from '#lib/policy/rfc9309/pattern.ts';
import type { Finding } from '#lib/report/schema.ts';
import { SOURCE_IDS } from '#lib/report/vocabulary.ts';
import { differencesBetween } from '../authoring/differences/verdict-changes.ts';
import { FINGERPRINT, fingerprintOf } from './addresses.ts';
import { wordVerdict, type Change } from './change.ts';
import { siteFrom } from './policy-files.ts';
import type { AddressSeen, SiteSeen } from './recording.ts';
import { sortedJson } from './snapshot-file.ts';
import { endOf, namesOtherCanonical, type Entry, type Files, type Said, type SiteSnapshot } from './snapshot.ts';
import { rowChanges, type VerdictRows } from './verdict-rows.ts';

type Value = Change['from'];

/** `say` gives the sentence, and whether the change is for the worse. */
function changed<Known extends Value>(
  subject: string,
  from: Known | undefined,
  to: Known | undefined,
  say: (from: Known, to: Known) => [sentence: string, isWorse: boolean],
): Change[] {
  if (from === undefined || to === undefined || from === to) return [];
  const [sentence, isWorse] = say(from, to);
  return [{ subject, effect: isWorse ? 'worse' : 'harmless', sentence, from, to }];
}

const nowAndBefore =
  (name: string, show: (value: string) => string = quote) =>
  (from: string | null, to: string | null): [string, boolean] => [
    `${name} is now ${to === null ? 'missing' : show(to)}. It was ${from === null ? 'missing' : show(from)}.`,
    true,
  ];

function trustChanges({ trust: before }: Entry, { trust: after }: Entry): Change[] {
  if (!before || !after) return [];
  const status = changed('trust', before.status, after.status, nowAndBefore('The trust status', String));
  const names = { entity: 'The entity', legalName: 'The legal name', assessment: 'The authority’s advice' } as const;
  const details = (['entity', 'legalName', 'assessment'] as const).flatMap((key) =>
    changed<string | null>(key, before[key] ?? null, after[key] ?? null, nowAndBefore(names[key])),
  );
  // With no signed answer on one side, the status says it all.
  return [...status, ...(before.entity && after.entity ? details : [])];
}

function listChanges({ lists: before = {}, verdicts }: Entry, { lists: after = {} }: Entry): Change[] {
  // A baseline's lists are not read.
  return Object.entries(verdicts ? {} : after).flatMap(([name, isListed]) =>
    changed('listing', before[name] === true, isListed, () => [
      `${name} ${isListed ? 'now lists' : 'no longer lists'} it.`,
      isListed,
    ]),
  );
}

const IN_PAGE = /^(meta|x-robots-tag|headers)$/;

function sourceChanges(
  { sources: before }: Entry,
  { entry: { sources: after }, unknownSources }: AddressSeen,
  isToldOfTags: boolean,
): Change[] {
  if (!before || !after) return [];
  const ids = SOURCE_IDS.filter(
    (id) =>
      before[id] !== 'unknown' && (after[id] ?? !unknownSources?.includes(id)) && !(isToldOfTags && IN_PAGE.test(id)),
  );
  return ids.flatMap((id) =>
    changed('source', before[id] ?? 'absent', after[id] ?? 'absent', (from, to) => {
      const words =
        { absent: 'gone', invalid: 'there, but cannot be used' }[to] ?? (from === 'absent' ? 'new' : 'usable again');
      return [`${LABELS.sources[id].name}: ${words}.`, from === 'found' && !IN_PAGE.test(id)];
    }),
  );
}

function probeChanges({ refused: before }: Entry, { refused: after }: Entry): Change[] {
  if (!before || !after) return [];
  return [true, false].flatMap((isRefused) => {
    const bots = (isRefused ? after : before).filter((token) => !(isRefused ? before : after).includes(token));
    const [from, to] = isRefused ? (['served', 'refused'] as const) : (['refused', 'served'] as const);
    const sentence = `The server ${isRefused ? 'now' : 'no longer'} refuses ${listOf(bots, 12)}.`;
    return bots.length > 0 ? { subject: 'probe', effect: 'worse', sentence, from, to, bots } : [];
  });
}

/** A page that the user named, and that is gone, has been seen to be so. */
export function unreadChanges(before: Entry, { whyUnread = {}, isNamed, isMissing }: AddressSeen): Change[] {
  return Object.entries(whyUnread)
    .filter(([part]) => !before.unread?.includes(part))
    .map(([part, why]) => ({
      subject: 'unread',
      effect: isNamed && isMissing ? 'worse' : 'unseen',
      sentence: `${part === 'page' ? `The page could not be read: ${why}` : capitalise(why)}.`,
      from: null,
      to: why,
    }));
}

/** A page can have a fault several times, as for each of its translations. One more is a new fault. */
export function faultChanges(
  before: readonly string[] | undefined,
  after: readonly string[] | undefined,
  findings: readonly Finding[] = [],
): Change[] {
  if (!before || !after) return [];
  const [old, next] = [groupBy(before, String), groupBy(after, String)];
  const added = [...next].filter(([id, { length }]) => length > (old.get(id)?.length ?? 0));
  return [
    ...added.map(([id]): Change => {
      const sentence = findings.findLast((finding) => finding.id === id)?.message ?? id;
      return { subject: 'fault', effect: 'worse', sentence, cause: id, from: null, to: id };
    }),
    ...[...old.keys()]
      .filter((id) => !next.has(id))
      .map((id): Change => ({
        subject: 'fault',
        effect: 'harmless',
        sentence: `The fault ${id} is mended.`,
        from: id,
        to: null,
      })),
  ];
}

const namesWrongTarget = (id: unknown): boolean => /^canonical-(?!in-body)/.test(String(id));

/** It says more than that the canonical address has changed. */
export const isCanonicalFault = ({ subject, to }: Change): boolean => subject === 'fault' && namesWrongTarget(to);

/** What decides whether search engines find and show the page. */
function searchChanges(before: Entry, { entry: after, whyNotIndexable, whyNotFollowed }: AddressSeen): Change[] {
  // Of a page whose tags were read in part, we knew only that nothing there kept it out.
  const wasIndexable =
    before.indexable ?? (before.unread?.includes('tags') && after.indexable === false ? true : undefined);
  const indexable = changed('indexable', wasIndexable, after.indexable, (_, to) => [
    to ? 'Now open to search engines.' : `Now kept out of search: ${whyNotIndexable}.`,
    true,
  ]);
  const emptied = changed('shell', before.isShell, after.isShell, (_, to) => [
    to ? 'Now an empty shell that scripts fill in.' : 'No longer an empty shell.',
    to && before.hasText !== false,
  ]);
  const text = changed('text', before.hasText, after.hasText, (_, to) => [
    to ? 'Now has text.' : 'No text is left.',
    !to,
  ]);
  // These two often go with a noindex.
  const others = [
    ...changed('follow', before.follow, after.follow, (_, to) => [
      to
        ? 'Search engines may now follow the links.'
        : `Search engines may no longer follow the links: ${whyNotFollowed}.`,
      !to,
    ]),
    ...changed('inSitemap', before.inSitemap, after.inSitemap, (_, to) => [
      `${to ? 'Now' : 'No longer'} in the sitemap.`,
      !to,
    ]),
  ];
  return [...(emptied.length > 0 ? emptied : text), ...(indexable.length > 0 ? indexable : others)];
}

const showCanonical = (value: string): string => ({ self: 'the page’s own', none: 'missing' })[value] ?? value;

interface Sides {
  origin: string;
  before: SiteSnapshot;
  seen: SiteSeen;
  now: number;
  aliased(url: string): string;
}

/** Compares the pages of one site. Most are alike, so each difference in what bots are told is worked out once. */
export class PageComparison {
  private readonly uses = new Map<string, Change[]>();
  private readonly rows = new Map<VerdictRows, Map<VerdictRows, Change[]>>();
  private readonly texts = new WeakMap<Said, string>();

  constructor(private readonly sides: Sides) {}

  changes(before: Entry, seen: AddressSeen): Change[] {
    const after = seen.entry;
    const ofSearch = searchChanges(before, seen);
    const faults = faultChanges(before.faults, after.faults, seen.faults);
    const isKeptOutOtherwise = ofSearch.some(({ subject }) => subject === 'indexable');
    // A noindex takes these two uses with it.
    const verdicts = [...this.rowChanges(before, after), ...this.useChanges(before.said, after.said, seen.url)].filter(
      ({ subject }) => !isKeptOutOtherwise || !/^(aiAnswers|search)$/.test(subject),
    );
    return [
      ...unreadChanges(before, seen),
      ...trustChanges(before, after),
      ...listChanges(before, after),
      ...ofSearch,
      ...faults,
      ...(faults.some(isCanonicalFault) ? [] : this.canonicalChanges(before, seen)),
      ...verdicts,
      ...sourceChanges(before, seen, ofSearch.length + verdicts.length > 0),
      ...probeChanges(before, after),
    ];
  }

  /** What is known of a page although it cannot be read. */
  whileUnread(before: Entry, { entry: after }: AddressSeen): Change[] {
    return [
      ...listChanges(before, after),
      ...this.rowChanges(before, after).filter(({ subject }) => subject === 'crawl'),
    ];
  }

  private rowChanges({ verdicts: before }: Entry, { verdicts: after }: Entry): Change[] {
    return before && after
      ? ensure(
          ensure(this.rows, before, () => new Map()),
          after,
          () => rowChanges(before, after),
        )
      : [];
  }

  /** One spelling for the page that a canonical address leads to today. */
  private targetOf(canonical: string): string {
    const { origin, aliased, seen } = this.sides;
    const named = /^(self|none)$/.test(canonical) ? null : parseWebUrl(canonical, origin);
    if (!named) return canonical;
    const url = new URL(aliased(named.href));
    const path = url.pathname + url.search;
    const end = isSameSite(url, origin) ? endOf(path, (one) => seen.addresses.get(one)?.entry) : url.origin + path;
    // A state of 0.2 has only a fingerprint of any query.
    return end.includes(FINGERPRINT) ? end : end.replace(/(?!^)\/$/, '').replace(/\?.*/, fingerprintOf);
  }

  private canonicalChanges(before: Entry, { entry: after, faults = [] }: AddressSeen): Change[] {
    const [from, to] = [before.canonical, after.canonical];
    if (from === undefined || to === undefined || from === to || this.targetOf(from) === this.targetOf(to)) return [];
    // The release that could not see a refresh read no canonical in the body either.
    if (before.mayRedirect && from === 'none' && faults.some(({ id }) => id === 'canonical-in-body')) return [];
    const isMended = before.faults?.some(namesWrongTarget) && !faults.some(({ id }) => namesWrongTarget(id));
    const sentence = `The canonical address is now ${showCanonical(to)}. It was ${showCanonical(from)}.`;
    const cause = `canonical ${namesOtherCanonical(after) ? parseWebUrl(to)?.host : to}`;
    return [
      { subject: 'canonical', effect: to === 'self' || isMended ? 'harmless' : 'worse', sentence, cause, from, to },
    ];
  }

  /** A licence that could not be read on one side is taken from the other, and so has not changed. */
  private licences(old: Said, next: Said): [Files, Files] {
    const { before, seen } = this.sides;
    const filesOf = ({ licences = [] }: Said, linesOf: (href: string) => string[] | undefined): Files =>
      Object.fromEntries(licences.flatMap((href) => (linesOf(href) ? [[href, linesOf(href) ?? []]] : [])));
    return [
      filesOf(old, (href) => (before.neverRead?.includes(href) ? seen.files : before.files)?.[href]),
      filesOf(next, (href) => (href in seen.unread ? before.files : seen.files)?.[href]),
    ];
  }

  /** What the page's own tags, headers and licences say, whatever the site's files add. */
  private useChanges(before: Said | undefined, after: Said | undefined, url: string): Change[] {
    if (!before || !after) return [];
    const textOf = (said: Said): string => ensure(this.texts, said, () => sortedJson(said));
    if (textOf(before) === textOf(after) && !after.licences) return [];
    // A state of 0.2 does not say whether a page had a paywall.
    const old = { isPaywalled: after.isPaywalled, ...before };
    const [oldFiles, files] = this.licences(old, after);
    const [was, is] = [sortedJson([old, oldFiles]), sortedJson([after, files])];
    if (was === is) return [];
    // Only a licence can speak of some paths and not of others.
    const paths = [before, after].some(({ licences, inline }) => licences ?? inline) ? [pathOf(url)] : [];
    const site = { origin: this.sides.origin, standsFor: this.sides.seen.standsFor };
    return ensure(this.uses, was + is + paths.join(), () => {
      const { changes } = differencesBetween(
        siteFrom(site, oldFiles, old),
        siteFrom(site, files, after),
        this.sides.now,
        paths,
      );
      const details = [
        ...(after.metas ?? []).map(([name, content]) => metaTag({ name, content })),
        ...(after.headers ?? []).map((line) => line.join(': ')),
      ];
      return changes.map((change) => ({ ...wordVerdict({ ...change, paths: [] }), details }));
    });
  }
}
