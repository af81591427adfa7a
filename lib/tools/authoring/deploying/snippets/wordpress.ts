import { NOAI } from '../../generating/noai.ts';
import { agentPattern, code, POLICY_PATHS, staticFiles, type Recipe } from './layers.ts';

const plugin = (name: string, body: string): string => `<?php
/**
 * Plugin Name: ${name}
 * Description: Written by Trust Inspector. Delete this file to switch it off.
 */

defined('ABSPATH') || exit;

${body}`;

/** A cache that stored the refusal would show it to people. Caching plugins look for DONOTCACHEPAGE. */
const refusal = (agents: string): string => `if (
    preg_match('~${agents}~i', $_SERVER['HTTP_USER_AGENT'] ?? '')
    && !preg_match('~${POLICY_PATHS}~', $_SERVER['REQUEST_URI'] ?? '')
) {
    defined('DONOTCACHEPAGE') || define('DONOTCACHEPAGE', true);
    header('Cache-Control: no-store');
    http_response_code(403);
    exit('Forbidden');
}
`;

const NOAI_RULES = NOAI.split(', ').map((rule) => `'${rule}' => true`);
const MUST_USE = 'Create the folder if it is missing. A must-use plugin needs no activation.';
const NOT_FOR_CACHED =
  'It does not run for uploads, or for pages that a page cache or a CDN answers. The Apache, nginx or Cloudflare snippet covers those.';

export const wordpress: Recipe = {
  label: 'WordPress',
  files: staticFiles(
    'the folder that holds wp-admin',
    'WordPress and its SEO plugins do make it with code. If WordPress lives in a subfolder, use the domain’s root instead.',
  ),
  meta: {
    file: 'wp-content/mu-plugins/noai-tag.php',
    note: `${MUST_USE} Then empty your page cache.`,
    code: plugin(
      'noai tag',
      code(
        "add_filter('wp_robots', function ($robots) {",
        `    return array_merge($robots, [${NOAI_RULES.join(', ')}]);`,
        '});',
      ),
    ),
  },
  // It is added last and on a line of its own, so it neither replaces another plugin's nor is replaced.
  header: () => ({
    file: 'wp-content/mu-plugins/noai-header.php',
    note: `${MUST_USE} ${NOT_FOR_CACHED}`,
    code: plugin(
      'noai header',
      code(
        "add_action('template_redirect', function () {",
        `    header('X-Robots-Tag: ${NOAI}', false);`,
        '}, PHP_INT_MAX);',
      ),
    ),
  }),
  refusal: (layers) => ({
    file: 'wp-content/mu-plugins/ai-policy.php',
    note: `${MUST_USE} ${NOT_FOR_CACHED}`,
    code: plugin('AI policy', refusal(agentPattern(layers))),
  }),
};
