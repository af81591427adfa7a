import { Command, InvalidArgumentError, Option } from 'commander';
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseAddress } from '../lib/audit/address.ts';
import type { TextDrafts } from '../lib/authoring/draft-sources.ts';
import { applyDrafts, blankSite } from '../lib/authoring/drafts.ts';
import { GENERATED_FILES, generate, type Generated } from '../lib/authoring/generate.ts';
import {
  CHOICES,
  PRESETS,
  checkPrivatePath,
  checkToken,
  type Checked,
  type Choice,
  type Intent,
} from '../lib/authoring/intent.ts';
import { LLMTAG_HEADING } from '../lib/authoring/site-wide-files.ts';
import { PLATFORM_IDS, deploymentSteps, type Platform } from '../lib/authoring/snippets/index.ts';
import { judge } from '../lib/judge.ts';
import { describePlace } from '../lib/report/labels.ts';
import { splitLines } from '../lib/text/decode.ts';
import { parseJson } from '../lib/text/json.ts';
import { quote, visible } from '../lib/text/visible.ts';
import { repeatable } from './engine-flags.ts';
import { fileError, readUserText } from './files.ts';
import { UsageError } from './usage-error.ts';

interface GenerateFlags extends Partial<Record<'training' | 'aiSearch' | 'assistants' | 'search', Choice>> {
  preset?: keyof typeof PRESETS;
  allow?: string[];
  block?: string[];
  private?: string[];
  site?: URL;
  merge?: string;
  out?: string;
  force?: boolean;
  platform?: Platform;
}

const FILES = Object.entries(GENERATED_FILES) as [keyof typeof GENERATED_FILES, string][];

function checkedBy(check: (typed: string) => Checked): (typed: string) => string {
  return (typed) => {
    const result = check(typed);
    if ('problem' in result) throw new InvalidArgumentError(result.problem);
    return result.value;
  };
}

function parseSite(typed: string): URL {
  const url = parseAddress(typed);
  if (!url) throw new InvalidArgumentError('Give a domain or a URL.');
  return url;
}

function intentOf(flags: GenerateFlags): Intent {
  const { preset, training, aiSearch, assistants, search, allow = [], block = [] } = flags;
  if (!(preset ?? training ?? aiSearch ?? assistants ?? search)) {
    throw new UsageError('Say what you want, with --preset or with --training, --ai-search, --assistants or --search.');
  }
  const both = allow.find((token) => block.some((other) => other.toLowerCase() === token.toLowerCase()));
  if (both) throw new UsageError(`${both} is in both --allow and --block.`);
  const base = PRESETS[preset ?? 'open'].purposes;
  return {
    purposes: {
      training: training ?? base.training,
      'ai-search': aiSearch ?? base['ai-search'],
      user: assistants ?? base.user,
      search: search ?? base.search,
    },
    exceptions: [
      ...allow.map((token) => ({ token, choice: 'allow' as const })),
      ...block.map((token) => ({ token, choice: 'block' as const })),
    ],
    privatePaths: [...new Set(flags.private)],
  };
}

/** Stops before anything is written if a file in the folder could be neither merged nor safely replaced. */
async function readExisting({ out, merge, force }: GenerateFlags): Promise<TextDrafts> {
  const existing: TextDrafts = {};
  for (const [id, name] of FILES) {
    const path = out === undefined ? undefined : join(out, name);
    if (path === undefined || !existsSync(path)) continue;
    const text = (existing[id] = await readUserText(path));
    const json = name.endsWith('.json') ? parseJson(text) : undefined;
    const problem =
      json?.ok === false
        ? json.problem
        : id === 'llmtag.txt' && !text.includes(LLMTAG_HEADING) && 'this command did not write it';
    if (problem && text.trim() && !force)
      throw new UsageError(`${quote(path)} cannot be merged: ${problem}. Add --force to replace it.`);
  }
  if (merge !== undefined) existing['robots.txt'] = await readUserText(merge);
  return existing;
}

async function writeFiles(out: string, { sources }: Generated): Promise<void> {
  for (const [id, name] of FILES) {
    const path = join(out, name);
    if (sources[id] === '' && !existsSync(path)) continue;
    const work =
      sources[id] === ''
        ? rm(path)
        : mkdir(dirname(path), { recursive: true }).then(() => writeFile(path, sources[id]));
    await work.catch((error: Error) => Promise.reject(fileError('write', path, error)));
    console.log(`${sources[id] === '' ? 'Removed' : 'Wrote'} ${visible(path)}`);
  }
}

function printSection(title: string, text: string): void {
  // Tabs are kept, and whatever else an existing file hides is shown.
  const shown = splitLines(text).map((line) => line.split('\t').map(visible).join('\t'));
  if (text !== '') console.log(`\n==> ${title} <==\n${shown.join('\n').trimEnd()}`);
}

async function run(flags: GenerateFlags): Promise<void> {
  const intent = intentOf(flags);
  const generated = generate(intent, await readExisting(flags), flags.site?.hostname);
  const { sources, notes } = generated;
  if (flags.out === undefined) for (const [id, name] of FILES) printSection(name, sources[id]);
  else await writeFiles(flags.out, generated);
  printSection('Meta tag, for <head>', sources.meta);
  printSection('Response header', sources.headers);
  for (const step of flags.platform ? deploymentSteps(flags.platform, intent, generated) : []) {
    printSection(`${step.layer}: ${step.file}`, [step.note, step.code].filter(Boolean).join('\n\n'));
  }

  const site = applyDrafts(blankSite(flags.site?.href ?? 'https://your-site.example/'), sources);
  const warnings = judge(site, { now: Date.now() }).report.findings.filter(
    ({ severity, id }) => severity !== 'info' && (flags.site ?? id !== 'robots-trust-wrong-domain'),
  );
  for (const note of notes) console.error(`note: ${visible(note)}`);
  for (const warning of warnings) console.error(`warning: ${describePlace(warning)}: ${visible(warning.message)}`);
}

export function generateCommand(): Command {
  const choice = (flag: string, who: string): Option => new Option(`--${flag} <choice>`, who).choices(CHOICES);
  return new Command('generate')
    .description('write policy files that agree with each other, from what you want')
    .addOption(new Option('--preset <name>', 'a starting point for the four choices').choices(Object.keys(PRESETS)))
    .addOption(choice('training', 'bots that collect pages to train models'))
    .addOption(choice('ai-search', 'bots that index pages for AI answers'))
    .addOption(choice('assistants', 'bots that fetch a page when a person asks'))
    .addOption(choice('search', 'classic search engines'))
    .option('--allow <token>', 'let one bot in, whatever its purpose (repeatable)', repeatable(checkedBy(checkToken)))
    .option('--block <token>', 'keep one bot out, whatever its purpose (repeatable)', repeatable(checkedBy(checkToken)))
    .option('--private <path>', 'close a path to every bot (repeatable)', repeatable(checkedBy(checkPrivatePath)))
    .option('--site <domain>', 'the site’s domain, for robots-trust.json', parseSite)
    .option('--merge <file>', 'the robots.txt to merge into (default: the one in --out)')
    .option('--out <folder>', 'write the files there instead of printing them')
    .option('--force', 'replace a file in --out that cannot be merged')
    .addOption(new Option('--platform <name>', 'also print deployment snippets').choices(PLATFORM_IDS))
    .action(run);
}
