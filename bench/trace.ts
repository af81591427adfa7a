import assert from 'node:assert/strict';
import { connectTo } from '../demo/chromium.ts';
import { median, milliseconds, type Figure } from './figures.ts';

/** Chromium's Trace Event Format. Times are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  ts: number;
  dur?: number;
  args?: { name?: string; data?: { url?: string; startTime?: number } };
}

const CATEGORIES = ['extensions', 'devtools.timeline', 'blink.user_timing', 'toplevel', '__metadata'];

async function record(profile: string, work: () => Promise<unknown>): Promise<TraceEvent[]> {
  const connection = await connectTo(profile);
  const session = await connection.newBrowserCDPSession();
  const events: unknown[] = [];
  session.on('Tracing.dataCollected', ({ value }) => events.push(value));
  await session.send('Tracing.start', { traceConfig: { includedCategories: CATEGORIES } });
  await work();
  await Promise.all([
    new Promise((resolve) => session.once('Tracing.tracingComplete', resolve)),
    session.send('Tracing.end'),
  ]);
  await connection.close();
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

/** What is done for the extension before each page's `drawn` mark. Both times are of one load, so a slow moment cancels out. */
export async function* extensionShares(profile: string, loadPages: () => Promise<unknown>): AsyncGenerator<Figure> {
  const events = await record(profile, loadPages);
  const worker = events.find(({ name, args }) => name === 'process_name' && args?.name === 'Extension Renderer');
  const isContentScript = ({ name, args }: TraceEvent): boolean =>
    name === 'ScriptInjection::InjectJs' || (args?.data?.url?.startsWith('chrome-extension:') ?? false);
  const loads = events
    .filter(({ name }) => name === 'drawn')
    .map((mark) => {
      const total = mark.args?.data?.startTime ?? NaN;
      const during = events.filter(({ ts }) => ts < mark.ts && ts >= mark.ts - total * 1000);
      return {
        total,
        'content script': busyMs(during.filter((event) => event.pid === mark.pid && isContentScript(event))),
        worker: busyMs(during.filter(({ pid }) => pid === worker?.pid)),
      };
    });
  for (const part of ['content script', 'worker'] as const) {
    const busy = median(loads.map((load) => load[part]));
    assert.ok(busy > 0, `the trace must show the ${part}`);
    yield {
      work: `The ${part}, before that frame`,
      ratio: median(loads.map((load) => load[part] / load.total)),
      detail: `the whole load (${milliseconds(busy)} of ${milliseconds(median(loads.map(({ total }) => total)))})`,
    };
  }
}
