import { existsSync } from 'node:fs';
import { count, listOf } from '#lib/base/text/english.ts';
import { quote, toVisibleJson, visible } from '#lib/base/text/visible.ts';
import { otherVersionNote } from '#lib/report/other-version.ts';
import { isShellEntry } from '#lib/report/queries.ts';
import { GateError } from '#lib/tools/gates/failure.ts';
import type { SiteChanges } from '#lib/tools/watch/change.ts';
import { Pass, type PassResult } from '#lib/tools/watch/pass.ts';
import { changesMarkdown, headlineOf, placeOf, someChanges } from '#lib/tools/watch/show.ts';
import { readState, stateText, type WatchState } from '#lib/tools/watch/state.ts';
import { fileError, readUserText } from '../node/files.ts';
import type { Flags, Invocation } from '../node/options/table.ts';
import { UsageError } from '../node/usage-error.ts';
import { replaceFile, targetOf } from '../node/whole-file.ts';
import { describeShells } from './flag-hints.ts';
import { openSink, type Sink } from './output/sink.ts';
import { terminalFor, type Terminal } from './output/terminal.ts';
import { EXIT, notify, stopOnSignals } from './process.ts';
import { openRun } from './run/open-run.ts';

async function loadState(path: string): Promise<{ state: WatchState; toolVersion?: string; text?: string }> {
  if (path === '-') throw new UsageError('--state must name a file, since it is read and then replaced.');
  if (!existsSync(path)) return { state: new Map() };
  const text = await readUserText(path);
  try {
    return { ...readState(text), text };
  } catch (error) {
    if (!(error instanceof GateError)) throw error;
    throw new UsageError(`${path}: ${error.message} It is left as it is. Restore it, or delete it to start afresh.`);
  }
}

function saveState(path: string, text: string): void {
  try {
    replaceFile(path, text);
  } catch (error) {
    throw fileError('write', path, error as Error);
  }
}

function siteLines(site: SiteChanges, terminal: Terminal): string[] {
  const { paint } = terminal;
  const { shown, rest } = someChanges(site);
  const changes = shown.flatMap((change) => {
    const place = placeOf(change, site);
    return [
      ...terminal.wrapped(`- ${change.sentence}`, 2, 2),
      ...(place ? terminal.wrapped(place, 4).map(paint.dim) : []),
    ];
  });
  const tones: Record<string, (line: string) => string> = { '+': paint.green, '-': paint.red };
  const lines = (site.robotsTxt ?? []).map((line) => `    ${(tones[line.charAt(0)] ?? paint.dim)(visible(line))}`);
  return [
    '',
    ...terminal.heading(site.site),
    ...changes,
    ...rest.flatMap((text) => terminal.wrapped(text, 2)),
    ...(lines.length > 0 ? ['  In robots.txt:', ...lines] : []),
  ];
}

function changesTable(sites: readonly SiteChanges[], terminal: Terminal): string {
  return [...terminal.heading(headlineOf(sites)), ...sites.flatMap((site) => siteLines(site, terminal)), ''].join('\n');
}

/** A job often passes on only the output, so a doubt about the changes stands in it. */
function shown(sites: readonly SiteChanges[], { format }: Flags<'watch'>, sink: Sink, savedBy?: string): string {
  const doubt = otherVersionNote('The state', [savedBy]);
  if (format === 'json') return `${toVisibleJson({ sites, note: doubt }, 2)}\n`;
  const changes = format === 'markdown' ? changesMarkdown(sites) : changesTable(sites, terminalFor(sink));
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

export async function run({ args, flags }: Invocation<'watch'>): Promise<number> {
  const { state: path, output } = flags;
  // On the first pass there is no file yet for the usual guard to compare.
  if (output !== undefined && targetOf(output) === targetOf(path))
    throw new UsageError(`--output would overwrite the state ${quote(path)}.`);
  const before = await loadState(path);
  const { selection, walk } = await openRun(flags, { typed: args, hasGate: true });
  const sink = await openSink(output);

  const { signal } = stopOnSignals();
  const pass = new Pass(before.state);
  const earlier = flags.maxUrls === undefined ? pass.earlierPages() : undefined;
  const { pages } = await walk(signal, earlier);
  let shells = 0;
  const unrendered: string[] = [];
  for await (const { artifacts, gated } of pages) {
    shells += Number(gated.report.unread.some(isShellEntry));
    if (artifacts?.page.reached && artifacts.page.scripts?.hasBrowserFailed) unrendered.push(gated.report.requestedUrl);
    else if (artifacts) pass.add(artifacts, gated.report);
  }
  if (signal.aborted) {
    notify('The pass was stopped, so nothing is compared and the state is left as it was.');
    return EXIT.interrupted;
  }

  const shortfalls = selection.shortfalls();
  if (unrendered.length > 0)
    shortfalls.push({ text: `The browser failed, so this was not compared: ${listOf(unrendered)}.`, isFault: true });
  const sawAll =
    Boolean(flags.crawl || flags.sitemap) && earlier !== undefined && !shortfalls.some(({ isFault }) => isFault);
  const result = pass.finish({ now: Date.now(), agents: flags.agent, sawAll });
  for (const text of [...shortfalls.map((one) => one.text), ...selection.mistakes]) notify(text);
  if (shells > 0) notify(describeShells(shells));
  noteSites(result);
  if (before.text === undefined && result.added.length === 0) return EXIT.unreachable;
  // The changes go out first. If that fails, the next pass still finds them.
  await sink.write(result.changed.length > 0 ? shown(result.changed, flags, sink, before.toolVersion) : '');
  await sink.close();
  const text = stateText(result.state);
  if (text !== before.text) saveState(path, text);
  if (result.changed.length > 0) return EXIT.failed;
  return unrendered.length > 0 ? EXIT.unreachable : EXIT.ok;
}
