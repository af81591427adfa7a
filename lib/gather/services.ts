import { ArtifactCache, memoryStore, type ArtifactStore } from './cache.ts';
import type { Fetcher } from './fetcher.ts';

/** All that the engine needs from the outside world. */
export interface Services {
  fetch: Fetcher;
  cache: ArtifactCache;
  now(): number;
  sleep(ms: number): Promise<void>;
  /** The address that one which a site names stands for, as production's does on a preview. */
  aliased?(url: string): string;
}

export const CLOCK: Pick<Services, 'now' | 'sleep'> = {
  now: Date.now,
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
};

export function createServices(fetch: Fetcher, store: ArtifactStore = memoryStore()): Services {
  return { fetch, cache: new ArtifactCache(store, Date.now), ...CLOCK };
}
