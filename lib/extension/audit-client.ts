import { browser, type Browser } from 'wxt/browser';
import { LIMITS } from '../base/limits.ts';
import { parseWebUrl, requestedUrl } from '../base/text/url.ts';
import {
  boundedFetcher,
  TransportError,
  type FetchRequest,
  type OpenResponse,
  type Transport,
} from '../gather/fetcher.ts';
import { Manners } from '../gather/manners.ts';
import { politeFetcher } from '../gather/polite.ts';
import { RECIPIENTS } from '../gather/recipients.ts';
import { CLOCK, createServices } from '../gather/services.ts';
import type { SiteClient } from '../tools/discover/sitemaps.ts';
import { browserTransport } from './transport.ts';

/** The event can reach this page a little after the answer does. */
const LOCATION_WAIT_MS = 2000;

type Listener = (details: Browser.webRequest.OnHeadersReceivedDetails) => undefined;
const listeners = new Set<Listener>();

/** One request. `fetch` hides where a redirect leads, but `webRequest` shows it. */
async function withoutFollowing(request: FetchRequest, signal: AbortSignal): Promise<OpenResponse | URL> {
  let onLocation: (location?: string) => void = () => {};
  const location = new Promise<string | undefined>((resolve) => (onLocation = resolve));
  const listener: Listener = ({ url, statusCode, responseHeaders = [] }) => {
    if (url === request.url && statusCode >= 300)
      onLocation(responseHeaders.find(({ name }) => name.toLowerCase() === 'location')?.value);
  };
  listeners.add(listener);
  try {
    return await browserTransport(request, signal);
  } catch (error) {
    if (!(error instanceof TransportError) || error.failure !== 'redirect-refused') throw error;
    const timer = setTimeout(onLocation, LOCATION_WAIT_MS);
    const written = await location.finally(() => clearTimeout(timer));
    const target = written === undefined ? null : parseWebUrl(written, request.url);
    if (!target) throw error;
    return new URL(requestedUrl(target));
  } finally {
    listeners.delete(listener);
  }
}

/** An address that a site supplies may redirect to a private one, so each step is judged before it is taken. */
const stepByStep: Transport = async (request, signal) => {
  if (!(request.publicOnly || request.follows) || !RECIPIENTS[request.to].followsRedirects)
    return browserTransport(request, signal);
  for (let [url, hops] = [request.url, 0]; hops <= LIMITS.redirects; hops++) {
    const answer = await withoutFollowing({ ...request, url }, signal);
    if (!(answer instanceof URL)) return answer;
    if (request.follows?.(answer) === false) throw new TransportError('redirect-refused');
    url = answer.href;
  }
  throw new TransportError('redirect-loop');
};

/** Over many pages a busy site is waited for, as the command does. It listens to the browser's requests until it is closed. */
export function openAuditClient(): SiteClient & { close(): void } {
  const tell: Listener = (details) => void listeners.forEach((listener) => listener(details));
  const { onHeadersReceived } = browser.webRequest;
  onHeadersReceived.addListener(tell, { urls: ['http://*/*', 'https://*/*'], types: ['xmlhttprequest'] }, [
    'responseHeaders',
  ]);
  const manners = new Manners({}, CLOCK);
  const client = {
    services: createServices(politeFetcher(manners.around(boundedFetcher(stepByStep)))),
    transport: stepByStep,
    manners,
    timeoutMs: LIMITS.requestMs,
    // `fetch` takes no address with a login.
    loggedInAs: (): SiteClient => client,
    close: () => onHeadersReceived.removeListener(tell),
  };
  return client;
}
