import { NOAI } from '../../generating/noai.ts';
import { CLOUDFLARE_SETTINGS } from './cloudflare.ts';
import { hookUp, refuseBots } from './fetch-api.ts';
import { headersTask } from './headers-file.ts';
import { code, metaIn, staticFiles, type Layers, type Recipe, type Task } from './layers.ts';

export const vercel: Recipe = {
  label: 'Vercel',
  files: staticFiles('public'),
  meta: metaIn('your layout'),
  header: () => ({
    file: 'vercel.json',
    note: `Add this entry at the start of the file’s \`headers\` list, and keep the rest. With no such file, it is \`{ "headers": [ENTRY] }\`. A later entry’s value replaces an earlier one’s, so put \`${NOAI},\` in front of each X-Robots-Tag value of yours too. It can also replace one that a function sets. With Next.js, use its snippet instead.`,
    code: code(JSON.stringify({ source: '/(.*)', headers: [{ key: 'X-Robots-Tag', value: NOAI }] }, null, 2)),
  }),
  refusal: (layers) => ({
    file: 'refuse-bots.ts',
    note: `In the project’s root. ${hookUp('middleware.ts', 'default')} With Next.js, use its snippet instead. It runs on every request, static files included, and Vercel bills each run beyond your plan’s allowance.`,
    code: refuseBots(layers),
  }),
};

export const netlify: Recipe = {
  label: 'Netlify',
  files: staticFiles('public', 'That is the folder that your build copies into the publish directory.'),
  meta: metaIn('your layout'),
  header: (layers) =>
    headersTask(
      'netlify',
      'public/_headers',
      layers,
      `An X-Robots-Tag in netlify.toml wins over this file, so put \`${NOAI},\` in front of any that you have there. Pages that a function renders do not get it.`,
    ),
  refusal: (layers) => ({
    file: 'netlify/edge-functions/ai-policy.ts',
    note: 'It passes every other request on untouched. It runs on every request, static files included, and each run counts towards the usage that Netlify bills.',
    code: code(refuseBots(layers), 'export default refuseBots;\n', "export const config = { path: '/*' };"),
  }),
};

function pagesFunction(layers: Layers, note = ''): Task {
  return {
    file: 'functions/_middleware.ts',
    note: `${note}In the project’s root, not in the build output. If you have a middleware of your own there, keep it: paste all but the last line above it, and export both as \`export const onRequest = [refusal, yourMiddleware];\`. It runs on every request, so static files are no longer free: each is billed as a Workers request, of which the Free plan has 100,000 a day. On your own domain, the Cloudflare snippet does the same with no Function.`,
    code: code(
      refuseBots(layers).replace('export function', 'function'),
      'const refusal: PagesFunction = ({ request, next }) => refuseBots(request) ?? next();\n',
      'export const onRequest = [refusal];',
    ),
  };
}

const NOT_FOR_FUNCTIONS = 'Pages that a Function renders do not get it.';

export const cloudflarePages: Recipe = {
  label: 'Cloudflare Pages',
  files: staticFiles('public', CLOUDFLARE_SETTINGS),
  meta: metaIn('your layout'),
  header: (layers) => headersTask('cloudflare', 'public/_headers', layers, NOT_FOR_FUNCTIONS),
  refusal: (layers) => pagesFunction(layers),
};

const HOST_MUST =
  'A static site leaves this to its host. This is for Cloudflare Pages, and other hosts have their own snippets. ';

export const bridgetown: Recipe = {
  label: 'Bridgetown',
  files: staticFiles(
    'src',
    'Check that .well-known and _headers arrive in the output folder. If not, add them to `include` in the configuration, beside what it lists.',
  ),
  meta: metaIn('src/_layouts/default.erb'),
  header: (layers) => headersTask('cloudflare', 'src/_headers', layers, HOST_MUST + NOT_FOR_FUNCTIONS),
  refusal: (layers) => pagesFunction(layers, HOST_MUST),
};
