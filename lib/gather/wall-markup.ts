/** What a page's own HTML shows of a wall. */
export interface WallMarkup {
  /** Whose bot check it is. */
  vendor?: string;
  /** It has a password field and little else. */
  isLoginForm?: boolean;
}

/** Scripts that only a bot check has. A page that Imperva lets through has its script too, but with one hash. */
const CHALLENGE_SCRIPTS = [
  { vendor: 'Anubis', attributes: /\sid\s*=\s*["']?anubis_(version|challenge)(["'\s]|$)/i },
  { vendor: 'Imperva', attributes: /\ssrc\s*=\s*["']?\/_Incapsula_Resource\?SWJIYLWA=\w+(,|%2C)\w/i },
  { vendor: 'Sucuri', content: /sucuri_cloudproxy_js/, status: 307 },
];

/** A sign-in page has a few links and a legal line. A shop with a sign-in box has more. */
const LITTLE = { links: 10, characters: 1000 };
const PASSWORD_FIELD = /\stype\s*=\s*["']?password\b/i;

/**
 * A comment; an element whose content is not the page's text; a tag; or text. This runs in the worker and on every answer, where a
 * whole HTML parser would cost too much. What is never closed runs to the end, so the time is linear.
 */
const PIECE =
  /<!--[^]*?(?:-->|$)|<(script|style|textarea|template|select|svg)(?=[\s>])([^>]*)>([^]*?)(?:<\/\1[^>]*>?|$)|<([a-z]*)([^>]*)>?|([^<]+)/gi;

/** Words in a page's text never count. Reading ends where the page has shown itself to be more than a wall is. */
export function readWallMarkup(html: string, status?: number): WallMarkup {
  if (!/^\s*</.test(html)) return {};
  let [links, characters, hasPassword] = [0, 0, false];
  for (const [, raw = '', rawAttributes = '', content = '', tag = '', attributes = '', text] of html.matchAll(PIECE)) {
    const challenge =
      raw.toLowerCase() === 'script' &&
      CHALLENGE_SCRIPTS.find(
        (script) =>
          script.attributes?.test(rawAttributes) ?? (script.status === status && script.content?.test(content)),
      );
    if (challenge) return { vendor: challenge.vendor };
    if (tag.toLowerCase() === 'a') links++;
    hasPassword ||= tag.toLowerCase() === 'input' && PASSWORD_FIELD.test(attributes);
    characters += text?.replace(/\s+/g, ' ').trim().length ?? 0;
    if (links > LITTLE.links || characters > LITTLE.characters) return {};
  }
  return hasPassword ? { isLoginForm: true } : {};
}
