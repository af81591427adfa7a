import { POLICY_PATHS, code, metaStep, serverStep, staticFiles, type Layers, type Step } from './layers.ts';

/** For every runtime that has the Fetch API. */
function refusalCheck({ agents }: Layers): string | null {
  return (
    agents &&
    `const BLOCKED_AGENTS = new RegExp('${agents}', 'i');
const POLICY_FILES = new RegExp('${POLICY_PATHS}');

function isRefused(request: Request): boolean {
  if (POLICY_FILES.test(new URL(request.url).pathname)) return false;
  return BLOCKED_AGENTS.test(request.headers.get('user-agent') ?? '');
}
`
  );
}

const refuse = ({ agents }: Layers, request = 'request'): string | null =>
  agents && `  if (isRefused(${request})) return new Response('Forbidden', { status: 403 });`;

/** A response from the next handler can be immutable, so it is copied. */
function passOn({ noai }: Layers, next: string): string {
  if (!noai) return `  return ${next};`;
  return `  const upstream = await ${next};
  const response = new Response(upstream.body, upstream);
  response.headers.append('X-Robots-Tag', '${noai}');
  return response;`;
}

export function hono(layers: Layers): Step[] {
  const { noai, agents, robotsLiteral } = layers;
  const source = code(
    "import { Hono } from 'hono';\n",
    `const ROBOTS_TXT = ${robotsLiteral};`,
    refusalCheck(layers) ?? '',
    'const app = new Hono();\n',
    (noai ?? agents) &&
      code(
        'app.use(async (c, next) => {',
        refuse(layers, 'c.req.raw'),
        '  await next();',
        noai && `  c.header('X-Robots-Tag', '${noai}', { append: true });`,
        '});',
      ),
    "app.get('/robots.txt', (c) => c.text(ROBOTS_TXT));\n",
    '// Your routes go here.\n',
    'export default app;',
  );
  const note = 'Bun runs this as it is. Serve the other generated files with serveStatic.';
  return [
    { layer: 'robots.txt, header and hard 403', file: 'src/index.ts', code: source, note },
    ...metaStep(layers, 'your layout'),
  ];
}

export function sveltekit(layers: Layers): Step[] {
  const source = code(
    "import type { Handle } from '@sveltejs/kit';\n",
    refusalCheck(layers),
    'export const handle: Handle = async ({ event, resolve }) => {',
    refuse(layers, 'event.request'),
    passOn(layers, 'resolve(event)'),
    '};',
  );
  const note = 'Hooks do not run for prerendered pages or static files. For those, use your host’s snippet.';
  return [
    staticFiles('static'),
    ...metaStep(layers, 'src/app.html'),
    ...serverStep(layers, { file: 'src/hooks.server.ts', code: source, note }),
  ];
}

export function nextjs(layers: Layers): Step[] {
  const { noai } = layers;
  const source = code(
    "import { NextResponse, type NextRequest } from 'next/server';\n",
    refusalCheck(layers),
    'export function proxy(request: NextRequest) {',
    refuse(layers),
    '  const response = NextResponse.next();',
    noai && `  response.headers.append('X-Robots-Tag', '${noai}');`,
    '  return response;',
    '}',
  );
  const meta: Step = {
    layer: 'Meta tag',
    file: 'app/layout.tsx',
    note: 'In a project with src/, the layout is src/app/layout.tsx. With Payload, it is src/app/(frontend)/layout.tsx.',
    code: code(`export const metadata = { robots: '${noai}' };`),
  };
  return [
    staticFiles(
      'public',
      'The folder stays in the project’s root, even with src/. Remove app/robots.ts if you have one.',
    ),
    ...(noai ? [meta] : []),
    ...serverStep(layers, {
      file: 'proxy.ts or src/proxy.ts',
      code: source,
      note: 'Put it beside your app or pages folder. In a project with src/, as Payload’s are, that is src/proxy.ts: Next.js ignores one in the root. Before Next.js 16, name the file and the function middleware. It runs on every request, static files included, and hosts such as Vercel bill each run.',
    }),
  ];
}

export function vercel(layers: Layers): Step[] {
  const { noai, agents } = layers;
  const headers = { headers: [{ source: '/(.*)', headers: [{ key: 'X-Robots-Tag', value: noai }] }] };
  const middleware = code(
    refusalCheck(layers),
    'export default function middleware(request: Request) {',
    refuse(layers),
    '}',
  );
  return [
    staticFiles('public'),
    ...metaStep(layers, 'your layout'),
    ...(noai ? [{ layer: 'Header', file: 'vercel.json', code: code(JSON.stringify(headers, null, 2)) } as const] : []),
    ...(agents
      ? [
          {
            layer: 'Hard 403',
            file: 'middleware.ts',
            code: middleware,
            note: 'In the project’s root. With Next.js, use its snippet instead. It runs on every request, static files included, and Vercel bills each run beyond your plan’s allowance.',
          } as const,
        ]
      : []),
  ];
}

export function netlify(layers: Layers): Step[] {
  const source = code(
    "import type { Config, Context } from '@netlify/edge-functions';\n",
    refusalCheck(layers),
    'export default async (request: Request, context: Context) => {',
    refuse(layers),
    passOn(layers, 'context.next()'),
    '};\n',
    "export const config: Config = { path: '/*' };",
  );
  return [
    staticFiles('public', 'That is the folder that your build copies into the publish directory.'),
    ...metaStep(layers, 'your layout'),
    ...serverStep(layers, {
      file: 'netlify/edge-functions/ai-policy.ts',
      code: source,
      note: 'It runs on every request, static files included, and each run counts towards the usage that Netlify bills.',
    }),
  ];
}

function pagesFunction(layers: Layers, note: string): Step[] {
  const source = code(
    refusalCheck(layers),
    'export const onRequest: PagesFunction = async ({ request, next }) => {',
    refuse(layers),
    passOn(layers, 'next()'),
    '};',
  );
  const cost =
    'It runs on every request, so static files are no longer free: each is billed as a Workers request, of which the Free plan has 100,000 a day. On your own domain, the Cloudflare snippet does the same with no Function.';
  return serverStep(layers, { file: 'functions/_middleware.ts', code: source, note: `${note} ${cost}` });
}

export function cloudflarePages(layers: Layers): Step[] {
  return [
    staticFiles('public', 'Check that Cloudflare’s managed robots.txt is off, or agrees.'),
    ...metaStep(layers, 'your layout'),
    ...pagesFunction(
      layers,
      'In the project’s root, not in the build output. A _headers file does not apply to a Function’s responses.',
    ),
  ];
}

export function bridgetown(layers: Layers): Step[] {
  return [
    staticFiles(
      'src',
      'Check that .well-known arrives in the output folder; if not, add it to `include` in the configuration.',
    ),
    ...metaStep(layers, 'src/_layouts/default.erb'),
    ...pagesFunction(
      layers,
      'A static site cannot set headers or refuse a request, so its host must. This is for Cloudflare Pages; Netlify, Vercel and nginx have their own snippets.',
    ),
  ];
}

export function supabase(layers: Layers): Step[] {
  const robots = code(
    `const ROBOTS_TXT = ${layers.robotsLiteral};\n`,
    "Deno.serve(() => new Response(ROBOTS_TXT, { headers: { 'content-type': 'text/plain; charset=utf-8' } }));",
  );
  const wrapper = code(
    refusalCheck(layers),
    'export const withAiPolicy = (handler: (request: Request) => Response | Promise<Response>) => async (request: Request) => {',
    refuse(layers),
    passOn(layers, 'handler(request)'),
    '};',
  );
  return [
    {
      layer: 'robots.txt',
      file: 'supabase/functions/robots/index.ts',
      code: robots,
      note: 'Deploy it with --no-verify-jwt. Crawlers look only at /robots.txt, so your front end or proxy must route that path to it. Supabase bills every request for it as an invocation.',
    },
    ...metaStep(layers, 'your front end’s layout'),
    ...serverStep(layers, {
      file: 'supabase/functions/_shared/ai-policy.ts',
      code: wrapper,
      note: 'Use it as Deno.serve(withAiPolicy(handler)) in every function but robots. Supabase bills every request as an invocation, a refused one too.',
    }),
  ];
}
