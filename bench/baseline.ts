import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startDemoServer } from '../demo/sites.ts';
import { megabytes, seconds, type Figure } from './figures.ts';
import { runCheck } from './process.ts';

const PAGES = 10_000;
const BUDGET_MB = 300;

/** The baseline repeats a real report under other addresses, and the run compares one page with it. */
export async function* baselineFigures(scratch: string): AsyncGenerator<Figure> {
  const server = await startDemoServer();
  const host = 'daily-tide.test';
  await runCheck(server, scratch, [host], 'json');
  const report = readFileSync(join(scratch, 'report.json'), 'utf8').trim().slice(1, -1);
  const path = join(scratch, 'baseline.json');
  writeFileSync(path, `[${report}`);
  for (let page = 1; page < PAGES; page++)
    appendFileSync(path, `,${report.replaceAll(`//${host}/"`, `//${host}/${page}"`)}`);
  appendFileSync(path, ']');
  const cost = await runCheck(server, scratch, [host, '--baseline', path], 'csv');
  server.close();
  yield {
    work: 'Reading a baseline of 10,000 pages',
    ratio: cost.megabytes / BUDGET_MB,
    detail: `the budget of ${BUDGET_MB} MB (${megabytes(cost.megabytes)} and ${seconds(cost.time)}, for a file of ${megabytes(statSync(path).size / 1e6)})`,
    goal: { atMost: 1 },
  };
}
