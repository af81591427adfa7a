import * as z from 'zod/mini';
import { listOf } from '#lib/base/text/english.ts';
import { suggest } from '#lib/base/text/spelling.ts';
import { parseAddress, quoteAddress } from '#lib/base/text/typed-address.ts';
import { quote } from '#lib/base/text/visible.ts';

/** What a program may pass to the library or the server. Each schema's error ends the sentence "`name` must be …". */

export const text = (what = 'a string'): z.ZodMiniString<string> => z.string(what).check(z.minLength(1, what));
export const instanceOf = <Value>(isValid: (value: unknown) => boolean, what: string): z.ZodMiniType<Value> =>
  z.custom<Value>(isValid, what);

const isHeaderValue = (value: unknown): boolean =>
  [value ?? []].flat().every((one) => typeof one === 'string' || typeof one === 'number');
const isHeaders = (value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (Symbol.iterator in value
    ? [...(value as Iterable<unknown>)].every(
        (pair) => Array.isArray(pair) && typeof pair[0] === 'string' && isHeaderValue(pair[1]),
      )
    : Object.values(value).every(isHeaderValue));

export const GIVEN_PAGE = {
  html: instanceOf<string | Uint8Array>(
    (value) => typeof value === 'string' || value instanceof Uint8Array,
    'a string, or bytes',
  ),
  responseHeaders: instanceOf<Headers>(isHeaders, 'a Headers, or an object of names and values'),
  status: instanceOf<number>(
    (value) => Number.isInteger(value) && Number(value) >= 100 && Number(value) <= 599,
    'an HTTP status',
  ),
};

export function valueOf<Value>(name: string, schema: z.ZodMiniType<Value>, given: unknown): Value {
  const { data, error } = schema.safeParse(given);
  const issue = error?.issues[0];
  if (issue) throw new TypeError(`${quote([name, ...issue.path].join('.'))} must be ${issue.message}.`);
  return data as Value;
}

type Shape = Record<string, z.ZodMiniType>;
type Options<Of extends Shape> = { [Name in keyof Of]?: z.infer<Of[Name]> };

/** A misspelt option would do nothing, in silence. `null` counts as left out. */
export function optionsOf<Of extends Shape>(shape: Of, given: unknown): Options<Of> {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new TypeError('The options must be an object.');
  const names = Object.keys(shape);
  const entries = Object.entries(given)
    .filter(([, value]) => value != null)
    .map(([name, value]) => {
      if (names.includes(name)) return [name, valueOf(name, shape[name] as z.ZodMiniType, value)];
      const meant = suggest(name, names, 2);
      throw new TypeError(
        `There is no option ${quote(name)}. ${meant ? `Did you mean \`${meant}\`?` : `There are ${listOf(names, Infinity)}.`}`,
      );
    });
  return Object.fromEntries(entries);
}

/** The page that a caller gives, if any. */
export function givenPage({
  html,
  ...rest
}: Options<typeof GIVEN_PAGE>): (typeof rest & { html: string | Uint8Array }) | undefined {
  if (html !== undefined) return { html, ...rest };
  const [stray] = Object.keys(rest);
  if (stray) throw new TypeError(`\`${stray}\` describes a page that you give, so it needs \`html\`.`);
  return undefined;
}

export function addressOf(given: unknown): URL {
  const address = parseAddress(String(given));
  if (!address) throw new TypeError(`${quoteAddress(String(given))} is not an http(s) URL.`);
  return address;
}
