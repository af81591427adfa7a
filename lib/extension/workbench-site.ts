import { browser } from 'wxt/browser';
import { requestedUrl } from '#lib/base/text/url.ts';
import { pageFromArtifact } from '#lib/gather/fetch-page.ts';
import { mayBePlainHttp, withWorkingScheme } from '#lib/gather/local-scheme.ts';
import type { Page } from '#lib/gather/page/page.ts';
import { RateLimiter } from '#lib/gather/rate-limiter.ts';
import type { Services } from '#lib/gather/services.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { gather, gatherUrl, type GatherOptions } from '#lib/inspect/pipeline.ts';
import { scriptedTagFindings } from '#lib/policy/probe/findings.ts';
import { probeAsCrawlers, type ProbeOptions } from '#lib/policy/probe/probe.ts';
import { botsToTest, refusalTestOf } from '#lib/tools/authoring/deploying/refusal-test.ts';
import { afterCheck, deployedIn } from '#lib/tools/authoring/deploying/verdict.ts';
import { verify, withCachesFound, type LiveCheck } from '#lib/tools/authoring/deploying/verification.ts';
import { holdsWork, isSameWork, type Work } from '#lib/tools/authoring/drafts/work.ts';
import { BLANK_URL, blankSite } from '#lib/tools/authoring/sources/blank-site.ts';
import { draftSession } from './draft-storage.ts';
import type { ReadTabMessage } from './messages.ts';
import { withUserAgent } from './probe-fetcher.ts';
import { freshServices, servicesWithLogin } from './services.ts';
import { forgetFilesOf, readSession, writeSession } from './session-store.ts';
import { loadSettings } from './settings-storage.ts';

export interface WorkbenchSite {
  artifacts: Artifacts;
  isLive: boolean;
  /** The page as its tab showed it, after JavaScript ran. */
  inTab?: Page;
  /** The page has not been requested, so `artifacts` has the tab's copy. */
  isTabsCopy?: boolean;
  /** It was read with the user's login, so bots may not get to see it. */
  withLogin?: boolean;
  /** How the drafts stood to the site when it was read, if there were any. */
  verification?: LiveCheck;
}

export async function engineOptions(): Promise<GatherOptions> {
  const { authorities, context } = await loadSettings();
  return { authorities, context, joinsHeaders: true };
}

/** What this workbench shows is remembered in memory only, under a key in its address, so that it survives a reload. */
async function remember(url: string, inTab?: Page): Promise<void> {
  if (browser.extension.inIncognitoContext) return;
  const key = /^#site=(.+)/.exec(location.hash)?.[1] ?? crypto.randomUUID();
  await writeSession(`workbench ${key}`, { url, inTab });
  history.replaceState(history.state, '', `#site=${key}`);
}

function crawlerServices(): Services {
  const services = freshServices();
  return { ...services, fetch: new RateLimiter({}, services).wrap(withUserAgent(services.fetch)) };
}

/** The steps of a check that only a click may start: they send requests of their own, some in a bot's name. */
async function checkedInDepth(check: LiveCheck, work: Work, live: Artifacts, services: Services): Promise<LiveCheck> {
  const found = await withCachesFound(check, work, live, services.fetch);
  const { refusal, sources } = check;
  if (!refusal || sources.some(({ id, state }) => id === 'robots.txt' && state !== 'deployed')) return found;
  const { probe } = await probeAsCrawlers(live.page.url, { bots: botsToTest(refusal.expected) }, crawlerServices());
  return { ...found, refusal: { ...refusal, test: refusalTestOf(refusal.expected, probe) } };
}

/** Every reading of a site is compared with the work on it, and what has gone live stops being work. */
async function withDraftsCompared(site: WorkbenchSite, live: Artifacts, inDepth?: Services): Promise<WorkbenchSite> {
  const { origin } = new URL(site.artifacts.page.url);
  const session = draftSession(origin);
  await Promise.all([session.loaded, forgetFilesOf(origin)]);
  const work = session.state?.saved;
  if (!work || !holdsWork(work)) return site;
  const compared = verify(work, live, Date.now());
  const verification = inDepth ? await checkedInDepth(compared, work, live, inDepth) : compared;
  // A check says nothing of work that was changed meanwhile, here or in another tab.
  const rest = afterCheck(work, verification, live);
  if (isSameWork(session.state?.saved, work) && !isSameWork(rest, work)) {
    const deployed = deployedIn(verification);
    if (deployed.some((id) => !work.wentLive?.[id])) session.remove(() => rest, 'deployed');
    else if (deployed.length > 0 && session.state?.canRestore) session.remove(() => rest);
    else session.edit(() => rest);
  }
  return verification.sources.length > 0 ? { ...site, verification } : site;
}

/** A tab's copy may be from before the deployment, and scripts may have changed it, so it confirms nothing. */
function withPageUnread(artifacts: Artifacts): Artifacts {
  const { url, requestedUrl: requested, status } = artifacts.page;
  const why = 'we have only your tab’s copy of the page, which may be old';
  return { ...artifacts, page: { url, requestedUrl: requested, status, reached: false, why } };
}

export interface OpenOptions {
  /** Only after a click on "Check the live site". */
  checksInDepth?: boolean;
  /** Only after a click, and only for this address's origin. */
  withLogin?: boolean;
}

/** Requests everything anew. */
export async function openSite(
  url: string,
  inTab?: Page,
  { checksInDepth, withLogin }: OpenOptions = {},
): Promise<WorkbenchSite> {
  await remember(url, inTab);
  if (url === BLANK_URL) return { artifacts: blankSite(url), isLive: false };
  const [options, services] = [
    await engineOptions(),
    withLogin ? servicesWithLogin(new URL(url).origin) : freshServices(),
  ];
  const artifacts = await gatherUrl(url, { ...options, keepsSource: true }, services);
  // Behind a login or a bot wall, the tab has the page and we do not.
  const read = artifacts.page.reached || !inTab ? artifacts : await gather(inTab, options, services);
  return withDraftsCompared(
    { artifacts: read, isLive: true, inTab, withLogin },
    artifacts,
    checksInDepth ? services : undefined,
  );
}

/** The site of the tab that the popup hung over, or the one shown before a reload, or none. */
export async function openInitialSite(): Promise<WorkbenchSite> {
  const [, kind, value = ''] = /^#(tab|site)=(.+)/.exec(location.hash) ?? [];
  const page =
    kind === 'tab'
      ? await browser.runtime.sendMessage<ReadTabMessage, Page | null>({ type: 'read-tab', tabId: Number(value) })
      : null;
  if (page?.url) {
    await remember(page.url, page);
    const artifacts = await gather(page, await engineOptions(), freshServices());
    return withDraftsCompared({ artifacts, isLive: true, inTab: page, isTabsCopy: true }, withPageUnread(artifacts));
  }
  const earlier = kind === 'site' ? await readSession<{ url: string; inTab?: Page }>(`workbench ${value}`) : undefined;
  return openSite(earlier?.url ?? BLANK_URL, earlier?.inTab);
}

/** The live site as crawlers get it: the page is requested again, without cookies or JavaScript. */
export async function testAsCrawlers(
  { artifacts, inTab }: WorkbenchSite,
  onProgress: ProbeOptions['onProgress'],
): Promise<Artifacts> {
  const { url } = artifacts.page;
  const { probe, served } = await probeAsCrawlers(url, { onProgress }, crawlerServices());
  const page = pageFromArtifact(url, served, { joinsHeaders: true });
  const findings =
    inTab?.reached && page.reached && inTab.url === page.url ? scriptedTagFindings(inTab.tags, page.tags) : [];
  return { ...(await gather(page, await engineOptions(), freshServices())), probe, findings };
}

/** A typed `localhost:3000` is tried over http when https fails. */
export async function addressToOpen(typed: string, url: URL): Promise<string> {
  return mayBePlainHttp(typed) ? withWorkingScheme(requestedUrl(url), freshServices().fetch) : requestedUrl(url);
}
