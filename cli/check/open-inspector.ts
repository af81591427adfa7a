import { withoutWww } from '../../lib/base/text/url.ts';
import { AlikePages } from '../../lib/inspect/alike-pages.ts';
import type { Drafts } from '../../lib/tools/authoring/sources/draft-sources.ts';
import { clientOptions, trustOptions } from '../engine-flags.ts';
import { readUserFile } from '../files.ts';
import type { StaticSite } from '../folder/static-site.ts';
import { readCertificates } from '../http/certificates.ts';
import { createClient, type Client } from '../http/client.ts';
import { checkKeyFiles } from '../inspector/check-key-files.ts';
import { Inspector } from '../inspector/inspector.ts';
import { openShopLists } from '../lists/shop-lists.ts';
import { Renderer } from '../render/renderer.ts';
import { UsageError } from '../usage-error.ts';
import { standingIn } from './aliases.ts';
import type { CheckFlags } from './flags.ts';
import type { Notify } from './targets.ts';

/** The client for a run: what the flags give to the sites that the user named, and to no others. */
async function clientForSites(urls: readonly string[], flags: CheckFlags, folder?: StaticSite): Promise<Client> {
  const { header = [], alias = [], cacert, insecure } = flags;
  const sites = [...urls.map((url) => new URL(url)), ...alias.map(({ to }) => to)];
  const hosts = new Set(sites.map(({ host }) => withoutWww(host)));
  const isNamed = ({ host }: URL): boolean => hosts.has(withoutWww(host));
  const headers = Object.fromEntries(header);
  return createClient({
    ...clientOptions(flags),
    // A folder has no rate, but the live site around it has.
    ...(folder?.isPart === false && { rate: undefined }),
    ca: cacert === undefined ? undefined : await readCertificates(cacert),
    named: {
      headers: new Map(header.length > 0 ? urls.map((url) => [new URL(url).origin, headers]) : []),
      isInsecure: insecure ? isNamed : undefined,
      folderFor: folder && ((url) => (isNamed(url) && folder.covers(url) ? folder : undefined)),
    },
  });
}

/** As bytes, because an encoding that crawlers cannot read is one of the faults to find. */
async function readDrafts({ draft = [] }: CheckFlags): Promise<Drafts> {
  const drafts: Drafts = {};
  for (const [id, path] of draft) {
    if (id in drafts) throw new UsageError(`--draft names ${id} twice.`);
    drafts[id] = await readUserFile(path);
  }
  return drafts;
}

interface RunParts {
  aliased(url: string): string;
  folder: StaticSite | undefined;
  hasExpectations: boolean;
  /** The output has all that is known of a shop. */
  showsShop: boolean;
  keepsArtifacts?: boolean;
}

/** The inspector as the flags set it up. */
export async function openInspector(
  urls: readonly string[],
  flags: CheckFlags,
  { aliased, folder, hasExpectations, showsShop, keepsArtifacts }: RunParts,
  notify: Notify,
): Promise<Inspector> {
  const { domainAge, seal, probe, agent: agents, allBots } = flags;
  const trust = trustOptions(flags);
  await checkKeyFiles(trust.authorities);
  const client = await clientForSites(urls, flags, folder);
  const drafts = await readDrafts(flags);
  const matchLists = flags.shopList && (await openShopLists(flags, client, notify));
  const renderer = flags.render ? await Renderer.open(client.timeoutMs) : undefined;
  return new Inspector(client, {
    ...trust,
    domainAge,
    seal,
    probe,
    renderer,
    agents,
    allBots,
    drafts,
    matchLists,
    aliased,
    standsFor: standingIn(flags.alias ?? []),
    judgesBeforeRedirect: hasExpectations,
    keepsLinks: flags.crawl,
    skipsShop: !showsShop && !seal,
    keepsArtifacts,
    alike: new AlikePages(),
  });
}
