import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { lock } from 'proper-lockfile';
import { count, listOf } from '#lib/base/text/english.ts';
import { quote, toVisibleJson } from '#lib/base/text/visible.ts';
import { otherVersionNote } from '#lib/report/other-version.ts';
import { isShellEntry } from '#lib/report/queries.ts';
import { pagesIn, type Addresses } from '#lib/tools/site/addresses.ts';
import type { SiteChanges } from '#lib/tools/site/change.ts';
import type { Snapshot } from '#lib/tools/site/snapshot.ts';
import { resultOfPass, type PassResult } from '#lib/tools/watch/pass.ts';
import { documentMarkdown } from '#lib/tools/export/markdown.ts';
import { changesDocument } from '#lib/tools/watch/show.ts';
import { fileError } from '../node/files.ts';
import type { Flags, Invocation } from '../node/options/table.ts';
import { UsageError } from '../node/usage-error.ts';
import { targetOf } from '../node/whole-file.ts';
import { describeShells } from './flag-hints.ts';
import { documentText } from './output/document.ts';
import { openSink, type Sink } from './output/sink.ts';
import { terminalFor } from './output/terminal.ts';
import { EXIT, holdingNotes, notify, stopOnSignals } from './process.ts';
import { openRun } from './run/open-run.ts';
import { changedText, loadSnapshot, saveFiles, type SnapshotFile } from './snapshot-files.ts';

/** A lock that nobody has kept fresh for 10 s is taken over, so this outlasts one that a killed pass left. */
const LOCK_RETRIES = { retries: 150, minTimeout: 20, maxTimeout: 200 };

/** An alias is left out, so that a pass on a preview does not take the place of production's state. */
async function loadState(path: string, addresses: Addresses): Promise<SnapshotFile> {
  const file = await loadSnapshot(path, 'to start afresh', (text) => addresses.hide(text));
  return { ...file, snapshot: addresses.rehome(file.snapshot, String).snapshot };
}

/** Another pass may have written the file meanwhile, so these sites are laid over what it holds now. */
async function saveState(path: string, sites: Snapshot, addresses: Addresses, loaded: SnapshotFile): Promise<void> {
  const over = ({ snapshot }: SnapshotFile): Snapshot => new Map([...snapshot, ...sites]);
  if (changedText(over(loaded), loaded) === undefined) return;
  const target = targetOf(path);
  const locking = async (): ReturnType<typeof lock> => {
    mkdirSync(dirname(target), { recursive: true });
    return lock(target, { realpath: false, retries: LOCK_RETRIES });
  };
  const unlock = await locking().catch((error: Error) => Promise.reject(fileError('write', path, error)));
  try {
    const current = await loadState(path, addresses);
    saveFiles([path, changedText(over(current), current)]);
  } finally {
    await unlock();
  }
}

function forPrograms({ changes, ...site }: SiteChanges): object {
  return { ...site, changes: changes.map(({ cause: _, details: __, lost: ___, ...change }) => change) };
}

/** A job often passes on only the output, so a doubt about the changes stands in it. */
function shown(sites: readonly SiteChanges[], { format }: Flags<'watch'>, sink: Sink, savedBy?: string): string {
  const doubt = otherVersionNote('The state', [savedBy]);
  if (format === 'json') return `${toVisibleJson({ sites: sites.map(forPrograms), note: doubt }, 2)}\n`;
  const document = changesDocument(sites);
  const changes = format === 'markdown' ? documentMarkdown(document) : documentText(document, terminalFor(sink));
  return doubt ? `${changes}\n${doubt}\n` : changes;
}

function noteSites({ added, back, neverRead }: PassResult): void {
  if (added.length > 0) notify(`Recorded for the first time, so not compared: ${listOf(added)}.`);
  if (back.length > 0) notify(`Can be read again, and compared with the last good state: ${listOf(back)}.`);
  if (neverRead.length > 0)
    notify(
      `No page has been read yet of ${count(neverRead.length, 'site')}: ${listOf(neverRead)}. Run check to see why.`,
    );
}

async function watch(
  { args, flags }: Invocation<'watch'>,
  rewordNotes: (reword: (note: string) => string) => void,
): Promise<number> {
  const { state: path, output } = flags;
  if (path === '-') throw new UsageError('--state must name a file, since it is read and then replaced.');
  // On the first pass there is no file yet for the usual guard to compare.
  if (output !== undefined && targetOf(output) === targetOf(path))
    throw new UsageError(`--output would overwrite the state ${quote(path)}.`);
  const { selection, walk, record } = await openRun(flags, { typed: args, hasGate: true, recordsFaults: true });
  const recording = record();
  const { addresses } = recording;
  rewordNotes((note) => addresses.hide(note));
  const before = await loadState(path, addresses);
  const sink = await openSink(output);

  const { signal } = stopOnSignals();
  const { pages, destinationOf } = await walk(signal, () => pagesIn(before.snapshot));
  let shells = 0;
  const unrendered: string[] = [];
  for await (const checked of pages) {
    const { page } = checked.artifacts;
    shells += Number(checked.report.unread.some(isShellEntry));
    if (page.reached && page.scripts?.hasBrowserFailed) unrendered.push(page.requestedUrl);
    else recording.add(checked);
  }
  if (signal.aborted) {
    notify('The pass was stopped, so nothing is compared and the state is left as it was.');
    return EXIT.interrupted;
  }

  if (unrendered.length > 0) selection.gaps.add(`the browser failed on ${listOf(unrendered)}`);
  recording.finish(before.snapshot, destinationOf);
  const result = resultOfPass(before.snapshot, recording, Date.now(), flags.agent);
  for (const text of [...selection.shortfalls().map((one) => one.text), ...selection.mistakes]) notify(text);
  if (shells > 0) notify(describeShells(shells));
  noteSites(result);
  if (before.text === undefined && result.added.length === 0) return EXIT.unreachable;
  // The changes go out first. If that fails, the next pass still finds them.
  await sink.write(result.changed.length > 0 ? shown(result.changed, flags, sink, before.toolVersion) : '');
  await sink.close();
  await saveState(path, result.state, addresses, before);
  if (result.changed.length > 0) return EXIT.failed;
  const readsNoSite = ![...recording.sites.values()].some(({ isUp }) => isUp);
  if (readsNoSite) notify('No site could be read on this pass.');
  return readsNoSite || unrendered.length > 0 ? EXIT.unreachable : EXIT.ok;
}

/** A note may name an address with the query that the user typed. */
export function run(invocation: Invocation<'watch'>): Promise<number> {
  let hide: (note: string) => string = String;
  return holdingNotes((release) => watch(invocation, (reword) => (hide = reword)).finally(() => release(hide)));
}
