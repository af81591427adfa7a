import { InvalidArgumentError, type Command } from 'commander';
import { LIMITS } from '../lib/base/limits.ts';
import { DEFAULT_RETRIES } from '../lib/gather/recipients.ts';
import { DEFAULT_CONTEXT } from '../lib/report/vocabulary.ts';
import { DEFAULT_AUTHORITIES, withAuthorities, type Authority } from '../lib/trust/trstd/authority.ts';
import type { TrustOptions } from '../lib/trust/trstd/check.ts';
import { connectToOption, repeatable, wholeNumber } from './flag-values.ts';
import type { ClientOptions } from './http/client.ts';
import type { ConnectTo } from './http/connect-to.ts';
import { checkAuthority } from './inspector/key-files.ts';
import { notify } from './process.ts';

/** The flags of every command that inspects pages. */
export interface EngineFlags {
  context: string;
  authority?: Authority[];
  connectTo?: ConnectTo[];
  timeout: number;
  retries: number;
  rate?: number;
  concurrency: number;
}

function parseAuthority(text: string): Authority {
  const [, domain, jwksUrl] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!domain || !jwksUrl)
    throw new InvalidArgumentError(
      'Write DOMAIN=JWKS_URL or DOMAIN=FILE, such as authority.example=https://authority.example/jwks.json.',
    );
  const result = checkAuthority({ name: domain, domain, jwksUrl });
  if ('problem' in result) throw new InvalidArgumentError(result.problem);
  return result.authority;
}

function parseContext(text: string): string {
  if (/^[\w.~-]{1,64}$/.test(text)) return text;
  throw new InvalidArgumentError('Give one word, such as purchase, inquiry or high-value.');
}

function parseSeconds(text: string): number {
  const [, amount, unit] = /^(\d*\.?\d+)(ms|s)?$/.exec(text) ?? [];
  const seconds = Number(amount) / (unit === 'ms' ? 1000 : 1);
  if (seconds > 0 && seconds <= 300) return seconds;
  throw new InvalidArgumentError('Give up to 300 seconds, such as 5, 0.5 or 500ms.');
}

function parseRate(text: string): number {
  const rate = /^\d*\.?\d+$/.test(text) ? Number(text) : 0;
  if (rate >= 0.2) return rate;
  throw new InvalidArgumentError('Give a number of requests a second, such as 5 or 0.5. The least is 0.2.');
}

export function withEngineFlags(command: Command): Command {
  return command
    .option(
      '--context <intent>',
      'the intent sent to the authority: purchase, inquiry or high-value',
      parseContext,
      DEFAULT_CONTEXT,
    )
    .option(
      '--authority <domain=jwks-url|file>',
      'allowlist one more authority (repeatable)',
      repeatable(parseAuthority),
    )
    .addOption(connectToOption())
    .option('--concurrency <count>', 'pages in progress at once, in all', wholeNumber(1, 256), 16)
    .option('--timeout <seconds>', 'time limit for each request', parseSeconds, LIMITS.requestMs / 1000)
    .option('--retries <count>', 'try again after a reset, 429, 502, 503 or 504', wholeNumber(0, 10), DEFAULT_RETRIES)
    .option('--rate <count>', 'the most requests a second to one site', parseRate);
}

/** A shorter pause is over before anyone wonders. */
const NOTABLE_PAUSE_MS = 5000;

export function clientOptions({ connectTo = [], timeout, retries, rate }: EngineFlags): ClientOptions {
  const onPause = (site: string, ms: number): void => {
    if (ms >= NOTABLE_PAUSE_MS) notify(`${site} asks us to wait, so it is left alone for ${Math.ceil(ms / 1000)} s.`);
  };
  return { connectTo, timeoutMs: timeout * 1000, retries, rate, onPause };
}

export function trustOptions(flags: EngineFlags): TrustOptions {
  return { context: flags.context, authorities: withAuthorities(DEFAULT_AUTHORITIES, flags.authority ?? []) };
}
