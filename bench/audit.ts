import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { html, text, type Route } from '../demo/replies.ts';
import { createCertificate, startServer } from '../demo/server.ts';
import { SITE_FILES } from '../lib/gather/site-files.ts';
import { inTurns, type Figure } from './figures.ts';
import { TYPICAL_ROBOTS, listingPage, times } from './inputs.ts';

const CONCURRENCY = '16';
const PATHS = Object.values(SITE_FILES).map(({ path }) => path);
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

const seconds = (value: number): string => `${value.toFixed(1)} s`;

export async function* auditFigures(scratch: string, wanted: (name: string) => boolean): AsyncGenerator<Figure> {
  const replies = new Map([
    ['/', html(listingPage(500))],
    ['/robots.txt', text(TYPICAL_ROBOTS)],
  ]);
  let requests = 0;
  const route: Route = ({ url }) => (requests++, replies.get(url.pathname) ?? { status: 404, body: 'Not found' });
  const server = await startServer({ '*': route }, await createCertificate(['*.many.test']), { keepsLog: false });
  const [list, certificate] = [join(scratch, 'sites.txt'), join(scratch, 'cert.pem')];
  writeFileSync(certificate, server.certificate.cert);

  const run = async (sites: number, args: string[]): Promise<{ time: number; megabytes: number }> => {
    writeFileSync(
      list,
      times(sites, (index) => `s${index}.many.test\n`),
    );
    requests = 0;
    const start = performance.now();
    const { stdout } = await promisify(execFile)(process.execPath, ['--import', REPORT_PEAK, ...args], {
      env: { ...process.env, NODE_EXTRA_CA_CERTS: certificate },
    });
    assert.equal(requests, sites * (PATHS.length + 1), 'both contenders must make the same requests');
    return { time: (performance.now() - start) / 1000, megabytes: (Number(stdout) * 1024) / 1e6 };
  };
  const audit = (sites: number, format: string): ReturnType<typeof run> =>
    run(sites, [
      'dist/bin.js',
      'check',
      '--input',
      list,
      '--concurrency',
      CONCURRENCY,
      '--connect-to',
      `::127.0.0.1:${server.port}`,
      '--output',
      join(scratch, `audit.${format}`),
    ]);

  if (wanted('audit')) {
    const bare = async (): Promise<number> =>
      (await run(1000, ['bench/bare-audit.js', list, String(server.port), CONCURRENCY, ...PATHS])).time;
    const [ours = NaN, theirs = NaN] = await inTurns(3, async () => (await audit(1000, 'jsonl')).time, bare);
    yield {
      work: 'Audit of 1,000 sites',
      ratio: theirs / ours,
      detail: `the rate of bare undici (${seconds(ours)} against ${seconds(theirs)})`,
      goal: { atLeast: 0.5 },
    };
  }
  for (const format of wanted('scale') ? ['jsonl', 'csv'] : []) {
    const [small, large] = [await audit(1000, format), await audit(10_000, format)];
    const work = `Audit of 10,000 sites to ${format}`;
    const peaks = `${large.megabytes.toFixed(0)} MB against ${small.megabytes.toFixed(0)} MB`;
    yield {
      work,
      ratio: large.time / small.time,
      detail: `the time of 1,000 (${seconds(large.time)} against ${seconds(small.time)})`,
      goal: { atMost: 11 },
    };
    yield {
      work,
      ratio: large.megabytes / small.megabytes,
      detail: `the peak memory of 1,000 (${peaks})`,
      goal: { atMost: 1.5 },
    };
    yield { work, ratio: large.megabytes / 400, detail: 'the budget of 400 MB', goal: { atMost: 1 } };
  }
  server.close();
}
