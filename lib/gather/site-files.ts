import { MINUTE } from '#lib/base/text/time.ts';
import { isDisallowed, isPaused, isSuccess, isTransient, type Artifact } from './artifact.ts';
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

/** What the bot for which a request is made may not fetch. */
export interface BotLimits {
  token: string;
  /** As a clause, or nothing for an address that is open to it. */
  whyClosed(url: URL, publicOnly: boolean | undefined): Promise<string | undefined>;
}

/** The limits hold for each redirect too, and for one that a cached answer came by. */
export async function fetchIfAllowed(request: FetchRequest, limits: BotLimits, fetch: Fetcher): Promise<Artifact> {
  const { url, publicOnly } = request;
  const refusal = (detail: string): Artifact => ({ kind: 'failure', url, cause: 'disallowed', detail });
  const before = await limits.whyClosed(new URL(url), publicOnly);
  if (before) return refusal(before);
  const follows: FetchRequest['follows'] = async (...hop) => {
    const why = await limits.whyClosed(...hop);
    if (why) throw new TransportError('disallowed', why);
    return request.follows?.(...hop) ?? true;
  };
  const artifact = await fetch({ ...request, follows });
  const hasMoved = artifact.kind === 'answer' && artifact.url !== url;
  const after = hasMoved && (await limits.whyClosed(new URL(artifact.url), !artifact.isPrivate));
  return after ? refusal(after) : artifact;
}

interface CacheOptions extends Freshness {
  limits?: BotLimits;
  /** With this, nothing else is kept. Without it, a failure is kept just long enough to spare a struggling site. */
  isUsable?(artifact: Artifact): boolean;
}

/** Whether the outcome would have been another with or without `publicOnly`. */
function dependsOnGuard(artifact: Artifact, publicOnly = false): boolean {
  if (artifact.kind === 'answer') return publicOnly && artifact.isPrivate;
  return !publicOnly && (artifact.cause === 'private-address' || artifact.cause === 'redirect-refused');
}

export function loadCached(request: FetchRequest, services: Services, options: CacheOptions = {}): Promise<Artifact> {
  const load: Fetcher = (allowed) => loadThroughCache(allowed, services, options);
  return options.limits ? fetchIfAllowed(request, options.limits, load) : load(request);
}

async function loadThroughCache(
  request: FetchRequest,
  { cache, fetch, now, maxAgeMs }: Services,
  { fresh, notBefore, isUsable, limits }: CacheOptions,
): Promise<Artifact> {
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
  const isOwnNeeded = isDisallowed(shared) || dependsOnGuard(shared, publicOnly);
  return isOwnNeeded ? load(`${key} ${publicOnly} ${limits?.token}`) : shared;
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
