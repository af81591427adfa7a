import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { BUILT_SITE, writeBuiltSite } from './built-site.ts';
import { median, megabytes, seconds, takeTurns, type Figure } from './figures.ts';
import { runNode, type Cost } from './process.ts';

const PAGES = 5000;
const MORE_PAGES = 25_000;
const SCATTERED_PAGES = 20_000;
const BUDGET_MB = 300;

/** Builds a site and runs `init` on it. It gives the gate that `init` wrote, as a job to time. */
function gateFor(
  scratch: string,
  pages: number,
  isHidden?: (page: number) => boolean,
): { folder: string; gate(): Promise<Cost> } {
  const project = join(scratch, `site-${pages}`);
  const [folder, config] = [join(project, 'dist'), join(project, 'trust-inspector.json')];
  writeBuiltSite(project, pages, isHidden);
  execFileSync(process.execPath, ['dist/bin.js', 'init', BUILT_SITE, '--folder', folder, '--output', config], {
    stdio: 'ignore',
  });
  return {
    folder,
    gate: () =>
      runNode(undefined, scratch, ['dist/bin.js', 'check', '--config', config, '--output', join(scratch, 'gate.txt')]),
  };
}

export async function* siteFigures(scratch: string): AsyncGenerator<Figure> {
  const { folder, gate } = gateFor(scratch, PAGES);
  const [ours = [], parsing = []] = await takeTurns(3, gate, () =>
    runNode(undefined, scratch, ['bench/parse-only.js', folder]),
  );
  const [time, baseline] = [ours, parsing].map((costs) => median(costs.map((cost) => cost.time))) as [number, number];
  yield {
    work: 'A gate on 5,000 built pages',
    ratio: time / baseline,
    detail: `the time of only parsing them (${seconds(time)} against ${seconds(baseline)})`,
    goal: { atMost: 1.5 },
  };
  const [few, many] = [
    median(ours.map((cost) => cost.megabytes)),
    (await gateFor(scratch, MORE_PAGES).gate()).megabytes,
  ];
  yield {
    work: 'Peak memory of that gate on 25,000 pages',
    ratio: many / few,
    detail: `that on 5,000 (${megabytes(many)} against ${megabytes(few)})`,
    goal: { atMost: 1.5 },
  };
}

/** Three pages in seven are kept out of search, in every folder alike, so no few patterns describe the site. */
export async function* snapshotFigures(scratch: string): AsyncGenerator<Figure> {
  const { folder, gate } = gateFor(scratch, SCATTERED_PAGES, (page) => page % 7 >= 4);
  const crawl = [
    'dist/bin.js',
    'check',
    BUILT_SITE,
    '--folder',
    folder,
    '--crawl',
    '--output',
    join(scratch, 'crawl.txt'),
  ];
  const [gated = [], plain = []] = await takeTurns(3, gate, () => runNode(undefined, scratch, crawl));
  const [time, baseline] = [gated, plain].map((costs) => median(costs.map((cost) => cost.time))) as [number, number];
  yield {
    work: 'A snapshot of 20,000 scattered pages',
    ratio: time / baseline,
    detail: `the time of the same crawl with no gate (${seconds(time)} against ${seconds(baseline)})`,
    goal: { atMost: 1.2 },
  };
  const peak = Math.max(...gated.map((cost) => cost.megabytes));
  yield {
    work: 'Peak memory of that gate',
    ratio: peak / BUDGET_MB,
    detail: `the budget of ${BUDGET_MB} MB (${megabytes(peak)})`,
    goal: { atMost: 1 },
  };
}
