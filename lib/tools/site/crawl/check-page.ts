import { isSuccess, type Answer } from '#lib/gather/artifact.ts';
import { mayRunScripts, pageFromArtifact, pageRequest } from '#lib/gather/fetch-page.ts';
import type { HtmlOptions } from '#lib/gather/page/html.ts';
import type { Page, PageLinks } from '#lib/gather/page/page.ts';
import { withRendering, type Rendering } from '#lib/gather/page/rendered.ts';
import { keyedLimit } from '#lib/gather/queues.ts';
import type { Services } from '#lib/gather/services.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { judge, type JudgeOptions } from '#lib/inspect/judge.ts';
import { gather, type GatherOptions } from '#lib/inspect/pipeline.ts';
import { siteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { gatherLinked } from '#lib/policy/gather.ts';
import { BROWSER_USER_AGENT, probeAsCrawlers } from '#lib/policy/probe/probe.ts';
import type { Report } from '#lib/report/schema.ts';
import type { TrustGathering } from '#lib/trust/gather.ts';
import { applyDrafts } from '../../authoring/sources/apply-drafts.ts';
import type { Drafts } from '../../authoring/sources/draft-sources.ts';
import type { GatedPage } from '../../gates/gate.ts';
import { rulesIn } from '../../gates/path-differences.ts';
import type { Target } from './selection.ts';

export interface PageCheckSettings extends Omit<TrustGathering, 'fresh'>, Omit<JudgeOptions, 'now'>, HtmlOptions {
  drafts?: Drafts;
  probe?: boolean;
  seller?: boolean;
  /** With this, a page is also read after its scripts have run. */
  renderer?: { render(answer: Answer, services: Services): Promise<Rendering> };
  /** Each page is taken as it is served, so none counts as a shell. */
  takesAsServed?: boolean;
  /** The built folder that answers for this address, if one does. */
  folderFor?(url: string): (Required<Pick<Artifacts, 'findings'>> & Pick<Artifacts, 'servedAs'>) | undefined;
  /** The hosts that an address's own stands in for. */
  standsFor?(url: string): string[] | undefined;
  /** For a page that redirects, also judge the address that was asked for. */
  judgesBeforeRedirect?: boolean;
}

/** A target, with what the walk needs to be asked while it is checked. */
export interface WalkTarget extends Target {
  /** Whether the sitemaps list the page, which ended at `url`. */
  isInSitemap?(url: string): boolean | null;
  /** Whether to follow a redirect to this address. */
  follows?(url: URL): boolean;
}

/** What a crawl learns of a page from the others. */
type CrawlFacts = Pick<Artifacts, 'findings' | 'linkedFrom'>;

export interface CheckedPage {
  /** As it is printed. */
  report: Report;
  gated: GatedPage;
  /** What the report was judged from. */
  artifacts: Artifacts;
  judgeAgain(more: CrawlFacts): CheckedPage;
  links?: PageLinks;
  /** The page came from a private address, so its links may lead to one. */
  isPrivate?: boolean;
  /** It is served as an empty script shell, however it was then read. */
  isShell?: boolean;
}

/** With `given`, the page is not requested. */
export type PageCheck = (visit: WalkTarget, services: Services, given?: Page) => Promise<CheckedPage>;

export async function readPage(
  { url, publicOnly, follows }: WalkTarget,
  settings: PageCheckSettings,
  services: Services,
): Promise<Page> {
  const isForBrowser = settings.renderer !== undefined;
  const artifact = await services.fetch({ ...pageRequest(url), publicOnly, follows, isForBrowser });
  const served = pageFromArtifact(url, artifact, settings);
  if (!settings.renderer || !served.reached || !isSuccess(artifact)) return served;
  if (!mayRunScripts(artifact)) return { ...served, scripts: {} };
  return withRendering(served, await settings.renderer.render(artifact, services), settings);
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
    { ...options, authorities: [], domainAge: false, seal: false, seller: false },
    services,
  );
  return applyDrafts({ ...artifacts, page, files, linked }, drafts);
}

/** `beforeRedirect` is the site as it is at the address that was asked for. What this gives holds no report. */
function judging(
  artifacts: Artifacts,
  beforeRedirect: Artifacts | undefined,
  isNamed: boolean,
  options: () => JudgeOptions,
): CheckedPage['judgeAgain'] {
  const judged = (site: Artifacts): Pick<CheckedPage, 'report' | 'gated'> => {
    const { report, everyBot } = judge(site, options());
    const rulesFor = rulesIn(siteRobots(site.files['robots.txt']));
    return { report, gated: { report: { ...report, bots: everyBot }, rulesFor, isNamed } };
  };
  return function judgeAgain({ findings = [], linkedFrom }) {
    const checked = judged({ ...artifacts, linkedFrom, findings: [...(artifacts.findings ?? []), ...findings] });
    if (beforeRedirect) checked.gated.beforeRedirect = judged(beforeRedirect).gated;
    return { ...checked, artifacts, judgeAgain };
  };
}

/** How one page of a run is checked, in the Audit view as in Node. */
export function createPageCheck(settings: PageCheckSettings): PageCheck {
  const { drafts = {}, probe, judgesBeforeRedirect, agents, allBots, alike } = settings;
  const oneProbePerSite = keyedLimit(1);
  const optionsAt = (now: Services['now']) => (): JudgeOptions => ({ now: now(), agents, allBots, alike });
  return async (visit, services, given) => {
    const { url, publicOnly, findings, foundIn } = visit;
    const options = { ...settings, publicOnly };
    const read = given ?? (await readPage(visit, settings, services));
    const isShell = read.reached && !settings.takesAsServed ? read.isShell : undefined;
    const gathered = await gather(read.reached ? { ...read, links: undefined, isShell } : read, options, services);
    const isInSitemap = visit.isInSitemap?.(gathered.page.url);
    const folder = settings.folderFor?.(url);
    const fromFolder = folder && {
      isFromFolder: true,
      servedAs: folder.servedAs,
      findings: [...(findings ?? []), ...folder.findings],
    };
    const ofRun = {
      findings,
      isInSitemap,
      standsFor: settings.standsFor?.(gathered.page.url),
      isCrawled: settings.keepsLinks,
    };
    const artifacts = applyDrafts({ ...gathered, ...ofRun, ...fromFolder }, drafts);
    if (artifacts.drafts) await gatherLinked(artifacts, services);
    const { page } = artifacts;
    if (probe) {
      const run = (): ReturnType<typeof probeAsCrawlers> =>
        probeAsCrawlers(page.url, { browserUserAgent: BROWSER_USER_AGENT, publicOnly }, services);
      artifacts.probe = (await oneProbePerSite(new URL(page.url).origin, run)).probe;
    }
    // A link that redirects is only a way to the page.
    const beforeRedirect =
      judgesBeforeRedirect && foundIn !== 'link' && page.url !== page.requestedUrl
        ? await atRequestedAddress(artifacts, drafts, options, services)
        : undefined;
    const checked = judging(artifacts, beforeRedirect, !foundIn, optionsAt(services.now))({});
    return page.reached && read.reached
      ? { ...checked, links: read.links, isPrivate: read.isPrivate, isShell: read.isShell }
      : checked;
  };
}
