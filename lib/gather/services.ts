import { ArtifactCache, memoryStore, type ArtifactStore } from './cache.ts';
import type { Fetcher } from './fetcher.ts';

/** All that the engine needs from the outside world. */
export interface Services {
  fetch: Fetcher;
  cache: ArtifactCache;
  now(): number;
  sleep(ms: number): Promise<void>;
}

export function createServices(fetch: Fetcher, store: ArtifactStore = memoryStore()): Services {
  return {
    fetch,
    cache: new ArtifactCache(store, Date.now),
    now: Date.now,
    sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
  };
}
