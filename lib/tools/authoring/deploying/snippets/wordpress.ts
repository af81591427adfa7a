import { POLICY_PATHS, code, staticFiles, type Layers, type Step } from './layers.ts';

const OPENING = `<?php
/**
 * Plugin Name: AI policy
 * Description: Written by Trust Inspector. Delete this file to switch it off.
 */

defined('ABSPATH') || exit;
`;

/** A cache that stored the refusal would show it to people. Caching plugins look for DONOTCACHEPAGE. */
const refusal = (agents: string): string => `if (
    preg_match('~${agents}~i', $_SERVER['HTTP_USER_AGENT'] ?? '')
    && !preg_match('~${POLICY_PATHS}~', explode('?', $_SERVER['REQUEST_URI'] ?? '')[0])
) {
    defined('DONOTCACHEPAGE') || define('DONOTCACHEPAGE', true);
    header('Cache-Control: no-store');
    http_response_code(403);
    exit('Forbidden');
}
`;

/** The header is added last and on a line of its own, so it neither replaces another plugin's nor is replaced. */
function objection(noai: string): string {
  const rules = noai.split(', ').map((rule) => `'${rule}' => true`);
  return `add_filter('wp_robots', function ($robots) {
    return array_merge($robots, [${rules.join(', ')}]);
});

add_action('template_redirect', function () {
    header('X-Robots-Tag: ${noai}', false);
}, PHP_INT_MAX);`;
}

export function wordpress({ noai, agents }: Layers): Step[] {
  const files = staticFiles(
    'the folder that holds wp-admin',
    'A robots.txt file overrides the one that WordPress and its SEO plugins make up, with their sitemap line. To keep those rules, start from what /robots.txt shows now: the workbench does, and the command does with --merge. If WordPress lives in a subfolder, use the domain’s root instead.',
  );
  if (!noai && !agents) return [files];
  return [
    files,
    {
      layer: noai && agents ? 'Meta tag, header and hard 403' : noai ? 'Meta tag and header' : 'Hard 403',
      file: 'wp-content/mu-plugins/ai-policy.php',
      note: 'Create the folder if it is missing. A must-use plugin needs no activation. It does not run for uploads, or for pages that a page cache or a CDN answers: those refuse no bot and can lack the header. Empty the cache, and add the Apache, nginx or Cloudflare snippet to cover them.',
      code: code(OPENING, agents && refusal(agents), noai && objection(noai)),
    },
  ];
}
