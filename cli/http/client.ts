import { memoised } from '../../lib/base/collections.ts';
import { LIMITS } from '../../lib/base/limits.ts';
import { memoryStore, type ArtifactStore } from '../../lib/gather/cache.ts';
import { boundedFetcher, type FetchRequest, type OpenResponse, type Transport } from '../../lib/gather/fetcher.ts';
import { Manners, type MannersOptions } from '../../lib/gather/manners.ts';
import { politeFetcher } from '../../lib/gather/polite.ts';
import { RECIPIENTS } from '../../lib/gather/recipients.ts';
import { CLOCK, createServices, type Services } from '../../lib/gather/services.ts';
import { Connections, type ConnectionOptions } from './connections.ts';
import { nodeTransport } from './transport.ts';

export type Credentials = Readonly<Record<string, string>>;

export interface ClientOptions extends ConnectionOptions, MannersOptions {
  timeoutMs?: number;
  /** Refuse private addresses whoever supplied the URL. */
  refusePrivate?: boolean;
  /** What the user gave for the sites that they named. None of it reaches an authority, a registry or a list. */
  named?: {
    /** The headers for each origin. */
    headers?: ReadonlyMap<string, Credentials>;
    /** Whether any certificate is accepted from this address. */
    isInsecure?(url: URL): boolean;
    /** Answers for some addresses in place of the network. */
    standIn?: { covers(url: URL): boolean; answer(url: URL): Promise<OpenResponse> };
  };
}

export interface Client {
  services: Services;
  /** For a body too large to hold. The caller keeps the limits, and the manners. */
  transport: Transport;
  manners: Manners;
  timeoutMs: number;
  /** The client that sends the `user:password@` of this URL to its origin. One password's answers are not shown to another. */
  loggedInAs(url: string): Client;
  isStoodInFor(url: string): boolean;
  close(): Promise<void>;
}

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
  const manners = new Manners(options, CLOCK);
  const network = nodeTransport(
    (url, request) => (unchecked && isToSite(request) && named.isInsecure?.(url) ? unchecked : checked),
    manners,
    options,
  );
  const transport: Transport = (request, signal) => {
    if (!isToSite(request)) return network({ ...request, credentials: undefined }, signal);
    const url = new URL(request.url);
    const credentials = { ...request.credentials, ...named.headers?.get(url.origin) };
    return named.standIn?.covers(url) ? named.standIn.answer(url) : network({ ...request, credentials }, signal);
  };
  const fetch = politeFetcher(manners.around(boundedFetcher(transport, timeoutMs)));
  const store = memoryStore();

  const clientFor = memoised((login: string): Client => {
    const [origin, password] = login.split(' ');
    const authorization = `Basic ${Buffer.from(unescape(password ?? ''), 'latin1').toString('base64')}`;
    const signed = (request: FetchRequest): FetchRequest =>
      login !== '' && new URL(request.url).origin === origin ? { ...request, credentials: { authorization } } : request;
    return {
      services: createServices((request) => fetch(signed(request)), withPrefix(store, login)),
      transport: (request, signal) => transport(signed(request), signal),
      manners,
      timeoutMs,
      loggedInAs(url) {
        const { origin: own, username, password: secret } = new URL(url);
        return clientFor(username || secret ? `${own} ${username}:${secret}` : '');
      },
      isStoodInFor: (url) => named.standIn?.covers(new URL(url)) ?? false,
      close: async () => void (await Promise.all([checked.close(), unchecked?.close()])),
    };
  });
  return clientFor('');
}
