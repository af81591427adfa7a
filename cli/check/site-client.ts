import { withoutWww } from '../../lib/base/text/url.ts';
import { clientOptions } from '../engine-flags.ts';
import { openStaticSite } from '../folder/static-site.ts';
import { readCertificates } from '../http/certificates.ts';
import { createClient, type Client } from '../http/client.ts';
import type { CheckFlags } from './flags.ts';
import type { Notify } from './targets.ts';

/** The client for a run: what the flags give to the sites that the user named, and to no others. */
export async function clientForSites(urls: readonly string[], flags: CheckFlags, notify: Notify): Promise<Client> {
  const { header = [], alias = [], folder, cacert, insecure } = flags;
  const sites = [...urls.map((url) => new URL(url)), ...alias.map(({ to }) => to)];
  const hosts = new Set(sites.map(({ host }) => withoutWww(host)));
  const isNamed = ({ host }: URL): boolean => hosts.has(withoutWww(host));
  const fromFolder = folder === undefined ? undefined : await openStaticSite(folder, notify);
  const headers = Object.fromEntries(header);
  return createClient({
    ...clientOptions(flags),
    // A folder has no rate.
    ...(fromFolder && { rate: undefined }),
    ca: cacert === undefined ? undefined : await readCertificates(cacert),
    named: {
      headers: new Map(header.length > 0 ? urls.map((url) => [new URL(url).origin, headers]) : []),
      isInsecure: insecure ? isNamed : undefined,
      standIn: fromFolder && { covers: isNamed, answer: fromFolder },
    },
  });
}
