import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { cors } from 'hono/cors';
import pLimit from 'p-limit';
import * as z from 'zod/mini';
import { LIMITS, describeSize } from '../../lib/base/limits.ts';
import { decodeText } from '../../lib/base/text/decode.ts';
import { parseJson } from '../../lib/base/text/json.ts';
import { parseAddress, quoteAddress } from '../../lib/base/text/typed-address.ts';
import { toVisibleJson } from '../../lib/base/text/visible.ts';
import type { Fetcher } from '../../lib/gather/fetcher.ts';
import { isPrivateHost } from '../../lib/gather/private-address.ts';
import { createServices } from '../../lib/gather/services.ts';
import { inspectUrl } from '../../lib/inspect/pipeline.ts';
import type { Report } from '../../lib/report/schema.ts';
import { inOrder } from '../../lib/tools/batch/runner.ts';
import type { TrustOptions } from '../../lib/trust/trstd/check.ts';
import { VERSION } from '../version.ts';

const MOST_URLS = 100;
const MOST_REQUESTS = 8;

const requestSchema = z.object({ urls: z.array(z.string()).check(z.minLength(1)) });

export interface AppOptions {
  fetch: Fetcher;
  trust: TrustOptions;
  /** Pages in progress at once, over all requests. */
  concurrency: number;
  corsOrigins: readonly string[];
  /** Bound to loopback, where only a page that has rebound its DNS name would call under a public host name. */
  isLocalOnly: boolean;
}

function readUrls(body: Uint8Array): { urls: string[] } | { error: string } {
  const json = parseJson(decodeText(body));
  if (!json.ok) return { error: `The body cannot be used: ${json.problem}.` };
  const typed = requestSchema.safeParse(json.value).data?.urls;
  if (!typed) return { error: 'Send {"urls": ["https://example.com/"]}, with at least one URL.' };
  if (typed.length > MOST_URLS) return { error: `Send at most ${MOST_URLS} URLs in one request, not ${typed.length}.` };
  const bad = typed.findIndex((text) => !parseAddress(text));
  return bad === -1
    ? { urls: typed.flatMap((text) => parseAddress(text)?.href ?? []) }
    : { error: `URL ${bad + 1}, ${quoteAddress(typed[bad] ?? '')}, is not a web address.` };
}

export function createApp({ fetch, trust, concurrency, corsOrigins, isLocalOnly }: AppOptions): Hono {
  const app = new Hono();
  const limit = pLimit(concurrency);
  let running = 0;

  async function inspectAll(urls: readonly string[], signal: AbortSignal): Promise<Report[]> {
    // A cache for this request alone: whoever asks again has probably just deployed.
    const services = createServices(fetch);
    const work = ({ url }: { url: string }): Promise<Report> => limit(() => inspectUrl(url, trust, services));
    const reports: Report[] = [];
    for await (const report of inOrder(
      urls.map((url) => ({ url })),
      work,
      { concurrency, signal },
    ))
      reports.push(report);
    return reports;
  }

  app.use(async (c, next) =>
    isLocalOnly && !isPrivateHost(new URL(c.req.url).hostname)
      ? c.json({ error: 'Call this server as localhost or 127.0.0.1.' }, 403)
      : next(),
  );
  if (corsOrigins.length > 0) app.use(cors({ origin: corsOrigins.includes('*') ? '*' : [...corsOrigins] }));

  app.get('/health', (c) => c.json({ status: 'ok', version: VERSION }));

  const tooLarge = `The body is larger than ${describeSize(LIMITS.fileBytes)}.`;
  app.post(
    '/check',
    bodyLimit({ maxSize: LIMITS.fileBytes, onError: (c) => c.json({ error: tooLarge }, 413) }),
    async (c) => {
      // A web page can post a form or plain text here without asking first, but not JSON.
      if (!/^application\/json\s*(;|$)/i.test(c.req.header('content-type') ?? ''))
        return c.json({ error: 'Send Content-Type: application/json.' }, 415);
      const request = readUrls(new Uint8Array(await c.req.arrayBuffer()));
      if ('error' in request) return c.json(request, 400);
      if (running >= MOST_REQUESTS)
        return c.json({ error: `${MOST_REQUESTS} requests are in progress already.` }, 429, { 'retry-after': '5' });
      running++;
      const reports = await inspectAll(request.urls, c.req.raw.signal).finally(() => running--);
      return c.body(toVisibleJson(reports), 200, { 'content-type': 'application/json' });
    },
  );

  app.notFound((c) => c.json({ error: 'The routes are GET /health and POST /check.' }, 404));
  return app;
}
