import type { Breakage } from '#lib/tools/export/exporter.ts';
import { causesOf, type Cause } from '#lib/tools/site/causes.ts';
import type { SiteChanges } from '#lib/tools/site/change.ts';
import type { Walk } from '#lib/tools/site/crawl/walk.ts';
import type { Config, Invocation } from '../node/options/table.ts';
import { accept, whyNotAccepted } from './accept.ts';
import { checkCommand, type Gates } from './gates.ts';
import type { Run } from './run/open-run.ts';

/** What a run's snapshot and baseline come to. Its advice ends the output. */
export interface SiteOutcome extends Breakage {
  failing: SiteChanges[];
  accepted: Cause[];
  /** Something is known to be wrong. */
  isFaulty: boolean;
  /** Something was not seen, or not accepted. */
  isUnsettled: boolean;
  notes: string[];
  mistakes: string[];
}

/** With these, the site is reached in a way that the config file does not know. */
const REACHING = ['alias', 'header', 'connectTo', 'live'];

function howToAccept({ path, typed }: Config): string {
  const hasMore = typed.args.length > 0 || REACHING.some((name) => name in typed.flags);
  const command = hasMore ? 'the same command with --accept' : `\`${checkCommand(path)} --accept\``;
  return `If this is meant, run ${command}, and commit the snapshot.`;
}

/** Compares the finished run with its snapshot and its baseline. Under `--accept` it replaces the snapshot, if it may. */
export function settleSite(
  invocation: Invocation<'check'>,
  run: Run,
  { snapshot, baseline }: Gates,
  destinationOf: Walk['destinationOf'],
): SiteOutcome {
  const { config, flags } = invocation;
  const namesSites = ((snapshot?.gate ?? baseline)?.recording.sites.size ?? 0) > 1;
  const wordsFor = (sites: readonly SiteChanges[]): Cause[] => causesOf(sites, run.fileOf, namesSites);
  const ofSnapshot = snapshot?.gate.finish(destinationOf);
  const ofBaseline = baseline?.finish(destinationOf);
  const advice = ofBaseline?.isFaulty ? [`If this is meant, save ${flags.baseline} again.`] : [];
  let refusal: string | undefined;
  if (config && snapshot && ofSnapshot) {
    refusal = flags.accept ? whyNotAccepted(invocation, run, snapshot.gate, ofSnapshot) : undefined;
    if (refusal) advice.push(`Nothing is accepted, because ${refusal}.`);
    else if (flags.accept) advice.push(accept(config, snapshot.gate, snapshot.file));
    else if (ofSnapshot.isFaulty) advice.push(howToAccept(config));
  }
  const isAccepted = flags.accept && !refusal;
  const verdicts = [isAccepted ? undefined : ofSnapshot, ofBaseline].filter((verdict) => verdict !== undefined);
  const failing = verdicts.flatMap((verdict) => verdict.failing);
  return {
    failing,
    causes: wordsFor(failing),
    accepted: wordsFor((isAccepted && ofSnapshot?.all) || []),
    advice,
    isFaulty: verdicts.some(({ isFaulty }) => isFaulty),
    isUnsettled: failing.length > 0 || refusal !== undefined,
    notes: [refusal ? undefined : ofSnapshot, ofBaseline].flatMap((verdict) => verdict?.notes ?? []),
    mistakes: verdicts.flatMap(({ mistakes }) => mistakes),
  };
}
