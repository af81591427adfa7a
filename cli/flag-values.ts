import { InvalidArgumentError, Option } from 'commander';
import { table } from '../lib/base/collections.ts';
import { parseAddress } from '../lib/base/text/typed-address.ts';
import { DRAFT_IDS, type DraftId } from '../lib/tools/authoring/sources/draft-sources.ts';
import { parseConnectTo } from './http/connect-to.ts';
import { UsageError } from './usage-error.ts';

export function repeatable<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function parseSite(typed: string): URL {
  const url = parseAddress(typed);
  if (!url) throw new InvalidArgumentError('Give a domain or a URL.');
  return url;
}

export function connectToOption(): Option {
  return new Option('--connect-to <host1:port1:host2:port2>', 'connect elsewhere, as in curl (repeatable)').argParser(
    repeatable(parseConnectTo),
  );
}

const MANAGED_HEADERS =
  /^(host|connection|content-length|transfer-encoding|keep-alive|upgrade|expect|accept-encoding)$/;

/** Commander would print a refused argument, and this one holds a secret. */
function parseHeader(text: string): [string, string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):([\t\x20-\x7E]*)$/.exec(text.trim()) ?? [];
  if (name === undefined || value === undefined)
    throw new UsageError('--header takes "Name: value", on one line and in ASCII.');
  if (MANAGED_HEADERS.test(name.toLowerCase()))
    throw new UsageError(`--header cannot set ${name}. To reach another server, use --connect-to.`);
  return [name.toLowerCase(), value.trim()];
}

export function headerOption(): Option {
  return new Option('--header <name:value>', 'send a header to the named sites only (repeatable)').argParser(
    repeatable(parseHeader),
  );
}

export const cacertOption = (): Option => new Option('--cacert <file>', 'also trust these certificates');

const DRAFT_ALIASES = table<DraftId>({ 'tdmrep.json': 'tdmrep', 'x-robots-tag': 'headers' });

export function sourceNamed(typed: string): DraftId | undefined {
  const name = typed.trim().toLowerCase();
  return DRAFT_IDS.find((known) => known === name) ?? DRAFT_ALIASES.get(name);
}
