import { strToU8, zipSync } from 'fflate';
import { NOAI } from '../../generating/noai.ts';
import { appendedLines } from '../../generating/robots/appending.ts';
import { ownersText } from '../../generating/robots/owners-text.ts';
import {
  agentPattern,
  code,
  pasteInto,
  POLICY_PATHS,
  staticFiles,
  type Layers,
  type Recipe,
  type Task,
} from './layers.ts';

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

const ROBOTS_PLUGIN = 'Robots rules';
const phpString = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;

/** It runs last, and takes out a block of ours that was pasted into another plugin. */
const appending = (lines: string): string => `add_filter('robots_txt', function ($own) {
    $own = preg_replace('~^# BEGIN Trust Inspector.*^# END Trust Inspector~ms', '', $own);
    return rtrim($own) . "\\n\\n" . ${phpString(lines)};
}, PHP_INT_MAX);
`;

/** A plugin can only add to what WordPress writes, so a change to those lines takes a file. */
function pluginTask({ robotsTxt, served }: Layers): Task | undefined {
  if (robotsTxt === null || !served?.isMadeByCode) return undefined;
  const own = ownersText(served.text).trim();
  if (robotsTxt.trim() === own)
    return { file: 'Plugins', note: `In WordPress, open Plugins, and deactivate “${ROBOTS_PLUGIN}”.`, isSetting: true };
  const lines = ownersText(robotsTxt).trim() === own && appendedLines(robotsTxt);
  if (!lines) return undefined;
  const content = (): Uint8Array =>
    zipSync({ 'robots-rules/robots-rules.php': strToU8(plugin(ROBOTS_PLUGIN, appending(lines))) });
  const finish = own === served.text.trim() ? 'Activate Plugin' : 'Replace current with uploaded';
  return {
    file: 'Plugins',
    note: `In WordPress, open Plugins › Add New › Upload Plugin, and choose this download. Press Install Now, and then ${finish}. It adds your choices to the robots.txt that WordPress goes on writing.`,
    download: { label: 'Download the plugin', name: 'robots-rules.zip', content },
  };
}

/** The editor saves through `sanitize_textarea_field`, which drops percent escapes and anything like a tag. */
function yoastTask(layers: Layers): Task | undefined {
  if (/%[\da-f]{2}|</i.test(layers.robotsTxt ?? '')) return pluginTask(layers);
  const open = 'In WordPress, open Yoast SEO › Tools › File editor, and press Create robots.txt file if it is offered.';
  return pasteInto('Yoast SEO’s file editor', open, 'press Save changes to robots.txt', layers);
}

/** The setting does nothing while a file exists. */
function rankMathTask(layers: Layers): Task | undefined {
  if (layers.served?.isMadeByCode === false) return undefined;
  const open = 'In WordPress, open Rank Math SEO › General Settings › Edit robots.txt, which shows in Advanced Mode.';
  return pasteInto('Rank Math’s settings', open, 'press Save Changes', layers);
}

const inRoot = staticFiles(
  'the folder that holds wp-admin',
  'Your host’s file manager can do that. If WordPress lives in a subfolder, use the domain’s root instead.',
);

/** Where the dashboard has no way, robots.txt goes up as a file, which WordPress then leaves alone. */
function filesWith(robotsTask: (layers: Layers) => Task | undefined): Recipe['files'] {
  return (layers) => {
    const task = layers.robotsTxt !== null && robotsTask(layers);
    if (!task) return inRoot(layers);
    const files = layers.files.filter((path) => path !== 'robots.txt');
    return [task, ...(files.length > 0 ? inRoot({ ...layers, files, robotsTxt: null }) : [])];
  };
}

export const wordpress: Recipe = {
  label: 'WordPress',
  makesRobotsWithCode: true,
  appendsToRobots: true,
  files: filesWith(pluginTask),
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

export const yoast: Recipe = { ...wordpress, label: 'WordPress with Yoast SEO', files: filesWith(yoastTask) };
export const rankMath: Recipe = { ...wordpress, label: 'WordPress with Rank Math', files: filesWith(rankMathTask) };
