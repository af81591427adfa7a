import { ensure } from '#lib/base/collections.ts';
import { metaTag } from '#lib/policy/formats/page-channels.ts';
import { pathOf } from '#lib/policy/rfc9309/pattern.ts';
import { differencesBetween } from '../authoring/differences/verdict-changes.ts';
import { wordVerdict, type Change } from './change.ts';
import { siteFrom } from './policy-files.ts';
import type { AddressSeen, SiteSeen } from './recording.ts';
import { sortedJson } from './snapshot-file.ts';
import type { Entry, Files, Said, SiteSnapshot } from './snapshot.ts';
import { rowChanges, type VerdictRows } from './verdict-rows.ts';

/** One site, before and now. */
export interface Sides {
  origin: string;
  before: SiteSnapshot;
  seen: SiteSeen;
  now: number;
  aliased(url: string): string;
}

/** What a page tells bots otherwise than before. Most of a site's pages are alike, so each difference is worked out once. */
export class BotChanges {
  private readonly uses = new Map<string, Change[]>();
  private readonly rows = new Map<VerdictRows, Map<VerdictRows, Change[]>>();
  private readonly texts = new WeakMap<Said, string>();

  constructor(private readonly sides: Sides) {}

  /** A baseline has each bot's verdicts, and a snapshot has the page's tags. */
  on(before: Entry, { entry: after, url }: AddressSeen): Change[] {
    return [...this.rowChanges(before, after), ...this.useChanges(before.said, after.said, url)];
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
    const was = sortedJson([old, oldFiles]);
    const is = sortedJson([after, files]);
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
