import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { cors } from 'hono/cors';
import pLimit from 'p-limit';
import { isRecord } from '#lib/base/collections.ts';
import { LIMITS, describeSize } from '#lib/base/limits.ts';
import { decodeText } from '#lib/base/text/decode.ts';
import { parseJson } from '#lib/base/text/json.ts';
import { parseAddress, quoteAddress } from '#lib/base/text/typed-address.ts';
import { toVisibleJson } from '#lib/base/text/visible.ts';
import { VERSION } from '#lib/base/version.ts';
import { isPrivateHost } from '#lib/gather/private-address.ts';
import type { Report } from '#lib/report/schema.ts';
import { inOrder } from '#lib/tools/batch/runner.ts';
import type { CheckedPage } from '#lib/tools/site/crawl/check-page.ts';
import type { Inspector, PageToCheck } from '../node/inspector/inspector.ts';
import { GIVEN_PAGE, optionsOf, text } from '../node/options/arguments.ts';
import { readArgument } from '../node/options/read.ts';
import type { Flags, Invocation } from '../node/options/table.ts';
import { agents as AGENTS } from '../node/options/value-types.ts';
import { UsageError } from '../node/usage-error.ts';
import { openRun } from './run/open-run.ts';

const MOST_REQUESTS = 8;
const MOST_URLS = 100;
const MOST_AGENTS = 200;
const USAGE =
  'Send {"urls": ["https://example.com/"]} or {"pages": [{"url": "…", "html": "…"}]}, with at least one URL.';

const TOO_LARGE = `The body is larger than ${describeSize(LIMITS.fileBytes)}, or than ${describeSize(LIMITS.requestWithPagesBytes)} if it holds pages.`;

interface CheckRequest {
  targets: PageToCheck[];
  agents?: string[];
}

function targetOf(item: unknown, index: number): PageToCheck {
  if (typeof item !== 'string' && !isRecord(item)) throw new TypeError(USAGE);
  const {
    url: typed = '',
    html,
    ...rest
  } = typeof item === 'string' ? { url: item } : optionsOf({ url: text(), ...GIVEN_PAGE }, item);
  const url = parseAddress(typed)?.href;
  if (!url) throw new TypeError(`URL ${index + 1}, ${quoteAddress(typed)}, is not a web address.`);
  if (html === undefined && Object.keys(rest).length > 0)
    throw new TypeError(`Page ${index + 1} has headers or a status, and no \`html\`.`);
  return { url, page: html === undefined ? undefined : { html, ...rest } };
}

/** The body of `POST /check`. Its `urls` come before its `pages`. */
function readRequest(body: Uint8Array): CheckRequest | { error: string; status: 400 | 413 } {
  const json = parseJson(decodeText(body));
  const { urls = [], pages = [], agents } = json.ok && isRecord(json.value) ? json.value : {};
  const items: unknown[] = Array.isArray(urls) && Array.isArray(pages) ? [...urls, ...pages] : [];
  if (body.length > LIMITS.fileBytes && !items.some(isRecord)) return { error: TOO_LARGE, status: 413 };
  try {
    if (!json.ok) throw new TypeError(`The body cannot be used: ${json.problem}.`);
    if (items.length === 0) throw new TypeError(USAGE);
    if (items.length > MOST_URLS)
      throw new TypeError(`Send at most ${MOST_URLS} URLs in one request, not ${items.length}.`);
    const tokens = readArgument('agents', AGENTS, agents ?? []);
    if (tokens.length > MOST_AGENTS) throw new TypeError(`Name at most ${MOST_AGENTS} agents, not ${tokens.length}.`);
    return { targets: items.map(targetOf), agents: tokens };
  } catch (error) {
    if (error instanceof TypeError) return { error: error.message, status: 400 };
    throw error;
  }
}

function createApp(inspector: Inspector, { host, concurrency, cors: corsOrigins = [] }: Flags<'serve'>): Hono {
  const app = new Hono();
  // On loopback, only a page that has rebound its DNS name would call under a public host name.
  const isLocalOnly = /^(localhost|::1|127\.[\d.]+)$/.test(host);
  // Pages in progress at once, over all requests.
  const limit = pLimit(concurrency);
  let running = 0;

  async function inspectAll({ targets, agents }: CheckRequest, signal: AbortSignal): Promise<Report[]> {
    // A cache for this request alone: whoever asks again has probably just deployed.
    const own = inspector.afresh({ agents });
    const work = (target: PageToCheck): Promise<CheckedPage> => limit(() => own.check(target, signal));
    const reports: Report[] = [];
    for await (const { report } of inOrder(targets, work, { concurrency, signal })) reports.push(report);
    return reports;
  }

  app.use(async (c, next) =>
    isLocalOnly && !isPrivateHost(new URL(c.req.url).hostname)
      ? c.json({ error: 'Call this server as localhost or 127.0.0.1.' }, 403)
      : next(),
  );
  if (corsOrigins.length > 0) app.use(cors({ origin: corsOrigins.includes('*') ? '*' : corsOrigins }));

  app.get('/health', (c) => c.json({ status: 'ok', version: VERSION }));

  app.post(
    '/check',
    bodyLimit({ maxSize: LIMITS.requestWithPagesBytes, onError: (c) => c.json({ error: TOO_LARGE }, 413) }),
    async (c) => {
      // A web page can post a form or plain text here without asking first, but not JSON.
      if (!/^application\/json\s*(;|$)/i.test(c.req.header('content-type') ?? ''))
        return c.json({ error: 'Send Content-Type: application/json.' }, 415);
      const request = readRequest(new Uint8Array(await c.req.arrayBuffer()));
      if ('error' in request) return c.json({ error: request.error }, request.status);
      if (running >= MOST_REQUESTS)
        return c.json({ error: `${MOST_REQUESTS} requests are in progress already.` }, 429, { 'retry-after': '5' });
      running++;
      const { signal } = c.req.raw;
      // A client that has hung up reads no answer.
      const reports = await inspectAll(request, signal)
        .catch((error: unknown) => (signal.aborted ? [] : Promise.reject(error)))
        .finally(() => running--);
      return c.body(toVisibleJson(reports), 200, { 'content-type': 'application/json' });
    },
  );

  app.notFound((c) => c.json({ error: 'The routes are GET /health and POST /check.' }, 404));
  return app;
}

export async function run({ flags }: Invocation<'serve'>): Promise<void> {
  const { host, port } = flags;
  const { inspector } = await openRun(flags, { refusePrivate: !flags.allowPrivate, showsShop: () => true });
  const server = serve({ fetch: createApp(inspector, flags).fetch, hostname: host, port });
  await once(server, 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new UsageError(
      `Cannot listen on ${host}, port ${port}: ${code === 'EADDRINUSE' ? 'the port is in use' : message}.`,
    );
  });
  console.log(
    `Listening on http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
  );
}
