import { NOAI } from '../../generating/noai.ts';
import { agentPattern, metaIn, POLICY_PATHS, staticFiles, type Recipe } from './layers.ts';

export const apache: Recipe = {
  label: 'Apache',
  files: staticFiles('your document root'),
  meta: metaIn('your layout'),
  // `append` would join the owner's line, where a bot's name in front would limit noai to that bot.
  header: () => ({
    file: '.htaccess',
    note: 'At the end of the file in your document root. It needs mod_headers and `AllowOverride FileInfo`.',
    code: `<IfModule mod_headers.c>
  Header always add X-Robots-Tag "${NOAI}"
</IfModule>
`,
  }),
  // A rewrite rule in .htaccess would cancel those that the folder inherits. An error document, and a request that was
  // rewritten, come by again with REDIRECT_STATUS set, and only the request as it arrived is judged.
  refusal: (layers) => ({
    file: '.htaccess',
    note: 'Anywhere in the file in your document root, outside WordPress’s own marked block. It needs mod_alias and `AllowOverride FileInfo`.',
    code: `<IfModule mod_alias.c>
  <If "%{IS_SUBREQ} == 'false' && -z reqenv('REDIRECT_STATUS') && %{REQUEST_URI} !~ m#${POLICY_PATHS}# && req_novary('User-Agent') =~ m#${agentPattern(layers)}#i">
    RedirectMatch 403 ^
  </If>
</IfModule>
`,
  }),
};
