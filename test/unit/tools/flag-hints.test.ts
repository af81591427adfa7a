import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(path, 'utf8');
const FLAGS = new Set(read('docs/cli.md').match(/(?<=`)--[a-z][a-z-]*/g));
const COMMENT = /^\s*(\/\/|\/\*|\*)/;
/** The value of a CSV cell, which programs match. */
const ALLOWED = ["'empty shell: add --render'"];

/** The files that the extension's entry points load, its workers included. */
function extensionFiles() {
  const entries = readdirSync('entrypoints', { recursive: true }).filter((path) => /\.tsx?$/.test(path));
  const files = new Set([...entries.map((path) => join('entrypoints', path)), 'locales/en.json', 'locales/de.json']);
  for (const file of files)
    for (const [, path] of read(file)
      .replace(/^import type [^;]*;/gm, '')
      .matchAll(/(?:from |import |import\(|new URL\()'([.#][^']+\.tsx?)'/g))
      files.add(path.startsWith('#') ? path.slice(1) : join(dirname(file), path));
  return [...files];
}

test('the search for flags reaches the popup, the audit and the log reader', () =>
  expect(extensionFiles()).toEqual(
    expect.arrayContaining([
      'lib/inspect/page-checks.ts',
      'lib/tools/site/crawl/selection.ts',
      'lib/tools/logs/words/unchecked.ts',
    ]),
  ));

test('no message that the extension can show names a flag of the command', () => {
  const namesFlag = (line) => line.match(/(?<![\w(-])--[a-z][a-z-]*/g)?.some((word) => FLAGS.has(word));
  const leaks = extensionFiles().flatMap((file) =>
    read(file)
      .split('\n')
      .filter((line) => namesFlag(line) && !COMMENT.test(line) && !ALLOWED.some((text) => line.includes(text)))
      .map((line) => `${file}: ${line.trim()}`),
  );
  expect(FLAGS).toContain('--render');
  expect(leaks).toEqual([]);
});
