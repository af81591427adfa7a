import { memoised, sumOf } from '../../base/collections.ts';
import { listOf } from '../../base/text/english.ts';
import { DAY } from '../../base/text/time.ts';
import { withoutWww } from '../../base/text/url.ts';
import { quote } from '../../base/text/visible.ts';
import type { Artifact } from '../../gather/artifact.ts';
import type { Bot } from '../../policy/bots/bot.ts';
import { siteRobots } from '../../policy/formats/robots-txt/site-robots.ts';
import type { ListOutcome } from './addresses/download.ts';
import { isoTime, type LogRules } from './bot-tally.ts';
import { caveatsOn, describeFileProblem } from './caveats.ts';
import type { LoggedRequest } from './formats/format.ts';
import type { LogFacts, LogFile, LogReport } from './log-report.ts';
import { readLog, type LogInput, type RequestSink } from './read-log.ts';
import { SiteTally } from './site-tally.ts';
import { summaryOf } from './summary.ts';
import { recentResults, TopCounts } from './top-counts.ts';

export interface LogOptions {
  /** The site's host. Where a log holds several, only this one's requests count. */
  site?: string;
  /** What came of asking for robots.txt, or a file that stands in for it. */
  robots: Artifact;
  /** How to name that in the report. */
  rulesName: string;
  /** When those rules began. */
  since?: number;
  draft?: Artifact;
  listFor(bot: Bot): Promise<ListOutcome | undefined>;
}

/** There is nothing to report on. The message says how to get a usable log. */
export class UnusableLog extends Error {}

/** Operators ask for about a day to notice new rules. */
const GRACE = DAY;
const HOSTS_COUNTED = 100;
const HOSTS_SHOWN = 5;

const plainHost = (written: string): string =>
  withoutWww(written.toLowerCase().replace(/\.?(:\d+)?$/, '')).slice(0, 253);

/** Sorts requests by host. A log whose only host has another name is the site's all the same, as behind a proxy. */
class HostFilter implements RequestSink {
  private readonly own: SiteTally;
  private standIn?: { host: string; tally: SiteTally } | null;
  private readonly used = new TopCounts(HOSTS_COUNTED);
  private readonly others = new TopCounts(HOSTS_COUNTED);
  private leftOut = 0;
  private readonly hostOf = recentResults(HOSTS_COUNTED, plainHost);

  constructor(
    private readonly site: string | undefined,
    private readonly newTally: () => SiteTally,
  ) {
    this.own = newTally();
  }

  add(request: LoggedRequest): void {
    if (request.host === '') return this.own.add(request);
    const host = this.hostOf(request.host);
    if (this.site === undefined || host === this.site) {
      this.used.add(host, undefined);
      return this.own.add(request);
    }
    this.leftOut++;
    this.others.add(host, undefined);
    if (this.standIn === undefined) this.standIn = { host, tally: this.newTally() };
    if (this.standIn?.host !== host || this.own.requests > 0) this.standIn = null;
    this.standIn?.tally.add(request);
  }

  async settle(): Promise<void> {
    await this.own.settle();
    await this.standIn?.tally.settle();
  }

  result(): ReturnType<SiteTally['result']> & Pick<LogFacts, 'hosts'> {
    const others = this.others.top(HOSTS_SHOWN).map(({ text, count }) => ({ host: text, requests: count }));
    if (this.own.requests === 0 && this.standIn)
      return { ...this.standIn.tally.result(), hosts: { used: [this.standIn.host], leftOut: [], requestsLeftOut: 0 } };
    if (this.own.requests === 0 && others.length > 0)
      throw new UnusableLog(
        `The log has no request for ${this.site}. Its hosts include ${listOf(
          others.map(({ host }) => quote(host)),
          HOSTS_SHOWN,
        )}.`,
      );
    const used = this.used.top(HOSTS_SHOWN).map(({ text }) => text);
    return { ...this.own.result(), hosts: { used, leftOut: others, requestsLeftOut: this.leftOut } };
  }
}

/** Reads the logs once, in bounded memory, and judges each bot's requests as `check` would. */
export async function analyseLogs(inputs: readonly LogInput[], options: LogOptions): Promise<LogReport> {
  const { site, robots, rulesName, since, draft } = options;
  const { state, detail } = siteRobots(robots).source;
  const rules = {
    source: rulesName,
    state,
    ...(detail && state !== 'absent' && { detail }),
    since: since === undefined ? null : isoTime(since),
  };
  const judgeBy: LogRules = {
    robots: siteRobots(robots).whyUnread ? null : siteRobots(robots),
    draft: draft && siteRobots(draft),
    from: (since ?? -Infinity) + GRACE,
  };
  const listFor = memoised(options.listFor);
  const filter = new HostFilter(site && plainHost(site), () => new SiteTally(judgeBy, listFor));
  const files: LogFile[] = [];
  for (const input of inputs) files.push(await readLog(input, filter));
  if (files.every(({ problem }) => problem)) throw new UnusableLog(files.map(describeFileProblem).join('\n'));

  const facts: LogFacts = {
    schemaVersion: 1,
    site: site ?? null,
    rules,
    lines: { read: sumOf(files, ({ read }) => read), unreadable: sumOf(files, ({ unreadable }) => unreadable) },
    files,
    ...filter.result(),
  };
  return { ...facts, caveats: caveatsOn(facts), summary: summaryOf(facts) };
}
