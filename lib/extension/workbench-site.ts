import { browser } from 'wxt/browser';
import { requestedUrl } from '../base/text/url.ts';
import { pageFromArtifact } from '../gather/fetch-page.ts';
import type { Fetcher } from '../gather/fetcher.ts';
import { mayBePlainHttp, withWorkingScheme } from '../gather/local-scheme.ts';
import type { Page } from '../gather/page/page.ts';
import type { Artifacts } from '../inspect/artifacts.ts';
import { gather, gatherUrl, type GatherOptions } from '../inspect/pipeline.ts';
import { probeAsCrawlers, type ProbeOptions } from '../policy/probe/probe.ts';
import { scriptedTagFindings } from '../policy/probe/scripted-tags.ts';
import { deployedIn, verify, withCachesFound, type LiveCheck } from '../tools/authoring/deploying/verification.ts';
import { draftIds, withoutDeployed } from '../tools/authoring/drafts/work.ts';
import { BLANK_URL, blankSite } from '../tools/authoring/sources/blank-site.ts';
import { draftSession } from './draft-storage.ts';
import { servicesWithLogin } from './login.ts';
import type { ReadTabMessage } from './messages.ts';
import { withUserAgent } from './probe-fetcher.ts';
import { freshServices } from './services.ts';
import { forgetFilesOf, readSession, writeSession } from './session-store.ts';
import { loadSettings } from './settings-storage.ts';

export interface WorkbenchSite {
  artifacts: Artifacts;
  isLive: boolean;
  /** The page as its tab showed it, after JavaScript ran. */
  inTab?: Page;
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
  history.replaceState(null, '', `#site=${key}`);
}

/** Every reading of a site is compared with its drafts, and those that are deployed stop being drafts. */
async function withDraftsCompared(
  site: WorkbenchSite,
  artifacts: Artifacts,
  pastCaches?: Fetcher,
): Promise<WorkbenchSite> {
  const { origin } = new URL(site.artifacts.page.url);
  const session = draftSession(origin);
  await Promise.all([session.loaded, forgetFilesOf(origin)]);
  const work = session.state?.saved;
  if (!work || draftIds(work.drafts).length === 0) return site;
  const compared = verify(work, artifacts, Date.now());
  const deployed = deployedIn(compared);
  if (deployed.length > 0) session.edit((current) => withoutDeployed(current, deployed));
  const verification = pastCaches ? await withCachesFound(compared, work, artifacts, pastCaches) : compared;
  return { ...site, verification };
}

export interface OpenOptions {
  looksPastCaches?: boolean;
  /** Only after a click, and only for this address's origin. */
  withLogin?: boolean;
}

/** Requests everything anew. */
export async function openSite(
  url: string,
  inTab?: Page,
  { looksPastCaches, withLogin }: OpenOptions = {},
): Promise<WorkbenchSite> {
  await remember(url, inTab);
  if (url === BLANK_URL) return { artifacts: blankSite(url), isLive: false };
  const [options, services] = [
    await engineOptions(),
    withLogin ? servicesWithLogin(new URL(url).origin) : freshServices(),
  ];
  const artifacts = await gatherUrl(url, options, services);
  // Behind a login or a bot wall, the tab has the page and we do not.
  const read = artifacts.page.reached || !inTab ? artifacts : await gather(inTab, options, services);
  // The tab's copy may be from before the deployment, so it confirms nothing.
  return withDraftsCompared(
    { artifacts: read, isLive: true, inTab, withLogin },
    artifacts,
    looksPastCaches ? services.fetch : undefined,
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
    return withDraftsCompared({ artifacts, isLive: true, inTab: page }, artifacts);
  }
  const earlier = kind === 'site' ? await readSession<{ url: string; inTab?: Page }>(`workbench ${value}`) : undefined;
  return openSite(earlier?.url ?? BLANK_URL, earlier?.inTab);
}

/** The live site as crawlers get it: the page is requested again, without cookies or JavaScript. */
export async function testAsCrawlers(
  { artifacts, inTab }: WorkbenchSite,
  onProgress: ProbeOptions['onProgress'],
): Promise<Artifacts> {
  const services = freshServices();
  const { url } = artifacts.page;
  const { probe, served } = await probeAsCrawlers(
    url,
    { onProgress },
    { ...services, fetch: withUserAgent(services.fetch) },
  );
  const page = pageFromArtifact(url, served, true);
  const findings =
    inTab?.reached && page.reached && inTab.url === page.url ? scriptedTagFindings(inTab.tags, page.tags) : [];
  return { ...(await gather(page, await engineOptions(), services)), probe, findings };
}

/** A typed `localhost:3000` is tried over http when https fails. */
export async function addressToOpen(typed: string, url: URL): Promise<string> {
  return mayBePlainHttp(typed) ? withWorkingScheme(requestedUrl(url), freshServices().fetch) : requestedUrl(url);
}
