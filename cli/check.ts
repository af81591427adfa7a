import { count } from '#lib/base/text/english.ts';
import { quote, visible } from '#lib/base/text/visible.ts';
import { isShellEntry, nameAddress } from '#lib/report/queries.ts';
import { stoppedAfter } from '#lib/tools/export/coverage.ts';
import { FailureLog } from '#lib/tools/gates/failure-log.ts';
import { withRowsFor } from '#lib/tools/gates/failure.ts';
import { GateRun } from '#lib/tools/gates/gate.ts';
import { isBlind } from '#lib/tools/site/baseline.ts';
import { linesUnder, type Cause } from '#lib/tools/site/causes.ts';
import { isSameFile } from '../node/files.ts';
import type { Flags, Invocation } from '../node/options/table.ts';
import { UsageError } from '../node/usage-error.ts';
import { describeShells } from './flag-hints.ts';
import { loadGates } from './gates.ts';
import { createExporter, showsShop } from './output/exporters.ts';
import { openSink } from './output/sink.ts';
import { terminalFor } from './output/terminal.ts';
import { EXIT, holdingNotes, notify, stopOnSignals } from './process.ts';
import { openRun } from './run/open-run.ts';
import { settleSite } from './site-outcome.ts';

/** Past this many different failures they are printed, so that memory stays flat. */
const MOST_FAILURES_HELD = 2000;

function printCauses(label: string, causes: readonly Cause[]): void {
  for (const cause of causes)
    console.error(
      [`${label} ${cause.sentence}`, ...linesUnder(cause).map((line) => `  ${line}`)].map(visible).join('\n'),
    );
}

/** Whether `--output` names the baseline, which only its own formats may replace. */
function renewsBaseline({ output, baseline, format }: Flags<'check'>): boolean {
  if (output === undefined || output === '-' || baseline === undefined || !isSameFile(output, baseline)) return false;
  if (format === 'json' || format === 'jsonl') return true;
  throw new UsageError(`--output would replace the baseline ${quote(output)} with ${format}. Add --format json.`);
}

async function check(invocation: Invocation<'check'>, releaseNotes: () => void): Promise<number> {
  const { args, flags, written, config } = invocation;
  const { format } = flags;
  const isBaseline = renewsBaseline(flags);
  const hasExpectations = (flags.expect ?? config?.expectations) !== undefined;
  const hasSnapshot = flags.accept === true || config?.content.snapshot !== undefined;
  const run = await openRun(flags, {
    typed: args,
    hasGate: hasExpectations || hasSnapshot || (flags.baseline ?? flags.failOn) !== undefined,
    recordsFaults: hasSnapshot && flags.baseline === undefined,
    judgesBeforeRedirect: hasExpectations,
    showsShop: (urls) => showsShop(format, flags.crawl ? undefined : urls),
  });
  const { selection } = run;
  const gates = await loadGates(invocation, run);
  const { ofPages, snapshot, baseline } = gates;
  const siteGates = [snapshot?.gate ?? [], baseline ?? []].flat();
  if (siteGates.length === 0) releaseNotes();
  const sink = await openSink(flags.output, () => stopping.abort());
  const stopping = stopOnSignals();
  const { signal } = stopping;
  const { pages, progress, destinationOf } = await run.walk(signal, () =>
    siteGates.flatMap((gate) => [...gate.earlierPages()]),
  );

  const known = flags.crawl ? undefined : selection.targets.map(({ url }) => url);
  const exporter = createExporter(format, flags.agent ?? [], terminalFor(sink), known);
  const gateRun = new GateRun(ofPages, siteGates);
  const { totals } = gateRun;
  let blind = 0;
  let shells = 0;
  const failureLog = new FailureLog();

  await sink.write(exporter.start());
  for await (const checked of pages) {
    const { report } = checked;
    const failures = gateRun.check(checked);
    shells += Number(report.unread.some(isShellEntry));
    blind += Number(isBlind(report));
    if (failures.length > 0) failureLog.add(nameAddress(report), failures);
    const isFull = failureLog.size > MOST_FAILURES_HELD;
    const text = exporter.add(withRowsFor(report, checked.gated.report.bots, failures), failures);
    const needsRoom = (sink.isTerminal && text !== '') || isFull;
    if (needsRoom) progress.makeRoom();
    await sink.write(text);
    if (isFull) printCauses('FAIL', failureLog.take());
    if (needsRoom) progress.redraw();
  }
  const isStopped = signal.aborted;
  const shortfalls = selection.shortfalls();
  if (shells > 0) shortfalls.push({ text: describeShells(shells), isFault: false });
  if (isStopped) {
    shortfalls.unshift(stoppedAfter(totals.checked, selection.size, selection.isTotalKnown || selection.isSample));
    selection.gaps.add('it was stopped');
  }

  const site = settleSite(invocation, run, gates, destinationOf);
  gateRun.countFailed(site.failing);
  // A table of the whole site would bury what broke.
  const isTableLeftOut =
    snapshot && (written.format ?? flags.output) === undefined && (flags.accept || site.failing.length > 0);
  for (const piece of isTableLeftOut ? [] : exporter.end(shortfalls, site)) await sink.write(piece);

  const isWhole = !shortfalls.some(({ isFault }) => isFault);
  const kept = isBaseline && (isWhole ? baseline?.whatIsLost(selection.isSample) : 'the run did not see every page');
  if (!kept) await sink.close();
  printCauses('FAIL', [...site.causes, ...failureLog.take()]);
  printCauses('ACCEPTED', site.accepted);
  releaseNotes();
  for (const { text } of shortfalls) notify(text);
  if (kept) notify(`The baseline ${quote(flags.output ?? '')} is left as it was, because ${kept}.`);
  else if (flags.output && format.startsWith('json') && blind > 0)
    notify(`${count(blind, 'page')} could not be read in full, so this output would make a poor baseline.`);
  if (isStopped) return EXIT.interrupted;

  site.notes.forEach(notify);
  const ofWhole = site.isFaulty && totals.failed === 0 ? ' The site as a whole failed.' : '';
  if (ofPages.length + siteGates.length > 0 || totals.checked > 1)
    console.error(
      `${count(totals.checked, 'page')} checked, ${totals.failed} failed, ${totals.unreachable} unreachable.${ofWhole}`,
    );
  // Among the pages that were not seen may be those that a gate is about. And a fault may be why a pattern found none.
  const mistakes = [...selection.mistakes, ...gateRun.finish(), ...site.mistakes];
  const isFaulty = totals.faulty > 0 || site.isFaulty;
  const isMisused = mistakes.length > 0 && isWhole && !isFaulty;
  if (!isMisused) mistakes.forEach(notify);
  for (const line of site.advice) console.error(visible(line));
  if (isMisused) throw new UsageError(mistakes.join('\n'));
  if (isFaulty) return EXIT.failed;
  return totals.failed + totals.unreachable > 0 || !isWhole || site.isUnsettled ? EXIT.unreachable : EXIT.ok;
}

/** What broke comes first, so the notes wait for it. */
export const run = (invocation: Invocation<'check'>): Promise<number> =>
  holdingNotes((release) => check(invocation, release));
