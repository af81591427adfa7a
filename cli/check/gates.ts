import { count } from '../../lib/base/text/english.ts';
import { isSameSite } from '../../lib/base/text/url.ts';
import { quote } from '../../lib/base/text/visible.ts';
import { changesSince, readBaseline } from '../../lib/tools/gates/baseline.ts';
import { readExpectations } from '../../lib/tools/gates/expectation-file.ts';
import { appliesTo, unmet, unmetAcross } from '../../lib/tools/gates/expectations.ts';
import { namePages } from '../../lib/tools/gates/failure-log.ts';
import { GateError, findingsFailures, type Failure } from '../../lib/tools/gates/failure.ts';
import { readUserText } from '../files.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';
import type { CheckedPage } from './inspect-target.ts';
import type { Notify } from './targets.ts';

export interface RunGate {
  check(checked: CheckedPage): Failure[];
  /** Called after a complete run. It throws if the gate turned out to check nothing. */
  finish?(notify: Notify): void;
}

async function readGateFile<Content>(path: string, read: (text: string) => Content): Promise<Content> {
  const text = await readUserText(path);
  try {
    return read(text);
  } catch (error) {
    throw error instanceof GateError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

async function expectationGate(path: string, flags: CheckFlags): Promise<RunGate> {
  const entries = await readGateFile(path, (text) =>
    readExpectations(text, { agents: flags.agent ?? [], isProbing: flags.probe ?? false }),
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
    finish() {
      const lines = [...unused].map(
        ({ line, url = '' }) => `${path}: Line ${line}: the pattern ${quote(url)} matches none of the checked URLs.`,
      );
      if (lines.length > 0) throw new UsageError(lines.join('\n'));
    },
  };
}

async function baselineGate(path: string, aliased: (url: string) => string): Promise<RunGate> {
  const baseline = await readGateFile(path, (text) => readBaseline(text, aliased));
  const compared = new Set<string>();
  const added: string[] = [];
  let addedCount = 0;
  return {
    check({ whole: report }) {
      const url = [report.requestedUrl, report.url].find((candidate) => baseline.has(candidate));
      const earlier = url === undefined ? undefined : baseline.get(url);
      if (url !== undefined) compared.add(url);
      else if (addedCount++ < 3) added.push(report.requestedUrl);
      return earlier ? changesSince(earlier, report) : [];
    },
    finish(notify) {
      if (compared.size === 0)
        throw new UsageError(
          `${path}: It holds none of the checked URLs, so nothing was compared. If it was made on another host, add --alias.`,
        );
      if (addedCount > 0) notify(`Not in the baseline, so not compared: ${namePages(added, addedCount)}.`);
      if (compared.size < baseline.size)
        notify(`${count(baseline.size - compared.size, 'URL')} in the baseline went unchecked.`);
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

export async function loadGates(flags: CheckFlags, aliased: (url: string) => string): Promise<RunGate[]> {
  const { failOn } = flags;
  const gates = [
    ...(flags.expect === undefined ? [] : [await expectationGate(flags.expect, flags)]),
    ...(flags.baseline === undefined ? [] : [await baselineGate(flags.baseline, aliased)]),
    ...(failOn ? [{ check: ({ whole }: CheckedPage) => findingsFailures(failOn, whole) }] : []),
  ];
  return gates.length > 0 && flags.alias ? [...gates, aliasGate(aliased)] : gates;
}
