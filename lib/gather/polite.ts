import pLimit, { type LimitFunction } from 'p-limit';
import { ensure } from '../collections.ts';
import type { Fetcher } from './fetcher.ts';

/** What a browser opens to one host. */
const REQUESTS_PER_ORIGIN = 6;

/** Runs at most `most` tasks for each key, and forgets a key that is idle. */
export function keyedLimit(most: number): <Result>(key: string, task: () => Promise<Result>) => Promise<Result> {
  const queues = new Map<string, { limit: LimitFunction; users: number }>();
  return (key, task) => {
    const queue = ensure(queues, key, () => ({ limit: pLimit(most), users: 0 }));
    queue.users++;
    return queue.limit(task).finally(() => --queue.users === 0 && queues.delete(key));
  };
}

/** Queues requests by origin. A request's time limit starts when its turn comes. */
export function politeFetcher(fetch: Fetcher): Fetcher {
  const perOrigin = keyedLimit(REQUESTS_PER_ORIGIN);
  return (request) => perOrigin(new URL(request.url).origin, () => fetch(request));
}
