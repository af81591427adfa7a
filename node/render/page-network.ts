import { describeSize, LIMITS } from '#lib/base/limits.ts';
import { HOUR, MINUTE } from '#lib/base/text/time.ts';
import { isSameSite, originAndPath } from '#lib/base/text/url.ts';
import {
  describeTrouble,
  isDisallowed,
  isSuccess,
  isTransient,
  type Answer,
  type Artifact,
} from '#lib/gather/artifact.ts';
import { Abandoned } from '#lib/gather/cache.ts';
import type { FetchRequest } from '#lib/gather/fetcher.ts';
import type { Services } from '#lib/gather/services.ts';
import type { BrowserRequest, BrowserResponse, Respond } from './interception.ts';

const QUIET_MS = 500;
const MOST_REQUESTS = 500;
/** A bundler waits for a route's style sheet before it runs the route. Pictures, fonts and beacons cannot set a tag. */
const WANTED = /^(Script|Stylesheet|XHR|Fetch|Other)$/;
/** A worker's script is of the type `Other`, and so is the page's icon. An endless stream of events is an `XHR`. */
const UNWANTED_ACCEPT = /^(image\/|text\/event-stream$)/;
/** Our client sets these itself, and sends no cookie. */
const OUR_HEADERS = /^(user-agent|accept(-encoding)?|cookie|host|connection|referer|content-length|sec-.*)$/;

type OwnRequest = Omit<FetchRequest, 'to' | 'maxBytes'>;

/** Answers one page's requests through our client, so that all which holds for the page holds for them. */
export class PageNetwork {
  /** What the page needed from its own site, and a crawler may get although we did not. Each is a clause. */
  readonly lost: string[] = [];
  /** What else it asked for and did not get. */
  readonly refused: string[] = [];
  /** What is still to come for each request that was redirected. */
  private readonly redirected = new Map<string, BrowserResponse[]>();
  private mainFrame: string | undefined;
  private requests = 0;
  private bytes: number;
  private open = 0;
  private timer: NodeJS.Timeout | undefined;
  private onQuiet: (() => void) | undefined;

  constructor(
    private readonly page: Answer,
    private readonly services: Services,
  ) {
    this.bytes = page.body.length;
  }

  /** Resolves when no request has been open for a while. */
  quiet(): Promise<void> {
    return new Promise((resolve) => {
      this.onQuiet = resolve;
      this.restartTimer();
    });
  }

  async answer(request: BrowserRequest, respond: Respond): Promise<unknown> {
    const { url, method, type, headers, id } = request;
    if (type === 'Document') return respond(this.navigate(request));
    if (method === 'OPTIONS' && headers['access-control-request-method']) return respond(grantPreflight(request));
    const isPrefetch = 'sec-purpose' in headers;
    if (!WANTED.test(type) || UNWANTED_ACCEPT.test(headers.accept ?? '') || isPrefetch) return respond();
    // A check must not order, post or count anything.
    if (method !== 'GET') {
      this.refused.push(`it sends a ${method} to ${originAndPath(url)}, and we send only GET`);
      return respond();
    }
    this.open++;
    this.restartTimer();
    try {
      const [next, ...later] = this.redirected.get(id) ?? (await this.responsesTo(request).catch(() => []));
      if (later.length > 0) this.redirected.set(id, later);
      else this.redirected.delete(id);
      return await respond(next);
    } finally {
      this.open--;
      this.restartTimer();
    }
  }

  /** The browser would not make this request or use its answer, as under CORS or the page's security policy. */
  noteBlocked(url: string, reason: string): void {
    // On a preview, production's address is another origin's. On production it would be the page's own.
    const list = this.addressFor(url) === url ? this.refused : this.lost;
    list.push(`the browser blocked ${originAndPath(url)} (${reason})`);
  }

  /** The page was fetched already. A 204 keeps it in place when a script leaves it, and a frame's tags are not the page's. */
  private navigate({ url, frameId }: BrowserRequest): BrowserResponse {
    if (this.mainFrame === undefined) {
      this.mainFrame = frameId;
      return responseOf(this.page);
    }
    if (frameId === this.mainFrame) this.refused.push(`it goes on to ${originAndPath(url)}`);
    return { status: 204, headers: [] };
  }

  /** Each redirect and then the answer, or nothing. Our client has followed them all, under its own rules. */
  private async responsesTo(request: BrowserRequest): Promise<BrowserResponse[]> {
    const { url, type, headers } = request;
    if (++this.requests > MOST_REQUESTS) {
      this.lost.push(`it makes more than ${MOST_REQUESTS} requests`);
      return [];
    }
    const artifact = await this.load(request);
    if (type !== 'Stylesheet') this.account(url, artifact);
    if (artifact.kind === 'failure' || artifact.wall) return [];
    const { redirects = [] } = artifact;
    const steps = redirects.map((step, index) =>
      withHeaders(step, { location: (redirects[index + 1] ?? artifact).url }),
    );
    const responses = [...steps, responseOf(artifact)];
    if (this.addressFor(url) === url) return responses;
    return responses.map((response) => withHeaders(response, corsGrant(headers.origin)));
  }

  private addressFor(url: string): string {
    return this.services.aliased?.(url) ?? url;
  }

  private load({ url: asked, type, headers: { accept, origin, ...headers } }: BrowserRequest): Promise<Artifact> {
    const url = this.addressFor(asked);
    const publicOnly = !this.page.isPrivate && url === asked;
    // A site's pages share these. The answer can depend on who asks.
    if (/^(Script|Stylesheet)$/.test(type)) return this.loadShared({ url, publicOnly, origin });
    const credentials = Object.fromEntries(Object.entries(headers).filter(([name]) => !OUR_HEADERS.test(name)));
    // A redirect can take a request that began at the page's own origin to another.
    return this.fetch({ url, publicOnly, accept, credentials, origin: origin ?? new URL(this.page.url).origin });
  }

  private async loadShared(request: OwnRequest): Promise<Artifact> {
    const { cache, maxAgeMs = HOUR } = this.services;
    const lifetime = (artifact: Artifact): number => {
      if (isDisallowed(artifact)) return 0;
      return isTransient(artifact) ? Math.min(MINUTE, maxAgeMs) : maxAgeMs;
    };
    let isCounted = false;
    const ask = (): Promise<Artifact> => {
      isCounted = true;
      return this.fetch(request);
    };
    const artifact = await cache.load(`browser ${JSON.stringify(request)}`, ask, { lifetime });
    if (!isCounted && artifact.kind === 'answer') this.count(artifact.body.length);
    return artifact;
  }

  private async fetch(request: OwnRequest): Promise<Artifact> {
    this.count(0);
    const artifact = await this.services.fetch({
      ...request,
      to: 'linked',
      maxBytes: LIMITS.renderedBytes,
      isForBrowser: true,
      onBytes: (amount) => this.count(amount),
    });
    this.count(0);
    return artifact;
  }

  /** Past the limit it gives the request up, so that another page which waits for the same file asks for itself. */
  private count(amount: number): void {
    this.bytes += amount;
    if (this.bytes <= LIMITS.renderedBytes) return;
    this.lost[0] = `it loads more than ${describeSize(LIMITS.renderedBytes)}`;
    throw new Abandoned();
  }

  /** A file that is missing is missing for a crawler too. One of the site's own that failed may work for it. */
  private account(url: string, artifact: Artifact): void {
    if (isSuccess(artifact)) return;
    const clause = `${originAndPath(url)} could not be loaded: ${describeTrouble(artifact)}`;
    (isSameSite(url, this.page.url) && isTransient(artifact) ? this.lost : this.refused).push(clause);
  }

  private restartTimer(): void {
    clearTimeout(this.timer);
    if (this.open === 0 && this.onQuiet) this.timer = setTimeout(this.onQuiet, QUIET_MS);
  }
}

function responseOf({ status, headers, allHeaders = headers, body }: Answer): BrowserResponse {
  return { status, headers: allHeaders, body };
}

function withHeaders({ status, headers, body }: BrowserResponse, own: Record<string, string>): BrowserResponse {
  return { status, headers: [...headers.filter(([name]) => !Object.hasOwn(own, name)), ...Object.entries(own)], body };
}

function corsGrant(origin = '*'): Record<string, string> {
  return { 'access-control-allow-origin': origin, 'access-control-allow-credentials': 'true' };
}

/** We send only GET, so we cannot ask. The answer to the request itself must still pass CORS. */
function grantPreflight({ headers }: BrowserRequest): BrowserResponse {
  const grant = {
    ...corsGrant(headers.origin),
    'access-control-allow-methods': headers['access-control-request-method'] ?? '',
    'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
  };
  return { status: 204, headers: Object.entries(grant) };
}
