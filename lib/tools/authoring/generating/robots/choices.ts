import { uniqueBy } from '#lib/base/collections.ts';
import { botFor, KNOWN_BOTS, MAJOR_BOTS, SHARED_TRAINING_TOKEN, type Bot } from '#lib/policy/bots/registry.ts';
import { SIGNAL_KEYS } from '#lib/policy/formats/content-signal.ts';
import { splitOffCloudflare } from '#lib/policy/formats/robots-txt/cloudflare.ts';
import type { SiteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { isClosed, isShut, robotsFrom } from '../../sources/robots-rules.ts';
import {
  botsIn,
  choiceFor,
  CHOSEN_PURPOSES,
  NO_CHOICES,
  purposeOf,
  USE_OF,
  type Choice,
  type Choices,
  type ChosenPurpose,
  type Exception,
} from '../intent.ts';
import { isPlainToken } from '../typed-choices.ts';
import { RobotsEditor } from './editor.ts';
import { ownersText } from './owners-text.ts';
import { privatePathsIn } from './private-paths.ts';
import { hasCurrentRecord, readRecord } from './record.ts';

const isShutIn = (robots: SiteRobots, { token }: Bot): boolean => isShut(robots.file.groupsNaming(token));
const isClosedTo = (robots: SiteRobots, bot: Bot): boolean => isClosed(robots.select(bot).groups);
const excepting = (bots: readonly Bot[], choice: Choice): Exception[] => bots.map(({ token }) => ({ token, choice }));

/** The bots that a group of ours shuts out. */
function shutByUs(editor: RobotsEditor): Bot[] {
  const { robots } = editor;
  return editor.groups
    .filter(({ agents }) => editor.isOurs(agents[0]?.line ?? 0))
    .flatMap(({ agents }) => agents.map(({ value }) => botFor(value)))
    .filter((bot) => isShutIn(robots, bot));
}

function signalsToAll({ file }: SiteRobots): string {
  const records = file.groupsNaming('*').flatMap((group) => group.records);
  return records.flatMap(({ key, value }) => (key === 'content-signal' ? value : [])).join();
}

/** The choices that our rules show by themselves. A file with no record has only these. */
function shownByRules(editor: RobotsEditor, own: SiteRobots): Choices {
  const { robots } = editor;
  const ours = shutByUs(editor);
  const weSignal = (purpose: ChosenPurpose, answer: string): boolean => {
    const pair = `${SIGNAL_KEYS[USE_OF[purpose]]}=${answer}`;
    return signalsToAll(robots).includes(pair) && !signalsToAll(own).includes(pair);
  };
  const shown = (purpose: ChosenPurpose): Choice | undefined => {
    if (weSignal(purpose, 'no')) return 'block';
    if (weSignal(purpose, 'yes')) return 'allow';
    const all = MAJOR_BOTS.filter((bot) => purposeOf(bot) === purpose);
    const isMostlyShut = all.filter((bot) => isShutIn(robots, bot)).length > all.length / 2;
    return isMostlyShut && ours.filter((bot) => all.includes(bot)).length > 1 ? 'block' : undefined;
  };
  const chosen = CHOSEN_PURPOSES.map((purpose) => [purpose, shown(purpose)]).filter(([, choice]) => choice);
  const general: Choices = { ...NO_CHOICES, purposes: Object.fromEntries(chosen) };
  const isLetIn = (bot: Bot): boolean => {
    const choice = choiceFor(general, bot);
    const isSpared = choice === 'block' && !bot.isLesserKnown;
    return !isClosedTo(robots, bot) && (isSpared || (choice !== 'allow' && isClosedTo(own, bot)));
  };
  const named = own.file.syntax.groups.flatMap(({ agents }) => agents.map(({ value }) => botFor(value)));
  return { ...general, exceptions: excepting([...KNOWN_BOTS, ...named].filter(isLetIn), 'allow') };
}

/** The file may have been edited by hand since, and then its rules have the last word on each bot and path. */
function heldToRules(recorded: Choices, editor: RobotsEditor, own: SiteRobots): Choices {
  const { robots } = editor;
  const isOverruled = (bot: Bot, choice: Choice | undefined): boolean => {
    if (choice !== 'block') return choice === 'allow' && isClosedTo(robots, bot);
    // A new Allow beside our Disallow does not end the block, since that would open the rest of the site too.
    const isClosedByUs = isClosed(robots.file.groupsNaming(bot.token)) && !isClosed(own.file.groupsNaming(bot.token));
    return !isShutIn(robots, bot) && !isClosedByUs;
  };
  const held = recorded.exceptions.filter(({ token, choice }) => !isOverruled(botFor(token), choice));
  // An earlier release recorded no block that the rules showed. One for a bot with a fallback may only repeat the owner's.
  const further = (hasCurrentRecord(robots.file.text) ? [] : shutByUs(editor)).filter(
    (bot) => choiceFor({ ...recorded, exceptions: held }, bot) !== 'block' && !(bot.fallback && isClosedTo(own, bot)),
  );
  const exceptions = uniqueBy([...held, ...excepting(further, 'block')], ({ token }) => token.toLowerCase()).filter(
    ({ token }) => isPlainToken(token) && token !== SHARED_TRAINING_TOKEN,
  );
  const choices = { ...recorded, exceptions, privatePaths: privatePathsIn(editor, recorded.privatePaths) };
  const leftAlone = botsIn(choices).filter((bot) => isOverruled(bot, choiceFor(choices, bot)));
  return { ...choices, leftAlone: leftAlone.map(({ token }) => token) };
}

/** What the runs so far have chosen. robots.txt is the one place that a later run learns it from. */
export function earlierChoices(robotsTxt: string): Choices {
  const { own: text } = splitOffCloudflare(robotsTxt);
  const owners = ownersText(text);
  if (owners === text) return NO_CHOICES;
  const editor = new RobotsEditor(text);
  const own = robotsFrom(owners);
  return heldToRules(readRecord(editor.robots.file.syntax.lines) ?? shownByRules(editor, own), editor, own);
}

/** The bots that were blocked by choice and still are. The owner's own blocks are requests that nobody asked us to enforce. */
export function botsBlockedByChoice(robotsTxt: string): Bot[] {
  const choices = earlierChoices(robotsTxt);
  const robots = robotsFrom(robotsTxt);
  return botsIn(choices).filter((bot) => choiceFor(choices, bot) === 'block' && isShutIn(robots, bot));
}
