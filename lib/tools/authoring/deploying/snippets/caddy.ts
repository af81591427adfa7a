import { POLICY_PATHS, code, metaStep, serverStep, staticFiles, type Layers, type Step } from './layers.ts';

/** The same whole tokens as `Layers.agents`, for RE2, which cannot look behind or ahead. */
const wholeTokens = (tokens: readonly string[]): string => `(?i)(^|[^a-z0-9_./-])(${tokens.join('|')})($|[^a-z0-9_.-])`;

/** Caddy runs `rewrite` and `try_files` before `handle`, and `handle` before a bare `respond`. */
const refusal = (tokens: readonly string[]): string => `@refused_bot {
	header_regexp User-Agent "${wholeTokens(tokens)}"
	not vars_regexp {http.request.orig_uri.path} "${POLICY_PATHS}"
}
handle @refused_bot {
	respond "Forbidden" 403
}`;

/** Deferred, so that a `header` directive of the owner's cannot replace it. */
const header = (noai: string): string => `header {
	+X-Robots-Tag "${noai}"
	defer
}`;

export function caddy(layers: Layers): Step[] {
  const { noai, tokens } = layers;
  return [
    staticFiles('your site’s root', 'Behind a reverse_proxy, your application must serve them.'),
    ...metaStep(layers, 'your layout'),
    ...serverStep(layers, {
      file: 'Caddyfile',
      code: code(noai && header(noai), tokens.length > 0 && refusal(tokens)),
      note: 'At the top of the site block, above your own handle blocks. Then reload Caddy.',
    }),
  ];
}
