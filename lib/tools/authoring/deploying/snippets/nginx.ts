import { NOAI } from '../../generating/noai.ts';
import { agentPattern, code, metaIn, POLICY_PATHS, staticFiles, type Recipe } from './layers.ts';

export const nginx: Recipe = {
  label: 'nginx',
  files: staticFiles('your document root'),
  meta: metaIn('your layout'),
  header: () => ({
    file: 'each block that has add_header lines',
    note: 'Put this line beside your own add_header lines, in each http, server or location block that has some, and in no other. In a block that has none, it would cancel every header that the block inherits, such as HSTS. `nginx -T` shows where they are. Only if neither the http block nor the server block has any, put it in the server block too.',
    code: code(`add_header X-Robots-Tag "${NOAI}" always;`),
  }),
  // After try_files these lines run again, and `$uri` is then the application's script. `$request_uri` stays.
  refusal: (layers) => ({
    file: 'nginx.conf',
    note: 'Inside the server block. Then reload nginx.',
    code: `set $refuse_bot 0;
if ($http_user_agent ~* "${agentPattern(layers)}") {
    set $refuse_bot 1;
}
if ($request_uri ~ "${POLICY_PATHS}") {
    set $refuse_bot 0;
}
if ($refuse_bot) {
    return 403;
}
`,
  }),
};
