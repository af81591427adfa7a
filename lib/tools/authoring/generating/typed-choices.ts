import { parse } from 'tldts';
import { hasScheme, parseAddress } from '../../../base/text/typed-address.ts';
import { isSameSite } from '../../../base/text/url.ts';
import { quote } from '../../../base/text/visible.ts';
import { intendedBot } from '../../../policy/bots/misspellings.ts';
import { SHARED_TRAINING_TOKEN } from '../../../policy/bots/registry-data.ts';
import { findBot } from '../../../policy/bots/registry.ts';
import { normalisePath } from '../../../policy/rfc9309/pattern.ts';

export type Checked = { value: string } | { problem: string };

/** RFC 2606. */
const RESERVED_ENDINGS = ['test', 'example', 'localhost'];

/** Tokens end up in files and in code, so only a plain one passes. */
export function checkToken(typed: string): Checked {
  const token = typed.trim();
  const bot = findBot(token);
  if (bot?.token === SHARED_TRAINING_TOKEN)
    return { problem: `${bot.token} follows the choice for training, and takes no exception.` };
  if (bot?.retired)
    return { problem: `${bot.token} is not in use.${bot.retired.successor ? ` Use ${bot.retired.successor}.` : ''}` };
  if (bot) return { value: bot.token };
  const meant = intendedBot(token);
  if (meant) return { problem: `${quote(token)} matches no crawler. Did you mean ${meant.token}?` };
  return /^[a-z][\w-]{1,63}$/i.test(token)
    ? { value: token }
    : { problem: `${quote(token)} is not a bot’s token, which has only letters, digits, - and _.` };
}

/** `index.php/admin` and `backup.zip` are paths, although each could be read as a host. */
function addressIn(text: string, site?: URL): URL | null {
  const url = /^\/(?!\/)/.test(text) ? null : parseAddress(text);
  if (!url || hasScheme(text) || text.startsWith('//') || (site && isSameSite(url, site))) return url;
  const { isIcann, isIp, publicSuffix } = parse(url.hostname);
  const isHost = isIcann || isIp || RESERVED_ENDINGS.includes(publicSuffix ?? '');
  return isHost && text.includes('/') ? url : null;
}

/** Escaped, so that a `#` or a line break cannot end the rule. An address must be on `site`, where that is known. */
export function checkPrivatePath(typed: string, site?: URL): Checked {
  const text = typed.trim();
  const url = addressIn(text, site);
  const path = url ? url.pathname + url.search : /^[/*]/.test(text) ? text : `/${text}`;
  if (url && site && !isSameSite(url, site))
    return {
      problem: `${quote(text)} is not on ${site.host}, and a robots.txt speaks only for its own site. If it is a path, start it with /.`,
    };
  if (/\p{Cc}/u.test(text)) return { problem: `${quote(text)} holds a line break or another control character.` };
  if (/^[/*]\**\$?$/.test(path) && path !== '/$')
    return { problem: `${quote(text)} is the whole site. To close that, block the purposes instead.` };
  return { value: normalisePath(path).replaceAll('#', '%23') };
}
