import { streamedText } from '../../lib/base/text/stream.ts';
import { baselineGate } from '../../lib/tools/gates/baseline-gate.ts';
import { readBaseline, type Baseline } from '../../lib/tools/gates/baseline.ts';
import { readExpectations } from '../../lib/tools/gates/expectation-file.ts';
import { expectationGate } from '../../lib/tools/gates/expectation-gate.ts';
import { GateError } from '../../lib/tools/gates/failure.ts';
import { aliasGate, findingsGate, type Gate } from '../../lib/tools/gates/gate.ts';
import { readUserText, userFileChunks } from '../files.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';
import type { Notify } from './targets.ts';

async function readGateFile<Content>(path: string, read: () => Promise<Content>): Promise<Content> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof GateError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

export interface LoadedGates {
  gates: Gate[];
  baseline?: Baseline;
}

async function loadExpectations(path: string, text: string, flags: CheckFlags): Promise<Gate> {
  const scope = {
    agents: flags.agent ?? [],
    isProbing: flags.probe ?? false,
    readsSitemaps: flags.sitemap || flags.crawl,
  };
  return expectationGate(await readGateFile(path, async () => readExpectations(text, scope)), path);
}

export const hasExpectations = ({ expect, configText }: CheckFlags): boolean => (expect ?? configText) !== undefined;
export const hasGate = (flags: CheckFlags): boolean =>
  hasExpectations(flags) || (flags.baseline ?? flags.failOn) !== undefined;

export async function loadGates(
  flags: CheckFlags,
  aliased: (url: string) => string,
  notify: Notify,
): Promise<LoadedGates> {
  const { config = '', configText, expect, baseline: path, failOn, alias } = flags;
  const gates = configText === undefined ? [] : [await loadExpectations(config, configText, flags)];
  if (expect !== undefined) gates.push(await loadExpectations(expect, await readUserText(expect), flags));
  let baseline: Baseline | undefined;
  if (path !== undefined) {
    baseline = await readGateFile(path, () => readBaseline(streamedText(userFileChunks(path)), aliased));
    gates.push(baselineGate(baseline, path, aliased, notify));
  }
  if (failOn) gates.push(findingsGate(failOn));
  if (gates.length > 0 && alias) gates.push(aliasGate(aliased));
  return { gates, baseline };
}
