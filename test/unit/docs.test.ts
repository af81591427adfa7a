import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { LESSER_KNOWN_BOTS } from '#lib/policy/bots/lesser-known-data.ts';
import { MAJOR_BOTS } from '#lib/policy/bots/registry.ts';
import { SITE_FILES } from '#lib/policy/formats/index.ts';
import { SEVERITY_OF } from '#lib/report/findings/catalogue.ts';
import { reportSchema } from '#lib/report/schema.ts';
import { PLATFORM_IDS } from '#lib/tools/authoring/deploying/snippets/platform-ids.ts';
import { RULES } from '#lib/tools/conformance/rules.ts';
import { readExpectations } from '#lib/tools/gates/expectation-file.ts';
import { EXIT } from '../../cli/process.ts';
import { createProgram } from '../../cli/program.ts';
import { codeBlocks, DOC_PAGES } from '../support/docs.ts';
import { inspectSite } from '../support/site.ts';

const read = (path) => readFileSync(path, 'utf8');
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, match]) => match);
const section = (path, title) =>
  read(path)
    .split(/^## /m)
    .find((part) => part.startsWith(`${title}\n`));

const leavesOf = (command, name = command.name()) =>
  command.commands.length > 0
    ? command.commands.flatMap((one) => leavesOf(one, `${name} ${one.name()}`))
    : [[name, command]];

test.each(createProgram().commands.flatMap((command) => leavesOf(command)))(
  'the flags of %s are the documented ones',
  (name, command) => {
    const flagsIn = (title) => all(section('docs/cli.md', title), /^\| `(--[\w-]+)/gm);
    const notFromCheck = {
      init: /^--(config|live|accept|input|output)$/,
      watch: /^--(accept|expect|baseline|fail-on|format)$/,
    }[name];
    const shared = notFromCheck ? flagsIn('check').filter((flag) => !notFromCheck.test(flag)) : [];
    expect([...flagsIn(name), ...shared].sort()).toEqual(command.options.map(({ long }) => long).sort());
  },
);

test('the exit codes are the documented ones', () => {
  expect(all(section('docs/cli.md', 'Exit codes'), /^\| (\d+)/gm).map(Number)).toEqual(Object.values(EXIT));
});

test('every finding has a section, with its severity', () => {
  const documented = [...read('docs/findings.md').matchAll(/^### (\S+)\n\n\*\*(\w+)\./gm)].map(([, id, severity]) => [
    id,
    severity.toLowerCase(),
  ]);
  expect(Object.fromEntries(documented)).toEqual(SEVERITY_OF);
});

test.each([
  [
    'docs/privacy.md',
    [
      ...Object.values(SITE_FILES).map(({ path }) => path.split('/').at(-1)),
      ...all(/ permissions: (.*?)\n +(\/\/|\w+:)/s.exec(read('wxt.config.ts'))[1], /'(?!firefox)(\w+)'/g),
    ],
  ],
  ['docs/report.md', Object.keys(reportSchema.shape).map((field) => `\`${field}\``)],
  ['docs/trstd.md', Object.keys(RULES).map((id) => `\`${id}\``)],
  ['docs/platforms.md', PLATFORM_IDS.map((id) => `\`${id}\``)],
  ['README.md', [`${MAJOR_BOTS.length} bots`, `${LESSER_KNOWN_BOTS.length} more`]],
])('%s leaves nothing out', (path, names) => expect(names.filter((name) => !read(path).includes(name))).toEqual([]));

test('the example expectations are valid', () => {
  expect(readExpectations(codeBlocks('docs/ci.md', 'json')[0], { agents: [], isProbing: false })).toHaveLength(2);
});

test.each(DOC_PAGES)('%s names only files and scripts that exist', (page) => {
  const { scripts } = JSON.parse(read('package.json'));
  const links = all(read(page), /\]\((?!https?:|#)([^)#]+)/g).map((link) => join(dirname(page), link));
  const paths = all(read(page), /`((?:lib|cli|docs|bench|test|locales)\/[\w./-]+)`/g);
  expect([...links, ...paths].filter((path) => !existsSync(path))).toEqual([]);
  expect(all(read(page), /npm run ([\w:]+)/g).filter((name) => !(name in scripts))).toEqual([]);
});

test.each(DOC_PAGES)('%s links only to headings that exist', (page) => {
  const anchorsOf = (path) =>
    all(read(path), /^#+ (.*)/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = all(read(page), /\]\(((?:[\w/.]+\.md)?#[^)]+)/g).map((link) => link.split('#'));
  expect(
    links.filter(([file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor)),
  ).toEqual([]);
});

test('each example of a format is read without a warning', async () => {
  const PLACES = {
    'robots-trust.json': '/.well-known/robots-trust.json',
    RSL: '/licence.xml',
    TDMRep: '/.well-known/tdmrep.json',
    LLMTAG: '/llmtag.txt',
    'ai.txt': '/ai.txt',
    'llms.txt': '/llms.txt',
    'security.txt': '/.well-known/security.txt',
    'gpc.json': '/.well-known/gpc.json',
  };
  const sections = readFileSync('docs/formats.md', 'utf8').split('\n## ').slice(5);
  const examples = sections.flatMap((section) =>
    Array.from(section.matchAll(/```(\w+)\n([^`]+)```/g), ([, kind, body]) => [section.split('\n')[0], kind, body]),
  );
  expect(examples).toHaveLength(15);
  for (const [title, kind, body] of examples) {
    const reply = { body, headers: { 'content-type': kind === 'json' ? 'application/json' : 'text/plain' } };
    const site = await inspectSite(
      kind === 'html'
        ? { head: body }
        : {
            robots: ['License: https://site.test/licence.xml'].slice(0, +(title === 'RSL')),
            files: { [PLACES[title] ?? '/robots.txt']: reply },
          },
    );
    expect([
      title,
      site.problems,
      site.documents.some(({ text }) => body.includes(text.trim()) && text.trim() !== ''),
    ]).toEqual([title, [], true]);
  }
});
