import { memoised, table } from '#lib/base/collections.ts';
import { botFor, SHARED_TRAINING_TOKEN } from '#lib/policy/bots/registry.ts';
import { SIGNAL_KEYS } from '#lib/policy/formats/content-signal.ts';
import { USAGE_KEYS } from '#lib/policy/formats/content-usage.ts';
import { coversSite, type Group, type OtherRecord } from '#lib/policy/rfc9309/syntax.ts';
import { USES, type Use } from '#lib/report/vocabulary.ts';
import { isShut, narrowerRules, ruleLine, rulesOf, tokensIn } from '../../sources/robots-rules.ts';
import { generalUses, siteWideTraining, usesFor, type Choices, type UseChoices } from '../intent.ts';
import { directiveAt, RobotsEditor } from './editor.ts';

const VOCABULARIES = table({
  'content-signal': { keys: SIGNAL_KEYS, allow: 'yes', block: 'no' },
  'content-usage': { keys: USAGE_KEYS, allow: 'y', block: 'n' },
});

const SIGNAL_ORDER = Object.keys(SIGNAL_KEYS) as Use[];
const pairFor = (key: string): RegExp => new RegExp(`(?<=^|[\\s,;:])(${key}\\s?=\\s?)\\w+`, 'gi');

/** A line for one path is the owner's finer rule, and stays. */
const isSiteWide = ({ key, value }: OtherRecord): boolean =>
  VOCABULARIES.has(key) && !/^\/[^\s*]|^\/\*+[^\s*]/.test(value);

/** The line with its answers on the chosen uses corrected, and all else in it kept. */
function corrected(line: string, key: string, uses: UseChoices): string {
  const words = VOCABULARIES.get(key);
  return USES.reduce((text, use) => {
    const choice = uses[use];
    if (!words || !choice) return text;
    return text.replace(pairFor(words.keys[use]), (pair, start: string) =>
      pair.toLowerCase().endsWith(words[choice]) ? pair : start + words[choice],
    );
  }, line);
}

export function missingPairs(lines: readonly string[], uses: UseChoices): string[] {
  return SIGNAL_ORDER.filter((use) => uses[use] && !lines.some((line) => pairFor(SIGNAL_KEYS[use]).test(line))).map(
    (use) => `${SIGNAL_KEYS[use]}=${uses[use] === 'allow' ? 'yes' : 'no'}`,
  );
}

function stateUses(editor: RobotsEditor, group: Group, uses: UseChoices, mustSpeak: boolean): void {
  const records = group.records.filter(isSiteWide).map(({ key, line }) => {
    const before = directiveAt(editor.robots, line);
    return { key, line, before, after: corrected(before, key, uses) };
  });
  const signals = records.filter(({ key }) => key === 'content-signal');
  const missing = mustSpeak
    ? missingPairs(
        signals.map(({ after }) => after),
        uses,
      )
    : [];
  // The format has no rule for several lines, so a crawler may read only one.
  if (signals[0]) signals[0].after = [signals[0].after, ...missing].join(', ');
  else if (missing.length > 0) editor.addTo(group, [`Content-Signal: ${missing.join(', ')}`]);
  for (const { line, after } of records.filter((record) => record.after !== record.before)) {
    editor.switchOff(line);
    editor.addAfter(line, [after]);
  }
}

/** States the chosen uses with Content-Signal, in every group that lets a bot fetch. */
export function withSignals(text: string, choices: Choices): string {
  const general = generalUses(choices);
  const pairs = missingPairs([], general);
  if (pairs.length === 0) return text;
  const editor = new RobotsEditor(text);
  const { file } = editor.robots;
  if (!file.names('*')) editor.addGroup(['*'], [`Content-Signal: ${pairs.join(', ')}`, 'Allow: /']);

  const refusals = Object.fromEntries(USES.map((use) => [use, general[use] === 'block' ? 'block' : undefined]));
  const fetches = memoised(
    (token: string) =>
      token === '*' || (token !== '' && botFor(token).purpose !== 'control' && !isShut(file.groupsNaming(token))),
  );
  const told = new Set<string>();
  for (const group of editor.groups) {
    const listeners = tokensIn(group).filter(fetches);
    const uses = listeners[0] === undefined ? (refusals as UseChoices) : usesFor(choices, botFor(listeners[0]));
    stateUses(
      editor,
      group,
      uses,
      listeners.some((token) => !told.has(token)),
    );
    for (const token of listeners) told.add(token);
  }
  return editor.result();
}

/** Refuses training with the shared token, or takes the owner's refusal back. Its rules for single paths stay. */
export function withSharedToken(text: string, choices: Choices): string {
  const editor = new RobotsEditor(text);
  const groups = editor.robots.file.groupsNaming(SHARED_TRAINING_TOKEN);
  const stated = rulesOf(groups).filter(coversSite);
  const choice = siteWideTraining(choices, stated.length > 0);
  const allow = choice === 'allow';
  const isSoAlready = (allow || stated.length > 0) && stated.every((rule) => rule.allow === allow);
  if (!choice || isSoAlready) return text;
  editor.detach(new Set([SHARED_TRAINING_TOKEN]));
  editor.addGroup([SHARED_TRAINING_TOKEN], [...narrowerRules(groups), { allow, pattern: '/' }].map(ruleLine));
  return editor.result();
}
