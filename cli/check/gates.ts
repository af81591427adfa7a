import { count } from '../../lib/base/text/english.ts';
import { streamedText } from '../../lib/base/text/stream.ts';
import { isSameSite } from '../../lib/base/text/url.ts';
import { quote } from '../../lib/base/text/visible.ts';
import { changesSince, isBlind, readBaseline } from '../../lib/tools/gates/baseline.ts';
import { readExpectations } from '../../lib/tools/gates/expectation-file.ts';
import { appliesTo, unmet, unmetAcross } from '../../lib/tools/gates/expectations.ts';
import { namePages } from '../../lib/tools/gates/failure-log.ts';
import { GateError, findingsFailures, type Failure } from '../../lib/tools/gates/failure.ts';
import { readUserText, userFileChunks } from '../files.ts';
import type { CheckedPage } from '../inspector/inspector.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';
import type { Notify } from './targets.ts';

export interface RunGate {
  check(checked: CheckedPage): Failure[];
  /** Called unless the run was stopped. It gives the ways in which the gate turned out to check nothing. */
  finish?(): string[];
  /** What the baseline has and this run lacks, as a clause. */
  whatIsLost?(isSample: boolean): string | undefined;
}

async function readGateFile<Content>(path: string, read: () => Promise<Content>): Promise<Content> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof GateError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

async function expectationGate(path: string, flags: CheckFlags): Promise<RunGate> {
  const entries = await readGateFile(path, async () =>
    readExpectations(await readUserText(path), { agents: flags.agent ?? [], isProbing: flags.probe ?? false }),
  );
  const unused = new Set(entries);
  return {
    check: ({ whole, beforeRedirect }) =>
      entries
        .filter((entry) => appliesTo(entry, whole) || (beforeRedirect && appliesTo(entry, beforeRedirect)))
        .flatMap((entry) => {
          unused.delete(entry);
          return beforeRedirect ? unmetAcross(entry, whole, beforeRedirect) : unmet(entry, whole);
        }),
    finish: () =>
      [...unused].map(
        ({ line, url = '' }) => `${path}: Line ${line}: the pattern ${quote(url)} matches none of the checked URLs.`,
      ),
  };
}

async function baselineGate(path: string, aliased: (url: string) => string, notify: Notify): Promise<RunGate> {
  const baseline = await readGateFile(path, () => readBaseline(streamedText(userFileChunks(path)), aliased));
  const blind = [...baseline].flatMap(([url, saved]) => (saved.isBlind ? url : []));
  if (blind.length > 0)
    notify(
      `When the baseline was saved, this could not be read in full, so it may not hold what the site said: ${namePages(blind, blind.length)}.`,
    );
  const compared = new Set<string>();
  const added: string[] = [];
  let [addedCount, newlyBlind] = [0, 0];
  return {
    check({ whole: report }) {
      const url = [report.requestedUrl, report.url].find((candidate) => baseline.has(candidate));
      const earlier = url === undefined ? undefined : baseline.get(url);
      if (url !== undefined) compared.add(url);
      else if (addedCount++ < 3) added.push(report.requestedUrl);
      if (earlier && !earlier.isBlind && isBlind(report)) newlyBlind++;
      return earlier ? changesSince(earlier, report) : [];
    },
    whatIsLost(isSample) {
      if (newlyBlind > 0) return `${count(newlyBlind, 'page')} of it could not be read in full this time`;
      const isLost = compared.size === 0 || (isSample && compared.size < baseline.size);
      return isLost ? `${count(baseline.size - compared.size, 'page')} of it went unchecked` : undefined;
    },
    finish() {
      if (compared.size === 0)
        return [
          `${path}: It holds none of the checked URLs, so nothing was compared. If it was made on another host, add --alias.`,
        ];
      if (addedCount > 0) notify(`Not in the baseline, so not compared: ${namePages(added, addedCount)}.`);
      if (compared.size < baseline.size)
        notify(`${count(baseline.size - compared.size, 'URL')} in the baseline went unchecked.`);
      return [];
    },
  };
}

/** A preview that redirects to production would pass on production's page. */
function aliasGate(aliased: (url: string) => string): RunGate {
  return {
    check: ({ whole: { url, requestedUrl } }) =>
      isSameSite(url, requestedUrl) || !isSameSite(aliased(url), requestedUrl)
        ? []
        : [
            {
              subject: 'address',
              expected: `a page on ${new URL(requestedUrl).host}`,
              found: `a redirect to ${new URL(url).host}`,
            },
          ],
  };
}

export async function loadGates(
  flags: CheckFlags,
  aliased: (url: string) => string,
  notify: Notify,
): Promise<RunGate[]> {
  const { failOn } = flags;
  const gates = [
    ...(flags.expect === undefined ? [] : [await expectationGate(flags.expect, flags)]),
    ...(flags.baseline === undefined ? [] : [await baselineGate(flags.baseline, aliased, notify)]),
    ...(failOn ? [{ check: ({ whole }: CheckedPage) => findingsFailures(failOn, whole) }] : []),
  ];
  return gates.length > 0 && flags.alias ? [...gates, aliasGate(aliased)] : gates;
}
