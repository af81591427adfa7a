import { execFile } from 'node:child_process';
import { chmodSync, copyFileSync, cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SERVERS } from '../../../scripts/programs.js';
import { startApache } from './apache.ts';
import { startMariadb } from './mariadb.ts';
import { temporaryFolder, writeFiles } from './process.ts';

export const OWNER = { name: 'owner', password: crypto.randomUUID() };

/** Nothing may leave the machine: no update check, no cron and no mail. */
const config = ({ socket, database, user, password }, origin) => `<?php
define('DB_HOST', 'localhost:${socket}');
define('DB_NAME', '${database}');
define('DB_USER', '${user}');
define('DB_PASSWORD', '${password}');
define('WP_HOME', '${origin}');
define('WP_SITEURL', '${origin}');
define('WP_DEFAULT_THEME', 'plain');
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('FS_METHOD', 'direct');
define('DISABLE_WP_CRON', true);
define('AUTOMATIC_UPDATER_DISABLED', true);
function wp_mail() { return true; }
$table_prefix = 'wp_';
require_once ABSPATH . 'wp-settings.php';
`;

/** WordPress writes its own rewrite rules into .htaccess, as it does when its owner chooses permalinks. */
const INSTALL = `
define('WP_INSTALLING', true);
require 'wp-load.php';
require ABSPATH . 'wp-admin/includes/upgrade.php';
add_filter('pre_http_request', fn() => new WP_Error('offline'));
wp_install('Lamps', '${OWNER.name}', 'owner@site.test', true, '', '${OWNER.password}');
$wp_rewrite->set_permalink_structure('/%postname%/');
$wp_rewrite->flush_rules();
insert_with_markers(ABSPATH . '.htaccess', 'WordPress', explode("\\n", $wp_rewrite->mod_rewrite_rules()));
`;

/** A new WordPress site behind Apache, with one post at /hello-world/. Its files are in `root`. */
export async function startWordpress(host = '127.0.0.1') {
  const [root, source] = [temporaryFolder(), SERVERS.wordpress.path];
  // PHP follows links to find __DIR__, so the files that look for wp-config.php are copied.
  for (const name of readdirSync(source).filter((name) => name.endsWith('.php')))
    copyFileSync(join(source, name), join(root, name));
  cpSync(join(source, 'wp-admin'), join(root, 'wp-admin'), { recursive: true });
  symlinkSync(join(source, 'wp-includes'), join(root, 'wp-includes'));
  // The dashboard installs plugins as the web server's user.
  for (const folder of ['wp-content', 'wp-content/plugins']) {
    mkdirSync(join(root, folder));
    chmodSync(join(root, folder), 0o777);
  }
  const [access, server] = [await startMariadb(), await startApache(root, { php: true })];
  const origin = server.origin.replace('127.0.0.1', host);
  writeFiles(root, {
    'wp-config.php': config(access, origin),
    'wp-content/themes/plain/style.css': '/* Theme Name: Plain */',
    'wp-content/themes/plain/index.php': '<!doctype html><html><head><?php wp_head(); ?></head><h1>Hello</h1></html>',
  });
  await promisify(execFile)(SERVERS.php.path, ['-r', INSTALL], { cwd: root });
  return { ...server, origin, root };
}
