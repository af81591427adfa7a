import { groupBy } from '#lib/base/collections.ts';
import { listOf } from '#lib/base/text/english.ts';
import { splitLines } from '#lib/base/text/lines.ts';
import { quote } from '#lib/base/text/visible.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { botFor } from '#lib/policy/bots/registry.ts';
import { LABELS } from '#lib/policy/formats/labels.ts';
import { splitOffCloudflare } from '#lib/policy/formats/robots-txt/cloudflare.ts';
import { USE_LABELS } from '#lib/report/labels.ts';
import { CLOUDFLARE_BLOCK_SETTING, CLOUDFLARE_SWITCHES } from '#lib/report/vendor-words.ts';
import { nameBots, ordinaryPath, robotsOf, usesAt } from '../differences/comparison.ts';
import { isClosed, robotsFrom, tokensIn } from '../sources/robots-rules.ts';
import { USE_OF, botsIn, choiceFor, generalUses, purposeOf, trainingExceptions } from './intent.ts';
import type { Choices, Intent } from './intent.ts';
import { DISABLED } from './robots/marks.ts';

function cloudflareNote(today: string, choices: Choices): string[] {
  const block = robotsFrom(splitOffCloudflare(today).added);
  const blocked = block.file.syntax.groups
    .flatMap(tokensIn)
    .map(botFor)
    .filter((bot) => isClosed(block.select(bot).groups));
  if (block.file.text === '') return [];
  const overruled = blocked.filter((bot) => choiceFor(choices, bot) === 'allow');
  return [
    `Cloudflare’s block is left out of your file, because Cloudflare adds it again when it serves the file.${blocked.length > 0 ? ` It blocks ${nameBots(blocked)}, for as long as it is turned on there.` : ''}`,
    overruled.length > 0 &&
      `To let in ${nameBots(overruled)}, you must also change ${CLOUDFLARE_BLOCK_SETTING}. ${CLOUDFLARE_SWITCHES}`,
  ].filter((note) => note !== false);
}

/** What became of the lines of robots.txt. */
export function robotsNotes(today: string, written: string, choices: Choices, intent: Intent): string[] {
  const switchedOff = (text: string): string[] =>
    splitLines(text).flatMap((line) => (line.startsWith(DISABLED) ? line.slice(DISABLED.length).trim() : []));
  const earlier = new Set(switchedOff(today));
  const lines = [...new Set(switchedOff(written))].filter((line) => !earlier.has(line));
  const overruling = choices.exceptions.filter(({ token, choice }) => {
    const purpose = purposeOf(botFor(token));
    const asked = purpose && intent.purposes[purpose];
    return asked && asked !== choice && !intent.exceptions.some((one) => one.token === token);
  });
  const named = overruling.map(({ token, choice }) => `${token} stays ${choice === 'allow' ? 'allowed' : 'blocked'}`);
  return [
    named.length > 0 && `${listOf(named, 6)}, because you made an exception earlier.`,
    ...cloudflareNote(today, choices),
    lines.length > 0 &&
      `These lines of your robots.txt stood in the way of your choices, so they are now comments: ${listOf(lines.map(quote), 6)}.`,
  ].filter((note) => note !== false);
}

/** Bots that were let in by choice, and that some statement of the site's still asks not to do what they come for. */
export function remainingObjections(site: Artifacts, choices: Choices, now: number): string[] {
  const usesOf = usesAt(site, ordinaryPath(robotsOf(site)), now);
  const objections = botsIn(choices).flatMap((bot) => {
    const purpose = purposeOf(bot);
    if (!purpose || bot.purpose === 'control' || choiceFor(choices, bot) !== 'allow') return [];
    const use = USE_OF[purpose];
    const against = usesOf(bot)[use].evidence.filter(
      ({ verdict, format }) => verdict !== 'allowed' && format !== 'control-token',
    );
    const places = listOf([...new Set(against.map(({ source }) => LABELS.sources[source].name))], Infinity);
    return places ? [{ bot, clause: `${USE_LABELS[use]} in: ${places}` }] : [];
  });
  return [...groupBy(objections, ({ clause }) => clause)].map(
    ([clause, alike]) =>
      `${nameBots(
        alike.map(({ bot }) => bot),
        3,
      )} may fetch, but the site still objects to ${clause}.`,
  );
}

/** What a choice means beyond its name, and what no format can say of it. */
export function choiceNotes(choices: Choices, { privatePaths }: Intent): string[] {
  const { purposes } = choices;
  const { aiAnswers, search } = generalUses(choices);
  const excepted = trainingExceptions(choices);
  const notes = [
    choiceFor(choices, botFor('Google-Extended')) === 'block' &&
      'Blocking Google-Extended also stops Gemini from grounding its answers in your pages. Google Search is not affected.',
    (choiceFor(choices, botFor('Google-Extended')) === 'block' || purposes['ai-search'] === 'block') &&
      search !== 'block' &&
      'Google’s AI Overviews come from Googlebot, so these choices do not reach them. Search Console is reported to have a switch for them, which no file shows.',
    excepted.length > 0 &&
      `The shared training token, robots-trust.json, tdmrep.json and noai speak to every bot at once, so they cannot make an exception for ${listOf(excepted)}. No statement on training is added to them; robots.txt and llmtag.txt carry it.`,
    (purposes['ai-search'] ?? purposes.user) &&
      !aiAnswers &&
      'Content-Signal and llmtag.txt have one word for both AI search and assistants. You did not choose the same for both, so only the robots.txt groups carry the choice.',
    search === 'block' && 'There is no noindex, because a search engine that may not fetch a page never sees it.',
    privatePaths.length > 0 &&
      'Private paths are in robots.txt only. Anyone can read that file, so it hides nothing from people.',
  ];
  return notes.filter((note) => typeof note === 'string');
}
