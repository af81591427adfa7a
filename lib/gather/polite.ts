import pLimit, { type LimitFunction } from 'p-limit';
import { ensure } from '../collections.ts';
import type { Fetcher } from './fetcher.ts';

/** What a browser opens to one host. */
const REQUESTS_PER_ORIGIN = 6;

/** Queues requests by origin. A request's time limit starts when its turn comes. */
export function politeFetcher(fetch: Fetcher): Fetcher {
  const queues = new Map<string, { limit: LimitFunction; users: number }>();
  return async (request) => {
    const { origin } = new URL(request.url);
    const queue = ensure(queues, origin, () => ({ limit: pLimit(REQUESTS_PER_ORIGIN), users: 0 }));
    queue.users++;
    const artifact = await queue.limit(fetch, request);
    if (--queue.users === 0) queues.delete(origin);
    return artifact;
  };
}
