import type { Page, Worker } from '@playwright/test';
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { browser } from 'wxt/browser';
import { trstdTag } from '../demo/authority.ts';
import { ExtensionDriver, launchChromium, until } from '../demo/chromium.ts';
import { html } from '../demo/replies.ts';
import { createCertificate, hostsOf, startServer, type LoopbackServer } from '../demo/server.ts';
import { demoRoutes } from '../demo/sites.ts';
import { timedEmptyPopup, timedProduct } from './extensions.ts';
import { inTurns, median, milliseconds, type Figure } from './figures.ts';
import { LARGE_ROBOTS, TYPICAL_ROBOTS, listingPage } from './inputs.ts';

declare const chrome: typeof browser;

const SHOP = 'https://lantern-goods.test/';
/** Lets one contender's work end before the other's begins. */
const QUIET_MS = 500;

/** The load event comes before the first layout or after it, by chance, so the frame that follows it is what is timed. */
const STOPWATCH =
  '<script>onload = () => requestAnimationFrame(() => setTimeout(() => (window.drawnAt = performance.now())))</script>';

async function loadTime(tab: Page): Promise<number> {
  await sleep(QUIET_MS);
  await tab.goto(`${SHOP}long?${Math.random()}`);
  return until('the first frame after loading', () => tab.evaluate<number>('window.drawnAt'));
}

/** A second browser without the extension shows how much of any difference is noise. */
async function pageLoad(server: LoopbackServer): Promise<Figure> {
  // With this cache every load starts a new renderer process, which is most of the noise on a small machine.
  const args = ['--disable-features=BackForwardCache'];
  const launchBare = (): ReturnType<typeof launchChromium> => launchChromium(server, { extension: null, args });
  const browsers = [await launchChromium(server, { args }), await launchBare(), await launchBare()] as const;
  await (await ExtensionDriver.attach(browsers[0])).welcome.close();
  const tabs = await Promise.all(browsers.map(({ context }) => context.newPage()));
  const [ours = NaN, bare = NaN, control = NaN] = await inTurns(101, ...tabs.map((tab) => () => loadTime(tab)));
  await Promise.all(browsers.map(({ close }) => close()));
  return {
    work: 'Load of a page with 5,000 elements',
    ratio: ours / bare,
    detail: `the time without the extension (${milliseconds(ours)} against ${milliseconds(bare)}; a second bare browser ${milliseconds(control)})`,
    goal: { atMost: 1.03 },
  };
}

async function popupTime(worker: Worker): Promise<number> {
  await sleep(QUIET_MS);
  return worker.evaluate(async () => {
    const drawn = new Promise<number>((resolve) => {
      chrome.storage.session.onChanged.addListener(function listener({ drawnAt }) {
        if (!drawnAt) return;
        chrome.storage.session.onChanged.removeListener(listener);
        resolve(drawnAt.newValue as number);
      });
    });
    const clickedAt = Date.now();
    await chrome.action.openPopup();
    return (await drawn) - clickedAt;
  });
}

async function popup(server: LoopbackServer, scratch: string): Promise<Figure> {
  const product = await launchChromium(server, { extension: timedProduct(scratch) });
  const empty = await launchChromium(server, { extension: await timedEmptyPopup(scratch) });
  const driver = await ExtensionDriver.attach(product);
  for (const { context } of [product, empty]) await (await context.newPage()).goto(SHOP);
  await until('the badge', async () => (await driver.toolbar()).badge);
  const emptyWorker = await until('the worker', () => empty.context.serviceWorkers()[0]);
  // tsx names functions through a helper, which `evaluate` does not carry along.
  for (const worker of [driver.worker, emptyWorker]) await worker.evaluate('globalThis.__name = (value) => value');
  const [ours = NaN, bare = NaN] = await inTurns(
    31,
    () => popupTime(driver.worker),
    () => popupTime(emptyWorker),
  );
  await Promise.all([product.close(), empty.close()]);
  return {
    work: 'Popup, click to verdict',
    ratio: ours / bare,
    detail: `the time of an empty React popup (${milliseconds(ours)} against ${milliseconds(bare)})`,
    goal: { atMost: 1.5 },
  };
}

async function typing(server: LoopbackServer): Promise<Figure> {
  const launched = await launchChromium(server);
  const driver = await ExtensionDriver.attach(launched);
  const page = driver.welcome;
  await page.goto(driver.url('workbench.html'));
  const keyTime = async (text: string): Promise<number> => {
    await page
      .getByLabel('Load a file')
      .setInputFiles({ name: 'robots.txt', mimeType: 'text/plain', buffer: Buffer.from(text) });
    await sleep(1000);
    await page.locator('.cm-content').press('ControlOrMeta+End');
    await page.evaluate(
      `delays = []; onkeydown = ({ timeStamp }) => void requestAnimationFrame(() => setTimeout(() => delays.push(performance.now() - timeStamp)))`,
    );
    await page.keyboard.type('User-agent: GPTBot\nDisallow: /private/\nDisallow: /drafts/\n', { delay: 120 });
    return median(await page.evaluate<number[]>('delays'));
  };
  const [small, large] = [await keyTime(TYPICAL_ROBOTS), await keyTime(LARGE_ROBOTS)];
  await launched.close();
  return {
    work: 'Key press to frame, 500 KiB draft',
    ratio: large / small,
    detail: `the time with a 2 KB draft (${milliseconds(large)} against ${milliseconds(small)})`,
  };
}

export async function* browserFigures(scratch: string, wanted: (name: string) => boolean): AsyncGenerator<Figure> {
  const routes = {
    ...demoRoutes(),
    'lantern-goods.test/long': html(listingPage(5000, trstdTag('lantern') + STOPWATCH)),
  };
  const server = await startServer(routes, await createCertificate(hostsOf(routes)), { keepsLog: false });
  if (wanted('page')) {
    yield pageLoad(server);
    const { size } = statSync('.output/chrome-mv3/content-scripts/content.js');
    yield {
      work: 'Content script',
      ratio: size / 20_000,
      detail: `the budget of 20 kB (${size} bytes)`,
      goal: { atMost: 1 },
    };
  }
  if (wanted('popup')) yield popup(server, scratch);
  if (wanted('typing')) yield typing(server);
  server.close();
}
