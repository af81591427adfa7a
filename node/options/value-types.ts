import { unescape } from 'node:querystring';
import * as z from 'zod/mini';
import { parseDate } from '#lib/base/text/time.ts';
import { hasScheme, parseAddress } from '#lib/base/text/typed-address.ts';
import { parseWebUrl } from '#lib/base/text/url.ts';
import { intendedBot } from '#lib/policy/bots/misspellings.ts';
import { findBot } from '#lib/policy/bots/registry.ts';
import { DRAFTABLE_IDS, ENTITY_ID, USES, type SourceId } from '#lib/report/vocabulary.ts';
import { botsOfCompany, checkToken } from '#lib/tools/authoring/generating/typed-choices.ts';
import { timeOf } from '#lib/tools/logs/layouts/times.ts';
import { isKnownList } from '#lib/trust/shop/lists/sources.ts';
import { parseConnectTo } from '../http/connect-to.ts';
import { checkAuthority, keySetUrl } from '../inspector/key-files.ts';
import { UsageError } from '../usage-error.ts';
import { instanceOf, text } from './arguments.ts';

/** What an option may be. The command line, a config file and the library all go through the same `parse`. */
export interface ValueType<Value = unknown, Given = unknown> {
  /** What a program passes to the library. */
  given: z.ZodMiniType<Given>;
  /** Throws a `UsageError` that says what to give. Without it, the value is taken as it was given. */
  parse?(text: string): Value;
  /** Stands for the value in the help. A switch has none. */
  placeholder?: string;
  choices?: readonly string[];
  isRepeatable?: boolean;
  /** It is never printed or stored. */
  isSecret?: boolean;
  /** The path that ends this text, if one does. In a config file it is relative to that file. */
  pathIn?(text: string): string | undefined;
  /** The run reads that path, so `--output` may not name it. */
  isInput?: boolean;
}

function refuse(advice: string): never {
  throw new UsageError(advice);
}

const parsed = <Value>(placeholder: string, parse: (text: string) => Value): ValueType<Value, string> => ({
  given: text(),
  placeholder,
  parse,
});

const asGiven = <Value>(given: z.ZodMiniType<Value>): ValueType<Value, Value> => ({ given });

export const onOff = asGiven(z.boolean('true or false'));
export const anyText = (placeholder: string): ValueType<string, string> => parsed(placeholder, String);

export function repeatable<Value, Given>(type: ValueType<Value, Given>): ValueType<Value[], readonly Given[]> {
  const parse = (typed: string): Value[] => [type.parse?.(typed) as Value];
  return { ...type, given: z.array(type.given, 'an array'), parse, isRepeatable: true };
}

export function oneOf<const Choice extends string>(
  placeholder: string,
  choices: readonly Choice[],
): ValueType<Choice, Choice> {
  const all = `one of ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
  const parse = (typed: string): Choice =>
    choices.find((one) => one.toLowerCase() === typed.toLowerCase()) ?? refuse(`Give ${all}.`);
  return { given: z.enum(choices, all) as z.ZodMiniType<Choice>, placeholder, choices, parse };
}

function numeric(placeholder: string, isValid: (value: number) => boolean, advice: string): ValueType<number, number> {
  const parse = (typed: string): number =>
    /^\d*\.?\d+$/.test(typed) && isValid(Number(typed)) ? Number(typed) : refuse(advice);
  return { given: z.number('a number'), placeholder, parse };
}

export const wholeNumber = (least: number, most: number, placeholder = 'count'): ValueType<number, number> =>
  numeric(
    placeholder,
    (value) => Number.isInteger(value) && value >= least && value <= most,
    `Give a whole number from ${least} to ${most}.`,
  );

export const port = wholeNumber(0, 65_535, 'port');

export const rate = numeric(
  'count',
  (value) => value >= 0.2,
  'Give a number of requests a second, such as 5 or 0.5. The least is 0.2.',
);

export const seconds = parsed('seconds', (typed) => {
  const [, amount, unit] = /^(\d*\.?\d+)(ms|s)?$/.exec(typed) ?? [];
  const value = Number(amount) / (unit === 'ms' ? 1000 : 1);
  return value > 0 && value <= 300 ? value : refuse('Give up to 300 seconds, such as 5, 0.5 or 500ms.');
});

export const date = parsed('date', (typed) => {
  const time = parseDate(typed.slice(0, 10)) === null ? NaN : timeOf(typed.length === 10 ? `${typed}T00:00` : typed);
  if (Number.isNaN(time)) refuse('Give a date such as 2026-12-05, or a time such as 2026-12-05T14:30, in UTC.');
  return time;
});

export const context = parsed('intent', (typed) =>
  /^[\w.~-]{1,64}$/.test(typed) ? typed : refuse('Give one word, such as purchase, inquiry or high-value.'),
);

export const entityId = parsed('id', (typed) =>
  ENTITY_ID.test(typed) ? typed : refuse('Give at most 128 letters, digits, dots, dashes, underscores and tildes.'),
);

/** A version may follow the token, as in a User-Agent. */
function parseAgent(typed: string): string {
  const token = /^([\w-]+|\*)(\/\S*)?$/.exec(typed.trim())?.[1];
  return token ?? refuse('Give a bot’s token, such as GPTBot, not a whole User-Agent.');
}

export const agent = parsed('token', parseAgent);
export const agents = { ...repeatable(agent), parse: (typed: string) => typed.split(',').map(parseAgent) };

/** A model may well give its maker's or its product's name, and would then get the verdict for any other bot. */
export const askingBot = parsed('token', (typed) => {
  const token = parseAgent(typed);
  const tokens = botsOfCompany(token).map((bot) => bot.token);
  if (tokens.length > 0) refuse(`That is a company. Give one of its bots: ${tokens.join(', ')}.`);
  const meant = findBot(token) ? undefined : intendedBot(token);
  return meant ? refuse(`No crawler has that name. Did you mean ${meant.token}?`) : token;
});

export const use = oneOf('use', USES);

/** One that is written into a site's files. */
export const botToken = parsed('token', (typed) => {
  const checked = checkToken(typed);
  return 'problem' in checked ? refuse(checked.problem) : checked.value;
});

const parseSite = (typed: string): URL => parseAddress(typed) ?? refuse('Give a domain or a URL.');
export const address = (placeholder: string): ValueType<URL, string> => parsed(placeholder, parseSite);
/** As it was typed, since a scheme narrows the scope only if it was given. */
export const scope = parsed('site', (typed) => parseSite(typed) && typed);

/** With a slash at each end. */
export const basePath = parsed('path', (typed) => {
  const segments = unescape(typed.trim()).split('/').filter(Boolean);
  if (segments.some((segment) => /^\.\.?$|[:?#*\\]/.test(segment))) refuse('Give a path, such as /docs/.');
  return `/${segments.map((segment) => `${segment}/`).join('')}`;
});

export interface Alias {
  from: URL;
  to: URL;
  /** The user wrote a scheme for `to`. */
  isExplicit: boolean;
}

export const alias = parsed('host=other', (typed): Alias => {
  const [first = '', second = '', ...rest] = typed.split('=');
  const from = parseAddress(first);
  const to = parseAddress(second);
  if (from?.pathname !== '/' || to?.pathname !== '/' || rest.length > 0)
    refuse('Write HOST=OTHER, such as example.com=preview.example.com.');
  return { from, to, isExplicit: hasScheme(second) };
});

export const connectTo = parsed('host1:port1:host2:port2', parseConnectTo);

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7E\x80-\xFF]*$/;
const MANAGED_HEADERS =
  /^(host|connection|content-length|transfer-encoding|keep-alive|upgrade|expect|accept-encoding)$/i;

function parseHeader(typed: string): [name: string, value: string] {
  const [, name = '', value = ''] = /^([^:]*):([\t\x20-\x7E]*)$/.exec(typed.trim()) ?? [];
  if (!HEADER_NAME.test(name)) refuse('Write "Name: value", on one line and in ASCII.');
  if (MANAGED_HEADERS.test(name)) refuse(`It cannot set ${name}. To reach another server, use --connect-to.`);
  return [name.toLowerCase(), value.trim()];
}

export const header = { ...parsed('name:value', parseHeader), isSecret: true };

/** A path that the run does not read as a file, such as a folder or the output. */
export const path = (placeholder: string): ValueType<string, string> => ({ ...anyText(placeholder), pathIn: String });
export const inputFile = { ...path('file'), isInput: true };

const unlessUrl = (typed: string): string | undefined => (/^(?!file:)[a-z]+:\/\//i.test(typed) ? undefined : typed);
export const fileOrUrl = { ...inputFile, placeholder: 'file|url', pathIn: unlessUrl };

export const shopList = {
  ...inputFile,
  placeholder: 'id|url|file',
  pathIn: (typed: string) => (isKnownList(typed) ? undefined : unlessUrl(typed)),
};

function parseKeySet(typed: string): string {
  const url = keySetUrl(typed);
  return /^file:\/\/\//i.test(url) || parseWebUrl(url) ? url : refuse('Give a URL or a file.');
}

export const keySet = { ...fileOrUrl, parse: parseKeySet };

/** NAME=FILE. `read` gives nothing for a name that it does not take. */
function namedFile<Value>(
  placeholder: string,
  advice: string,
  read: (name: string, file: string) => Value | undefined,
): ValueType<Value, string> {
  const parse = (typed: string): Value => {
    const [, name, file] = /^([^=]+)=(.+)$/.exec(typed) ?? [];
    return (name && file ? read(name, file) : undefined) ?? refuse(advice);
  };
  const pathIn = (typed: string): string | undefined => unlessUrl(typed.slice(typed.indexOf('=') + 1));
  return { ...parsed(placeholder, parse), pathIn, isInput: true };
}

export const authority = namedFile(
  'domain=jwks-url|file',
  'Write DOMAIN=JWKS_URL or DOMAIN=FILE, such as authority.example=https://authority.example/jwks.json.',
  (domain, jwksUrl) => checkAuthority({ name: domain, domain, jwksUrl }),
);

export const draft = namedFile<readonly [SourceId, string]>(
  'source=file',
  `Write SOURCE=FILE, where SOURCE is one of ${DRAFTABLE_IDS.join(', ')}.`,
  (name, file) => {
    const id = DRAFTABLE_IDS.find((known) => known === name.trim().toLowerCase());
    return id && [id, file];
  },
);

export const robotsDraft = namedFile(
  'robots.txt=file',
  'Write robots.txt=FILE. A log shows fetching, which no other file governs.',
  (name, file) => (name.toLowerCase() === 'robots.txt' ? file : undefined),
);

export const addressList = namedFile('token=file', 'Write TOKEN=FILE, such as GPTBot=gptbot.json.', (token, file) => {
  const bot = findBot(token);
  if (bot) return [bot.token, file] as const;
  const meant = intendedBot(token);
  refuse(`That is not a bot that we know.${meant ? ` Did you mean ${meant.token}?` : ''}`);
});

// Only a program can give the types below.

export const authorities = asGiven<readonly { name: string; domain: string; jwksUrl: string }[]>(
  z.array(z.object({ name: text(), domain: text(), jwksUrl: text() }, 'an object'), 'an array'),
);

const isSendable = ([name, value]: [string, unknown]): boolean =>
  HEADER_NAME.test(name) && typeof value !== 'object' && HEADER_VALUE.test(String(value));

export const headers = asGiven(
  instanceOf<Readonly<Record<string, string>>>(
    (value) =>
      typeof value === 'object' &&
      !(Symbol.iterator in Object(value)) &&
      Object.entries(Object(value)).every(isSendable),
    'a plain object of header names, with values on one line',
  ),
);

export const headerValue = asGiven(text().check(z.regex(HEADER_VALUE, 'a string on one line')));

export const certificates = asGiven(
  instanceOf<string>(
    (value) => [value].flat().every((one) => one instanceof Uint8Array || /-----BEGIN /.test(String(one))),
    'PEM text, and not a file’s name',
  ),
);

export const milliseconds = (least: number): ValueType<number, number> =>
  asGiven(instanceOf<number>((value) => typeof value === 'number' && value >= least, `a number of at least ${least}`));
