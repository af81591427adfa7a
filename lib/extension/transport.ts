import { LIMITS } from '#lib/base/limits.ts';
import { parseWebUrl, requestedUrl } from '#lib/base/text/url.ts';
import { conditionalHeaders, TransportError, type FetchRequest, type Transport } from '#lib/gather/fetcher.ts';
import { isPrivateHost } from '#lib/gather/private-address.ts';
import type { RateLimiter } from '#lib/gather/rate-limiter.ts';
import { RECIPIENTS } from '#lib/gather/recipients.ts';
import { isWatching, withLocation } from './redirects.ts';

interface TransportOptions {
  /** The one origin that gets the user's own login. */
  loginAt?: string;
  /** Also follow the redirects of an address that a public site supplied, as a crawl must. */
  followsSupplied?: boolean;
  rateLimiter?: RateLimiter;
}

type Send = (url: string, redirect?: 'manual' | 'error') => Promise<Response>;

const isRedirect = ({ type }: Response): boolean => type === 'opaqueredirect';

/** With no referrer, and nothing written to the disk cache. The browser follows no redirect by itself. */
function sender(request: FetchRequest, signal: AbortSignal, withLogin: boolean): Send {
  const { accept, userAgent } = request;
  return (url, redirect = 'manual') =>
    fetch(url, {
      signal,
      redirect,
      cache: 'no-store',
      credentials: withLogin ? 'include' : 'omit',
      referrerPolicy: 'no-referrer',
      // Firefox sends a User-Agent given here. Chromium drops it: see probe-fetcher.ts.
      headers: {
        ...conditionalHeaders(request),
        ...(accept && { accept }),
        ...(userAgent && { 'user-agent': userAgent }),
      },
    }).catch(() => {
      throw new TransportError('network', navigator.onLine ? '' : 'this computer is offline');
    });
}

/** Takes a redirect one step at a time, so that each host is judged before it is asked, and only one gets the login. */
export function transportWith({ loginAt, followsSupplied, rateLimiter }: TransportOptions): Transport {
  return async (request, signal) => {
    const { followsRedirects, speaksForSite } = RECIPIENTS[request.to];
    let { publicOnly } = request;
    let url = new URL(request.url);
    const { hash } = url;
    for (let hops = 0; hops <= LIMITS.redirects; hops++) {
      const isPrivate = isPrivateHost(url.hostname);
      if (publicOnly && isPrivate) throw new TransportError('private-address');
      const withLogin = speaksForSite && url.origin === loginAt;
      const send = sender(request, signal, withLogin);
      const follows = followsRedirects && (!request.publicOnly || followsSupplied || withLogin);
      // Listening has the browser report every page's requests, so it usually waits for a redirect, and asks again.
      const isWatched = follows && (hops > 0 || withLogin || request.isProbe || isWatching());
      let [response, location] = isWatched ? await withLocation(url.href, send) : [await send(url.href)];
      if (isRedirect(response) && follows && !isWatched) [response, location] = await withLocation(url.href, send);
      // One bot check answers so, and only this mode shows the body of a redirect that leads nowhere.
      if (location === null) response = await send(url.href, 'error');
      if (!isRedirect(response)) {
        const { status, headers, body } = response;
        return { url: requestedUrl(response.url), status, headers: [...headers], isPrivate, body: body ?? [] };
      }
      const target = location && parseWebUrl(location, url);
      if (!target || (await request.follows?.(target, !isPrivate)) === false)
        throw new TransportError('redirect-refused');
      await rateLimiter?.beforeRedirect(target, request);
      publicOnly ||= !isPrivate;
      url = new URL(requestedUrl(target) + hash);
    }
    throw new TransportError('redirect-loop');
  };
}

export const browserTransport = transportWith({});
