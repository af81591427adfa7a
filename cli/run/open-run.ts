import { existsSync } from 'node:fs';
import { HOUR } from '#lib/base/text/time.ts';
import { isSameSite, parseWebUrl, withoutWww } from '#lib/base/text/url.ts';
import { AlikePages } from '#lib/inspect/alike-pages.ts';
import { SITE_FILES } from '#lib/policy/formats/index.ts';
import type { Drafts } from '#lib/tools/authoring/sources/draft-sources.ts';
import type { CheckedPage, WalkTarget } from '#lib/tools/site/crawl/check-page.ts';
import { Selection, type Target } from '#lib/tools/site/crawl/selection.ts';
import { Walk, type WalkedPage } from '#lib/tools/site/crawl/walk.ts';
import { GateError } from '#lib/tools/gates/failure.ts';
import type { FileOf } from '#lib/tools/site/causes.ts';
import { Recording, type RecordingOptions } from '#lib/tools/site/recording.ts';
import { DEFAULT_AUTHORITIES, withAuthorities } from '#lib/trust/trstd/authority.ts';
import { readUserFile, refuseToOverwrite } from '../../node/files.ts';
import { filesBehind, pathIn } from '../../node/folder/built-files.ts';
import { openStaticSite, type StaticSite } from '../../node/folder/static-site.ts';
import { readCertificates } from '../../node/http/certificates.ts';
import { createClient, type Client, type ClientOptions } from '../../node/http/client.ts';
import { checkKeyFiles } from '../../node/inspector/check-key-files.ts';
import { Inspector, type InspectorSettings } from '../../node/inspector/inspector.ts';
import { openShopLists, renewedShopLists } from '../../node/lists/shop-lists.ts';
import type { Alias } from '../../node/options/value-types.ts';
import { Renderer } from '../../node/render/renderer.ts';
import { UsageError } from '../../node/usage-error.ts';
import { startByteProgress, startProgress, type Progress } from '../output/progress.ts';
import { notify, notifyAtOnce } from '../process.ts';
import { clientOptions, namedPages, type RunFlags } from './named-pages.ts';

/** What differs between the commands. */
interface RunPlan {
  /** The addresses that were typed. A server has none, and is given its pages later. */
  typed?: readonly string[];
  /** The run is to see every page, and no sample. */
  hasGate?: boolean;
  /** The run keeps a snapshot, which records the faults that last. */
  recordsFaults?: boolean;
  /** For a page that redirects, also judge the address that was asked for. */
  judgesBeforeRedirect?: boolean;
  /** Whether the output has all that is known of a shop, given the named pages. */
  showsShop?(urls: readonly string[]): boolean;
  refusePrivate?: boolean;
}

export interface Run {
  selection: Selection;
  aliased(url: string): string;
  inspector: Inspector;
  folder: StaticSite | undefined;
  /** Reads the sitemaps, and gives each page as it is checked. `earlier` pages are checked even if nothing lists them any more. */
  walk(
    signal: AbortSignal,
    earlier?: () => Iterable<string>,
  ): Promise<{ pages: AsyncIterable<WalkedPage>; progress: Progress; destinationOf: Walk['destinationOf'] }>;
  /** Starts a recording, to which the run's pages can be added. */
  record(options?: Pick<RecordingOptions, 'keepsVerdicts'>): Recording;
  fileOf: FileOf;
}

/** Gives the address that one on an aliased host stands for. It takes the scheme under which the user named that site. */
function aliasing(aliases: readonly Alias[], named: readonly string[]): (address: string) => string {
  const origins = aliases.map(({ to, isExplicit }) => {
    const site = named.find((url) => new URL(url).host === to.host);
    return site && !isExplicit ? new URL(site).origin : to.origin;
  });
  return (address) => {
    const url = aliases.length > 0 ? parseWebUrl(address) : null;
    const origin = url && origins[aliases.findIndex(({ from }) => isSameSite(from, url))];
    return url && origin ? origin + url.pathname + url.search : address;
  };
}

/** Gives the hosts that an address's own stands in for. */
function standingIn(aliases: readonly Alias[]): (address: string) => string[] | undefined {
  return (address) => {
    const hosts = aliases.filter(({ to }) => isSameSite(to, address)).map(({ from }) => from.host);
    return hosts.length > 0 ? hosts : undefined;
  };
}

async function openFolder({ folder, platform, base, crawl, probe }: RunFlags): Promise<StaticSite | undefined> {
  if (folder === undefined && (platform ?? base))
    throw new UsageError(`--${platform ? 'platform' : 'base'} says how a folder is served, so it needs --folder.`);
  if (folder === undefined) return undefined;
  if (probe)
    throw new UsageError(
      '--probe tests a server, so it cannot be used with a folder. If a config file names the folder, add --live.',
    );
  const site = await openStaticSite(folder, { platform, base }, notify);
  if (crawl) site.files.all();
  return site;
}

/** What the flags give to the sites that the user named, and to no others. */
function forNamedSites(urls: readonly string[], flags: RunFlags, folder?: StaticSite): ClientOptions['named'] {
  const { header = [], alias = [], insecure } = flags;
  const sites = [...urls.map((url) => new URL(url)), ...alias.map(({ to }) => to)];
  const hosts = new Set(sites.map(({ host }) => withoutWww(host)));
  const isNamed = ({ host }: URL): boolean => hosts.has(withoutWww(host));
  const headers = Object.fromEntries(header);
  return {
    headers: new Map(header.length > 0 ? urls.map((url) => [new URL(url).origin, headers]) : []),
    isInsecure: insecure ? isNamed : undefined,
    folderFor: folder && ((url) => (isNamed(url) && folder.covers(url) ? folder : undefined)),
  };
}

/** As bytes, because an encoding that crawlers cannot read is one of the faults to find. */
async function readDrafts({ draft = [] }: RunFlags): Promise<Drafts> {
  const drafts: Record<string, Uint8Array> = {};
  for (const [id, path] of draft) {
    if (id in drafts) throw new UsageError(`--draft names ${id} twice.`);
    drafts[id] = await readUserFile(path);
  }
  return drafts;
}

/** A report may be written into the folder, but not over a file that answers for the site. */
function refuseToOverwriteFolder({ output, crawl }: RunFlags, folder: StaticSite, targets: readonly Target[]): void {
  if (output === undefined || !existsSync(output)) return;
  const { files, used } = folder;
  const own = ['/_headers', '/_redirects', '/sitemap.xml', ...Object.values(SITE_FILES).map(({ path }) => path)];
  const paths = [
    ...own.map((path) => files.base + path.slice(1)),
    // A crawl would take an HTML report in the folder for a page.
    ...(crawl ? folder.pages() : []),
    ...targets.flatMap(({ url }) => filesBehind(pathIn(new URL(url)))),
  ];
  refuseToOverwrite(output, [...used, ...paths.map((path) => files.placeOf(path))]);
}

async function openLists(flags: RunFlags, client: Client, isServer: boolean): Promise<InspectorSettings['matchLists']> {
  if (!flags.shopList) return undefined;
  if (!isServer) return (await openShopLists({ ...flags, startProgress: startByteProgress }, client, notify)).match;
  const lists = renewedShopLists(flags.shopList, client, notifyAtOnce);
  // A download can take minutes, and a client would give up on a server that waited for it. A bad file ends the server.
  void lists().then();
  return async (url) => (await lists()).match(url);
}

/** Sets up the pages, aliases, folder, inspector and walk for `check`, `init`, `watch`, `serve` and `mcp`. */
export async function openRun(
  flags: RunFlags,
  { typed, hasGate = false, recordsFaults, ...plan }: RunPlan,
): Promise<Run> {
  const { alias = [], cacert, context, domainAge, seal, seller, probe, allBots } = flags;
  const selection = typed
    ? await namedPages(typed, flags, { hasGate, recordsFaults })
    : new Selection([], { limit: 0, hasGate });
  const urls = selection.named.map(({ url }) => url);
  const aliased = aliasing(alias, urls);
  const standsFor = standingIn(alias);
  const folder = await openFolder(flags);
  const authorities = withAuthorities(DEFAULT_AUTHORITIES, flags.authority ?? []);
  await checkKeyFiles(authorities);
  const client = createClient({
    ...clientOptions(flags),
    // A folder has no rate, but the live site around it has.
    ...(folder?.isPart === false && { rate: undefined }),
    ca: cacert === undefined ? undefined : await readCertificates(cacert),
    refusePrivate: plan.refusePrivate,
    named: forNamedSites(urls, flags, folder),
  });
  const renderer = flags.render ? new Renderer(client.timeoutMs) : undefined;
  const inspector = new Inspector(client, {
    context,
    authorities,
    domainAge,
    seal,
    seller,
    probe,
    allBots,
    aliased,
    agents: flags.agent,
    drafts: await readDrafts(flags),
    matchLists: await openLists(flags, client, !typed),
    maxAgeMs: typed ? undefined : HOUR,
    renderer,
    takesAsServed: flags.render === false,
    standsFor,
    keepsLinks: flags.crawl,
    skipsShop: !plan.showsShop?.(urls) && !seal && !seller,
    judgesBeforeRedirect: plan.judgesBeforeRedirect,
    // A server reads its sites afresh for each request, so its pages share nothing.
    alike: typed && new AlikePages(),
  });
  await renderer?.start();

  const walk: Run['walk'] = async (signal, earlier) => {
    const check = (visit: WalkTarget): Promise<CheckedPage> =>
      inspector.check(visit).finally(() => progress.advance(selection.targets.length));
    const walker = new Walk(selection, check, {
      ...flags,
      client,
      folder,
      aliased,
      standsFor,
      earlier,
      signal,
      notify,
      notifyOfPace: notifyAtOnce,
    });
    await walker
      .start()
      .catch((error: unknown) => Promise.reject(error instanceof GateError ? new UsageError(error.message) : error));
    if (folder) refuseToOverwriteFolder(flags, folder, selection.targets);
    const progress = startProgress(selection.size, flags.crawl);
    async function* pages(): AsyncIterable<WalkedPage> {
      yield* walker.pages();
      progress.stop();
      if (flags.render) await inspector.close();
    }
    return { pages: pages(), progress, destinationOf: (url) => walker.destinationOf(url) };
  };
  const looksForPages = Boolean(flags.crawl || flags.sitemap);
  const record: Run['record'] = (options) => new Recording(selection, { ...options, looksForPages, aliased });
  const fileOf: FileOf = (url) => {
    const outcome = client.folderFor(url)?.outcomeOf(new URL(url));
    return outcome?.kind === 'file' ? folder?.files.placeOf(outcome.path) : undefined;
  };
  return { selection, aliased, inspector, folder, walk, record, fileOf };
}
