import { keyedLimit } from '../../lib/gather/keyed-limit.ts';
import type { Services } from '../../lib/gather/services.ts';
import type { Artifacts } from '../../lib/inspect/artifacts.ts';
import { judge } from '../../lib/inspect/judge.ts';
import { gather, gatherUrl, type GatherOptions } from '../../lib/inspect/pipeline.ts';
import { gatherLinked } from '../../lib/policy/gather.ts';
import { BROWSER_USER_AGENT, probeAsCrawlers } from '../../lib/policy/probe/probe.ts';
import type { Report } from '../../lib/report/schema.ts';
import { applyDrafts } from '../../lib/tools/authoring/sources/apply-drafts.ts';
import type { Drafts } from '../../lib/tools/authoring/sources/draft-sources.ts';
import { trustOptions } from '../engine-flags.ts';
import { readUserFile } from '../files.ts';
import type { Client } from '../http/client.ts';
import { openShopLists } from '../lists/shop-lists.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';
import type { Notify, Target } from './targets.ts';

/** As bytes, because an encoding that crawlers cannot read is one of the faults to find. */
async function readDrafts({ draft = [] }: CheckFlags): Promise<Drafts> {
  const drafts: Drafts = {};
  for (const [id, path] of draft) {
    if (id in drafts) throw new UsageError(`--draft names ${id} twice.`);
    drafts[id] = await readUserFile(path);
  }
  return drafts;
}

export interface CheckedPage {
  /** As it is printed. */
  report: Report;
  /** With every bot, whatever `--agent` shows. */
  whole: Report;
  /** With `--expect`, for a page that redirects: the whole report on the address that was asked for. */
  beforeRedirect?: Report;
}

/** The site as it is at the address that redirects: that origin's files, and the tags of the page that it leads to. */
async function atRequestedAddress(
  artifacts: Artifacts,
  drafts: Drafts,
  options: GatherOptions,
  services: Services,
): Promise<Artifacts> {
  const { url, requestedUrl } = artifacts.page;
  const page = { ...artifacts.page, url: requestedUrl };
  if (new URL(url).origin === new URL(requestedUrl).origin) return { ...artifacts, page };
  // The authority's answer is about the page, so it is not asked again.
  const { files, linked } = await gather(
    page,
    { ...options, authorities: [], domainAge: false, seal: false },
    services,
  );
  return applyDrafts({ ...artifacts, page, files, linked }, drafts);
}

/** The engine as the flags set it up. */
export async function createInspector(
  flags: CheckFlags,
  client: Client,
  aliased: (url: string) => string,
  notify: Notify,
): Promise<(target: Target) => Promise<CheckedPage>> {
  const drafts = await readDrafts(flags);
  const oneProbePerSite = keyedLimit(1);
  const trust = trustOptions(flags);
  const matchLists = flags.shopList && (await openShopLists(flags, client, notify));
  return async ({ url, publicOnly, findings, isInSitemap }) => {
    const services = { ...client.loggedInAs(url).services, aliased };
    const options = { ...trust, domainAge: flags.domainAge, seal: flags.seal, matchLists, publicOnly };
    const isFromFolder = client.isStoodInFor(url);
    const artifacts = applyDrafts(
      { ...(await gatherUrl(url, options, services)), findings, isInSitemap, isFromFolder },
      drafts,
    );
    if (artifacts.drafts) await gatherLinked(artifacts, services);
    const { page } = artifacts;
    if (flags.probe) {
      const run = (): ReturnType<typeof probeAsCrawlers> =>
        probeAsCrawlers(page.url, { browserUserAgent: BROWSER_USER_AGENT, publicOnly }, services);
      artifacts.probe = (await oneProbePerSite(new URL(page.url).origin, run)).probe;
    }
    const judged = (site: Artifacts): CheckedPage => {
      const { report, everyBot } = judge(site, { now: services.now(), agents: flags.agent, allBots: flags.allBots });
      return { report, whole: everyBot ? { ...report, bots: everyBot } : report };
    };
    if (flags.expect === undefined || page.url === page.requestedUrl) return judged(artifacts);
    return {
      ...judged(artifacts),
      beforeRedirect: judged(await atRequestedAddress(artifacts, drafts, options, services)).whole,
    };
  };
}
