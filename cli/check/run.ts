import { count } from '../../lib/base/text/english.ts';
import { quote, visible } from '../../lib/base/text/visible.ts';
import { isUnrenderedShell, nameAddress } from '../../lib/report/queries.ts';
import { stoppedAfter, unrenderedShells } from '../../lib/tools/export/coverage.ts';
import { isBlind } from '../../lib/tools/gates/baseline.ts';
import { FailureLog, namePages } from '../../lib/tools/gates/failure-log.ts';
import { GateRun } from '../../lib/tools/gates/gate.ts';
import { EXIT } from '../exit-codes.ts';
import { createExporter, showsShop } from '../output/exporters.ts';
import { openSink } from '../output/sink.ts';
import { terminalFor } from '../output/terminal.ts';
import { notify, stopOnSignals } from '../process.ts';
import { UsageError } from '../usage-error.ts';
import { aliasing } from './aliases.ts';
import type { CheckFlags } from './flags.ts';
import { hasExpectations, hasGate, loadGates } from './gates.ts';
import { openInspector } from './open-inspector.ts';
import { planOutput, refuseToOverwriteFolder } from './output.ts';
import { openFolder, startWalk } from './site-run.ts';
import { namedPages } from './targets.ts';

/** Past this many different failures they are printed, so that memory stays flat. */
const MOST_FAILURES_HELD = 2000;

function printFailures(log: FailureLog): void {
  for (const { pages, pageCount, failures } of log.take())
    console.error(
      [`FAIL ${namePages(pages, pageCount)}`, ...failures.map((failure) => `  ${failure}`)].map(visible).join('\n'),
    );
}

export async function runCheck(typed: string[], flags: CheckFlags): Promise<number> {
  const { format, isBaseline } = planOutput(flags);
  const selection = await namedPages(typed, flags, hasGate(flags), notify);
  const urls = selection.named.map(({ url }) => url);
  const aliased = aliasing(flags.alias ?? [], urls);
  const { gates, baseline } = await loadGates(flags, aliased, notify);
  const folder = await openFolder(flags);
  const inspector = await openInspector(
    urls,
    flags,
    {
      aliased,
      folder,
      hasExpectations: hasExpectations(flags),
      showsShop: showsShop(format, flags.crawl ? undefined : urls),
    },
    notify,
  );
  const sink = await openSink(flags.output, () => stopping.abort());

  const stopping = stopOnSignals();
  const { signal } = stopping;
  const earlier = flags.maxUrls === undefined ? baseline?.keys() : undefined;
  const { pages, progress } = await startWalk(selection, { flags, inspector, folder, aliased, earlier, signal });
  refuseToOverwriteFolder(flags, folder, selection.targets);

  const known = flags.crawl ? undefined : selection.targets.map(({ url }) => url);
  const exporter = createExporter(format, flags.agent ?? [], terminalFor(sink), known);
  const run = new GateRun(gates);
  const { totals } = run;
  let [blind, shells] = [0, 0];
  const failureLog = new FailureLog();

  await sink.write(exporter.start());
  for await (const checked of pages) {
    const { report } = checked;
    const failures = run.check(checked.gated);
    shells += Number(isUnrenderedShell(report));
    blind += Number(isBlind(report));
    if (failures.length > 0) failureLog.add(nameAddress(report), failures);
    const isFull = failureLog.size > MOST_FAILURES_HELD;
    const text = exporter.add(report, failures);
    const needsRoom = (sink.isTerminal && text !== '') || isFull;
    if (needsRoom) progress.makeRoom();
    await sink.write(text);
    if (isFull) printFailures(failureLog);
    if (needsRoom) progress.redraw();
  }
  progress.stop();
  if (flags.render) await inspector.close();
  const isStopped = signal.aborted;
  const shortfalls = selection.shortfalls();
  if (shells > 0 && gates.length > 0) shortfalls.push(unrenderedShells(shells));
  if (isStopped)
    shortfalls.unshift(stoppedAfter(totals.checked, selection.size, selection.isTotalKnown || selection.isSample));
  for (const piece of exporter.end(shortfalls)) await sink.write(piece);

  const isWhole = !shortfalls.some(({ isFault }) => isFault);
  const kept = isBaseline && (isWhole ? run.whatIsLost(selection.isSample) : 'the run did not see every page');
  if (!kept) await sink.close();
  printFailures(failureLog);
  for (const { text } of shortfalls) notify(text);
  if (kept) notify(`The baseline ${quote(flags.output ?? '')} is left as it was, because ${kept}.`);
  else if (flags.output && format.startsWith('json') && blind > 0)
    notify(`${count(blind, 'page')} could not be read in full, so this output would make a poor baseline.`);
  if (isStopped) return EXIT.interrupted;

  if (gates.length > 0 || totals.checked > 1)
    console.error(
      `${count(totals.checked, 'page')} checked, ${totals.failed} failed, ${totals.unreachable} unreachable.`,
    );
  // Among the pages that were not seen may be those that a gate is about. And a fault may be why a pattern found none.
  const mistakes = [...selection.mistakes, ...run.finish()];
  if (mistakes.length > 0 && isWhole && totals.faulty === 0) throw new UsageError(mistakes.join('\n'));
  mistakes.forEach(notify);
  if (totals.faulty > 0) return EXIT.failed;
  return totals.failed + totals.unreachable > 0 || !isWhole ? EXIT.unreachable : EXIT.ok;
}
