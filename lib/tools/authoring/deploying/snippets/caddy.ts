import { NOAI } from '../../generating/noai.ts';
import { code, metaIn, POLICY_PATHS, staticFiles, type Recipe } from './layers.ts';

/** The same whole tokens as `agentPattern`, for RE2, which cannot look behind or ahead. */
const wholeTokens = (tokens: readonly string[]): string => `(?i)(^|[^a-z0-9_./-])(${tokens.join('|')})($|[^a-z0-9_.-])`;

/** Caddy runs `rewrite` and `try_files` before `handle`, and `handle` before a bare `respond`. */
const refusal = (tokens: readonly string[]): string => `@refused_bot {
	header_regexp User-Agent "${wholeTokens(tokens)}"
	not vars_regexp {http.request.orig_uri.path} "${POLICY_PATHS}"
}
handle @refused_bot {
	respond "Forbidden" 403
}`;

export const caddy: Recipe = {
  label: 'Caddy',
  files: staticFiles('your site’s root', 'Behind a reverse_proxy, your application must serve them.'),
  meta: metaIn('your layout'),
  // Deferred, so that a `header` directive of the owner's cannot replace it.
  header: () => ({
    file: 'Caddyfile',
    note: 'At the top of the site block. Then reload Caddy.',
    code: code('header {', `\t+X-Robots-Tag "${NOAI}"`, '\tdefer', '}'),
  }),
  refusal: ({ tokens }) => ({
    file: 'Caddyfile',
    note: 'At the top of the site block, above your own handle blocks. Then reload Caddy.',
    code: code(refusal(tokens)),
  }),
};
