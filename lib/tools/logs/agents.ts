import { table } from '#lib/base/collections.ts';
import { findBot, type Bot } from '#lib/policy/bots/registry.ts';
import { hashOf } from './text-hash.ts';

/** What a User-Agent says of its sender. Anyone can send any name, and only the address shows whether it is true. */
export type Sender =
  | { kind: 'bot'; bot: Bot; isKnown: boolean; runsOnUsersMachine: boolean }
  | { kind: 'unknown-bot'; name: string }
  /** The hash tells one User-Agent from another. */
  | { kind: 'browser'; hash: number }
  | { kind: 'program' }
  /** The client sent no User-Agent. */
  | { kind: 'nameless' }
  /** It does not look like a User-Agent. If most are so, we have read the wrong field. */
  | { kind: 'unclear' };

/** Web and mail addresses name a bot's operator, and "like Googlebot" names somebody else. */
const NOT_ITS_NAME = /(?<![^\s;(),])[^\s;(),]*?(?:\/\/|@|www\.)[^\s;()]*|\blike [\w-]+/gi;
const WORD = /(?<![\w./-])[a-z][\w-]*(?![\w-]|\.[a-z])/gi;
const WORD_OF_LINE = /(?<![\w./-])[a-z][\w-]{3,}(?=[/;)"])/gi;
/** A product's name can have several words. It ends at its version, or at a mark of punctuation. */
const BETWEEN_NAMES = /\/\S*|[;(),:[\]"]| [-+] | v?\d[\d.]*(?= |$)/;
const SOUNDS_LIKE_A_BOT = /bot|crawl|spider|scrap|fetch|slurp/i;
/** A maker of phones, and an operator's web address. */
const NOT_A_BOT = /^cubot|^\+|\.(?:com|net|org|io|ai|html?)$/i;
/** RFC 9110 §10.1.5: a product and its version. Protocols, dates and media types have that shape too. */
const PRODUCT =
  /^(?!HTTP\/|TLS|(?:text|image|video|audio|application)\/)[a-z][\w.!-]*(?: [\w.!-]+){0,4}\/v?\d[^\s/]*(?: |$)/i;
/** A path, a URL or a request line can hold a bot's name, and is still no User-Agent. */
const ANOTHER_FIELD = /^(?:[A-Z]{3,10} )?(?:\/|[a-z-]+:\/\/)|^Mozilla\/[\d.]+$/;
/** It fetches from its user's own machine, so no list can hold its address. */
const ON_USERS_MACHINE = /\bclaude-code\//i;
/** Other names under which a bot fetches. It follows the rules for its main token. */
const ALIASES = table({ 'duckduckbot-https': 'DuckDuckBot', 'baiduspider-render': 'Baiduspider' });
const LONGEST_AGENT = 500;
const MOST_WORDS = 4;

/** CloudFront escapes a space as %20, its older logs escape that again, and IIS writes a plus sign. */
export function plainAgent(written: string): string {
  const text = written.slice(0, 2 * LONGEST_AGENT);
  if (text.includes(' ')) return text;
  const unescaped = text.replace(/%(?:25)?([2-7][\dA-F])/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return unescaped.includes(' ') ? unescaped : unescaped.replaceAll('+', ' ');
}

function ownName(names: string): string | undefined {
  for (const name of names.split(BETWEEN_NAMES)) {
    const words = name.trim().split(/\s+/);
    const at = words.findIndex((word) => SOUNDS_LIKE_A_BOT.test(word) && !NOT_A_BOT.test(word));
    if (at !== -1) return words.length > MOST_WORDS ? words[at] : words.join(' ');
  }
  return undefined;
}

/** The known bots whose names stand in a line that we could not read. */
export function botsNamedIn(line: string): string[] {
  const words =
    line
      .slice(0, 8 * LONGEST_AGENT)
      .replace(/%(?:25)?20/g, ' ')
      .match(WORD_OF_LINE) ?? [];
  return words.flatMap((word) => findBot(word)?.token ?? []);
}

/** A User-Agent without the parts that name somebody else. */
export const namesIn = (written: string): string =>
  plainAgent(written).slice(0, LONGEST_AGENT).replace(NOT_ITS_NAME, ';');

export function senderOf(written: string): Sender {
  if (written === '' || written === '-') return { kind: 'nameless' };
  const text = plainAgent(written).slice(0, LONGEST_AGENT);
  if (ANOTHER_FIELD.test(text)) return { kind: 'unclear' };
  const names = namesIn(written);
  const bot = (names.match(WORD) ?? [])
    .map((word) => findBot(ALIASES.get(word.toLowerCase()) ?? word))
    // An opt-out switch such as Google-Extended sends no requests.
    .find((one) => one && one.purpose !== 'control');
  if (bot) return { kind: 'bot', bot, isKnown: true, runsOnUsersMachine: ON_USERS_MACHINE.test(text) };
  // A browser gives no web address.
  const product = text.includes('http')
    ? (/compatible; ([\w.-]+(?: [a-z][\w.-]*){0,3})(?![\w:])/i.exec(text) ?? /^(?!Mozilla)([\w.-]+)\//.exec(text))?.[1]
    : undefined;
  const name = (SOUNDS_LIKE_A_BOT.test(names) ? ownName(names) : undefined) ?? product;
  if (name) return { kind: 'unknown-bot', name: name.slice(0, 60) };
  if (text.startsWith('Mozilla/')) return { kind: 'browser', hash: hashOf(text) | 0 };
  return { kind: PRODUCT.test(text) ? 'program' : 'unclear' };
}
