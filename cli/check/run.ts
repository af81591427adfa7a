import { once } from 'node:events';
import { count, listOf } from '../../lib/base/text/english.ts';
import { visible } from '../../lib/base/text/visible.ts';
import { nameAddress } from '../../lib/report/queries.ts';
import { inOrder } from '../../lib/tools/batch/runner.ts';
import { FailureLog, namePages } from '../../lib/tools/gates/failure-log.ts';
import { EXIT } from '../exit-codes.ts';
import { createExporter, formatFor } from '../output/exporters.ts';
import { startProgress } from '../output/progress.ts';
import { openSink } from '../output/sink.ts';
import { terminalFor } from '../output/terminal.ts';
import { notify, stopOnSignals } from '../process.ts';
import { aliasing } from './aliases.ts';
import type { CheckFlags } from './flags.ts';
import { loadGates } from './gates.ts';
import { createInspector, type CheckedPage } from './inspect-target.ts';
import { clientForSites } from './site-client.ts';
import { addSitemapPages } from './sitemap-targets.ts';
import { namedUrls, type Target } from './targets.ts';

/** Past this many different failures they are printed, so that memory stays flat. */
const MOST_FAILURES_HELD = 2000;

function printFailures(log: FailureLog): void {
  for (const { pages, pageCount, failures } of log.take())
    console.error(
      [`FAIL ${namePages(pages, pageCount)}`, ...failures.map((failure) => `  ${failure}`)].map(visible).join('\n'),
    );
}

export async function runCheck(typed: string[], flags: CheckFlags): Promise<number> {
  // Everything that can be a usage error is read before the output file is opened, which may be the baseline.
  const urls = await namedUrls(typed, flags, notify);
  const aliased = aliasing(flags.alias ?? [], urls);
  const gates = await loadGates(flags, aliased);
  const client = await clientForSites(urls, flags, notify);
  const inspect = await createInspector(flags, client, aliased, notify);

  const stopping = stopOnSignals();
  const { signal } = stopping;
  const targets: Target[] = urls.map((url) => ({ url }));
  const run = { flags, client, aliased, hasGate: gates.length > 0, signal, notify };
  const unreadSitemaps = flags.sitemap
    ? await Promise.race([addSitemapPages(targets, run), once(signal, 'abort').then(() => [])])
    : [];

  const sink = await openSink(flags.output, () => stopping.abort());
  const exporter = createExporter(
    flags.format ?? formatFor(flags.output),
    flags.agent ?? [],
    terminalFor(sink),
    targets.map(({ url }) => url),
  );
  const progress = startProgress(targets.length);
  const work = (target: Target): Promise<CheckedPage> => inspect(target).finally(progress.advance);
  const totals = { checked: 0, failed: 0, unreachable: 0 };
  let hasFault = false;
  const failureLog = new FailureLog();

  await sink.write(exporter.start());
  for await (const checked of inOrder(targets, work, { concurrency: flags.concurrency, signal })) {
    const { report } = checked;
    const failures = gates.flatMap((gate) => gate.check(checked));
    totals.checked++;
    totals.failed += Number(failures.length > 0);
    hasFault ||= failures.some(({ isUnseen }) => !isUnseen);
    totals.unreachable += Number(!report.page.reached);
    if (failures.length > 0) failureLog.add(nameAddress(report), failures);
    const isFull = failureLog.size > MOST_FAILURES_HELD;
    if (sink.isTerminal || isFull) progress.makeRoom();
    await sink.write(exporter.add(report, failures));
    if (isFull) printFailures(failureLog);
    progress.redraw();
  }
  progress.stop();
  await sink.write(exporter.end());
  await sink.close();
  printFailures(failureLog);

  if (signal.aborted) {
    notify(`Stopped after ${totals.checked.toLocaleString('en')} of ${count(targets.length, 'page')}.`);
    return EXIT.interrupted;
  }
  if (gates.length > 0 || targets.length > 1)
    console.error(
      `${count(totals.checked, 'page')} checked, ${totals.failed} failed, ${totals.unreachable} unreachable.`,
    );
  const missedPages = gates.length > 0 && unreadSitemaps.length > 0;
  if (missedPages)
    console.error(
      `The gate has not seen every page, because a sitemap of ${listOf(unreadSitemaps)} could not be read.`,
    );
  for (const gate of gates) gate.finish?.(notify);
  return hasFault ? EXIT.failed : totals.failed + totals.unreachable > 0 || missedPages ? EXIT.unreachable : EXIT.ok;
}
