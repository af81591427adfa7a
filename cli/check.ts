import { count } from '#lib/base/text/english.ts';
import { quote, visible } from '#lib/base/text/visible.ts';
import { isShellEntry, nameAddress } from '#lib/report/queries.ts';
import { stoppedAfter } from '#lib/tools/export/coverage.ts';
import type { Breakage } from '#lib/tools/export/exporter.ts';
import { FailureLog } from '#lib/tools/gates/failure-log.ts';
import { withRowsFor } from '#lib/tools/gates/failure.ts';
import { GateRun } from '#lib/tools/gates/gate.ts';
import type { SiteVerdict } from '#lib/tools/gates/site-gate.ts';
import { isBlind } from '#lib/tools/site/baseline.ts';
import { causesOf, type Cause } from '#lib/tools/site/causes.ts';
import type { SiteChanges } from '#lib/tools/site/change.ts';
import { isSameFile } from '../node/files.ts';
import type { Flags, Invocation } from '../node/options/table.ts';
import { UsageError } from '../node/usage-error.ts';
import { accept, whyNotAccepted } from './accept.ts';
import { describeShells } from './flag-hints.ts';
import { checkCommand, loadGates } from './gates.ts';
import { createExporter, showsShop } from './output/exporters.ts';
import { openSink } from './output/sink.ts';
import { terminalFor } from './output/terminal.ts';
import { EXIT, holdingNotes, notify, stopOnSignals } from './process.ts';
import { openRun } from './run/open-run.ts';

/** Past this many different failures they are printed, so that memory stays flat. */
const MOST_FAILURES_HELD = 2000;

function printCauses(label: string, causes: readonly Cause[]): void {
  for (const { sentence, details } of causes)
    console.error([`${label} ${sentence}`, ...details.map((line) => `  ${line}`)].map(visible).join('\n'));
}

/** Whether `--output` names the baseline, which only its own formats may replace. */
function renewsBaseline({ output, baseline, format }: Flags<'check'>): boolean {
  if (output === undefined || output === '-' || baseline === undefined || !isSameFile(output, baseline)) return false;
  if (format === 'json' || format === 'jsonl') return true;
  throw new UsageError(`--output would replace the baseline ${quote(output)} with ${format}. Add --format json.`);
}

/** How to say that a change is meant. `verdicts` are the snapshot's and the baseline's, where they failed. */
function adviceOn(
  { config, flags }: Invocation<'check'>,
  ofSnapshot?: SiteVerdict,
  ofBaseline?: SiteVerdict,
): string[] {
  const command = checkCommand(config?.path ?? '');
  const hasMoreFlags =
    config &&
    (config.typed.args.length > 0 ||
      ['alias', 'header', 'connectTo', 'live'].some((name) => name in config.typed.flags));
  const accepting = hasMoreFlags ? 'the same command with --accept' : `\`${command} --accept\``;
  return [
    ...(ofBaseline?.isFaulty ? [`If this is meant, save ${flags.baseline} again.`] : []),
    ...(ofSnapshot?.isFaulty && !flags.accept ? [`If this is meant, run ${accepting}, and commit the snapshot.`] : []),
  ];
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
  const { ofPages, snapshot, baseline } = await loadGates(invocation, run);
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

  const ofSnapshot = snapshot?.gate.finish(destinationOf);
  const ofBaseline = baseline?.finish(destinationOf);
  const refusal = flags.accept && snapshot && ofSnapshot && whyNotAccepted(invocation, run, snapshot.gate, ofSnapshot);
  const isAccepted = flags.accept && !refusal;
  const verdicts = [isAccepted ? [] : (ofSnapshot ?? []), ofBaseline ?? []].flat();
  const wordsFor = (sites: readonly SiteChanges[]): Cause[] =>
    causesOf(
      sites,
      run.fileOf,
      siteGates.some(({ recording }) => recording.sites.size > 1),
    );
  const failing = verdicts.flatMap((verdict) => verdict.failing);
  const broken: Breakage = { causes: wordsFor(failing), advice: adviceOn(invocation, ofSnapshot, ofBaseline) };
  gateRun.countFailed(failing);
  // A table of the whole site would bury what broke.
  const isTableLeftOut =
    snapshot && (written.format ?? flags.output) === undefined && (flags.accept || failing.length > 0);
  for (const piece of isTableLeftOut ? [] : exporter.end(shortfalls, broken)) await sink.write(piece);

  const isWhole = !shortfalls.some(({ isFault }) => isFault);
  const kept = isBaseline && (isWhole ? baseline?.whatIsLost(selection.isSample) : 'the run did not see every page');
  if (!kept) await sink.close();
  printCauses('FAIL', broken.causes);
  printCauses('FAIL', failureLog.take());
  const isWritten = isAccepted && snapshot && config && accept(config, snapshot.gate, snapshot.file);
  if (isAccepted) printCauses('ACCEPTED', wordsFor(ofSnapshot?.all ?? []));
  releaseNotes();
  for (const { text } of shortfalls) notify(text);
  if (kept) notify(`The baseline ${quote(flags.output ?? '')} is left as it was, because ${kept}.`);
  else if (flags.output && format.startsWith('json') && blind > 0)
    notify(`${count(blind, 'page')} could not be read in full, so this output would make a poor baseline.`);
  if (isStopped) return EXIT.interrupted;

  for (const note of [refusal ? [] : (ofSnapshot?.notes ?? []), ofBaseline?.notes ?? []].flat()) notify(note);
  if (ofPages.length + siteGates.length > 0 || totals.checked > 1)
    console.error(
      `${count(totals.checked, 'page')} checked, ${totals.failed} failed, ${totals.unreachable} unreachable.`,
    );
  // Among the pages that were not seen may be those that a gate is about. And a fault may be why a pattern found none.
  const mistakes = [...selection.mistakes, ...gateRun.finish(), ...verdicts.flatMap((verdict) => verdict.mistakes)];
  const isFaulty = totals.faulty > 0 || verdicts.some((verdict) => verdict.isFaulty);
  const isMisused = mistakes.length > 0 && isWhole && !isFaulty;
  if (!isMisused) mistakes.forEach(notify);
  if (refusal) console.error(visible(`Nothing is accepted, because ${refusal}.`));
  else if (isAccepted)
    console.error(
      visible(`${snapshot?.gate.options.file} ${isWritten ? 'is written. Commit it' : 'has not changed'}.`),
    );
  for (const line of broken.advice) console.error(visible(line));
  if (isMisused) throw new UsageError(mistakes.join('\n'));
  if (isFaulty) return EXIT.failed;
  return totals.failed + totals.unreachable + failing.length > 0 || !isWhole || refusal ? EXIT.unreachable : EXIT.ok;
}

/** What broke comes first, so the notes wait for it. */
export const run = (invocation: Invocation<'check'>): Promise<number> =>
  holdingNotes((release) => check(invocation, release));
