import { POLICY_PATHS, code, metaStep, serverStep, staticFiles, type Layers, type Step } from './layers.ts';

/**
 * An error document, and a request that was rewritten to index.php, pass the rules again with REDIRECT_STATUS set.
 * NS does the same for the subrequest of a FallbackResource. Only the request as it arrived is judged.
 */
const refusal = (agents: string): string => `<IfModule mod_rewrite.c>
  RewriteEngine On
  RewriteCond %{ENV:REDIRECT_STATUS} ^$
  RewriteCond %{REQUEST_URI} !${POLICY_PATHS}
  RewriteCond %{HTTP_USER_AGENT} ${agents} [NC]
  RewriteRule ^ - [F,NS]
</IfModule>`;

/** `append` would join the owner's line, where a bot's name in front would limit noai to that bot. */
const header = (noai: string): string => `<IfModule mod_headers.c>
  Header always add X-Robots-Tag "${noai}"
</IfModule>`;

export function apache(layers: Layers): Step[] {
  const { noai, agents } = layers;
  const note =
    'At the top of the file in your document root, above `# BEGIN WordPress` and any other rewrite rules. It needs mod_headers, mod_rewrite and `AllowOverride FileInfo`, and does nothing without them. A folder whose own .htaccess has rewrite rules needs a copy of these.';
  return [
    staticFiles('your document root'),
    ...metaStep(layers, 'your layout'),
    ...serverStep(layers, { file: '.htaccess', code: code(noai && header(noai), agents && refusal(agents)), note }),
  ];
}
