/** What shops write that is neither a two-letter code nor a name of Unicode's. */
const OTHER_NAMES = {
  US: ['USA', 'United States of America'],
  GB: ['UK', 'GBR', 'Great Britain', 'England', 'Scotland', 'Wales', 'Großbritannien'],
  DE: ['DEU'],
  AT: ['AUT'],
  CH: ['CHE'],
  CN: ['CHN'],
  NL: ['The Netherlands'],
};
/** Unicode has names for these, but they are no countries. */
const NO_COUNTRY = /^(E[UZ]|UN|QO|X[AB]|ZZ)$/;
const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

const keyOf = (name: string): string => name.toLowerCase().replaceAll('.', '');

function codesByName(): Map<string, string> {
  const namers = ['en', 'de'].flatMap((language) =>
    (['long', 'short'] as const).map(
      (style) => new Intl.DisplayNames(language, { type: 'region', style, fallback: 'none' }),
    ),
  );
  const named = LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
    // A withdrawn code, such as DD, has the name of its successor.
    .filter((code) => namers[0]?.of(code) && !NO_COUNTRY.test(code) && new Intl.Locale(`und-${code}`).region === code)
    .map((code): [string, string[]] => [code, [code, ...namers.flatMap((namer) => namer.of(code) ?? [])]]);
  return new Map(
    [...named, ...Object.entries(OTHER_NAMES)].flatMap(([code, names]) => names.map((name) => [keyOf(name), code])),
  );
}

let codes: Map<string, string> | undefined;

/** The ISO 3166-1 code of a country that is given by its code, or by its name in English or German. */
export function countryCode(written: string): string | null {
  return (codes ??= codesByName()).get(keyOf(written)) ?? null;
}
