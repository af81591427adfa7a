import { MINUTE } from '#lib/base/text/time.ts';
import { isPaused, isSuccess, isTransient, type Artifact } from './artifact.ts';
import type { LoadOptions } from './cache.ts';
import { TransportError, type Fetcher, type FetchRequest } from './fetcher.ts';
import { RECIPIENTS } from './recipients.ts';
import type { Services } from './services.ts';

/** Why a file that is still on its way is unread. */
export const NOT_YET = 'it has not been read yet';

/** A file that a site can publish at a fixed path. */
export interface SiteFile {
  path: string;
  maxBytes: number;
}

/** Most of a site's files are missing, and even an empty array takes some 200 bytes. */
const NO_BODY = new Uint8Array();

function forKeeping(artifact: Artifact, fetchedAt: number): Artifact {
  if (artifact.kind === 'failure') return artifact;
  return { ...artifact, fetchedAt, ...(!isSuccess(artifact) && { body: NO_BODY, truncated: false }) };
}

export type Freshness = Pick<LoadOptions, 'fresh' | 'notBefore'>;

/** Whether robots.txt lets the bot that is asking request this address. */
export type MayRequest = (url: URL, publicOnly: boolean | undefined) => Promise<boolean>;

/** It holds for each redirect too, and for one that a cached answer came by. */
export async function fetchIfAllowed(request: FetchRequest, mayRequest: MayRequest, fetch: Fetcher): Promise<Artifact> {
  const { url, publicOnly } = request;
  const refusal = { kind: 'failure', url, cause: 'disallowed' } as const;
  if (!(await mayRequest(new URL(url), publicOnly))) return refusal;
  const follows: FetchRequest['follows'] = async (...hop) =>
    (await mayRequest(...hop)) || Promise.reject(new TransportError('disallowed'));
  const artifact = await fetch({ ...request, follows });
  const hasMoved = artifact.kind === 'answer' && artifact.url !== url;
  return hasMoved && !(await mayRequest(new URL(artifact.url), !artifact.isPrivate)) ? refusal : artifact;
}

interface CacheOptions extends Freshness {
  mayRequest?: MayRequest;
  /** With this, nothing else is kept. Without it, a failure is kept just long enough to spare a struggling site. */
  isUsable?(artifact: Artifact): boolean;
}

/** Whether the outcome would have been another with or without `publicOnly`. */
function dependsOnGuard(artifact: Artifact, publicOnly = false): boolean {
  if (artifact.kind === 'answer') return publicOnly && artifact.isPrivate;
  return !publicOnly && (artifact.cause === 'private-address' || artifact.cause === 'redirect-refused');
}

export async function loadCached(
  request: FetchRequest,
  services: Services,
  { mayRequest, ...options }: CacheOptions = {},
): Promise<Artifact> {
  if (mayRequest) return fetchIfAllowed(request, mayRequest, (allowed) => loadCached(allowed, services, options));
  const { cache, fetch, now, maxAgeMs } = services;
  const { fresh, notBefore, isUsable } = options;
  const { to, url, maxBytes, publicOnly } = request;
  const { speaksForSite } = RECIPIENTS[to];
  const keptMs = (speaksForSite ? maxAgeMs : undefined) ?? RECIPIENTS[to].keptMs;
  const lifetime = (artifact: Artifact): number => {
    if (isUsable) return isUsable(artifact) ? keptMs : 0;
    // Kept, it would outlast the pause.
    if (isPaused(artifact)) return 0;
    return isTransient(artifact) ? Math.min(MINUTE, keptMs) : keptMs;
  };
  const ask = async (): Promise<Artifact> => forKeeping(await fetch(request), now());
  const load = (key: string): Promise<Artifact> => cache.load(key, ask, { lifetime, fresh, notBefore });
  const key = `${speaksForSite ? 'file' : to} ${maxBytes} ${url}`;
  const shared = await load(key);
  const wasAnothersLimit = shared.kind === 'failure' && shared.cause === 'disallowed' && !request.follows;
  return wasAnothersLimit || dependsOnGuard(shared, publicOnly) ? load(`${key} ${publicOnly}`) : shared;
}

export interface SiteFileOptions extends Omit<CacheOptions, 'isUsable'> {
  /** The page's address came from a public site's sitemap, not from the user. */
  publicOnly?: boolean;
}

export function loadSiteFile(
  { path, maxBytes }: SiteFile,
  origin: string,
  services: Services,
  { publicOnly, ...options }: SiteFileOptions = {},
): Promise<Artifact> {
  return loadCached({ to: 'site', url: origin + path, maxBytes, publicOnly }, services, options);
}
