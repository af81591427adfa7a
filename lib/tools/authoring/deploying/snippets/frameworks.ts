import { refuseBots, robotsConstant, WITH_NOAI } from './fetch-api.ts';
import { code, metaIn, robotsApart, staticFiles, type Recipe } from './layers.ts';

export const hono: Recipe = {
  label: 'Bun and Hono',
  files: robotsApart(
    (robotsTxt) => ({
      file: 'src/index.ts',
      note: 'Beside your other routes, in place of one that you have for /robots.txt.',
      code: code(robotsConstant(robotsTxt), "app.get('/robots.txt', (c) => c.text(ROBOTS_TXT));"),
    }),
    {
      file: 'the folder that serveStatic serves',
      note: 'Put the other generated files here, keeping their paths.',
    },
  ),
  meta: metaIn('your layout'),
  header: () => ({
    file: 'src/noai.ts',
    note: 'Import it where you make your app, and add `app.use(noai);` above your routes and your other middleware.',
    code: code(
      "import type { MiddlewareHandler } from 'hono';\n",
      WITH_NOAI,
      'export const noai: MiddlewareHandler = async (c, next) => {',
      '  await next();',
      '  const response = withNoai(c.res);',
      '  // Hono would otherwise copy the old header over the new one.',
      '  c.res = undefined;',
      '  c.res = response;',
      '};',
    ),
  }),
  refusal: (layers) => ({
    file: 'src/refuse-bots.ts',
    note: 'Import it where you make your app, and add `app.use(async (c, next) => refuseBots(c.req.raw) ?? next());` above your routes.',
    code: refuseBots(layers),
  }),
};

const inSequence = (name: string): string =>
  `In src/hooks.server.ts, import it and \`sequence\` from @sveltejs/kit/hooks, and list it before any handle that you have: \`export const handle = sequence(${name}, yourHandle);\`. Hooks do not run for prerendered pages or static files. For those, use your host’s snippet.`;
/** Version 2 exports `Handle` from @sveltejs/kit, and version 3 from @sveltejs/kit/hooks. `sequence` is in one place in both. */
const HANDLE_TYPE =
  "import type { sequence } from '@sveltejs/kit/hooks';\n\ntype Handle = ReturnType<typeof sequence>;\n";

export const sveltekit: Recipe = {
  label: 'SvelteKit',
  files: staticFiles('static'),
  meta: metaIn('src/app.html'),
  header: () => ({
    file: 'src/noai.ts',
    note: inSequence('noai'),
    code: code(
      HANDLE_TYPE,
      WITH_NOAI,
      'export const noai: Handle = async ({ event, resolve }) => withNoai(await resolve(event));',
    ),
  }),
  refusal: (layers) => ({
    file: 'src/refuse-bots.ts',
    note: inSequence('refusal'),
    code: code(
      HANDLE_TYPE,
      refuseBots(layers),
      'export const refusal: Handle = ({ event, resolve }) => refuseBots(event.request) ?? resolve(event);',
    ),
  }),
};

const HANDLER_TYPE = 'type Handler = (request: Request) => Response | Promise<Response>;\n';

export const supabase: Recipe = {
  label: 'Supabase Edge',
  files: robotsApart(
    (robotsTxt) => ({
      file: 'supabase/functions/robots/index.ts',
      note: 'If your front end can serve static files, put robots.txt there instead, which costs nothing. Otherwise deploy this with JWT verification off, and route /robots.txt to it. Supabase bills every request for it as an invocation.',
      code: code(
        robotsConstant(robotsTxt),
        "Deno.serve(() => new Response(ROBOTS_TXT, { headers: { 'content-type': 'text/plain; charset=utf-8' } }));",
      ),
    }),
    { file: 'your front end’s static files', note: 'Put the other generated files here, keeping their paths.' },
  ),
  meta: metaIn('your front end’s layout'),
  header: () => ({
    file: 'supabase/functions/_shared/noai.ts',
    note: 'Wrap the handler of each function in it: `Deno.serve(noai(handler));`.',
    code: code(
      HANDLER_TYPE,
      WITH_NOAI,
      'export const noai = (handler: Handler): Handler => async (request) => withNoai(await handler(request));',
    ),
  }),
  refusal: (layers) => ({
    file: 'supabase/functions/_shared/ai-policy.ts',
    note: 'Wrap the handler of each function but robots in it: `Deno.serve(withAiPolicy(handler));`. Supabase bills every request as an invocation, a refused one too.',
    code: code(
      HANDLER_TYPE,
      refuseBots(layers),
      'export const withAiPolicy = (handler: Handler): Handler => (request) => refuseBots(request) ?? handler(request);',
    ),
  }),
};
