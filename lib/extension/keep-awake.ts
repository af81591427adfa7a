import { browser } from 'wxt/browser';

const CALL_EVERY_MS = 10_000;

/** A browser stops a worker that calls none of its APIs for 30 s. Returns the function that lets it. */
export function keepAwake(): () => void {
  const timer = setInterval(() => void browser.runtime.getPlatformInfo(), CALL_EVERY_MS);
  return () => clearInterval(timer);
}
