import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { JsonDocument } from '#lib/base/text/json.ts';
import { suggest } from '#lib/base/text/spelling.ts';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { isSameSite } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { readObject } from '#lib/tools/gates/expectation-file.ts';
import { GateError } from '#lib/tools/gates/failure.ts';
import { readUserText } from '../node/files.ts';
import { checkSchema, STORED_OPTIONS } from '../node/options/config-schema.ts';
import { readValue, withPaths } from '../node/options/read.ts';
import { DEFAULT_CONFIG, type CommandName, type Config, type Written } from '../node/options/table.ts';
import { UsageError } from '../node/usage-error.ts';
import { notify } from './process.ts';

type Stored = Written & { urls?: string[] };

/** Puts the file's name in front of what is wrong with it. */
export async function readGateFile<Content>(path: string, read: () => Content | Promise<Content>): Promise<Content> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof GateError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

function storedIn(json: JsonDocument, path: string): Stored {
  const { check = {} } = json.value as Record<string, unknown>;
  const [issue] = checkSchema.safeParse(check).error?.issues ?? [];
  if (!issue) return check as Stored;
  const stray = issue.code === 'unrecognized_keys' ? issue.keys[0] : undefined;
  const name = stray ?? issue.path[0]?.toString();
  const meant = stray && suggest(stray, Object.keys(checkSchema.shape));
  const problem = stray
    ? `unknown key ${quote(stray)}.${meant ? ` Did you mean \`${meant}\`?` : ''}`
    : `${quote(name ?? 'check')} must be ${issue.message}.`;
  throw new UsageError(`${path}: Line ${json.lineOf(['check', ...(name ? [name] : [])])}: ${problem}`);
}

/** The file's folder is the build of the file's own site. Checking it under a preview's name would say nothing of the preview. */
function isLive(typed: readonly string[], urls: readonly string[], { live }: Written): boolean {
  const isOwn = (text: string): boolean => {
    const url = parseAddress(text);
    return !url || urls.some((own) => isSameSite(parseAddress(own) ?? url, url));
  };
  return live === true || (urls.length > 0 && !typed.every(isOwn));
}

/** The config file that a command reads, if it reads one. `init` reads the one that it is to replace. */
function configPath(command: CommandName, namesPages: boolean, given: Written): string | undefined {
  const path = String((command === 'init' ? given.output : given.config) ?? DEFAULT_CONFIG);
  if (command === 'init') return given.force && path !== '-' && existsSync(path) ? path : undefined;
  if ('config' in given || (!namesPages && existsSync(path))) return path;
  if (given.accept) throw new UsageError('--accept needs a config file. Name it with --config, or make one with init.');
  return undefined;
}

/** A file with a snapshot need have no rules of its own. Any other key is left for the reader of expectations to refuse. */
function hasExpectations({ expect, ...others }: Config['content'], given: Written): boolean {
  const hasSnapshot =
    (typeof others.snapshot === 'string' && others.snapshot !== '') || (given.accept && !('snapshot' in others));
  const isEmpty = expect === undefined || (hasSnapshot && Array.isArray(expect) && expect.length === 0);
  return (
    !isEmpty ||
    Object.keys(others).some(
      (key) => !/^(\$schema|version|comment|check)$/.test(key) && !(key === 'snapshot' && hasSnapshot),
    )
  );
}

/** `init` of 0.2 described a site in rules, which fail on ordinary publishing. They cannot be told from a person's own. */
export function noteGuessedRules(path: string, { version, expect }: Config['content']): void {
  if (version === 1 && Array.isArray(expect) && expect.length > 0)
    notify(
      `The rules under \`expect\` in ${path} are kept. Delete those that init wrote, since the snapshot now does their work.`,
    );
}

/** The pages and flags of a run, from the command line and any config file. What the command line has stands. */
export async function withConfig(
  command: CommandName,
  args: string[],
  given: Written,
): Promise<{ args: string[]; written: Written; config?: Config }> {
  if (given.live && 'folder' in given) throw new UsageError('--live cannot be used with --folder.');
  const namesPages = args.length > 0 || 'input' in given;
  const path = configPath(command, namesPages, given);
  if (path === undefined) return { args, written: given };
  const text = await readUserText(path);
  const json = await readGateFile(path, () => readObject(text));

  const { urls = [], ...stored } = storedIn(json, path);
  const leftOut = [...Object.keys(given), ...(namesPages ? ['input', 'column'] : [])];
  if ('folder' in stored && !('folder' in given) && command !== 'init' && isLive(args, urls, given)) {
    leftOut.push('folder', 'platform', 'base');
    if (!given.live) notify(`The folder in ${path} is the build of another site, so the live one is checked.`);
  }
  const placed = withPaths(stored, (file) => (isAbsolute(file) ? file : join(dirname(path), file)));
  const written: Written = { ...given, config: path };
  // Another command takes only the rows that it shares with `check`, so `watch` takes no gate and no output.
  for (const { name, type, commands } of STORED_OPTIONS) {
    const value = placed[name];
    if (value === undefined || !commands.includes(command) || (leftOut.includes(name) && name !== 'connectTo'))
      continue;
    // Read here too, so that a fault is told with its line.
    readValue(type, `${path}: Line ${json.lineOf(['check', name])}: ${quote(name)}`, value);
    // A rule for the test authority must not send the site's own requests to production.
    if (name === 'connectTo') written[name] = [given[name] ?? [], value].flat().map(String);
    else written[name] = value;
  }
  const content = json.value as Config['content'];
  const expectations = hasExpectations(content, given) ? text : undefined;
  const config = { path, content, urls, expectations, typed: { args, flags: given } };
  return { args: namesPages ? args : urls, written, config };
}
