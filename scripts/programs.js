import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Branded Google Chrome is not listed, because it ignores --load-extension. */
export const PROGRAMS = {
  chromium: { variable: 'CHROMIUM_PATH', debian: 'chromium', names: ['chromium', 'chromium-browser'] },
  firefox: { variable: 'FIREFOX_PATH', debian: 'firefox-esr', names: ['firefox-esr', 'firefox'] },
  nginx: { variable: 'NGINX_PATH', debian: 'nginx-light', names: ['nginx'] },
  goaccess: { variable: 'GOACCESS_PATH', debian: 'goaccess', names: ['goaccess'] },
};

/** What the platform tests run, as Debian lays it out. Apache's -bin and MariaDB's -core packages start no service. */
export const SERVERS = {
  apache: { debian: 'apache2-bin', path: '/usr/sbin/apache2' },
  caddy: { debian: 'caddy', path: '/usr/bin/caddy' },
  flask: { debian: 'python3-flask', path: '/usr/bin/python3' },
  mariadb: { debian: 'mariadb-server-core', path: '/usr/sbin/mariadbd' },
  php: { debian: 'php-cli php-mysql libapache2-mod-php', path: '/usr/bin/php' },
  rails: { debian: 'ruby-railties ruby-actionpack ruby-webrick', path: '/usr/bin/ruby' },
  wordpress: { debian: 'wordpress', path: '/usr/share/wordpress' },
};

/** The platform tests' own npm packages. They are large, so nothing else installs them. */
export const PLATFORM_PACKAGES = 'test/platforms/packages';

const USUAL_FOLDERS = ['/usr/sbin', '/Applications/Firefox.app/Contents/MacOS', 'C:\\Program Files\\Mozilla Firefox'];

/**
 * @param {keyof typeof PROGRAMS} program
 * @returns {Promise<string | undefined>} its full path, if it is installed
 */
export async function findProgram(program) {
  const { variable, names } = PROGRAMS[program];
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...USUAL_FOLDERS];
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const found =
    process.env[variable] ??
    names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(existsSync);
  if (found || program !== 'chromium') return found;
  const downloaded = (await import('@playwright/test')).chromium.executablePath();
  return existsSync(downloaded) ? downloaded : undefined;
}
