import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Browser, type BrowserContext, type Page, type Worker } from '@playwright/test';
import type { browser } from 'wxt/browser';
import { KNOWN_LIST_IDS } from '#lib/trust/shop/lists/sources.ts';
import { findProgram } from '../scripts/programs.js';
import { DEMO_AUTHORITY } from './authority.ts';
import type { LoopbackServer } from './server.ts';
import { INDEX_URL } from './sites.ts';

/** Functions passed to `evaluate` run inside the extension, or in the browser's extensions page, which alone has `developerPrivate`. */
declare const chrome: typeof browser & {
  developerPrivate: { updateProfileConfiguration(update: { inDeveloperMode: boolean }): Promise<void> };
};

export async function until<Value>(
  what: string,
  probe: () => Value | Promise<Value>,
  timeoutMs = 15_000,
): Promise<NonNullable<Value>> {
  for (const end = Date.now() + timeoutMs; Date.now() < end; await sleep(25)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${what}.`);
}

const HAS_DISPLAY = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
export const IS_HEADLESS = !HAS_DISPLAY || process.argv.includes('--headless');

export interface LaunchOptions {
  headless?: boolean;
  /** The unpacked extension's folder, or `null` for a browser without one. */
  extension?: string | null;
  args?: string[];
  /** The port on `localhost` from which a development build loads its scripts. */
  devPort?: number;
  /** The browser's own language, such as `de`. */
  language?: string;
  /** Playwright hides them, so that they take no room. */
  hasScrollbars?: boolean;
  /** A profile's folder to use and leave, in place of a throw-away one. */
  profile?: string;
}

export interface ThrowAwayBrowser {
  context: BrowserContext;
  profile: string;
  close(): Promise<void>;
}

type Loopback = Pick<LoopbackServer, 'port' | 'httpPort' | 'certificate'>;

/** With these, every host name leads to the loopback server. `*.localhost` keeps its port, for other servers on loopback. */
export function chromiumArgs(
  server: Loopback,
  { headless = true, extension = resolve('.output/chrome-mv3'), args = [], devPort }: LaunchOptions,
): string[] {
  const devRule = devPort ? `MAP localhost:${devPort} 127.0.0.1, ` : '';
  return [
    ...(extension ? [`--disable-extensions-except=${extension}`, `--load-extension=${extension}`] : []),
    `--host-resolver-rules=${devRule}MAP *.localhost 127.0.0.1, MAP *:80 127.0.0.1:${server.httpPort}, MAP * 127.0.0.1:${server.port}`,
    // Playwright's ignoreHTTPSErrors does not reach the worker's requests.
    `--ignore-certificate-errors-spki-list=${server.certificate.spki}`,
    '--remote-debugging-port=0',
    '--no-proxy-server',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    ...(headless ? ['--disable-gpu', '--screen-info={1600x1200}'] : []),
    ...args,
  ];
}

/** Chromium with a throw-away profile. */
export async function launchChromium(server: Loopback, options: LaunchOptions = {}): Promise<ThrowAwayBrowser> {
  const { headless = true, language, hasScrollbars } = options;
  const profile = options.profile ?? mkdtempSync(join(tmpdir(), 'trust-inspector-'));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: await findProgram('chromium'),
    headless,
    // On Linux, Chromium takes its language from the environment and not from --lang.
    ...(language && { locale: language, env: { ...process.env, LANGUAGE: language } }),
    ...(!headless && { viewport: null, colorScheme: null }),
    // Playwright turns these off, and real browsers have them on.
    ignoreDefaultArgs: [
      '--disable-back-forward-cache',
      '--disable-extensions',
      ...(hasScrollbars ? ['--hide-scrollbars'] : []),
    ],
    args: chromiumArgs(server, options),
  });
  return {
    context,
    profile,
    async close() {
      await context.close();
      if (!options.profile) rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** Opens the list of demo sites, and resolves when the browser is closed. */
export async function showIndex({ context }: ThrowAwayBrowser): Promise<void> {
  const tab = context.pages().find((page) => page.url() === 'about:blank') ?? (await context.newPage());
  await tab.goto(INDEX_URL);
  await tab.bringToFront();
  console.log('The demo is open in Chromium. Close the window to stop.');
  await context.waitForEvent('close', { timeout: 0 });
}

/** A new DevTools connection to the browser that runs on this profile. */
export async function connectTo(profile: string): Promise<Browser> {
  const file = join(profile, 'DevToolsActivePort');
  const port = await until('the debugging port', () => existsSync(file) && readFileSync(file, 'utf8').split('\n')[0]);
  return chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true });
}

/** Outside developer mode, an unpacked extension stays off after it restarts. Gives the browser's extensions page, still open. */
export async function enterDeveloperMode(context: BrowserContext): Promise<Page> {
  const page = await context.newPage();
  await page.goto('chrome://extensions');
  await page.evaluate(() => chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true }));
  return page;
}

export interface ToolbarPopup {
  page: Page;
  close(): Promise<void>;
}

/** Drives the built extension as a user would. */
export class ExtensionDriver {
  private constructor(
    readonly browser: ThrowAwayBrowser,
    readonly worker: Worker,
    readonly welcome: Page,
  ) {}

  /** Waits for the first run to end. Unless it `isUntouched`, this profile then allowlists the demo authority, and has no list. */
  static async attach(launched: ThrowAwayBrowser, isUntouched = false): Promise<ExtensionDriver> {
    const { context } = launched;
    const welcome = await until('the welcome page', () =>
      context.pages().find((page) => page.url().endsWith('/welcome.html')),
    );
    const worker = await until('the worker', () => context.serviceWorkers()[0]);
    const driver = new ExtensionDriver(launched, worker, welcome);
    if (isUntouched) return driver;
    const hasAlarm = (): Promise<boolean> => worker.evaluate(async () => (await chrome.alarms.getAll()).length > 0);
    await until('the lists to be taken up', hasAlarm);
    await driver.setSettings({});
    await until('the lists to be dropped', async () => !(await hasAlarm()));
    return driver;
  }

  url(path: string): string {
    return new URL(path, this.worker.url()).href;
  }

  setSettings(settings: object): Promise<void> {
    return this.worker.evaluate((value) => chrome.storage.local.set({ settings: value }), {
      authorities: [DEMO_AUTHORITY],
      ...settings,
    });
  }

  /** Subscribes to lists, and waits until each has been downloaded. */
  async subscribe(shopLists: readonly string[] = KNOWN_LIST_IDS): Promise<void> {
    const page = await this.browser.context.newPage();
    await this.setSettings({ shopLists });
    await page.goto(this.url('options.html'));
    const loaded = page.locator('.list-entries > li:not(:has(progress)) [role=status]');
    await until('the lists', async () => (await loaded.count()) === shopLists.length, 120_000);
    await page.close();
  }

  /** The active tab's mark and tooltip. */
  toolbar(): Promise<{ mark: string; tooltip: string; tabId?: number }> {
    return this.worker.evaluate(async () => {
      const tabId = (await chrome.tabs.query({ active: true, lastFocusedWindow: true }))[0]?.id;
      return {
        tabId,
        mark: await chrome.action.getBadgeText({ tabId }),
        tooltip: await chrome.action.getTitle({ tabId }),
      };
    });
  }

  /** The real toolbar popup. Playwright sees it only through a connection made after it has opened. */
  async openPopup(): Promise<ToolbarPopup> {
    await this.worker.evaluate(() => chrome.action.openPopup());
    const connection = await connectTo(this.browser.profile);
    const pages = (): Page[] => connection.contexts().flatMap((context) => context.pages());
    const page = await until('the popup', () => pages().find((candidate) => candidate.url().endsWith('/popup.html')));
    return {
      page,
      async close() {
        await page.close();
        await connection.close();
      },
    };
  }
}

/** Resolves when everything that the popup asked for has arrived. */
export async function popupSettled(page: Page): Promise<void> {
  await page.locator('.popup-frame[aria-busy=false]').waitFor();
}

/** Stops the browser's service workers, as it does itself when they are idle. */
export async function stopWorkers(page: Page): Promise<void> {
  const session = await page.context().newCDPSession(page);
  let isStopped = false;
  session.on(
    'ServiceWorker.workerVersionUpdated',
    ({ versions }) => (isStopped ||= versions.some(({ runningStatus }) => runningStatus === 'stopped')),
  );
  await session.send('ServiceWorker.enable');
  await session.send('ServiceWorker.stopAllWorkers');
  await until('the worker to stop', () => isStopped);
  await session.detach();
}
