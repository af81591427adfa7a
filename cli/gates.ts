import { streamedText } from '#lib/base/text/stream.ts';
import { quote } from '#lib/base/text/visible.ts';
import { readExpectations } from '#lib/tools/gates/expectation-file.ts';
import { expectationGate } from '#lib/tools/gates/expectation-gate.ts';
import { aliasGate, findingsGate, type Gate } from '#lib/tools/gates/gate.ts';
import { SiteGate } from '#lib/tools/gates/site-gate.ts';
import { readBaseline } from '#lib/tools/site/baseline.ts';
import { readUserText, userFileChunks } from '../node/files.ts';
import { DEFAULT_CONFIG, type Config, type Flags, type Invocation } from '../node/options/table.ts';
import { UsageError } from '../node/usage-error.ts';
import { targetOf } from '../node/whole-file.ts';
import { readGateFile } from './config.ts';
import { notify } from './process.ts';
import type { Run } from './run/open-run.ts';
import { loadSnapshot, snapshotBeside, type SnapshotFile } from './snapshot-files.ts';

export interface Gates {
  /** Those that judge each page by itself. */
  ofPages: Gate[];
  snapshot?: { gate: SiteGate; file: SnapshotFile };
  baseline?: SiteGate;
}

/** The command that checks by this config file. */
export const checkCommand = (path: string): string =>
  `trust-inspector check${path === DEFAULT_CONFIG ? '' : ` --config ${/\s/.test(path) ? `"${path}"` : path}`}`;

async function loadExpectations(path: string, text: string, flags: Flags<'check'>): Promise<Gate> {
  const scope = {
    agents: flags.agent ?? [],
    allBots: flags.allBots,
    isProbing: flags.probe ?? false,
    readsSitemaps: flags.sitemap || flags.crawl,
  };
  return expectationGate(await readGateFile(path, () => readExpectations(text, scope)), path);
}

async function loadSnapshotGate(
  { path: config, content }: Config,
  { accept, output }: Flags<'check'>,
  run: Run,
): Promise<Gates['snapshot']> {
  const accepting = `${checkCommand(config)} --accept`;
  if (content.snapshot === undefined && !accept)
    return void notify(
      `${config} names no snapshot, so the site is not guarded as a whole. To get one, run: ${accepting}`,
    );
  const { path } = snapshotBeside(config, content.snapshot);
  if (output !== undefined && targetOf(output) === targetOf(path))
    throw new UsageError(`--output would overwrite the snapshot ${quote(path)}.`);
  const recording = run.record();
  const file = await loadSnapshot(path, `and run: ${accepting}`, (text) => recording.addresses.hide(text));
  if (file.snapshot.size === 0 && !accept)
    throw new UsageError(
      `The snapshot ${quote(path)} ${file.text ? 'holds no site' : 'is not there'}. Commit it, or make it with: ${accepting}`,
    );
  const stored = { earlier: file.snapshot, toolVersions: [file.toolVersion] };
  return {
    file,
    gate: new SiteGate(recording, { kind: 'snapshot', file: path, ...stored, isAccepting: accept, now: Date.now() }),
  };
}

async function loadBaselineGate(path: string, run: Run): Promise<SiteGate> {
  const recording = run.record({ keepsVerdicts: true });
  const { snapshot, ...baseline } = await readGateFile(path, () =>
    readBaseline(streamedText(userFileChunks(path)), recording.addresses),
  );
  return new SiteGate(recording, { kind: 'baseline', file: path, earlier: snapshot, ...baseline, now: Date.now() });
}

export async function loadGates({ flags, config }: Invocation<'check'>, run: Run): Promise<Gates> {
  const { expect, failOn, alias } = flags;
  const snapshot = config && (await loadSnapshotGate(config, flags, run));
  const ofPages =
    config?.expectations === undefined ? [] : [await loadExpectations(config.path, config.expectations, flags)];
  if (expect !== undefined) ofPages.push(await loadExpectations(expect, await readUserText(expect), flags));
  const baseline = flags.baseline === undefined ? undefined : await loadBaselineGate(flags.baseline, run);
  if (failOn) ofPages.push(findingsGate(failOn));
  if (alias && (ofPages[0] ?? snapshot ?? baseline)) ofPages.push(aliasGate(run.aliased));
  return { ofPages, snapshot, baseline };
}
