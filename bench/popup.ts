import type { Page } from '@playwright/test';
import { setTimeout as sleep } from 'node:timers/promises';
import type { browser } from 'wxt/browser';
import { ExtensionDriver, launchChromium, stopWorkers, until, type ThrowAwayBrowser } from '../demo/chromium.ts';
import { startDemoServer } from '../demo/sites.ts';
import { QUIET_MS, SHOP } from './browser-setup.ts';
import { timedEmptyPopup, timedProduct } from './extensions.ts';
import { inTurns, milliseconds, type Figure } from './figures.ts';

declare const chrome: typeof browser;

export async function popupTime(opener: Page): Promise<number> {
  await sleep(QUIET_MS);
  return opener.evaluate(async () => {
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

/** Shows the shop, and gives a blank page of the extension that can open the popup without waking the worker. */
async function openShop({ context }: ThrowAwayBrowser): Promise<Page> {
  const worker = await until('the worker', () => context.serviceWorkers()[0]);
  const opener = await context.newPage();
  await opener.goto(new URL('opener.html', worker.url()).href);
  // tsx names functions through a helper, which `evaluate` does not carry along.
  await opener.evaluate('globalThis.__name = (value) => value');
  await (await context.newPage()).goto(SHOP);
  return opener;
}

export async function openTimedShop(driver: ExtensionDriver): Promise<Page> {
  const opener = await openShop(driver.browser);
  await until('the mark', async () => (await driver.toolbar()).mark);
  return opener;
}

async function asleepTime(opener: Page): Promise<number> {
  // The stopwatch's note wakes the worker, so the popup must have closed first.
  await sleep(QUIET_MS);
  await stopWorkers(opener);
  return popupTime(opener);
}

const STATES: { state: string; measure: typeof popupTime; goals: Record<string, number> }[] = [
  { state: 'awake', measure: popupTime, goals: { verdict: 1.3 } },
  { state: 'asleep', measure: asleepTime, goals: { verdict: 1.5, 'whole tab': 1.6 } },
];

export async function* popupFigures(scratch: string): AsyncGenerator<Figure> {
  const server = await startDemoServer();
  const empty = await launchChromium(server, { extension: await timedEmptyPopup(scratch) });
  const emptyOpener = await openShop(empty);
  for (const moment of ['verdict', 'whole tab'] as const) {
    const product = await launchChromium(server, { extension: timedProduct(scratch, moment) });
    const opener = await openTimedShop(await ExtensionDriver.attach(product));
    for (const { state, measure, goals } of STATES) {
      const atMost = goals[moment];
      const [ours = NaN, bare = NaN] = await inTurns(
        41,
        () => measure(opener),
        () => popupTime(emptyOpener),
      );
      yield {
        work: `Popup, click to ${moment}, with the worker ${state}`,
        ratio: ours / bare,
        detail: `the time of an empty React popup (${milliseconds(ours)} against ${milliseconds(bare)})`,
        ...(atMost && { goal: { atMost } }),
      };
    }
    await product.close();
  }
  await empty.close();
  server.close();
}
