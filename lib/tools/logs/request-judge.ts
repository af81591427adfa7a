import type { Bot } from '#lib/policy/bots/registry.ts';
import type { SiteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { ruleFinder, type RuleFinder } from '#lib/policy/rfc9309/robots-txt.ts';
import type { DraftChange } from './log-report.ts';

/** What requests are judged by. */
export interface LogRules {
  /** `null` when the file could not be read. */
  robots: SiteRobots | null;
  draft?: SiteRobots;
  /** `robots` is itself a draft, and there are no other rules. */
  isDraft: boolean;
  /** No request before this time counts as disallowed. */
  from: number;
}

interface RequestVerdict {
  /** The line that blocks the request, if one does. */
  blockedBy?: number;
  change?: keyof DraftChange;
}

/** What the rules and the draft say of one bot's requests. */
export class RequestJudge {
  readonly hasDraft: boolean;
  private readonly ruleFor?: RuleFinder;
  private readonly draftRuleFor?: RuleFinder;

  constructor(bot: Bot, { robots, draft, isDraft }: LogRules) {
    this.ruleFor = robots ? ruleFinder(robots.select(bot).groups) : undefined;
    this.draftRuleFor = draft && ruleFinder(draft.select(bot).groups);
    this.hasDraft = robots !== null && (isDraft || draft !== undefined);
  }

  /** `undefined` without rules, or without a path. */
  verdictOn(target: string): RequestVerdict | undefined {
    if (!this.ruleFor || target === '') return undefined;
    // Fetching robots.txt is never a violation, whatever query a cache-buster adds.
    const url = target.startsWith('/robots.txt?') ? '/robots.txt' : target;
    const rule = this.ruleFor(url);
    const blockedBy = rule?.allow === false ? rule.line : undefined;
    if (!this.hasDraft) return { blockedBy };
    const isBlocked = blockedBy !== undefined;
    // Before a draft that stands alone, nothing was blocked.
    const wasBlocked = isBlocked && this.draftRuleFor !== undefined;
    const willBeBlocked = this.draftRuleFor ? this.draftRuleFor(url)?.allow === false : isBlocked;
    if (wasBlocked === willBeBlocked) return { blockedBy };
    return { blockedBy, change: willBeBlocked ? 'newlyBlocked' : 'newlyAllowed' };
  }
}
