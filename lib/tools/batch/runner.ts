import pLimit from 'p-limit';
import { keyedLimit } from '../../gather/keyed-limit.ts';

const PAGES_PER_ORIGIN = 2;
/** How far work may run ahead of the oldest unfinished page. It bounds the memory that a slow site can cost. */
const LOOK_AHEAD = 512;

export interface RunOptions {
  concurrency: number;
  perOrigin?: number;
  signal?: AbortSignal;
}

/**
 * Works on many pages at once, and yields the results in input order. When `signal` aborts, it yields
 * what has finished and ends without waiting for the rest.
 */
export async function* inOrder<Target extends { url: string }, Result>(
  targets: readonly Target[],
  work: (target: Target) => Promise<Result>,
  { concurrency, perOrigin = PAGES_PER_ORIGIN, signal }: RunOptions,
): AsyncGenerator<Result> {
  const overall = pLimit(concurrency);
  const ofOrigin = keyedLimit(perOrigin);
  const pending: { outcome?: { value: Result } | { error: unknown } }[] = [];
  let wake = (): void => {};
  const onAbort = (): void => wake();
  signal?.addEventListener('abort', onAbort, { once: true });

  const start = (target: Target): void => {
    const slot: (typeof pending)[number] = {};
    pending.push(slot);
    const run = async (): Promise<void> => {
      if (signal?.aborted) return;
      slot.outcome = await work(target).then(
        (value) => ({ value }),
        (error: unknown) => ({ error }),
      );
      wake();
    };
    void ofOrigin(new URL(target.url).origin, () => overall(run));
  };

  let next = 0;
  while (next < targets.length || pending.length > 0) {
    while (!signal?.aborted && next < targets.length && pending.length < LOOK_AHEAD) start(targets[next++] as Target);
    while (!pending[0]?.outcome && !signal?.aborted) await new Promise<void>((resolve) => (wake = resolve));
    const outcome = pending.shift()?.outcome;
    if (outcome && 'error' in outcome) throw outcome.error;
    if (outcome) yield outcome.value;
    if (signal?.aborted) next = targets.length;
  }
  signal?.removeEventListener('abort', onAbort);
}
