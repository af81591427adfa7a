import * as z from 'zod/mini';
import { isRecord, table } from '#lib/base/collections.ts';
import { parseJson, type JsonDocument, type JsonPath } from '#lib/base/text/json.ts';
import { suggest } from '#lib/base/text/spelling.ts';
import { quote } from '#lib/base/text/visible.ts';
import { intendedBot } from '#lib/policy/bots/misspellings.ts';
import { findBot, isMajor, isProbed, KNOWN_BOTS } from '#lib/policy/bots/registry.ts';
import { sameToken } from '#lib/report/tokens.ts';
import {
  ACTIONS,
  PURPOSES,
  SOURCE_IDS,
  SOURCE_STATES,
  STATUSES,
  KNOWN_USE_VERDICTS,
  USES,
} from '#lib/report/vocabulary.ts';
import { GateError, jsonFault } from './failure.ts';
import { listed } from './url-patterns.ts';

const status = z.int().check(z.gte(100), z.lte(599));

const pattern = z.string().check(z.minLength(1));
const token = z.string().check(z.trim());
const oneOrMore = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniUnion<readonly [Item, z.ZodMiniArray<Item>]> =>
  z.union([item, z.array(item).check(z.minLength(1))]);
const robotsPaths = z.optional(z.array(pattern));

const entrySchema = z.strictObject({
  comment: z.optional(z.string()),
  url: z.optional(oneOrMore(pattern)),
  except: z.optional(z.union([pattern, z.array(pattern)])),
  bot: z.optional(oneOrMore(token)),
  purpose: z.optional(z.enum([...PURPOSES, 'all'])),
  exceptBots: z.optional(z.array(token)),
  paths: z.optional(z.strictObject({ disallowed: robotsPaths, allowed: robotsPaths })),
  crawl: z.optional(z.enum(['allowed', 'blocked'])),
  uses: z.optional(z.partialRecord(z.enum(USES), z.enum(KNOWN_USE_VERDICTS))),
  probe: z.optional(z.union([status, z.enum(['served', 'refused']), z.strictObject({ status })])),
  trust: z.optional(z.enum([...STATUSES, 'signed', 'absent', 'refused', 'rejected'])),
  entity: z.optional(z.string().check(z.trim(), z.minLength(1))),
  legalName: z.optional(z.string().check(z.trim(), z.minLength(1))),
  assessment: z.optional(z.enum(ACTIONS)),
  sources: z.optional(z.partialRecord(z.enum(SOURCE_IDS), z.enum(SOURCE_STATES))),
  aiUsageAllowed: z.optional(z.boolean()),
  indexable: z.optional(z.boolean()),
  follow: z.optional(z.boolean()),
  inSitemap: z.optional(z.boolean()),
  canonical: z.optional(pattern),
  status: z.optional(status),
});

export const EXPECTATIONS_VERSION = 2;

export const expectationFileSchema = z.strictObject({
  $schema: z.optional(z.string()),
  version: z.optional(z.literal([1, EXPECTATIONS_VERSION])),
  comment: z.optional(z.string()),
  /** The command's own flags, which only `--config` reads. */
  check: z.optional(z.record(z.string(), z.unknown())),
  /** The file that holds the site as it was last accepted. Only `--config` reads it. */
  snapshot: z.optional(z.string().check(z.minLength(1))),
  expect: z.array(entrySchema),
});

export type ExpectationEntry = z.infer<typeof entrySchema>;
/** `line` is where it stands in its file, or its number in a list. */
export type Expectation = ExpectationEntry & {
  line: number;
  /** It is from version 1, when a crawl followed no link's query. */
  leavesOutLinkedQueries?: boolean;
};

/** What the run will check, against which an entry must make sense. */
export interface RunScope {
  agents: readonly string[];
  isProbing: boolean;
  readsSitemaps?: boolean;
  allBots?: boolean;
}

const KEYS = [...Object.keys(entrySchema.shape), 'expect', 'snapshot', 'disallowed', 'allowed', ...USES, ...SOURCE_IDS];
const WANTED = table({
  probe: 'an HTTP status, "served" or "refused"',
  status: 'an HTTP status',
  url: 'a pattern, or a list of at least one',
  except: 'a pattern, or a list of them',
  bot: 'a bot’s token, or a list of at least one',
  canonical: '"self", "none" or a pattern',
});
const PAGE_KEYS = [
  'trust',
  'entity',
  'legalName',
  'assessment',
  'aiUsageAllowed',
  'indexable',
  'follow',
  'inSitemap',
  'canonical',
  'status',
] as const;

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
  return `${placeOf(path)}: ${quote(name)} must be ${WANTED.get(name) ?? wanted}.`;
}

function unknownBot(bot: string): string {
  const tokens = KNOWN_BOTS.map(({ token }) => token);
  const meant = intendedBot(bot)?.token ?? suggest(bot, tokens, 1);
  return `${quote(bot)} is not a bot that we know.${meant ? ` Did you mean \`${meant}\`?` : ''} To check it anyway, name it with --agent, or in \`agents\``;
}

/** The bots that an entry is about. A row that exists only because a file names its token would make a purpose differ from site to site. */
export function tokensOf({ bot, purpose, exceptBots = [] }: ExpectationEntry): readonly string[] {
  const tokens =
    bot === undefined
      ? KNOWN_BOTS.flatMap((one) => (purpose === 'all' || one.purpose === purpose ? one.token : []))
      : listed(bot);
  const excepted = new Set(exceptBots.map((one) => one.toLowerCase()));
  return tokens.filter((one) => !excepted.has(one.toLowerCase()));
}

/** An entry that could never fail, or never pass, is a mistake in the file. */
function mistakeIn(entry: Expectation, { agents, isProbing, readsSitemaps }: RunScope): string | null {
  const { bot, purpose, exceptBots, crawl, paths, uses = {}, probe, sources = {}, canonical } = entry;
  const aboutBots = (crawl ?? probe ?? paths) !== undefined || Object.keys(uses).length > 0;
  const aboutPage = PAGE_KEYS.some((key) => entry[key] !== undefined) || Object.keys(sources).length > 0;
  const namesBots = (bot ?? purpose) !== undefined;
  if (bot !== undefined && purpose !== undefined) return 'give `bot` or `purpose`, not both';
  if (exceptBots && purpose === undefined) return '`exceptBots` needs a `purpose`';
  if (namesBots && !aboutBots)
    return 'it names bots but expects nothing of them; add `crawl`, `uses`, `paths` or `probe`';
  if (aboutBots && !namesBots) return 'it does not say which bots; add `bot` or `purpose`';
  if (!aboutBots && !aboutPage) return 'it expects nothing';
  if (probe !== undefined && !isProbing) return '`probe` needs the --probe flag';
  if (entry.inSitemap !== undefined && !readsSitemaps) return '`inSitemap` needs --crawl or --sitemap';
  if (canonical !== undefined && !/^(self|none)$|[/.*:]/.test(canonical))
    return `\`canonical\` must be ${WANTED.get('canonical')}`;
  if (!namesBots) return null;

  const isKnown = (one: string): boolean => Boolean(findBot(one)) || agents.some((agent) => sameToken(agent, one));
  const unknown = [...listed(bot), ...(exceptBots ?? [])].find((one) => !isKnown(one));
  if (unknown !== undefined) return unknownBot(unknown);
  const tokens = tokensOf(entry);
  if (tokens.length === 0) return '`exceptBots` leaves no bot';
  return probe !== undefined && !tokens.some(isProbed) ? 'it matches no bot that --probe tests' : null;
}

/** In version 1 a purpose covered only the major bots, unless the run asked for all. */
function fromVersion1(entry: ExpectationEntry, { allBots }: RunScope): ExpectationEntry {
  if (entry.purpose === undefined || allBots) return entry;
  const lesserKnown = tokensOf(entry).filter((token) => !isMajor(token));
  return { ...entry, exceptBots: [...(entry.exceptBots ?? []), ...lesserKnown] };
}

interface Places {
  placeOf(path: JsonPath): string;
  numberOf(index: number): number;
  nameEntry(index: number): string;
}

function checked(value: unknown, scope: RunScope, { placeOf, numberOf, nameEntry }: Places): Expectation[] {
  const file = expectationFileSchema.safeParse(value);
  if (!file.success)
    throw new GateError(
      file.error.issues
        .slice(0, 10)
        .map((issue) => describeIssue(issue, placeOf))
        .join('\n'),
    );
  if (file.data.expect.length === 0) throw new GateError('The `expect` list is empty, so it could never fail.');
  return file.data.expect.map((written, index) => {
    const migrated = file.data.version === 1 && { ...fromVersion1(written, scope), leavesOutLinkedQueries: true };
    const entry = { ...(migrated || written), line: numberOf(index) };
    const mistake = mistakeIn(entry, scope);
    if (mistake) throw new GateError(`${nameEntry(index)}: ${mistake}.`);
    return entry;
  });
}

/** A file of expectations, with or without the flags that make it a config file. */
export function readObject(text: string): JsonDocument {
  const json = parseJson(text);
  if (!json.ok) throw jsonFault(json);
  if (!isRecord(json.value))
    throw new GateError('It must be an object such as {"expect": [{"bot": "GPTBot", "crawl": "blocked"}]}.');
  if (json.hasDuplicateKeys())
    throw new GateError('An object in it has the same key twice, so one of the two would be ignored.');
  const { version } = json.value;
  if (typeof version === 'number' && version > EXPECTATIONS_VERSION)
    throw new GateError(`It is in version ${version} of the format, from a later release of Trust Inspector.`);
  return json;
}

export function readExpectations(text: string, scope: RunScope): Expectation[] {
  const json = readObject(text);
  const numberOf = (index: number): number => json.lineOf(['expect', index]);
  const placeOf = (path: JsonPath): string => `Line ${json.lineOf(path)}`;
  return checked(json.value, scope, {
    placeOf,
    numberOf,
    nameEntry: (index) => `Line ${numberOf(index)}, entry ${index + 1}`,
  });
}

/** The same checks, for a program's own list, or a file that it has parsed. */
export function readEntries(given: unknown, scope: RunScope): Expectation[] {
  const { version, expect: entries } = isRecord(given) ? given : { version: undefined, expect: given };
  if (!Array.isArray(entries)) throw new GateError('`entries` must be an array, such as [{ indexable: true }].');
  const nameEntry = (index: number): string => `Entry ${index + 1}`;
  return checked({ version, expect: entries }, scope, {
    placeOf: ([, index]) => (index === undefined ? 'The file' : nameEntry(Number(index))),
    numberOf: (index) => index + 1,
    nameEntry,
  });
}
