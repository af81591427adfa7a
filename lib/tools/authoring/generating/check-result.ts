import { ensure, memoised } from '#lib/base/collections.ts';
import { LIMITS, describeSize } from '#lib/base/limits.ts';
import { quote } from '#lib/base/text/visible.ts';
import { isSuccess } from '#lib/gather/artifact.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { UNNAMED_BOT, type Bot } from '#lib/policy/bots/registry.ts';
import type { SiteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { matches } from '#lib/policy/rfc9309/pattern.ts';
import { decidingRule } from '#lib/policy/rfc9309/robots-txt.ts';
import { USE_LABELS } from '#lib/report/labels.ts';
import type { Uses } from '#lib/report/schema.ts';
import { USES, type Use, type UseVerdict } from '#lib/report/vocabulary.ts';
import { Comparison, nameBots } from '../differences/comparison.ts';
import { isClosed, narrowerRules, ruleLine } from '../sources/robots-rules.ts';
import { choiceFor, generalUses, usesFor, type Choices } from './intent.ts';

const MOST_FAULTS = 5;

type Wanted = 'allowed' | 'blocked' | 'either';

/** A bot whose site-wide block is lifted may fetch all but what a narrower rule, its own or the * group's, closes. */
function afterLifting(bot: Bot, robots: SiteRobots): (path: string) => Wanted {
  const own = robots.select(bot).name === '*' ? [] : narrowerRules(robots.select(bot).groups);
  const general = narrowerRules(robots.select(UNNAMED_BOT).groups);
  const disallows = [...own, ...general].filter(({ allow }) => !allow);
  return (path) => {
    if (!decidingRule(disallows, path)) return 'allowed';
    return (decidingRule(own, path) ?? decidingRule(general, path))?.allow ? 'either' : 'blocked';
  };
}

function crawlFaults(comparison: Comparison, choices: Choices): string[] {
  const { old, next } = comparison;
  // A control token fetches nothing, so without a group it needs no private path.
  const isExempt = (bot: Bot): boolean => bot.ignoresStar === true && !next.file.names(bot.token);
  const kinds = comparison
    .alike((bot) => [choiceFor(choices, bot), isExempt(bot)])
    .map((bots) => {
      const [bot] = bots;
      const choice = choiceFor(choices, bot);
      const isLifted = choice === 'allow' && isClosed(old.select(bot).groups);
      return { bots, bot, choice, lifted: isLifted ? afterLifting(bot, old) : undefined };
    });
  const faults = new Map<Bot, string>();
  for (const { path } of comparison.rulePaths(choices.privatePaths)) {
    const isToClose = choices.privatePaths.some((pattern) => matches(pattern, path));
    for (const { bots, bot, choice, lifted } of kinds) {
      const was = old.isBlocked(bot, path) ? 'blocked' : 'allowed';
      const asked = choice === 'block' || isToClose ? 'blocked' : lifted?.(path);
      const rule = next.ruleFor(bot, path);
      const is = rule?.allow === false ? 'blocked' : 'allowed';
      if (asked === 'either' || is === (asked ?? was) || faults.has(bot) || (isExempt(bot) && choice !== 'block'))
        continue;
      const cause = rule ? `because of ${quote(ruleLine(rule))}` : 'because no rule would match';
      const fault = asked
        ? `would be ${is} on ${quote(path)}, not ${asked} as asked`
        : `would go from ${was} to ${is} on ${quote(path)}, which nobody asked for`;
      faults.set(bot, `${nameBots(bots, 3)} ${fault}, ${cause}.`);
    }
  }
  return [...faults.values()];
}

/** A control token's statement follows from its crawl verdict, which is checked by itself. */
const stated = ({ evidence }: Uses[Use]): UseVerdict =>
  evidence.find(({ format }) => format !== 'control-token')?.verdict ?? 'unstated';

const LENIENCE: UseVerdict[] = ['denied', 'restricted', 'unstated', 'allowed'];

function useFaults(comparison: Comparison, choices: Choices, mustComeAbout: boolean): string[] {
  const general = generalUses(choices);
  const askedOf = memoised((bot: Bot) => usesFor(choices, bot));
  const faults = new Map<string, Bot[]>();
  for (const { sample, bot, was, is } of comparison.uses()) {
    for (const use of USES.filter((one) => askedOf(bot)[one] === general[one])) {
      const [from, to] = [stated(was[use]), stated(is[use])];
      const shift = LENIENCE.indexOf(to) - LENIENCE.indexOf(from);
      const asked = general[use];
      // A bot that is let in comes under what the site tells the others.
      const isUnasked =
        !comparison.old.isBlocked(bot, sample.path) && (asked ? shift * (asked === 'allow' ? 1 : -1) < 0 : shift !== 0);
      const isMissed =
        mustComeAbout &&
        asked &&
        sample === comparison.ordinary &&
        !is[use].evidence.some(({ verdict }) => verdict === (asked === 'allow' ? 'allowed' : 'denied'));
      const fault = isUnasked
        ? `${USE_LABELS[use]} would go from ${from} to ${to} on ${quote(sample.path)}, which nobody asked for`
        : isMissed && `${USE_LABELS[use]} would be ${to}, not as asked`;
      if (fault) ensure(faults, fault, () => []).push(bot);
    }
  }
  return [...faults].map(([fault, bots]) => `For ${nameBots(bots, 3)}, ${fault}.`);
}

/**
 * Judges the owner's own files and the new ones for every bot. It returns each verdict that changed although nobody asked, and
 * each that was asked for and did not come about. It knows the choices, and nothing of how the files were written.
 * Without robots.txt, not all that was asked for can come about.
 */
export function checkResult(
  before: Artifacts,
  after: Artifacts,
  choices: Choices,
  now: number,
  writesRobots = true,
): string[] {
  const comparison = new Comparison(before, after, now);
  if (isSuccess(comparison.next.artifact) && comparison.next.artifact.truncated)
    return [
      `robots.txt would be larger than ${describeSize(LIMITS.robotsTxtBytes)}, and crawlers may ignore the rest.`,
    ];
  return [
    ...(writesRobots ? crawlFaults(comparison, choices) : []),
    ...useFaults(comparison, choices, writesRobots),
  ].slice(0, MOST_FAULTS);
}
