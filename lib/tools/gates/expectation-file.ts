import * as z from 'zod/mini';
import { isRecord } from '../../base/collections.ts';
import { parseJson, type JsonPath } from '../../base/text/json.ts';
import { suggest } from '../../base/text/spelling.ts';
import { quote } from '../../base/text/visible.ts';
import { intendedBot } from '../../policy/bots/misspellings.ts';
import { BOTS, botFor, findBot, isProbed } from '../../policy/bots/registry.ts';
import { sameToken } from '../../report/tokens.ts';
import { ACTIONS, PURPOSES, SOURCE_IDS, SOURCE_STATES, STATUSES, USE_VERDICTS, USES } from '../../report/vocabulary.ts';
import { GateError, jsonFault } from './failure.ts';

const status = z.int().check(z.gte(100), z.lte(599));

const entrySchema = z.strictObject({
  comment: z.optional(z.string()),
  url: z.optional(z.string().check(z.minLength(1))),
  bot: z.optional(z.string().check(z.trim())),
  purpose: z.optional(z.enum(PURPOSES)),
  crawl: z.optional(z.enum(['allowed', 'blocked'])),
  uses: z.optional(z.partialRecord(z.enum(USES), z.enum(USE_VERDICTS))),
  probe: z.optional(z.union([status, z.enum(['served', 'refused']), z.strictObject({ status })])),
  trust: z.optional(z.enum([...STATUSES, 'signed', 'absent', 'refused', 'rejected'])),
  entity: z.optional(z.string().check(z.trim(), z.minLength(1))),
  legalName: z.optional(z.string().check(z.trim(), z.minLength(1))),
  assessment: z.optional(z.enum(ACTIONS)),
  sources: z.optional(z.partialRecord(z.enum(SOURCE_IDS), z.enum(SOURCE_STATES))),
  aiUsageAllowed: z.optional(z.boolean()),
  indexable: z.optional(z.boolean()),
});

const fileSchema = z.strictObject({
  version: z.optional(z.literal(1)),
  comment: z.optional(z.string()),
  expect: z.array(entrySchema),
});

export type ExpectationEntry = z.infer<typeof entrySchema>;
/** `line` is where it stands in its file, or its number in a list. */
export type Expectation = ExpectationEntry & { line: number };

/** What the run will check, against which an entry must make sense. */
export interface RunScope {
  agents: readonly string[];
  isProbing: boolean;
}

const KEYS = [...Object.keys(entrySchema.shape), 'expect', ...USES, ...SOURCE_IDS];

function describeIssue(issue: z.core.$ZodIssue, placeOf: (path: JsonPath) => string): string {
  const path = issue.path as (string | number)[];
  const strayKey =
    issue.code === 'unrecognized_keys' ? issue.keys[0] : issue.code === 'invalid_key' ? String(path.pop()) : undefined;
  if (strayKey !== undefined) {
    const meant = suggest(strayKey, KEYS);
    const hint = USES.some((use) => use === strayKey)
      ? ' It belongs inside `uses`.'
      : meant && meant !== strayKey
        ? ` Did you mean \`${meant}\`?`
        : '';
    return `${placeOf([...path, strayKey])}: unknown key ${quote(strayKey)}.${hint}`;
  }
  const values = issue.code === 'invalid_value' ? issue.values.join(', ') : undefined;
  const wanted = values
    ? `one of: ${values}`
    : issue.code === 'invalid_type'
      ? `of the type ${issue.expected}`
      : 'a valid value';
  const name = path.findLast((part) => typeof part === 'string') ?? 'the file';
  return `${placeOf(path)}: ${quote(name)} must be ${name === 'probe' ? 'an HTTP status, "served" or "refused"' : wanted}.`;
}

/** An entry that could never fail, or never pass, is a mistake in the file. */
function mistakeIn(entry: Expectation, { agents, isProbing }: RunScope): string | null {
  const { bot, purpose, crawl, uses = {}, probe, trust, assessment, sources = {}, aiUsageAllowed, indexable } = entry;
  const business = entry.entity ?? entry.legalName;
  const aboutBots = crawl !== undefined || probe !== undefined || Object.keys(uses).length > 0;
  const aboutPage =
    (trust ?? business ?? assessment ?? aiUsageAllowed ?? indexable) !== undefined || Object.keys(sources).length > 0;
  const namesBots = (bot ?? purpose) !== undefined;
  if (bot !== undefined && purpose !== undefined) return 'give `bot` or `purpose`, not both';
  if (namesBots && !aboutBots) return 'it names bots but expects nothing of them; add `crawl`, `uses` or `probe`';
  if (aboutBots && !namesBots) return 'it does not say which bots; add `bot` or `purpose`';
  if (!aboutBots && !aboutPage) return 'it expects nothing';
  if (probe !== undefined && !isProbing) return '`probe` needs the --probe flag';
  if (!namesBots) return null;

  const isAsked = (token: string): boolean => agents.some((agent) => sameToken(agent, token));
  if (bot !== undefined && !findBot(bot) && !isAsked(bot)) {
    const meant =
      intendedBot(bot)?.token ??
      suggest(
        bot,
        BOTS.map(({ token }) => token),
        1,
      );
    return `${quote(bot)} is not a bot that we know.${meant ? ` Did you mean \`${meant}\`?` : ''} To check it anyway, name it with --agent, or in \`agents\``;
  }
  const matching = bot !== undefined ? [botFor(bot)] : BOTS.filter((one) => one.purpose === purpose);
  return probe !== undefined && !matching.some(({ token }) => isProbed(token))
    ? 'it matches no bot that --probe tests'
    : null;
}

interface Places {
  placeOf(path: JsonPath): string;
  numberOf(index: number): number;
  nameEntry(index: number): string;
}

function checked(value: unknown, scope: RunScope, { placeOf, numberOf, nameEntry }: Places): Expectation[] {
  const file = fileSchema.safeParse(value);
  if (!file.success)
    throw new GateError(
      file.error.issues
        .slice(0, 10)
        .map((issue) => describeIssue(issue, placeOf))
        .join('\n'),
    );
  if (file.data.expect.length === 0) throw new GateError('The `expect` list is empty, so it could never fail.');
  return file.data.expect.map((written, index) => {
    const entry = { ...written, line: numberOf(index) };
    const mistake = mistakeIn(entry, scope);
    if (mistake) throw new GateError(`${nameEntry(index)}: ${mistake}.`);
    return entry;
  });
}

export function readExpectations(text: string, scope: RunScope): Expectation[] {
  const json = parseJson(text);
  if (!json.ok) throw jsonFault(json);
  if (!isRecord(json.value))
    throw new GateError('It must be an object such as {"expect": [{"bot": "GPTBot", "crawl": "blocked"}]}.');
  if (json.hasDuplicateKeys())
    throw new GateError('An object in it has the same key twice, so one of the two would be ignored.');
  const numberOf = (index: number): number => json.lineOf(['expect', index]);
  const placeOf = (path: JsonPath): string => `Line ${json.lineOf(path)}`;
  return checked(json.value, scope, {
    placeOf,
    numberOf,
    nameEntry: (index) => `Line ${numberOf(index)}, entry ${index + 1}`,
  });
}

/** The same checks, for a program's own list. */
export function readEntries(entries: unknown, scope: RunScope): Expectation[] {
  if (!Array.isArray(entries)) throw new GateError('`entries` must be an array, such as [{ indexable: true }].');
  const nameEntry = (index: number): string => `Entry ${index + 1}`;
  return checked({ expect: entries }, scope, {
    placeOf: (path) => nameEntry(Number(path[1])),
    numberOf: (index) => index + 1,
    nameEntry,
  });
}
