import { clip } from '../../base/text/visible.ts';
import type { Bot } from '../../policy/bots/bot.ts';
import { SiteRobots } from '../../policy/formats/robots-txt/site-robots.ts';
import type { ListOutcome } from './addresses/download.ts';
import { isInternal, parseIp, rangeTest, type Address } from './addresses/ranges.ts';
import { addressListsOf } from './addresses/sources.ts';
import type { LoggedRequest } from './formats/format.ts';
import { total, type BotTraffic, type ByAddress, type RangeCheck } from './log-report.ts';
import { TopCounts } from './top-counts.ts';

/** What requests are judged by. */
export interface LogRules {
  /** `null` when the file could not be read. */
  robots: SiteRobots | null;
  draft?: SiteRobots;
  /** No request before this time counts as disallowed. */
  from: number;
}

const PATHS_COUNTED = 200;
const PATHS_SHOWN = 10;
const LONGEST_PATH = 200;
const REFUSALS = new Set([401, 402, 403, 429]);

const none = (): ByAddress => ({ listed: 0, unlisted: 0, unchecked: 0 });
export const isoTime = (time: number): string => new Date(time).toISOString().replace(/\.\d+/, '');

/** One bot's requests. */
export class BotTally {
  fromInternalAddresses = 0;
  private first = Infinity;
  private last = -Infinity;
  private judged = 0;
  private refused = 0;
  private readonly addresses = none();
  private readonly disallowed = none();
  private readonly draft = { newlyBlocked: 0, newlyAllowed: 0 };
  private readonly disallowedPaths = new TopCounts<number>(PATHS_COUNTED);
  private readonly refusedPaths = new TopCounts<number>(PATHS_COUNTED);
  private readonly isInRange?: (address: Address) => boolean;

  constructor(
    private readonly bot: Bot,
    private readonly list: ListOutcome | undefined,
    private readonly rules: LogRules,
  ) {
    if (list && 'prefixes' in list) this.isInRange = rangeTest(list.prefixes);
  }

  add({ address, time, target, status }: LoggedRequest): void {
    const range = this.checkRange(address);
    this.addresses[range]++;
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    const { robots, draft, from } = this.rules;
    if (!robots || !/^(\/|https?:)/.test(target)) return;

    // Fetching robots.txt is never a violation, whatever query a cache-buster adds.
    const url = target.startsWith('/robots.txt?') ? '/robots.txt' : target;
    const rule = robots.ruleFor(this.bot, url);
    const isBlocked = rule?.allow === false;
    if (draft && draft.isBlocked(this.bot, url) !== isBlocked)
      this.draft[isBlocked ? 'newlyAllowed' : 'newlyBlocked']++;
    if (time >= from && range === 'listed') this.judged++;
    if (isBlocked && time >= from) {
      this.disallowed[range]++;
      if (range !== 'unlisted') this.disallowedPaths.add(clip(target, LONGEST_PATH), rule.line);
    } else if (!isBlocked && range !== 'unlisted' && REFUSALS.has(status)) {
      this.refused++;
      this.refusedPaths.add(clip(target, LONGEST_PATH), status);
    }
  }

  result(): BotTraffic {
    const { bot, addresses, disallowedPaths, refusedPaths } = this;
    const { robots, draft } = this.rules;
    return {
      token: bot.token,
      operator: bot.operator,
      purpose: bot.purpose,
      requests: total(addresses),
      first: isoTime(this.first),
      last: isoTime(this.last),
      addresses,
      addressList: this.describeList(),
      disallowed: robots && this.disallowed,
      refused: robots && this.refused,
      mayIgnoreRules: bot.obeys === 'may-not',
      judged: this.judged,
      disallowedPaths: disallowedPaths.top(PATHS_SHOWN).map(({ text, count, detail }) => ({
        path: text,
        requests: count,
        line: detail,
        text: robots?.at(detail).text ?? '',
      })),
      refusedPaths: refusedPaths
        .top(PATHS_SHOWN)
        .map(({ text, count, detail }) => ({ path: text, requests: count, status: detail })),
      ...((disallowedPaths.hasDropped || refusedPaths.hasDropped) && { arePathsApproximate: true }),
      ...(robots && draft && { draft: this.draft }),
    };
  }

  private checkRange(written: string): RangeCheck {
    const address = parseIp(written);
    if (address === null) return 'unchecked';
    if (this.isInRange?.(address)) return 'listed';
    if (isInternal(address)) this.fromInternalAddresses++;
    return this.list && 'prefixes' in this.list && !this.list.isPartial ? 'unlisted' : 'unchecked';
  }

  private describeList(): BotTraffic['addressList'] {
    const { list, bot } = this;
    if (!list) return { state: addressListsOf(bot.token).length > 0 ? 'not-downloaded' : 'none' };
    if ('problem' in list) return { state: 'unavailable', detail: list.problem };
    return {
      state: 'used',
      ...(list.date && { date: list.date }),
      ...(list.isPartial && { detail: 'a part of it is missing' }),
    };
  }
}
