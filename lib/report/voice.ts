import { parseDate } from '#lib/base/text/time.ts';
import { visible } from '#lib/base/text/visible.ts';
import type catalogue from '../../locales/en.json';

export type MessageId = keyof typeof catalogue;
export type Values = Readonly<Record<string, string | number>>;

/** One language. What a shopper reads is worded through this, so that the popup and the report say the same. */
export interface Voice {
  /** A BCP 47 tag, for `Intl`. */
  language: string;
  say(id: MessageId, values?: Values): string;
}

type Underscored<Id extends string> = Id extends `${infer First}-${infer Rest}` ? `${First}_${Underscored<Rest>}` : Id;

/** One of the report's ids as part of a message's, which may hold no hyphen. */
export const idOf = <Id extends string>(id: Id): Underscored<Id> => id.replaceAll('-', '_') as Underscored<Id>;

/** `templateOf` gives a message with its `{placeholders}`. */
export function createVoice(templateOf: (id: MessageId) => string, languageOf: () => string): Voice {
  const show = (value: string | number): string =>
    typeof value === 'number' ? value.toLocaleString(languageOf(), { maximumFractionDigits: 2 }) : visible(value);
  return {
    get language() {
      return languageOf();
    },
    say: (id, values = {}) =>
      templateOf(id).replace(/\{(\w+)\}/g, (whole, name: string) => show(values[name] ?? whole)),
  };
}

type Counted<Id = MessageId> = Id extends `${infer Stem}_other` ? Stem : never;

export function sayCount({ language, say }: Voice, id: Counted, count: number, values?: Values): string {
  const form = new Intl.PluralRules(language).select(count) === 'one' ? 'one' : 'other';
  return say(`${id}_${form}`, { ...values, count });
}

export function sayAgo({ language }: Voice, days: number): string {
  const format = new Intl.RelativeTimeFormat(language, { numeric: days < 2 ? 'auto' : 'always' });
  if (days < 61) return format.format(-Math.max(days, 0), 'day');
  if (days < 730) return format.format(-Math.floor(days / 30.44), 'month');
  return format.format(-Math.max(2, Math.floor(days / 365.25)), 'year');
}

/** A calendar day is the same everywhere, so it is not moved into the reader's time zone. */
export function sayDay({ language }: Voice, date: string): string {
  const time = parseDate(date);
  return time === null ? date : new Date(time).toLocaleDateString(language, { dateStyle: 'medium', timeZone: 'UTC' });
}

export function sayList(
  { language }: Voice,
  items: readonly string[],
  type: Intl.ListFormatType = 'conjunction',
): string {
  return new Intl.ListFormat(language, { type }).format(items);
}

export function sayCountry({ language }: Voice, code: string): string {
  return new Intl.DisplayNames(language, { type: 'region' }).of(code) ?? code;
}
