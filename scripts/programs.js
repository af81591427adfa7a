import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Branded Google Chrome is not listed, because it ignores --load-extension. */
export const PROGRAMS = {
  chromium: { variable: 'CHROMIUM_PATH', debian: 'chromium', names: ['chromium', 'chromium-browser'] },
  firefox: { variable: 'FIREFOX_PATH', debian: 'firefox-esr', names: ['firefox-esr', 'firefox'] },
  nginx: { variable: 'NGINX_PATH', debian: 'nginx-light', names: ['nginx'] },
};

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
