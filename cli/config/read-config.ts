import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { CommanderError } from 'commander';
import { isRecord } from '../../lib/base/collections.ts';
import { parseJson, type JsonDocument } from '../../lib/base/text/json.ts';
import { suggest } from '../../lib/base/text/spelling.ts';
import { parseAddress } from '../../lib/base/text/typed-address.ts';
import { isSameSite } from '../../lib/base/text/url.ts';
import { quote } from '../../lib/base/text/visible.ts';
import { jsonFault } from '../../lib/tools/gates/failure.ts';
import { checkFlags, DEFAULT_CONFIG, type CheckFlags } from '../check/flags.ts';
import { readUserText } from '../files.ts';
import { notify } from '../process.ts';
import { UsageError } from '../usage-error.ts';
import { withPaths } from './file-paths.ts';
import { checkSchema, storableOptions } from './schema.ts';
import { argumentsFor, type WrittenFlags } from './written-flags.ts';

type Stored = WrittenFlags & { urls?: string[] };

function storedIn(json: JsonDocument, path: string): Stored {
  const { check = {} } = json.value as Record<string, unknown>;
  const [issue] = checkSchema().safeParse(check).error?.issues ?? [];
  if (!issue) return check as Stored;
  const stray = issue.code === 'unrecognized_keys' ? issue.keys[0] : undefined;
  const name = stray ?? issue.path[0]?.toString();
  const meant = stray && suggest(stray, ['urls', ...storableOptions().map((option) => option.attributeName())]);
  const problem = stray
    ? `unknown key ${quote(stray)}.${meant ? ` Did you mean \`${meant}\`?` : ''}`
    : `${quote(name ?? 'check')} must be ${issue.message}.`;
  throw new UsageError(`${path}: Line ${json.lineOf(['check', ...(name ? [name] : [])])}: ${problem}`);
}

/** Each goes through the command's own parser, so the file takes just what the command line does. */
function parsed(written: WrittenFlags, placeOf: (name: string) => string): Partial<CheckFlags> {
  const flags: Record<string, unknown> = {};
  for (const option of storableOptions()) {
    const name = option.attributeName();
    const value = written[name];
    if (value === undefined) continue;
    try {
      const command = checkFlags()
        .exitOverride()
        .configureOutput({ writeErr() {} });
      flags[name] = command.parse(argumentsFor(option, value), { from: 'user' }).getOptionValue(name);
    } catch (error) {
      if (!(error instanceof CommanderError || error instanceof UsageError)) throw error;
      throw new UsageError(
        `${placeOf(name)}: ${error.message.replace(/^error: option '.*?' argument/, `${quote(name)}:`)}`,
      );
    }
  }
  return flags;
}

/** The file's folder is the build of the file's own site. Checking it under a preview's name would say nothing of the preview. */
function isLive(typed: readonly string[], urls: readonly string[], { live }: CheckFlags): boolean {
  const isOwn = (text: string): boolean => {
    const url = parseAddress(text);
    return !url || urls.some((own) => isSameSite(parseAddress(own) ?? url, url));
  };
  return live === true || (urls.length > 0 && !typed.every(isOwn));
}

/** The pages and flags of a run, from the command line and any config file. `given` are the flags that the command line has, which stand. */
export async function withConfig(
  typed: string[],
  flags: CheckFlags,
  given: WrittenFlags,
): Promise<{ typed: string[]; flags: CheckFlags }> {
  const namesPages = typed.length > 0 || flags.input !== undefined;
  const path = flags.config ?? (!namesPages && existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : undefined);
  if (path === undefined) return { typed, flags };
  const text = await readUserText(path);
  const json = parseJson(text);
  if (!json.ok) throw new UsageError(`${path}: ${jsonFault(json).message}`);
  if (!isRecord(json.value))
    throw new UsageError(`${path}: It must be an object, as \`trust-inspector init\` writes it.`);
  if (json.hasDuplicateKeys())
    throw new UsageError(`${path}: An object in it has the same key twice, so one of the two would be ignored.`);

  const { urls = [], ...stored } = storedIn(json, path);
  const leftOut = [...Object.keys(given), ...(namesPages ? ['input', 'column'] : [])];
  if (stored.folder !== undefined && !('folder' in given) && isLive(typed, urls, flags)) {
    leftOut.push('folder', 'platform', 'base');
    if (!flags.live) notify(`The folder in ${path} is the build of another site, so the live one is checked.`);
  }
  const own = withPaths(
    Object.fromEntries(Object.entries(stored).filter(([name]) => !leftOut.includes(name))),
    (file) => (isAbsolute(file) ? file : join(dirname(path), file)),
  );
  const hasOnlyFlags = Object.keys(json.value).every((key) => /^(\$schema|version|comment|check)$/.test(key));
  const all = {
    ...flags,
    ...parsed(own, (name) => `${path}: Line ${json.lineOf(['check', name])}`),
    config: path,
    ...(!hasOnlyFlags && { configText: text }),
  };
  if (all.probe && all.folder !== undefined)
    throw new UsageError('--probe tests a server, so it cannot be used with a folder. Add --live.');
  return { typed: namesPages ? typed : urls, flags: all };
}
