import { uniqueBy } from '../base/collections.ts';
import type { Bot } from '../policy/bots/bot.ts';
import { botFor, findBot, UNNAMED_BOT } from '../policy/bots/registry.ts';
import type { SourceDocument } from '../policy/formats/format.ts';
import { ALL_FORMATS } from '../policy/formats/index.ts';
import { formatInput } from '../policy/formats/input.ts';
import { PROBE_CAVEAT, probeFindings } from '../policy/probe/findings.ts';
import { crawlJudge, pathsFor } from '../policy/verdicts/crawl.ts';
import { crossChecks } from '../policy/verdicts/cross-checks.ts';
import { INDEXING_BOTS, judgeIndexable } from '../policy/verdicts/indexable.ts';
import { botsToJudge } from '../policy/verdicts/rows.ts';
import { policySentence } from '../policy/verdicts/sentence.ts';
import { aiUsageAllowed, tallyFetching } from '../policy/verdicts/summary.ts';
import { usesJudge } from '../policy/verdicts/uses.ts';
import { isUnknown } from '../report/queries.ts';
import type { BotReport, Finding, PolicySources, PolicySummary, Report } from '../report/schema.ts';
import type { Artifacts } from './artifacts.ts';
import { pageFindings, redirectFindings, sitemapFindings } from './page-checks.ts';
import { accountOfUnread } from './unread.ts';

export interface JudgeOptions {
  now: number;
  /** Report on these tokens only, known or not, and list their paths. */
  agents?: readonly string[];
  /** Treat the listed bots as core. */
  allBots?: boolean;
}

const MOST_SITEMAPS = 1000;

/** The part of an inspection that rests on the site's policy. */
export interface PolicyVerdicts extends Pick<
  Report,
  'unread' | 'aiUsageAllowed' | 'certificateClaim' | 'sitemaps' | 'bots' | 'probe'
> {
  summary: PolicySummary;
  sources: PolicySources;
  /** About the page itself. They are listed before the findings about trust. */
  pageFindings: Finding[];
  findings: Finding[];
  documents: SourceDocument[];
  everyBot?: BotReport[];
}

export function judgePolicy(artifacts: Artifacts, { now, agents = [], allBots = false }: JudgeOptions): PolicyVerdicts {
  const input = formatInput(artifacts, now);
  const { page, robots } = input;
  const byFormat = ALL_FORMATS.map((format) => [format, format.read(input)] as const);
  const readings = byFormat.map(([, reading]) => reading);
  const unread = accountOfUnread(page, robots, byFormat, artifacts.trust.trust);

  const usesFor = usesJudge(readings, now);
  const crawlFor = crawlJudge(robots, input.url.href);
  const rowFor = (bot: Bot): BotReport => {
    const { token, operator, purpose } = bot;
    const probe = artifacts.probe?.bots.get(token);
    return {
      token,
      operator,
      purpose,
      known: findBot(token) !== undefined,
      crawl: crawlFor(bot),
      uses: usesFor(bot),
      ...(probe && { probe }),
    };
  };
  const listed = botsToJudge(
    readings.flatMap((reading) => reading.agents ?? []),
    allBots,
  );
  const bots = listed.bots.map(rowFor);
  const chosen = uniqueBy(agents, (token) => token.toLowerCase()).map(botFor);

  const engines = INDEXING_BOTS.map(botFor).map(rowFor);

  const sources = Object.assign({}, ...readings.map((reading) => reading.sources)) as PolicySources;
  const summary = {
    crawl: crawlFor(UNNAMED_BOT),
    asks: usesFor(UNNAMED_BOT),
    fetch: tallyFetching(bots, allBots),
    ...judgeIndexable(engines, page, unread),
  };
  return {
    unread,
    summary: { ...summary, policy: policySentence({ unread, summary, sources, bots, allBots }) },
    aiUsageAllowed: aiUsageAllowed(bots, !isUnknown({ unread }, 'uses')),
    certificateClaim: readings.find((reading) => reading.certificateClaim)?.certificateClaim ?? null,
    sources,
    sitemaps: robots.file.sitemaps.slice(0, MOST_SITEMAPS),
    bots: chosen.length > 0 ? chosen.map((bot) => ({ ...rowFor(bot), paths: pathsFor(robots, bot) })) : bots,
    pageFindings: [...pageFindings(page), ...redirectFindings(page, robots), ...sitemapFindings(artifacts, engines)],
    findings: [
      ...readings.flatMap((reading) => reading.findings ?? []),
      ...crossChecks(bots),
      ...listed.findings,
      ...(artifacts.probe ? probeFindings(artifacts.probe, bots) : []),
    ],
    ...(artifacts.probe && { probe: { browser: artifacts.probe.browser, caveat: PROBE_CAVEAT } }),
    documents: readings.flatMap((reading) => reading.documents ?? []),
    ...(chosen.length > 0 && {
      everyBot: uniqueBy([...bots, ...chosen.map(rowFor)], ({ token }) => token.toLowerCase()),
    }),
  };
}
