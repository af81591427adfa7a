import { table } from '#lib/base/collections.ts';
import { listOf } from '#lib/base/text/english.ts';
import { squash } from '#lib/base/text/spelling.ts';
import { quote } from '#lib/base/text/visible.ts';
import { intendedBot } from '#lib/policy/bots/misspellings.ts';
import { findBot, isMajor, KNOWN_BOTS, SHARED_TRAINING_TOKEN, type Bot } from '#lib/policy/bots/registry.ts';
import { PURPOSE_LABELS } from '#lib/report/labels.ts';

export type TypedValue = { value: string } | { problem: string };

/** Tokens end up in files and in code, so only a plain one passes. */
export const isPlainToken = (token: string): boolean => /^[a-z][\w-]{1,63}$/i.test(token);

const BRANDS = table({ bing: 'microsoft', facebook: 'meta', tiktok: 'bytedance' });
const companyKey = (name: string): string => squash(name).replace(/(?<=.{3})(ai|com|io)$/, '');

/** The bots of the company that has this name. A name that a crawler answers to is no company's. */
export function botsOfCompany(typed: string): Bot[] {
  if (isMajor(typed.trim())) return [];
  const key = BRANDS.get(squash(typed)) ?? companyKey(typed);
  return KNOWN_BOTS.filter(
    ({ operator, token }) => operator !== 'Unknown' && companyKey(operator) === key && squash(token) !== squash(typed),
  );
}

export const withPurpose = ({ token, purpose }: Bot): string => `${token} (${PURPOSE_LABELS[purpose]})`;

export function checkToken(typed: string): TypedValue {
  const token = typed.trim();
  const company = botsOfCompany(token);
  if (company.length > 0)
    return {
      problem: `${quote(token)} is a company, and a rule must name a bot. It runs ${listOf(company.map(withPurpose), Infinity)}.`,
    };
  const bot = findBot(token);
  if (bot?.token === SHARED_TRAINING_TOKEN)
    return { problem: `${bot.token} follows the choice for training, and takes no exception.` };
  if (bot?.retired)
    return { problem: `${bot.token} is not in use.${bot.retired.successor ? ` Use ${bot.retired.successor}.` : ''}` };
  if (bot) return { value: bot.token };
  const meant = intendedBot(token);
  if (meant) return { problem: `${quote(token)} matches no crawler. Did you mean ${meant.token}?` };
  return isPlainToken(token)
    ? { value: token }
    : { problem: `${quote(token)} is not a bot’s token, which has only letters, digits, - and _.` };
}
