import { judge } from '#lib/inspect/judge.ts';
import { SiteGate } from '#lib/tools/gates/site-gate.ts';
import { readBaseline } from '#lib/tools/site/baseline.ts';
import { Selection } from '#lib/tools/site/crawl/selection.ts';
import { Recording } from '#lib/tools/site/recording.ts';
import { gatherSite, NOW, PAGE } from './site.ts';

export const startRecording = (options) =>
  new Recording(new Selection([PAGE], { limit: 1, hasGate: true }), {
    looksForPages: false,
    aliased: String,
    ...options,
  });

/** The one page of a site, as a run gives it to a recording. */
export async function checkedPage(site) {
  const { artifacts } = await gatherSite(site);
  const { report, everyBot } = judge(artifacts, { now: site.now ?? NOW });
  return { target: { url: PAGE }, artifacts, report, gated: { report: { ...report, bots: everyBot } } };
}

/** The changes that fail a site against the text of a baseline. */
export async function failuresSince(saved, site) {
  const recording = startRecording({ keepsVerdicts: true });
  const { snapshot, ...baseline } = await readBaseline([saved], recording.addresses);
  const gate = new SiteGate(recording, {
    kind: 'baseline',
    file: 'saved.json',
    earlier: snapshot,
    ...baseline,
    now: NOW,
  });
  gate.check(await checkedPage(site));
  return gate.finish(() => undefined).failing.flatMap(({ changes }) => changes);
}
