import { setMaxListeners } from 'node:events';
import { ensure } from '../../lib/base/collections.ts';
import { abortable, untilAborted } from '../../lib/gather/abortable.ts';
import { isSuccess } from '../../lib/gather/artifact.ts';
import { mayRunScripts, pageFromArtifact, pageRequest } from '../../lib/gather/fetch-page.ts';
import { keyedLimit } from '../../lib/gather/keyed-limit.ts';
import type { HtmlOptions } from '../../lib/gather/page/html.ts';
import type { Page } from '../../lib/gather/page/page.ts';
import { withRendering } from '../../lib/gather/page/rendered.ts';
import type { Services } from '../../lib/gather/services.ts';
import { loadSiteFile } from '../../lib/gather/site-files.ts';
import type { Artifacts } from '../../lib/inspect/artifacts.ts';
import { judge, type JudgeOptions } from '../../lib/inspect/judge.ts';
import { gather, type GatherOptions } from '../../lib/inspect/pipeline.ts';
import { botFor } from '../../lib/policy/bots/registry.ts';
import { ROBOTS_TXT } from '../../lib/policy/formats/page-load-files.ts';
import { siteRobots } from '../../lib/policy/formats/robots-txt/site-robots.ts';
import { gatherLinked } from '../../lib/policy/gather.ts';
import { BROWSER_USER_AGENT, probeAsCrawlers } from '../../lib/policy/probe/probe.ts';
import { crawlJudge } from '../../lib/policy/verdicts/crawl.ts';
import { applyDrafts } from '../../lib/tools/authoring/sources/apply-drafts.ts';
import type { Drafts } from '../../lib/tools/authoring/sources/draft-sources.ts';
import type { Visit, Visited } from '../../lib/tools/discover/walk.ts';
import type { GatedPage } from '../../lib/tools/gates/gate.ts';
import { rulesIn } from '../../lib/tools/gates/path-differences.ts';
import type { TrustGathering } from '../../lib/trust/gather.ts';
import type { Client } from '../http/client.ts';
import type { FetchVerdict } from '../library/types.ts';
import type { Renderer } from '../render/renderer.ts';
import { readGivenPage, type GivenPage } from './given-page.ts';

export interface InspectorSettings
  extends
    Omit<TrustGathering, 'fresh'>,
    Omit<JudgeOptions, 'now'>,
    HtmlOptions,
    Pick<Services, 'aliased' | 'maxAgeMs'> {
  drafts?: Drafts;
  probe?: boolean;
  /** With this, a page is also read after its scripts have run. It is closed with the inspector. */
  renderer?: Renderer;
  /** The hosts that an address's own stands in for. */
  standsFor?(url: string): string[] | undefined;
  /** For a page that redirects, also judge the address that was asked for. */
  judgesBeforeRedirect?: boolean;
  keepsArtifacts?: boolean;
}

export interface PageToCheck extends Visit {
  /** With this, the page is not requested. */
  page?: GivenPage;
}

/** Its report is as it is printed. */
export interface CheckedPage extends Visited {
  gated: GatedPage;
  /** What the report was judged from, if that was asked for. */
  artifacts?: Artifacts;
}

/** How a page is checked in Node. The command, the server and the library all go through it. */
export class Inspector {
  private readonly calls = new Set<AbortController>();
  private readonly oneProbePerSite = keyedLimit(1);
  private isClosed = false;

  constructor(
    readonly client: Client,
    private readonly settings: InspectorSettings,
  ) {}

  /** One that shares this one's connections and manners, and has seen no site yet. Only this one is to be closed. */
  afresh(more: Partial<InspectorSettings> = {}): Inspector {
    return new Inspector(this.client.withOwnCache(), { ...this.settings, ...more });
  }

  check(target: PageToCheck, signal?: AbortSignal): Promise<CheckedPage> {
    const { url, publicOnly, findings, foundIn } = target;
    const { drafts = {}, probe, judgesBeforeRedirect, agents, allBots, alike } = this.settings;
    const options = { ...this.settings, publicOnly };
    return this.run(url, signal, async (services) => {
      const gathered = await gather(await this.readPage(target, services), options, services);
      const isInSitemap = target.isInSitemap?.(gathered.page.url);
      const folder = this.client.folderFor(url);
      const fromFolder = folder && {
        isFromFolder: true,
        servedAs: folder.servedAs,
        findings: [...(findings ?? []), ...folder.findings],
      };
      const standsFor = this.settings.standsFor?.(gathered.page.url);
      const artifacts = applyDrafts({ ...gathered, findings, isInSitemap, standsFor, ...fromFolder }, drafts);
      if (artifacts.drafts) await gatherLinked(artifacts, services);
      const { page } = artifacts;
      if (probe) {
        const run = (): ReturnType<typeof probeAsCrawlers> =>
          probeAsCrawlers(page.url, { browserUserAgent: BROWSER_USER_AGENT, publicOnly }, services);
        artifacts.probe = (await this.oneProbePerSite(new URL(page.url).origin, run)).probe;
      }
      const judged = (site: Artifacts): CheckedPage => {
        const { report, everyBot } = judge(site, { now: services.now(), agents, allBots, alike });
        const rulesFor = rulesIn(siteRobots(site.files['robots.txt']));
        return { report, gated: { report: everyBot ? { ...report, bots: everyBot } : report, rulesFor } };
      };
      const checked = { ...judged(artifacts), ...(page.reached && { links: page.links, isPrivate: page.isPrivate }) };
      if (this.settings.keepsArtifacts) checked.artifacts = artifacts;
      // A link that redirects is only a way to the page.
      if (judgesBeforeRedirect && foundIn !== 'link' && page.url !== page.requestedUrl)
        checked.gated.beforeRedirect = judged(await atRequestedAddress(artifacts, drafts, options, services)).gated;
      return checked;
    });
  }

  private async readPage({ url, publicOnly, follows, page }: PageToCheck, services: Services): Promise<Page> {
    if (page) return readGivenPage(url, page);
    const artifact = await services.fetch({ ...pageRequest(url), publicOnly, follows });
    const served = pageFromArtifact(url, artifact, this.settings);
    const { renderer } = this.settings;
    if (!renderer || !served.reached || !isSuccess(artifact)) return served;
    if (!mayRunScripts(artifact)) return { ...served, scripts: {} };
    return withRendering(served, await renderer.render(artifact, services), this.settings);
  }

  /** A file that was refused gives a crawler no rules, but may hide some, so here that is unknown too. */
  mayFetch(url: string, token: string, signal?: AbortSignal): Promise<FetchVerdict> {
    return this.run(url, signal, async (services) => {
      const robots = siteRobots(await loadSiteFile(ROBOTS_TXT, new URL(url).origin, services));
      if (robots.whyUnread) return { verdict: 'unknown', line: null, text: null, delay: null, why: robots.whyUnread };
      const { verdict, line, text, delay = null } = crawlJudge(robots, url)(botFor(token));
      return { verdict, line, text, delay };
    });
  }

  /** Calls that are under way reject, since their requests would otherwise fail as if the site were down. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const call of this.calls) call.abort(new Error('The inspector was closed before this call had finished.'));
    await Promise.all([this.client.close(), this.settings.renderer?.close()]);
  }

  /** Gives `work` the services for this address, which end with the caller's signal. */
  async run<Result>(
    url: string,
    signal: AbortSignal | undefined,
    work: (services: Services) => Promise<Result>,
  ): Promise<Result> {
    if (this.isClosed) throw new TypeError('This inspector is closed. Create another.');
    signal?.throwIfAborted();
    const call = new AbortController();
    // Each request of the call listens to it.
    setMaxListeners(0, call.signal);
    const { aliased, maxAgeMs } = this.settings;
    const services = abortable({ ...this.client.loggedInAs(url).services, aliased, maxAgeMs }, call.signal);
    this.calls.add(call);
    const stopListening = signal && onAbort(signal, () => call.abort(signal.reason));
    try {
      return await untilAborted(work(services), call.signal);
    } finally {
      this.calls.delete(call);
      stopListening?.();
    }
  }
}

const listeners = new WeakMap<AbortSignal, Set<() => void>>();

/** One signal can be given to any number of calls, and Node warns of a leak past ten listeners. */
function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const all = ensure(listeners, signal, () => {
    signal.addEventListener('abort', () => all.forEach((one) => one()), { once: true });
    return new Set();
  });
  all.add(listener);
  return () => all.delete(listener);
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
