import type { BrowserContext } from '@playwright/test';
import assert from 'node:assert/strict';
import { median, milliseconds, type Figure } from './figures.ts';

/** Chromium's Trace Event Format. Times are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  ts: number;
  dur?: number;
  args?: { data?: { url?: string; startTime?: number } };
}

const CATEGORIES = ['extensions', 'devtools.timeline', 'blink.user_timing'];

async function record(context: BrowserContext, work: () => Promise<void>): Promise<TraceEvent[]> {
  const session = await context.browser()?.newBrowserCDPSession();
  assert.ok(session, 'tracing needs a session with the browser');
  const events: unknown[] = [];
  session.on('Tracing.dataCollected', ({ value }) => events.push(value));
  await session.send('Tracing.start', { traceConfig: { includedCategories: CATEGORIES } });
  await work();
  await Promise.all([
    new Promise((resolve) => session.once('Tracing.tracingComplete', resolve)),
    session.send('Tracing.end'),
  ]);
  return events.flat() as TraceEvent[];
}

/** Events nest, so overlapping time counts once. */
function busyMs(events: readonly TraceEvent[]): number {
  let [total, end] = [0, 0];
  for (const { ts, dur = 0 } of events.toSorted((a, b) => a.ts - b.ts)) {
    total += Math.max(0, ts + dur - Math.max(ts, end));
    end = Math.max(end, ts + dur);
  }
  return total / 1000;
}

/** What the page's own thread does for the extension before each `drawn` mark. Both times are of one load, so a slow moment cancels out. */
export async function extensionShare(context: BrowserContext, loadPages: () => Promise<void>): Promise<Figure> {
  const events = await record(context, loadPages);
  const loads = events
    .filter(({ name }) => name === 'drawn')
    .map((mark) => {
      const total = mark.args?.data?.startTime ?? NaN;
      const during = events.filter(({ pid, ts }) => pid === mark.pid && ts < mark.ts && ts >= mark.ts - total * 1000);
      const ours = during.filter(({ args }) => args?.data?.url?.startsWith('chrome-extension:'));
      const injection = during.filter(({ name }) => name === 'ScriptInjection::InjectJs');
      assert.ok(ours.length > 0 && injection.length > 0, 'the trace must show the content script');
      return { total, script: busyMs(ours), all: busyMs([...ours, ...injection]) };
    });
  const typical = (key: keyof (typeof loads)[number]): string => milliseconds(median(loads.map((one) => one[key])));
  return {
    work: 'The page’s thread at work for the extension',
    ratio: median(loads.map(({ all, total }) => all / total)),
    detail: `the whole load (${typical('all')} of ${typical('total')}, of which ${typical('script')} in the content script)`,
  };
}
