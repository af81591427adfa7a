import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { quote } from '../../lib/base/text/visible.ts';
import { UsageError } from '../usage-error.ts';

const VARIABLES = ['CHROME_PATH', 'CHROMIUM_PATH'];
const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** Each request is answered by our own client. What cannot be, such as a WebSocket or WebRTC, gets nowhere. */
const OFFLINE = [
  '--host-resolver-rules=MAP * ~NOTFOUND',
  '--no-proxy-server',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
];

function usualPlaces({ PATH = '', PROGRAMFILES, LOCALAPPDATA }: NodeJS.ProcessEnv): string[] {
  return [
    ...NAMES.flatMap((name) => PATH.split(delimiter).flatMap((folder) => (folder ? join(folder, name) : []))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...[PROGRAMFILES, LOCALAPPDATA].flatMap((folder) =>
      folder ? join(folder, 'Google/Chrome/Application/chrome.exe') : [],
    ),
  ];
}

/** `downloaded` is where Playwright keeps a Chromium of its own. */
function findChrome(downloaded: string): string {
  const variable = VARIABLES.find((name) => process.env[name]);
  const named = variable && process.env[variable];
  const path = (named ? [named] : [...usualPlaces(process.env), downloaded]).find(existsSync);
  if (path) return path;
  throw new UsageError(
    named
      ? `--render needs Chrome or Chromium, and ${variable} names ${quote(named)}, which is not there. Install one, and correct or unset the variable.`
      : '--render needs Chrome or Chromium, and found neither. Install one, as with `npx playwright-core install chromium`, or set CHROME_PATH to the program.',
  );
}

/** The user's own browser, with no profile and no network. It throws a `UsageError` that says what is missing. */
export async function launchBrowser(): Promise<Browser> {
  const { chromium } = await import('playwright-core').catch(() => {
    throw new UsageError(
      '--render needs the package playwright-core, which is optional and not installed. Run `npm install playwright-core` where trust-inspector is installed.',
    );
  });
  const executablePath = findChrome(chromium.executablePath());
  // A signal ends the run, and its output is still written.
  const options = { executablePath, args: OFFLINE, handleSIGINT: false, handleSIGTERM: false };
  // The sandbox cannot start as root, or in most containers.
  return chromium
    .launch({ ...options, chromiumSandbox: process.getuid?.() !== 0 })
    .catch(() => chromium.launch(options))
    .catch(({ message }: Error) => {
      throw new UsageError(
        `--render could not start ${quote(executablePath)}: ${message.split('\n', 1)[0]}. Set CHROME_PATH to a Chrome or Chromium that works.`,
      );
    });
}
