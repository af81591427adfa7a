import { toVisibleJson } from '#lib/base/text/visible.ts';
import { NO_CHANGE } from '../../generating/intent.ts';
import { NOAI } from '../../generating/noai.ts';
import { linesForTemplate } from '../../generating/robots/template.ts';
import { robotsFrom } from '../../sources/robots-rules.ts';
import { hookUp, refuseBots } from './fetch-api.ts';
import { code, type Layers, type Recipe, type Task } from './layers.ts';

/** Like a template, app/robots.ts can have branches that we do not see, so it gets the same lines. */
function rulesFor(robotsTxt: string): Task {
  const { groups } = robotsFrom(linesForTemplate(robotsTxt, NO_CHANGE)).file.syntax;
  const entries = groups.map(({ agents, rules, records }) => ({
    userAgent: agents.map(({ value }) => value),
    // Before 16.3, Next.js drops `other` in silence. Every version writes `disallow` as it is, with its line breaks.
    disallow: [...rules.map(({ pattern }) => pattern), ...records.map(({ value }) => `\nContent-Signal: ${value}`)],
  }));
  const keep = 'Only if you have this file. Keep it, and leave robots.txt out of public/, since the two would clash.';
  const allowing = 'To let a bot in, take it out of your rules.';
  if (entries.length === 0) return { file: 'app/robots.ts', note: `${keep} There is nothing to add. ${allowing}` };
  // RFC 9309 §2.2: the owner's last entry may have no rule, and would then run on into our first.
  const ending = entries[0]?.userAgent[0] === '*' ? [] : [{ userAgent: ['*'], disallow: [''] }];
  return {
    file: 'app/robots.ts',
    note: `${keep} Paste this in, and add \`...AI_RULES\` to the end of your list of rules. A bot with a rule of its own needs the private paths there too. ${allowing} This file keeps no record of your choices, so give them all again on a later run.`,
    code: code('const AI_RULES = [', ...[...ending, ...entries].map((entry) => `  ${toVisibleJson(entry)},`), '];'),
  };
}

/** Of two rules that set one header, the later wins. So ours goes first, and into each of the owner's. */
const CONFIG_WRAPPER = `const NOAI = '${NOAI}';

const joined = (header) =>
  header.key.toLowerCase() === 'x-robots-tag' ? { ...header, value: NOAI + ', ' + header.value } : header;

export function withNoai(config, { except = [] } = {}) {
  const source = except.length > 0 ? '/((?!' + except.map((path) => path.slice(1)).join('|') + ').*)' : '/(.*)';
  return {
    ...config,
    async headers() {
      const own = (await config.headers?.()) ?? [];
      const ours = { source, headers: [{ key: 'X-Robots-Tag', value: NOAI }] };
      return [ours, ...own.map((rule) => ({ ...rule, headers: rule.headers.map(joined) }))];
    },
  };
}
`;

export const nextjs: Recipe = {
  label: 'Next.js and Payload',
  files: ({ robotsTxt }: Layers) => [
    {
      file: 'public/',
      note: 'Put the generated files here, keeping their paths. The folder stays in the project’s root, even with src/.',
    },
    ...(robotsTxt === null ? [] : [rulesFor(robotsTxt)]),
  ],
  meta: {
    file: 'app/layout.tsx',
    note: 'Inside <head> in your root layout. Leave your metadata export as it is. With Payload, the layout is src/app/(frontend)/layout.tsx.',
    code: code(`<meta name="robots" content="${NOAI}" />`),
  },
  header: () => ({
    file: 'noai.mjs',
    note: "Save it beside next.config. There, add `import { withNoai } from './noai.mjs';`, and wrap your config object: `export default withNoai(nextConfig);`. Your own headers stay. A route handler that sets X-Robots-Tag itself would lose it, so name its path: `withNoai(nextConfig, { except: ['/api/'] })`.",
    code: CONFIG_WRAPPER,
  }),
  refusal: (layers) => ({
    file: 'refuse-bots.ts',
    note: `Save it beside your app or pages folder, which in a project with src/ is in src/. ${hookUp('proxy.ts', 'proxy')} Before Next.js 16, that file and its export are named middleware. It runs on every request, static files included, and hosts such as Vercel bill each run.`,
    code: refuseBots(layers),
  }),
};
