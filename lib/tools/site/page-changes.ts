import { capitalise, listOf } from '#lib/base/text/english.ts';
import { isSameSite, parseWebUrl } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { LABELS } from '#lib/policy/formats/labels.ts';
import { SOURCE_IDS } from '#lib/report/vocabulary.ts';
import { FINGERPRINT, fingerprintOf, isRespelling } from './addresses.ts';
import { BotChanges, type Sides } from './bot-changes.ts';
import type { Change } from './change.ts';
import { faultChanges, isCanonicalFault, namesWrongTarget } from './fault-changes.ts';
import type { AddressSeen } from './recording.ts';
import { endOf, namesOtherCanonical, type Entry } from './snapshot.ts';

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

/** A page that is gone although it is named or listed, or that redirects in a loop, has been seen to be broken. */
export function unreadChanges(before: Entry, { whyUnread = {}, isBroken }: AddressSeen): Change[] {
  return Object.entries(whyUnread)
    .filter(([part]) => !before.unread?.includes(part))
    .map(([part, why]) => ({
      subject: 'unread',
      effect: isBroken ? 'worse' : 'unseen',
      sentence: `${part === 'page' ? `The page could not be read: ${why}` : capitalise(why)}.`,
      from: null,
      to: why,
    }));
}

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

/** Compares the pages of one site. */
export class PageComparison {
  private readonly bots: BotChanges;

  constructor(private readonly sides: Sides) {
    this.bots = new BotChanges(sides);
  }

  changes(before: Entry, seen: AddressSeen): Change[] {
    const after = seen.entry;
    const ofSearch = searchChanges(before, seen);
    const faults = faultChanges(before.faults, after.faults, seen.faults);
    const isKeptOutOtherwise = ofSearch.some(({ subject }) => subject === 'indexable');
    // A noindex takes these two uses with it.
    const verdicts = this.bots
      .on(before, seen)
      .filter(({ subject }) => !isKeptOutOtherwise || !/^(aiAnswers|search)$/.test(subject));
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
  whileUnread(before: Entry, seen: AddressSeen): Change[] {
    return [
      ...listChanges(before, seen.entry),
      ...this.bots.on(before, seen).filter(({ subject }) => subject === 'crawl'),
    ];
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

  private canonicalChanges(before: Entry, { url, entry: after, faults = [] }: AddressSeen): Change[] {
    const from = before.canonical;
    const to = after.canonical;
    if (from === undefined || to === undefined || from === to || this.targetOf(from) === this.targetOf(to)) return [];
    // The release that could not see a refresh read no canonical in the body either.
    if (before.mayRedirect && from === 'none' && faults.some(({ id }) => id === 'canonical-in-body')) return [];
    // A faulty address that was meant as the page's own is not mended by another page's.
    const meantOther =
      namesOtherCanonical(before) && !isRespelling(parseWebUrl(from, url)?.pathname ?? '', new URL(url).pathname);
    const isFaultGone = before.faults?.some(namesWrongTarget) && !faults.some(({ id }) => namesWrongTarget(id));
    const isMended = isFaultGone && (to === 'none' || (meantOther && to.startsWith('/')));
    const sentence = `The canonical address is now ${showCanonical(to)}. It was ${showCanonical(from)}.`;
    const cause = `canonical ${namesOtherCanonical(after) ? parseWebUrl(to)?.host : to}`;
    return [
      { subject: 'canonical', effect: to === 'self' || isMended ? 'harmless' : 'worse', sentence, cause, from, to },
    ];
  }
}
