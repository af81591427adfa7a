import { pipeline, Transform, type Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import type { Dispatcher } from 'undici';
import { describeSize, LIMITS } from '#lib/base/limits.ts';
import { decodeUtf8 } from '#lib/base/text/decode.ts';
import { parseWebUrl, requestedUrl } from '#lib/base/text/url.ts';
import { clip } from '#lib/base/text/visible.ts';
import { VERSION } from '#lib/base/version.ts';
import { untilAborted } from '#lib/gather/abortable.ts';
import { headerValues, type HeaderLine } from '#lib/gather/artifact.ts';
import {
  conditionalHeaders,
  TransportError,
  type FetchRequest,
  type OpenResponse,
  type Transport,
} from '#lib/gather/fetcher.ts';
import type { RateLimiter } from '#lib/gather/rate-limiter.ts';
import { RECIPIENTS } from '#lib/gather/recipients.ts';
import type { Connections } from './connections.ts';

const USER_AGENT = `Mozilla/5.0 (compatible; TrustInspector/${VERSION})`;
const RESET = /^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

function headerLines(headers: Dispatcher.ResponseData['headers']): HeaderLine[] {
  return Object.entries(headers).flatMap(([name, values = []]) =>
    [values].flat().map((value) => [name, value] as const),
  );
}

function decoderFor(coding: string): Transform[] {
  if (/^(x-gzip|gzip|deflate)$/.test(coding)) return [createUnzip()];
  if (coding === 'br') return [createBrotliDecompress()];
  if (coding === 'zstd') {
    const refusal = new TransportError('network', 'the body is in zstd, which was not asked for');
    return [new Transform({ transform: (_chunk, _encoding, done) => done(refusal) })];
  }
  return [];
}

/** Browsers show as much of a compressed body as came. Half a robots.txt can lack the rule that blocks, so here it fails. */
async function* decompressed(body: Readable, headers: readonly HeaderLine[]): AsyncIterable<Uint8Array> {
  const codings = headerValues(headers, 'content-encoding').join(',').toLowerCase().split(',');
  const decoders = codings.slice(0, 3).flatMap((coding) => decoderFor(coding.trim()));
  try {
    // An error reaches the reader through the last stream.
    yield* decoders.reduceRight<Readable>((stream, decoder) => pipeline(stream, decoder, () => {}), body);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    // Servers label an empty file as compressed too.
    if (code === 'Z_BUF_ERROR' && !body.readableDidRead) return;
    if (/^(Z_|ERR__ERROR_)/.test(code)) throw new TransportError('broken-body');
    throw RESET.test(code) ? new TransportError('reset') : error;
  }
}

const locationIn = (status: number, headers: readonly HeaderLine[]): string | undefined =>
  REDIRECTS.has(status) ? headerValues(headers, 'location')[0] : undefined;

function redirectTarget({ status, headers }: OpenResponse, from: URL): URL | null {
  const location = locationIn(status, headers);
  if (location === undefined) return null;
  const target = parseWebUrl(decodeUtf8(Buffer.from(location, 'latin1')) ?? location, from);
  if (!target) throw new TransportError('network', 'it redirects to an address that is not http(s)');
  return new URL(requestedUrl(target));
}

function afterRedirects(response: OpenResponse, earlier: readonly OpenResponse[], request: FetchRequest): OpenResponse {
  if (!earlier[0]) return response;
  const redirects = earlier.map(({ url, status, headers }) => ({ url, status, headers }));
  return { ...response, redirectStatus: earlier[0].status, ...(request.isForBrowser && { redirects }) };
}

interface TransportOptions {
  refusePrivate?: boolean;
  userAgent?: string;
  /** Answers for some addresses in place of the network. */
  standIn(url: URL, request: FetchRequest): OpenResponse | undefined;
}

/** Follows redirects itself, to count them and to check the address and the credentials at every hop. */
export function nodeTransport(
  connectionsFor: (url: URL, request: FetchRequest) => Connections,
  rateLimiter: RateLimiter,
  { refusePrivate = false, userAgent = USER_AGENT, standIn }: TransportOptions,
): Transport {
  const overNetwork = async (url: URL, request: FetchRequest, signal: AbortSignal): Promise<OpenResponse> => {
    const connections = connectionsFor(url, request);
    const dispatcher = await connections.dispatcherFor(url, request.publicOnly ?? false);
    // undici frees a connection one turn of the event loop after its response. Any sooner, it would open another.
    await nextTurn();
    const response = await dispatcher.request({
      origin: url.origin,
      path: url.href.slice(url.origin.length),
      method: 'GET',
      signal,
      headers: {
        'user-agent': userAgent,
        accept: request.accept ?? '*/*',
        'accept-encoding': 'gzip, br',
        ...conditionalHeaders(request),
        ...(request.origin && request.origin !== url.origin && { origin: request.origin }),
        ...request.credentials,
        ...(request.userAgent && { 'user-agent': request.userAgent }),
      },
    });
    response.body.on('error', () => {});
    const status = response.statusCode;
    const headers = headerLines(response.headers);
    if (locationIn(status, headers) !== undefined) void response.body.dump().catch(() => {});
    return {
      url: url.href,
      status,
      headers,
      isPrivate: connections.wasPrivate(url),
      body: decompressed(response.body, headers),
    };
  };

  const open: Transport = async (request, signal) => {
    let url = new URL(request.url);
    let publicOnly = refusePrivate || (request.publicOnly ?? false);
    let credentials = request.credentials;
    let origin = request.origin;
    const redirects: OpenResponse[] = [];

    for (let hops = 0; ; hops++) {
      const stoodIn = standIn(url, request);
      // A folder answers at once. Without a pause, a long run would never get to a signal or a timer.
      const response = await (stoodIn
        ? nextTurn(stoodIn)
        : overNetwork(url, { ...request, publicOnly, credentials, origin }, signal));
      const target = redirectTarget(response, url);
      if (!target) return afterRedirects(response, redirects, request);

      publicOnly ||= !response.isPrivate;
      if (!RECIPIENTS[request.to].followsRedirects || (await request.follows?.(target, publicOnly)) === false)
        throw new TransportError('redirect-refused');
      if (hops === LIMITS.redirects) throw new TransportError('redirect-loop');
      redirects.push(response);
      if (target.origin !== url.origin) credentials = undefined;
      // Fetch §2.2.5: once another origin has redirected to a third, the request no longer speaks for the page.
      if (origin && target.origin !== url.origin && url.origin !== origin) origin = 'null';
      await rateLimiter.beforeRedirect(target, request);
      url = target;
    }
  };
  // A DNS lookup or a handshake cannot itself be cancelled.
  return (request, signal) =>
    untilAborted(open(request, signal), signal).catch((error: Error & { code?: string }) => {
      if (error instanceof TransportError) throw error;
      if (RESET.test(error.code ?? '')) throw new TransportError('reset');
      const cause = CERTIFICATE_ERROR.test(error.code ?? '') ? 'certificate' : 'network';
      throw new TransportError(cause, describeNetworkError(error, request));
    });
}

/** OpenSSL's reasons for not trusting a certificate, and Node's for one made out to another name. */
const CERTIFICATE_ERROR = /CERT|SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)|^INVALID_(CA|PURPOSE)$/;

/** What OpenSSL makes of an HTTP answer to its greeting. */
const NOT_TLS = /wrong.version.number|packet.length.too.long/i;

function describeNetworkError({ code = '', message }: Error & { code?: string }, { to }: FetchRequest): string {
  if (code === 'UND_ERR_HEADERS_OVERFLOW')
    return `its headers are larger than the limit of ${describeSize(LIMITS.headerBytes)}`;
  if (CERTIFICATE_ERROR.test(code)) {
    const ways = `name its issuer with --cacert${RECIPIENTS[to].speaksForSite ? ', or skip the check with --insecure' : ''}`;
    return `its certificate is not trusted: ${clip(message, 120)}; ${ways}`;
  }
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'the host name was not found';
  if (code === 'ECONNREFUSED') return 'the server refused it';
  if (NOT_TLS.test(`${code} ${message}`))
    return 'the server does not speak TLS; for a plain HTTP server, use an http:// address, or --connect-to NAME:443:http://HOST:PORT';
  if (code.startsWith('ERR_SSL')) return `TLS error ${code}`;
  return (message || code).slice(0, 200);
}
