import { groupBy } from '#lib/base/collections.ts';
import { botFor, UNNAMED_BOT, type Bot } from '#lib/policy/bots/registry.ts';
import type { SiteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { decidingRule } from '#lib/policy/rfc9309/robots-txt.ts';
import { sameToken } from '#lib/report/tokens.ts';
import {
  isClosed,
  isShut,
  narrowerRules,
  pathMatching,
  ruleLine,
  rulesOf,
  tokensIn,
} from '../../sources/robots-rules.ts';
import { botsIn, choiceFor, generalUses, sameUses, usesFor, type Choices } from '../intent.ts';
import { GROUP_RECORDS, RobotsEditor, directiveAt } from './editor.ts';
import { GENERATED } from './marks.ts';

/** The lines with this key that speak to a bot, which it would lose by getting a group of its own. */
function recordsFor(robots: SiteRobots, bot: Bot, key: string): string[] {
  const { name, groups } = robots.select(bot);
  const records =
    key === 'crawl-delay' || key === 'content-usage'
      ? robots.file.recordsAddressedTo(name ?? '', key)
      : groups.flatMap((group) => group.records.filter((record) => record.key === key));
  return records.map(({ line }) => directiveAt(robots, line));
}

/** Decides which bots need a group of their own, and what it holds. */
class FetchingPlan {
  readonly bodies = new Map<Bot, string[]>();
  /** Lower-case names that leave the groups that they are in. */
  readonly detached = new Set<string>();
  private readonly moved = new Set<string>();

  constructor(
    private readonly robots: SiteRobots,
    private readonly choices: Choices,
  ) {}

  add(bot: Bot): void {
    const choice = choiceFor(this.choices, bot);
    const isClosedNow = isClosed(this.robots.select(bot).groups);
    const fallbackMoved =
      !this.robots.file.names(bot.token) && bot.fallback?.some((name) => this.moved.has(name.toLowerCase()));
    if (choice === 'block') this.block(bot);
    else if (choice === 'allow' && isClosedNow) this.lift(bot);
    else if (fallbackMoved || this.needsOwnSignal(bot)) this.keepAsItIs(bot);
  }

  private move(bot: Bot, body: string[] | null, leavesItsGroups = true): void {
    if (body) this.bodies.set(bot, [...new Set(body)]);
    if (leavesItsGroups) this.detached.add(bot.token.toLowerCase());
    if (body || this.robots.file.names(bot.token)) this.moved.add(bot.token.toLowerCase());
  }

  private block(bot: Bot): void {
    const own = this.robots.file.groupsNaming(bot.token);
    if (isShut(own)) return;
    // Groups for one bot merge, and an Allow in the old one would beat the new Disallow.
    const mustLeave = rulesOf(own).some(({ allow }) => allow);
    const keys = own.length > 0 && !mustLeave ? [] : ['content-signal', 'license'];
    this.move(bot, [...keys.flatMap((key) => recordsFor(this.robots, bot, key)), 'Disallow: /'], mustLeave);
  }

  private lift(bot: Bot): void {
    const general = this.robots.select(UNNAMED_BOT).groups;
    const followed = this.robots.select(bot);
    const own = followed.name === '*' ? [] : narrowerRules(followed.groups);
    const generalRecords = GROUP_RECORDS.map((key) => recordsFor(this.robots, UNNAMED_BOT, key));
    const records = GROUP_RECORDS.flatMap((key, index) => {
      const its = recordsFor(this.robots, bot, key);
      return its.length > 0 ? its : (generalRecords[index] ?? []);
    });
    const canFollowStar =
      !isClosed(general) &&
      own.length === 0 &&
      records.join() === generalRecords.flat().join() &&
      !bot.fallback?.some((name) => this.staysNamed(name)) &&
      sameUses(usesFor(this.choices, bot), generalUses(this.choices));
    if (canFollowStar) return this.move(bot, null);

    // An Allow that is meant for everyone must not open what was closed to this bot in particular.
    const inherited = narrowerRules(general).filter(
      ({ allow, pattern }) => !allow || decidingRule(own, pathMatching(pattern))?.allow !== false,
    );
    this.move(bot, [...records, ...[...own, ...inherited].map(ruleLine), 'Allow: /']);
  }

  private keepAsItIs(bot: Bot): void {
    const rules = rulesOf(this.robots.select(bot).groups).map((rule) => ruleLine(rule) + GENERATED);
    const records = GROUP_RECORDS.flatMap((key) => recordsFor(this.robots, bot, key));
    this.move(bot, [...records, ...(rules.length > 0 ? rules : ['Allow: /'])]);
  }

  private staysNamed(name: string): boolean {
    const hasBody = [...this.bodies.keys()].some(({ token }) => sameToken(token, name));
    return hasBody || (this.robots.file.names(name) && !this.detached.has(name.toLowerCase()));
  }

  /** It is to be told something else than the bots that it shares a group with. */
  private needsOwnSignal(bot: Bot): boolean {
    const uses = usesFor(this.choices, bot);
    if (bot.purpose === 'control' || isShut(this.robots.select(bot).groups)) return false;
    if (sameUses(uses, generalUses(this.choices))) return false;
    const neighbours = this.robots.file.groupsNaming(bot.token).flatMap(tokensIn);
    return neighbours.length === 0 || neighbours.some((token) => !sameUses(usesFor(this.choices, botFor(token)), uses));
  }
}

/** Blocks and lets in the bots that are chosen. Every other bot keeps the rules that it follows now. */
export function withFetchingChoices(text: string, choices: Choices): string {
  const editor = new RobotsEditor(text);
  const plan = new FetchingPlan(editor.robots, choices);
  const bots = botsIn(choices);
  // A bot that falls back on another must know what becomes of that one.
  for (const bot of bots.toSorted((a, b) => Number('fallback' in a) - Number('fallback' in b))) plan.add(bot);

  editor.detach(plan.detached);
  const alike = groupBy(
    bots.filter((bot) => plan.bodies.has(bot)),
    (bot) => JSON.stringify([plan.bodies.get(bot), choiceFor(choices, bot) === 'block' || usesFor(choices, bot)]),
  );
  for (const members of alike.values())
    editor.addGroup(
      members.map(({ token }) => token),
      plan.bodies.get(members[0] as Bot) ?? [],
    );
  return editor.result();
}
