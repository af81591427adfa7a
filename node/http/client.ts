import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { LIMITS } from '#lib/base/limits.ts';
import { memoryStore, type ArtifactStore } from '#lib/gather/cache.ts';
import { boundedFetcher, type Fetcher, type FetchRequest, type Transport } from '#lib/gather/fetcher.ts';
import { queuedByOrigin } from '#lib/gather/queues.ts';
import { RateLimiter, type RateLimitOptions } from '#lib/gather/rate-limiter.ts';
import { RECIPIENTS } from '#lib/gather/recipients.ts';
import { CLOCK, createServices } from '#lib/gather/services.ts';
import type { SiteClient } from '#lib/tools/site/crawl/sitemaps.ts';
import type { StaticSite } from '../folder/static-site.ts';
import { keyFileOf, readKeyFile } from '../inspector/key-files.ts';
import { Connections, type ConnectionOptions } from './connections.ts';
import { nodeTransport } from './transport.ts';

export interface ClientOptions extends ConnectionOptions, RateLimitOptions {
  timeoutMs?: number;
  userAgent?: string;
  /** Refuse private addresses whoever supplied the URL. */
  refusePrivate?: boolean;
  /** What the user gave for the sites that they named. None of it reaches an authority, a registry or a list. */
  named?: {
    /** The headers for each origin. */
    headers?: Pick<ReadonlyMap<string, FetchRequest['credentials']>, 'get'>;
    /** Whether any certificate is accepted from this address. */
    isInsecure?(url: URL): boolean;
    /** The built folder that answers for this address in place of the network, if one does. */
    folderFor?(url: URL): StaticSite | undefined;
  };
}

export interface Client extends SiteClient {
  loggedInAs(url: string): Client;
  /** The same connections and rate limits, with nothing cached. */
  withOwnCache(): Client;
  folderFor(url: string): StaticSite | undefined;
  close(): Promise<void>;
}

/** Each needs a socket, and a process often has 1,024. One that could not be opened would look like a site that is down. */
const MOST_REQUESTS = 400;
const MOST_LOGINS = 1000;

const isToSite = ({ to }: FetchRequest): boolean => RECIPIENTS[to].speaksForSite;

function withPrefix(store: ArtifactStore, prefix: string): ArtifactStore {
  return {
    get: (key) => store.get(prefix + key),
    set: (key, entry) => store.set(prefix + key, entry),
    delete: (key) => store.delete(prefix + key),
  };
}

export function createClient(options: ClientOptions): Client {
  const { timeoutMs = LIMITS.requestMs, named = {} } = options;
  const checked = new Connections(options);
  const unchecked = named.isInsecure && new Connections(options, false);
  const rateLimiter = new RateLimiter(options, CLOCK);
  const network = nodeTransport(
    (url, request) => (unchecked && isToSite(request) && named.isInsecure?.(url) ? unchecked : checked),
    rateLimiter,
    { ...options, standIn: (url, request) => (isToSite(request) ? named.folderFor?.(url)?.answer(url) : undefined) },
  );
  const transport: Transport = (request, signal) => {
    if (!isToSite(request)) return network({ ...request, credentials: undefined }, signal);
    const url = new URL(request.url);
    const credentials = { ...request.credentials, ...named.headers?.get(url.origin) };
    return network({ ...request, credentials }, signal);
  };
  const bounded = boundedFetcher(transport, timeoutMs);
  const inFlight = pLimit(MOST_REQUESTS);
  const queued = queuedByOrigin(rateLimiter.wrap((request) => inFlight(bounded, request)));
  // Only the user's own allowlist can name a file: a tag's address must be https.
  const fetch: Fetcher = (request) =>
    request.to === 'authority' && keyFileOf(request.url)
      ? readKeyFile(request.url).catch(({ message }: Error) => ({
          kind: 'failure',
          url: request.url,
          cause: 'network',
          detail: message,
        }))
      : queued(request);
  let closing: Promise<unknown> | undefined;

  function withOwnCache(): Client {
    const store = memoryStore();
    const logins = new LRUCache<string, Client>({ max: MOST_LOGINS, memoMethod: (login) => clientFor(login) });
    const clientFor = (login: string): Client => {
      const [origin, password] = login.split(' ');
      const authorization = `Basic ${Buffer.from(unescape(password ?? ''), 'latin1').toString('base64')}`;
      const signed = (request: FetchRequest): FetchRequest =>
        login !== '' && new URL(request.url).origin === origin
          ? { ...request, credentials: { authorization } }
          : request;
      return {
        services: createServices((request) => fetch(signed(request)), withPrefix(store, login)),
        transport: (request, signal) => transport(signed(request), signal),
        rateLimiter,
        timeoutMs,
        loggedInAs(url) {
          const { origin: own, username, password: secret } = new URL(url);
          return logins.memo(username || secret ? `${own} ${username}:${secret}` : '');
        },
        withOwnCache,
        folderFor: (url) => named.folderFor?.(new URL(url)),
        close: async () => void (await (closing ??= Promise.all([checked.close(), unchecked?.close()]))),
      };
    };
    return logins.memo('');
  }
  return withOwnCache();
}
