import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { PLATFORM_PACKAGES } from '../../../scripts/programs.js';
import { freePort, startWebServer, temporaryFolder } from './process.ts';

export const PACKAGES = resolve(PLATFORM_PACKAGES);
export const fromPackages = createRequire(join(PACKAGES, 'package.json'));
const bin = (name) => join(PACKAGES, 'node_modules/.bin', name);

/** No telemetry, no check for updates, and no download of Cloudflare's request metadata. */
const quiet = () => ({
  HOME: temporaryFolder(),
  NO_COLOR: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  DENO_NO_UPDATE_CHECK: '1',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
});

/** A folder from which the packages can be imported. Next.js follows no link to them. */
export function projectFolder() {
  mkdirSync(join(PACKAGES, 'projects'), { recursive: true });
  const folder = mkdtempSync(join(PACKAGES, 'projects/site-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function build(cwd, name, ...args) {
  const options = { cwd, env: { PATH: process.env.PATH, ...quiet() } };
  await promisify(execFile)(bin(name), args, options).catch(({ stdout, stderr }) => {
    throw new Error(`${name} failed:\n${stdout}${stderr}`);
  });
}

/** Runs a package's command, or Node itself, with PORT and HOST set. `argsFor` gets the port too. */
export async function serve(cwd, name, argsFor) {
  const port = await freePort();
  const env = { ...quiet(), PORT: String(port), HOST: '127.0.0.1' };
  return startWebServer(name === 'node' ? process.execPath : bin(name), await argsFor(String(port)), {
    port,
    env,
    cwd,
  });
}

export const serveWithDeno = (cwd, file) =>
  serve(cwd, 'deno', () => [
    'run',
    '--no-remote',
    '--no-npm',
    '--no-config',
    '--sloppy-imports',
    '--allow-net=127.0.0.1',
    '--allow-read=.',
    '--allow-env=PORT',
    file,
  ]);
