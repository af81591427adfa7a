import { LIMITS } from '#lib/base/limits.ts';
import { isSamePage, originAndPath } from '#lib/base/text/url.ts';
import type { Answer, Artifact, FetchFailure, FailureCause, HeaderLine } from './artifact.ts';
import { keptHeaders } from './policy-names.ts';
import type { Recipient } from './recipients.ts';
import { WALL_BYTES, wallFields } from './walls.ts';

/** What a server needs to answer "not modified". */
export interface Validators {
  etag?: string;
  lastModified?: string;
}

export interface FetchRequest {
  to: Recipient;
  url: string;
  /** Counted after decompression. 0 asks only whether the file is there. */
  maxBytes: number;
  /** A public site supplied the URL, so it must not lead to a private address. */
  publicOnly?: boolean;
  isPage?: boolean;
  accept?: string;
  /** Sent to the first origin only, never across a redirect to another. */
  credentials?: Readonly<Record<string, string>>;
  /** It tests what the server does, so its first answer is the result. */
  isProbe?: boolean;
  userAgent?: string;
  /** The token of the bot whose User-Agent a probe sends. */
  imitates?: string;
  /** Whether to follow a redirect to this address. It can throw a `TransportError` that says why not. */
  follows?(url: URL, publicOnly: boolean): boolean | Promise<boolean>;
  /** A browser will get the answer, which then has `allHeaders` and `redirects`. */
  isForBrowser?: boolean;
  /** That of the page which asks, for CORS. */
  origin?: string;
  /** Hears of each piece of the body as it comes, and throws to end the request. */
  onBytes?(amount: number): void;
  /** What is known of our copy. */
  validators?: Validators;
  /** Ends the request, which then counts as failed. */
  signal?: AbortSignal;
}

export function conditionalHeaders({ validators: { etag, lastModified } = {} }: FetchRequest): Record<string, string> {
  return { ...(etag && { 'if-none-match': etag }), ...(lastModified && { 'if-modified-since': lastModified }) };
}

export interface OpenResponse extends Pick<
  Answer,
  'url' | 'status' | 'redirectStatus' | 'redirects' | 'whyHeadersUnknown'
> {
  isPrivate: boolean;
  headers: HeaderLine[];
  /** Decompressed. */
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** The runtime's HTTP client. It must stop and free the connection when `signal` aborts. */
export type Transport = (request: FetchRequest, signal: AbortSignal) => Promise<OpenResponse>;

/** Never rejects. */
export type Fetcher = (request: FetchRequest) => Promise<Artifact>;

export class TransportError extends Error {
  constructor(
    readonly failure: FailureCause,
    detail = '',
  ) {
    super(detail);
  }
}

async function readUpTo(
  chunks: OpenResponse['body'],
  maxBytes: number,
  onBytes: FetchRequest['onBytes'],
): Promise<Pick<Answer, 'body' | 'truncated'>> {
  const kept: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    kept.push(chunk);
    size += chunk.length;
    if (size > maxBytes) break;
  }
  const body = new Uint8Array(Math.min(size, maxBytes));
  let offset = 0;
  for (const chunk of kept) {
    body.set(chunk.subarray(0, body.length - offset), offset);
    offset += chunk.length;
  }
  return { body, truncated: size > maxBytes };
}

/** Made once, since `abort()` would take a stack trace for every request. */
const REQUEST_OVER = new Error('The request is over.');

/** Runs one request under the time limit, and turns whatever goes wrong into a failure. What it leaves unread is dropped. */
export async function withinTime<Result>(
  url: string,
  timeoutMs: number,
  work: (signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result | FetchFailure> {
  // Node 20 collects a timeout that only `any` refers to, and it then never fires. The `catch` below holds this one.
  const timeout = AbortSignal.timeout(Math.ceil(timeoutMs));
  const done = new AbortController();
  try {
    signal?.throwIfAborted();
    return await work(AbortSignal.any([timeout, done.signal, ...(signal ? [signal] : [])]));
  } catch (error) {
    if (timeout.aborted) return { kind: 'failure', url, cause: 'timeout', detail: `${timeoutMs / 1000} s` };
    const cause = error instanceof TransportError ? error.failure : 'network';
    const detail = error instanceof Error ? error.message : '';
    return { kind: 'failure', url, cause, ...(detail && { detail }) };
  } finally {
    done.abort(REQUEST_OVER);
  }
}

/** A sign-in page's query holds state and tokens, which have no place in a report. */
function addressBehind(askedFor: string, reached: string): string {
  return isSamePage(new URL(askedFor), new URL(reached)) ? reached : originAndPath(reached);
}

async function readAnswer(request: FetchRequest, { body, headers, ...response }: OpenResponse): Promise<Answer> {
  const { url, maxBytes } = request;
  const read = await readUpTo(body, Math.max(maxBytes, WALL_BYTES), request.onBytes).catch((error: unknown) => {
    // An error's status stands, even if its page is cut off or wrongly compressed.
    if (response.status < 400) throw error;
    return { body: new Uint8Array(), truncated: false };
  });
  const walled = wallFields(url, { ...response, headers, ...read }, request);
  const content = read.body.length > maxBytes ? { body: read.body.slice(0, maxBytes), truncated: true } : read;
  const keepsNames = request.isPage || request.url.endsWith('/robots.txt');
  const names = keepsNames && { headerNames: [...new Set(headers.map(([name]) => name.toLowerCase()))] };
  const address = walled.wall && { url: addressBehind(url, response.url) };
  const kept = { headers: keptHeaders(headers), ...(request.isForBrowser && { allHeaders: headers }) };
  return { kind: 'answer', ...response, ...address, ...kept, ...names, ...content, ...walled };
}

/** Holds any transport to the time and size limits. */
export function boundedFetcher(transport: Transport, timeoutMs: number = LIMITS.requestMs): Fetcher {
  return (request) => {
    const ask = async (signal: AbortSignal): Promise<Answer> => readAnswer(request, await transport(request, signal));
    return withinTime(request.url, timeoutMs, ask, request.signal);
  };
}
