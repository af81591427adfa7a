import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { splitLines } from '../../lib/base/text/decode.ts';
import { unifiedDiff } from '../../lib/base/text/diff.ts';
import { listOf } from '../../lib/base/text/english.ts';
import { quote, visible } from '../../lib/base/text/visible.ts';
import type { Artifacts } from '../../lib/inspect/artifacts.ts';
import { judge } from '../../lib/inspect/judge.ts';
import { describePlace } from '../../lib/policy/formats/labels.ts';
import { problemsOf } from '../../lib/report/queries.ts';
import { deploymentSteps } from '../../lib/tools/authoring/deploying/deployment.ts';
import { asServed, nameChange, verdictChanges } from '../../lib/tools/authoring/differences/verdict-changes.ts';
import {
  GENERATED_FILES,
  GENERATED_IDS,
  GENERATED_TITLES,
  generate,
  type Generated,
  type GeneratedId,
} from '../../lib/tools/authoring/generating/generate.ts';
import { ownersText } from '../../lib/tools/authoring/generating/robots/editor.ts';
import { ownLinesMissingFrom } from '../../lib/tools/authoring/generating/robots/index.ts';
import { applyDrafts } from '../../lib/tools/authoring/sources/apply-drafts.ts';
import { BLANK_URL, blankSite } from '../../lib/tools/authoring/sources/blank-site.ts';
import type { Drafts } from '../../lib/tools/authoring/sources/draft-sources.ts';
import { liveText } from '../../lib/tools/authoring/sources/live-text.ts';
import { bytesFor, withTexts } from '../../lib/tools/authoring/sources/with-texts.ts';
import { readUserFile } from '../files.ts';
import { openSink } from '../output/sink.ts';
import { UsageError } from '../usage-error.ts';
import { intentOf, type GenerateFlags } from './flags.ts';
import { readFolder, writeAllOrNone } from './folder.ts';

type FileSource = keyof typeof GENERATED_FILES;
const isFile = (id: GeneratedId): id is FileSource => id in GENERATED_FILES;

/** Tabs are kept, and whatever else an existing file hides is shown. */
const printable = (text: string): string =>
  splitLines(text)
    .map((line) => line.split('\t').map(visible).join('\t'))
    .join('\n');

function section(title: string, text: string): string {
  return text === '' ? '' : `\n==> ${title} <==\n${printable(text).trimEnd()}\n`;
}

/** `today` is what the result replaces, and `start` what it is made from. They differ only through --merge. */
async function readSite({ out, merge, force, site }: GenerateFlags): Promise<{ today: Artifacts; start: Artifacts }> {
  const siteWith = (files: Drafts): Artifacts => applyDrafts(blankSite(site?.href ?? BLANK_URL), files);
  const files = out === undefined ? {} : await readFolder(out);
  if (merge === undefined) return { today: siteWith(files), start: siteWith(files) };
  const merged = siteWith({ ...files, 'robots.txt': await readUserFile(merge) });
  if (!files['robots.txt']) return { today: merged, start: merged };

  const today = siteWith(files);
  const [target, source] = [liveText('robots.txt', today), liveText('robots.txt', merged)];
  const lost = ownLinesMissingFrom(source, target);
  if (lost.length > 0 && !force)
    throw new UsageError(
      `${quote(join(out ?? '', 'robots.txt'))} has lines that ${quote(merge)} lacks: ${listOf(lost.map(quote))}. Leave out --merge to keep them, or add --force to lose them. Nothing was written.`,
    );
  // The result of an earlier run on the same file also holds that run's choices.
  return { today, start: source !== target && ownersText(target).trim() === source.trim() ? today : merged };
}

function refuse({ withheld, faults }: Generated): never {
  const unmerged = withheld.map(
    ({ id, why }) => `${GENERATED_TITLES[id]} cannot be merged: ${why}. Mend it, or add --force to replace it.`,
  );
  const failed =
    faults.length > 0 ? ['The result failed its check, so these rules need editing by hand.', ...faults] : [];
  throw new UsageError([...unmerged, ...failed, 'Nothing was written.'].join('\n'));
}

function printChanges(today: Artifacts, result: Artifacts, now: number): void {
  const changes = verdictChanges(today, asServed(result, today), now);
  console.error(changes.length > 0 ? '\nWhat changes:' : '\nNo verdict changes.');
  for (const change of changes) console.error(`  ${visible(`${nameChange(change)}: ${change.who}`)}`);
}

export async function runGenerate(flags: GenerateFlags): Promise<void> {
  const { out, dryRun, force, platform } = flags;
  const [intent, now] = [intentOf(flags), Date.now()];
  const { today, start } = await readSite(flags);
  const generated = generate(intent, start, { now, domain: flags.site?.hostname, replace: force ? GENERATED_IDS : [] });
  if (generated.withheld.length + generated.faults.length > 0) refuse(generated);

  const textOf = (id: GeneratedId): string => generated.changed[id] ?? liveText(id, start);
  const pathOfFile = (id: FileSource): string => join(out ?? '', GENERATED_FILES[id]);
  // With --merge, the folder can lack a robots.txt that needs no change.
  const isDue = (id: FileSource): boolean =>
    id in generated.changed ||
    (id === 'robots.txt' && flags.merge !== undefined && (start !== today || !existsSync(pathOfFile(id))));
  const due = GENERATED_IDS.filter(isFile).filter(isDue);
  const sink = await openSink();
  if (dryRun) {
    for (const id of due) {
      const diff = unifiedDiff(pathOfFile(id), liveText(id, today), textOf(id));
      // In a pipe the diff stays exact, so that `patch` can apply it.
      await sink.write(sink.isTerminal ? printable(diff) : diff);
    }
  } else if (out !== undefined) {
    writeAllOrNone(new Map(due.map((id) => [pathOfFile(id), bytesFor(id, textOf(id), start)])));
    for (const id of due) await sink.write(`Wrote ${visible(pathOfFile(id))}\n`);
  }
  for (const id of GENERATED_IDS)
    if (!isFile(id) || (out === undefined && !dryRun)) await sink.write(section(GENERATED_TITLES[id], textOf(id)));
  for (const step of platform ? deploymentSteps(platform, intent, textOf('robots.txt')) : [])
    await sink.write(section(`${step.layer}: ${step.file}`, [step.note, step.code].filter(Boolean).join('\n\n')));

  const result = withTexts(start, generated.changed);
  printChanges(today, result, now);
  const warnings = problemsOf(judge(result, { now }).report).filter(
    ({ id }) => flags.site ?? id !== 'robots-trust-wrong-domain',
  );
  for (const note of generated.notes) console.error(`note: ${visible(note)}`);
  for (const warning of warnings) console.error(`warning: ${describePlace(warning)}: ${visible(warning.message)}`);
}
