import { browser, type Browser } from 'wxt/browser';
import { LIMITS } from '../base/limits.ts';
import { parseWebUrl, requestedUrl } from '../base/text/url.ts';
import { TransportError, boundedFetcher, type Transport } from '../gather/fetcher.ts';
import { politeFetcher } from '../gather/polite.ts';
import { RECIPIENTS } from '../gather/recipients.ts';
import { createServices, type Services } from '../gather/services.ts';
import { browserTransport } from './transport.ts';

/** The browser's event can come a little after `fetch` has settled. */
const EVENT_MS = 1000;

/** `fetch` hides where an unfollowed redirect leads, and `webRequest` shows it. */
function watchRedirect(url: string): { target(): Promise<URL | null>; stop(): void } {
  let found: (target: URL | null) => void;
  const target = new Promise<URL | null>((resolve) => (found = resolve));
  const listener = (details: Browser.webRequest.OnHeadersReceivedDetails): undefined => {
    const location = details.responseHeaders?.find(({ name }) => name.toLowerCase() === 'location')?.value;
    if (details.url === url && location) found(parseWebUrl(location, url));
  };
  const { protocol, hostname } = new URL(url);
  const { onHeadersReceived } = browser.webRequest;
  onHeadersReceived.addListener(listener, { urls: [`${protocol}//${hostname}/*`], types: ['xmlhttprequest'] }, [
    'responseHeaders',
  ]);
  return {
    target: () => (setTimeout(found, EVENT_MS, null), target),
    stop: () => onHeadersReceived.removeListener(listener),
  };
}

/** Sends the user's login to one origin. It follows redirects itself, because the browser would log in at each host on the way. */
function loginTransport(origin: string): Transport {
  return async (request, signal) => {
    if (!RECIPIENTS[request.to].speaksForSite) return browserTransport(request, signal);
    for (let { url } = request, hops = 0; hops <= LIMITS.redirects; hops++) {
      if (new URL(url).origin !== origin) return browserTransport({ ...request, url }, signal);
      const redirect = watchRedirect(url);
      try {
        return await browserTransport({ ...request, url, withLogin: true }, signal);
      } catch (error) {
        const target =
          error instanceof TransportError && error.failure === 'redirect-refused' && (await redirect.target());
        if (!target) throw error;
        url = requestedUrl(target);
      } finally {
        redirect.stop();
      }
    }
    throw new TransportError('redirect-loop');
  };
}

/** With a cache of its own, so that nothing read with a login is shown without one. */
export function servicesWithLogin(origin: string): Services {
  return createServices(politeFetcher(boundedFetcher(loginTransport(origin))));
}
