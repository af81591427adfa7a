import { execFile } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PROBED_BOTS } from '#lib/policy/bots/registry.ts';
import type { LogReport } from '#lib/tools/logs/log-report.ts';
import { findProgram } from '../scripts/programs.js';
import { median, megabytes, seconds, takeTurns, type Figure } from './figures.ts';
import { TYPICAL_ROBOTS } from './inputs.ts';
import { BOT_EVERY, hitAt, WRITERS, type Hit } from './log-lines.ts';
import { runNode, type Cost } from './process.ts';

const LINES = 3_000_000;
/** For the other formats, whose files are up to three times as large. */
const FEWER_LINES = 1_000_000;
const BATCH = 50_000;
/** A load balancer writes a file every few minutes. */
const SMALL_FILES = 3000;

function writeLog(path: string, lines: number, write: (hit: Hit) => string = WRITERS.plain): string {
  for (let from = 0; from < lines; from += BATCH)
    appendFileSync(path, Array.from({ length: BATCH }, (_, index) => write(hitAt(from + index, lines))).join(''));
  return path;
}

/** Gives a run of the built command on a log, which must find every bot's line. */
function runsIn(scratch: string): (logs: string | string[], lines: number) => () => Promise<Cost> {
  const [robots, ranges, output] = [
    join(scratch, 'robots.txt'),
    join(scratch, 'ranges.json'),
    join(scratch, 'bots.json'),
  ];
  writeFileSync(robots, TYPICAL_ROBOTS);
  const prefixes = Array.from({ length: 200 }, (_, index) => ({ ipv4Prefix: `198.18.${index}.0/25` }));
  writeFileSync(ranges, JSON.stringify({ prefixes: [...prefixes, { ipv6Prefix: '2001:db8:1::/48' }] }));
  const lists = PROBED_BOTS.flatMap(({ token }) => ['--ranges', `${token}=${ranges}`]);
  const flags = ['--offline', '--robots', robots, '--output', output, ...lists];
  return (logs, lines) => async () => {
    const cost = await runNode(undefined, scratch, ['dist/bin.js', 'logs', ...[logs].flat(), ...flags]);
    const { requests } = JSON.parse(readFileSync(output, 'utf8')) as LogReport;
    if (requests.all !== lines || requests.byKnownBots !== lines / BOT_EVERY)
      throw new Error(`It found ${requests.all} requests, and ${requests.byKnownBots} of bots.`);
    return cost;
  };
}

const timeOf = (costs: readonly Cost[]): number => median(costs.map(({ time }) => time));

export async function* logFigures(scratch: string): AsyncGenerator<Figure> {
  const ours = runsIn(scratch);
  const [large, small] = [
    writeLog(join(scratch, 'large.log'), LINES),
    writeLog(join(scratch, 'small.log'), LINES / 10),
  ];
  const goAccess = async (): Promise<Cost> => {
    const start = performance.now();
    const flags = ['--log-format=COMBINED', '--crawlers-only', '--no-progress', '-o', join(scratch, 'goaccess.json')];
    await promisify(execFile)((await findProgram('goaccess')) ?? 'goaccess', [large, ...flags]);
    return { time: (performance.now() - start) / 1000, megabytes: NaN };
  };
  const runs = await takeTurns(5, ours(large, LINES), ours(small, LINES / 10), goAccess);
  const [time = NaN, , theirs = NaN] = runs.map(timeOf);
  const [peak = NaN, smallPeak = NaN] = runs.map((costs) => median(costs.map((cost) => cost.megabytes)));
  yield {
    work: `A log of 3 million lines, of ${Math.round(statSync(large).size / LINES)} bytes each`,
    ratio: theirs / time,
    detail: `as fast as GoAccess (${seconds(time)} against ${seconds(theirs)})`,
    goal: { atLeast: 5 },
  };
  yield {
    work: 'Its peak memory',
    ratio: peak / smallPeak,
    detail: `that for 300,000 lines (${megabytes(peak)} against ${megabytes(smallPeak)})`,
    goal: { atMost: 1.3 },
  };
  rmSync(large);

  const lines = readFileSync(small, 'utf8').split(/(?<=\n)/);
  const linesEach = lines.length / SMALL_FILES;
  const pieces = Array.from({ length: SMALL_FILES }, (_, index) => {
    const path = join(scratch, `${index}.log`);
    writeFileSync(path, lines.slice(index * linesEach, (index + 1) * linesEach).join(''));
    return path;
  });
  const [apart = NaN, whole = NaN] = (await takeTurns(5, ours(pieces, lines.length), ours(small, lines.length))).map(
    timeOf,
  );
  yield {
    work: '300,000 lines in 3,000 files',
    ratio: apart / whole,
    detail: `the time of the same lines in one file (${seconds(apart)} against ${seconds(whole)})`,
    goal: { atMost: 2 },
  };

  const plain = writeLog(join(scratch, 'plain.log'), FEWER_LINES);
  for (const [name, write] of Object.entries(WRITERS).slice(1)) {
    const log = writeLog(join(scratch, 'other.log'), FEWER_LINES, write);
    const [own = NaN, plainTime = NaN] = (await takeTurns(3, ours(log, FEWER_LINES), ours(plain, FEWER_LINES))).map(
      timeOf,
    );
    yield {
      work: `A million lines in ${name}, of ${Math.round(statSync(log).size / FEWER_LINES)} bytes each`,
      ratio: own / plainTime,
      detail: `the time of the same requests in the combined format (${seconds(own)} against ${seconds(plainTime)})`,
      goal: { atMost: 2.5 },
    };
    rmSync(log);
  }
}
