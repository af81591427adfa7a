import { Abandoned } from './cache.ts';
import type { Services } from './services.ts';

/**
 * The services for one caller, whose requests and waits end when `signal` aborts. They then reject, so that what was
 * cut short is never kept or judged as the site's fault.
 */
export function abortable(services: Services, signal: AbortSignal): Services {
  const unlessAborted = async <Result>(work: () => Promise<Result>): Promise<Result> => {
    const result = signal.aborted ? undefined : await work();
    if (signal.aborted) throw new Abandoned();
    return result as Result;
  };
  return {
    ...services,
    fetch: (request) => unlessAborted(() => services.fetch({ ...request, signal })),
    sleep: (ms) => unlessAborted(() => services.sleep(ms, signal)),
  };
}

/** Ends the wait at once, although the work may take a while to notice. */
export function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
