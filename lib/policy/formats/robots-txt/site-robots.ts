import { LRUCache } from 'lru-cache';
import { ensure, memoised } from '#lib/base/collections.ts';
import { KIB, MIB } from '#lib/base/limits.ts';
import { looksLikeHtml } from '#lib/base/text/html.ts';
import { clip } from '#lib/base/text/visible.ts';
import {
  describeTrouble,
  isMissing,
  isPlainRefusal,
  isSuccess,
  troubleFields,
  type Artifact,
} from '#lib/gather/artifact.ts';
import { NOT_YET } from '#lib/gather/site-files.ts';
import type { Source } from '#lib/report/schema.ts';
import type { Bot } from '../../bots/registry.ts';
import { utf16Of, withoutCutLine } from '../../rfc9309/decode.ts';
import { parseRobotsTxt, type RobotsTxt } from '../../rfc9309/robots-txt.ts';
import type { Group, Rule } from '../../rfc9309/syntax.ts';
import { findCloudflareBlock } from './cloudflare.ts';

/** The groups that speak to a bot, and the name under which they do. */
export interface Selection {
  name: string | null;
  groups: readonly Group[];
}

const CLOUDFLARE_NOTE = 'Cloudflare adds this line; it is not in the site’s own file.';

/** A site's robots.txt, with what vendors add to RFC 9309. */
export class SiteRobots {
  /** Empty when the site has none. */
  readonly file: RobotsTxt;
  /** Its state in the report. */
  readonly source: Source;
  /** Whether a crawler has rules to go by, even if those are none. RFC 9309 §2.3.1.3 says so of any 4xx; Google excepts 429, as do we. */
  readonly isKnown: boolean;
  /** Why we do not know what it says, as a clause. A refused file gives crawlers no rules, but may hide some. */
  readonly whyUnread: string | undefined;
  readonly isUtf16: boolean;
  /** A CDN can put real rules in front of such a page. */
  readonly isWebPage: boolean;
  /** The lines of Cloudflare's managed block. */
  readonly managed: { from: number; to: number } | undefined;
  private readonly selections = new Map<string | null, Selection>();

  constructor(readonly artifact: Artifact | undefined) {
    const body = isSuccess(artifact) ? artifact.body : new Uint8Array();
    this.file = parseRobotsTxt(isSuccess(artifact) && artifact.truncated ? withoutCutLine(body) : body);
    this.isKnown = isSuccess(artifact) || (artifact !== undefined && isPlainRefusal(artifact));
    this.isUtf16 = utf16Of(body) !== null;
    this.isWebPage = looksLikeHtml(this.file.text) || /^[ \t]*<(!doctype\s*html|html[\s>])/im.test(this.file.text);
    this.source = this.stateOf(artifact);
    this.whyUnread = !artifact ? NOT_YET : this.source.state === 'unreachable' ? this.source.detail : undefined;
    this.managed = findCloudflareBlock(this.file.syntax.lines);
  }

  private stateOf(artifact: Artifact | undefined): Source {
    if (!artifact) return { state: 'not-checked' };
    const { url } = artifact;
    if (isMissing(artifact)) return { state: 'absent', url, detail: describeTrouble(artifact) };
    if (!isSuccess(artifact))
      return { state: 'unreachable', url, detail: describeTrouble(artifact), ...troubleFields(artifact) };
    if (this.isUtf16) return { state: 'invalid', url, detail: 'it is saved as UTF-16' };
    const hasRules = this.file.syntax.groups.length > 0;
    return this.isWebPage && !hasRules
      ? { state: 'invalid', detail: 'it is a web page', url }
      : { state: 'found', url };
  }

  /** The bot's own group, else its documented fallback, else `*`. Bots with one name share one object. */
  select(bot: Bot): Selection {
    const candidates = [bot.token, ...(bot.fallback ?? []), ...(bot.ignoresStar ? [] : ['*'])];
    const name = candidates.find((candidate) => this.file.names(candidate)) ?? null;
    return ensure(this.selections, name, () => ({ name, groups: name === null ? [] : this.file.groupsNaming(name) }));
  }

  /** The rule that decides for a bot, if any. */
  ruleFor(bot: Bot, url: string): Rule | null {
    return this.file.ruleFor(this.select(bot).groups, url);
  }

  isBlocked(bot: Bot, url: string): boolean {
    return this.ruleFor(bot, url)?.allow === false;
  }

  /** In seconds. */
  readonly crawlDelayFor = this.perSelection(({ name }) => (name === null ? null : this.file.crawlDelay(name)));

  /** Works something out once for each group name, however many bots share it. */
  perSelection<Result>(compute: (selection: Selection) => Result): (bot: Bot) => Result {
    const resultFor = memoised(compute);
    return (bot) => resultFor(this.select(bot));
  }

  at(line: number): { source: 'robots.txt'; line: number; text: string } {
    return { source: 'robots.txt', line, text: clip(this.file.lineText(line)) };
  }

  /** A note for evidence, from the parts given and from who wrote the line. */
  noteAt(line: number | null, ...parts: (string | false | undefined)[]): { note?: string } {
    const isManaged =
      line !== null && this.managed !== undefined && line >= this.managed.from && line <= this.managed.to;
    const note = [...parts, isManaged && CLOUDFLARE_NOTE].filter(Boolean).join(' ');
    return note ? { note } : {};
  }
}

/**
 * Many pages share one file, so it is parsed once. The result is over ten times the file's size, so only those in recent
 * use are kept. A site that comes back later is parsed again from the cached answer, with no request.
 */
const parsed = new LRUCache<Artifact, SiteRobots>({
  max: 32,
  maxSize: 2 * MIB,
  sizeCalculation: ({ file }) => KIB / 2 + file.text.length,
  memoMethod: (artifact) => new SiteRobots(artifact),
});

export const siteRobots = (artifact: Artifact | undefined): SiteRobots =>
  artifact ? parsed.memo(artifact) : new SiteRobots(artifact);
