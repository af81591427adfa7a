import type { Page } from '@playwright/test';
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { trstdTag } from '../demo/authority.ts';
import { ExtensionDriver, launchChromium, until, type ThrowAwayBrowser } from '../demo/chromium.ts';
import { html } from '../demo/replies.ts';
import type { LoopbackServer } from '../demo/server.ts';
import { QUIET_MS, SHOP, startDemoServer } from './demo-server.ts';
import { median, milliseconds, takeTurns, type Figure } from './figures.ts';
import { listingPage } from './inputs.ts';
import { extensionShare } from './trace.ts';

/** One browser process can be a few per cent slower than its twin for as long as it lives, so many pairs are launched. */
const LAUNCHES = 16;
const LOADS = 32;
const WARM_UPS = 2;
/** The 97.5th percentile of Student's t for `LAUNCHES` - 1 degrees of freedom. */
const T_VALUE = 2.13;
/** With this cache every load starts a new renderer process, which is most of the noise on a small machine. */
const ARGS = ['--disable-features=BackForwardCache'];

const STOPWATCH = `<script>onload = () => {
  const loaded = performance.now();
  requestAnimationFrame(() => setTimeout(() => (window.timing = { loaded, drawn: performance.mark('drawn').startTime })));
}</script>`;

type Timing = Record<'loaded' | 'drawn', number>;
type Pair = [ours: Timing, bare: Timing];

const LISTING = html(listingPage(5000, trstdTag('lantern') + STOPWATCH));

/** A new path each time, so that the authority is asked and its answer verified at every load. */
async function load(tab: Page, server: LoopbackServer): Promise<Timing> {
  const url = new URL(`listing-${Math.random()}`, SHOP);
  server.routes[url.host + url.pathname] = LISTING;
  await tab.goto(url.href);
  const timing = await until('the first frame after loading', () => tab.evaluate<Timing>('window.timing'));
  await sleep(QUIET_MS);
  return timing;
}

async function launchWarm(server: LoopbackServer, hasExtension: boolean): Promise<ThrowAwayBrowser & { tab: Page }> {
  const browser = await launchChromium(server, { args: ARGS, ...(!hasExtension && { extension: null }) });
  const driver = hasExtension ? await ExtensionDriver.attach(browser) : undefined;
  await driver?.welcome.close();
  const tab = await browser.context.newPage();
  for (let round = 0; round < WARM_UPS; round++) await load(tab, server);
  if (driver) await until('the verified badge', async () => (await driver.toolbar()).badge === '✓');
  return { ...browser, tab };
}

async function pairsOfOneLaunch(server: LoopbackServer): Promise<Pair[]> {
  const [ours, bare] = [await launchWarm(server, true), await launchWarm(server, false)];
  const [ourTimes = [], bareTimes = []] = await takeTurns(
    LOADS,
    () => load(ours.tab, server),
    () => load(bare.tab, server),
  );
  await Promise.all([ours.close(), bare.close()]);
  return ourTimes.map((timing, index) => [timing, bareTimes[index] as Timing]);
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The geometric mean of the pairs' ratios, with a 95% interval from how the launches differ. */
function compare(work: string, launches: readonly Pair[][], moment: keyof Timing): Figure {
  const logs = launches.map((pairs) => mean(pairs.map(([ours, bare]) => Math.log(ours[moment] / bare[moment]))));
  const centre = mean(logs);
  const margin = T_VALUE * Math.sqrt(mean(logs.map((value) => (value - centre) ** 2)) / (logs.length - 1));
  const [low, high] = [centre - margin, centre + margin].map((value) => Math.exp(value).toFixed(3));
  const bare = median(launches.flat().map(([, timing]) => timing[moment]));
  return {
    work,
    ratio: Math.exp(centre),
    detail: `the time without the extension (${milliseconds(bare)}; 95% interval ${low} to ${high})`,
    goal: { atMost: 1.03 },
  };
}

export async function* pageLoadFigures(): AsyncGenerator<Figure> {
  const server = await startDemoServer();
  const launches: Pair[][] = [];
  while (launches.length < LAUNCHES) launches.push(await pairsOfOneLaunch(server));
  yield compare('Page with 5,000 elements, to the load event', launches, 'loaded');
  yield compare('Page with 5,000 elements, to the frame after it', launches, 'drawn');

  const traced = await launchWarm(server, true);
  yield extensionShare(traced.context, async () => {
    for (let round = 0; round < LOADS; round++) await load(traced.tab, server);
  });
  await traced.close();
  server.close();

  const { size } = statSync('.output/chrome-mv3/content-scripts/content.js');
  yield {
    work: 'Content script',
    ratio: size / 20_000,
    detail: `the budget of 20 kB (${size} bytes)`,
    goal: { atMost: 1 },
  };
}
