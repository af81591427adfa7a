import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { EXPECTATIONS_VERSION } from '#lib/tools/gates/expectation-file.ts';
import { isWithin } from '../node/folder/built-files.ts';
import { parseConnectTo } from '../node/http/connect-to.ts';
import { STORED_OPTIONS } from '../node/options/config-schema.ts';
import { flagOf, withPaths } from '../node/options/read.ts';
import type { Config, Option, Written } from '../node/options/table.ts';
import { TEST_AUTHORITY } from '../node/testing/domain.ts';
import { notify } from './process.ts';

const SCHEMA = 'node_modules/trust-inspector/dist/expectations.schema.json';
/** A password, or a query that may be a token. */
const MAY_HOLD_SECRET = /\/\/[^/]*@|\/\/.*\?/;
const LOOPBACK = /^(localhost|127\.[\d.]+|::1)$/;
/** Linux hands out ports from here on to a server that asks for any, and other systems from higher up. */
const FIRST_PASSING_PORT = 32_768;

/** A port that the system chose, or a temporary file outside the project, as the test authority has. */
function lastsOneRun({ name, type }: Option, text: string, folder: string): boolean {
  if (name === 'connectTo') {
    const { from, to } = parseConnectTo(text);
    return from.host === TEST_AUTHORITY || (LOOPBACK.test(to.host) && Number(to.port) >= FIRST_PASSING_PORT);
  }
  const path = /^(cacert|authority)$/.test(name) ? type.pathIn?.(text) : undefined;
  return path !== undefined && isWithin(resolve(path), tmpdir()) && !isWithin(resolve(path), folder);
}

/** The flags that are fit to commit. Each one that is left out gets a note. */
function lasting(written: Written, folder: string): Written {
  const kept: Written = {};
  for (const option of STORED_OPTIONS.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const { name, type } = option;
    const value = written[name];
    if (value === undefined) continue;
    const texts = [value].flat().map(String);
    const durable = texts.filter((text) => !lastsOneRun(option, text, folder));
    const isSecret = type.isSecret || texts.some((text) => MAY_HOLD_SECRET.test(text));
    const why = isSecret
      ? 'may hold a secret'
      : durable.length < texts.length && 'has a value that lasts for this run only';
    if (why) notify(`${flagOf(name)} ${why}, so it is not in the file. Give it to check too.`);
    if (!isSecret && durable.length > 0) kept[name] = Array.isArray(value) ? durable : value;
  }
  return kept;
}

/** What `init` writes to `output`. Whatever an `earlier` file has, and the command was not given, stays. */
export function configFor(
  output: string,
  urls: readonly string[],
  given: Written,
  snapshot: string | undefined,
  earlier?: Config['content'],
): object {
  const folder = resolve(dirname(output));
  const flags = withPaths(lasting(given, folder), (path) => relative(folder, path).split(sep).join('/') || '.');
  const { expect = [], ...kept } = earlier ?? {
    $schema: existsSync(join(folder, SCHEMA)) ? `./${SCHEMA}` : undefined,
    version: EXPECTATIONS_VERSION,
  };
  return { ...kept, check: { ...(earlier?.check as object), urls, ...flags }, snapshot, expect };
}
