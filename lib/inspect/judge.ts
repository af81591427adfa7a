import { uniqueBy } from '../base/collections.ts';
import type { Bot } from '../policy/bots/bot.ts';
import { botFor, findBot, isAiBot, isCounted, UNNAMED_BOT } from '../policy/bots/registry.ts';
import type { SourceDocument } from '../policy/formats/format.ts';
import { ALL_FORMATS } from '../policy/formats/index.ts';
import { formatInput } from '../policy/formats/input.ts';
import { lostRefusalIn } from '../policy/formats/unused/lost-refusal.ts';
import { PROBE_CAVEAT, probeFindings } from '../policy/probe/findings.ts';
import { canonicalFindings, canonicalsOf } from '../policy/verdicts/canonical.ts';
import { crawlJudge, pathsFor } from '../policy/verdicts/crawl.ts';
import { crossChecks } from '../policy/verdicts/cross-checks.ts';
import { INDEXING_BOTS, judgeFollow, judgeIndexable } from '../policy/verdicts/indexable.ts';
import { botsToJudge } from '../policy/verdicts/rows.ts';
import { policySentence } from '../policy/verdicts/sentence.ts';
import { usesJudge } from '../policy/verdicts/uses.ts';
import { ENGLISH } from '../report/english-voice.ts';
import { arrangeFindings } from '../report/findings/log.ts';
import { isUnknown } from '../report/queries.ts';
import type { BotReport, Report } from '../report/schema.ts';
import { PURPOSES, SOURCE_IDS, type SourceId } from '../report/vocabulary.ts';
import { headlineFor } from '../trust/shop/answer.ts';
import { observeShop, shopFindings } from '../trust/shop/observe.ts';
import { trustFindings, trustSource } from '../trust/trstd/findings.ts';
import { toneOf } from '../trust/trstd/tone.ts';
import type { Artifacts } from './artifacts.ts';
import { pageFindings, redirectFindings, sitemapFindings } from './page-checks.ts';
import { accountOfUnread } from './unread.ts';

export interface JudgeOptions {
  now: number;
  /** Report on these tokens only, known or not, and list their paths. */
  agents?: readonly string[];
  /** Treat the extra bots as core. */
  allBots?: boolean;
}

const MOST_SITEMAPS = 1000;
const lowerToken = ({ token }: BotReport): string => token.toLowerCase();

export interface Inspection {
  report: Report;
  /** The text of each source, for showing. */
  documents: SourceDocument[];
  /** When `agents` narrowed the report: every bot's row, theirs included. */
  everyBot?: BotReport[];
}

function describePage({ page, isInSitemap }: Artifacts, [canonical, ...others]: readonly string[]): Report['page'] {
  const { status, redirectStatus } = page;
  const known = {
    ...(redirectStatus && { redirectStatus }),
    canonical: canonical ?? null,
    ...(others.length > 0 && { otherCanonicals: others }),
    ...(isInSitemap !== undefined && { inSitemap: isInSitemap }),
  };
  if (page.reached) return { reached: true, status, ...known, ...(page.scripts && { rendered: true }) };
  const { why, wall, redirectedTo } = page;
  return {
    reached: false,
    status,
    detail: why,
    ...(wall && { wall }),
    ...(redirectedTo && { redirectedTo }),
    ...known,
  };
}

/** Rows that exist only because a file names them are left out, so that the totals are the same on every site. */
function tallyFetching(bots: readonly BotReport[], allBots: boolean): Report['summary']['fetch'] {
  const tallies = Object.fromEntries(
    PURPOSES.map((purpose) => [purpose, { allowed: 0, blocked: 0, unknown: 0 }]),
  ) as Report['summary']['fetch'];
  for (const { token, purpose, crawl } of bots) if (isCounted(token, allBots)) tallies[purpose][crawl.verdict]++;
  return tallies;
}

/** One flag for pipelines. A block under `*` says nothing about AI in particular, so it is disregarded. */
function aiUsageAllowed(bots: readonly BotReport[], couldRead: boolean): boolean | null {
  const objects = ({ token, crawl, uses }: BotReport): boolean =>
    uses.training.verdict === 'denied' ||
    (crawl.verdict === 'blocked' && crawl.group !== '*' && isAiBot(botFor(token)));
  if (bots.some(objects)) return false;
  return couldRead ? true : null;
}

/** Artifacts in, report out, with no I/O: a draft is previewed by swapping one artifact and judging again. */
export function judge(artifacts: Artifacts, { now, agents = [], allBots = false }: JudgeOptions): Inspection {
  const { trust } = artifacts.trust;
  const input = formatInput(artifacts, now);
  const { page, robots } = input;
  const byFormat = ALL_FORMATS.map((format) => [format, format.read(input)] as const);
  const readings = byFormat.map(([, reading]) => reading);
  const unread = accountOfUnread(page, robots, byFormat, trust);

  const usesFor = usesJudge(readings, now);
  const crawlFor = crawlJudge(robots, input.url.href);
  const rowFor = (bot: Bot): BotReport => {
    const { token, operator, purpose } = bot;
    const probe = artifacts.probe?.bots.get(token);
    const known = findBot(token) !== undefined;
    return { token, operator, purpose, known, crawl: crawlFor(bot), uses: usesFor(bot), ...(probe && { probe }) };
  };
  const named = readings.flatMap((reading) => reading.agents ?? []);
  const judged = botsToJudge(named, allBots);
  const bots = judged.bots.map(rowFor);
  const chosen = uniqueBy(agents, (token) => token.toLowerCase()).map(botFor);
  const engines = INDEXING_BOTS.map(botFor).map(rowFor);
  const canonicals = canonicalsOf(page);
  const shop = observeShop(page, trust, artifacts);

  const states = Object.assign({ trstd: trustSource(trust) }, ...readings.map((reading) => reading.sources));
  const sources = Object.fromEntries(SOURCE_IDS.map((id) => [id, states[id]])) as Report['sources'];
  const summary = {
    answer: headlineFor(trust, shop, ENGLISH).answer,
    badge: toneOf(trust),
    crawl: crawlFor(UNNAMED_BOT),
    asks: usesFor(UNNAMED_BOT),
    fetch: tallyFetching(bots, allBots),
    ...judgeIndexable(engines, page, unread),
    ...judgeFollow(readings, page, unread),
  };
  const lostRefusal = (): SourceId | undefined => lostRefusalIn(readings, input.path);
  const report: Report = {
    schemaVersion: 1,
    url: page.url,
    requestedUrl: page.requestedUrl,
    checkedAt: new Date(now).toISOString(),
    page: describePage(artifacts, canonicals),
    unread,
    summary: { ...summary, policy: policySentence({ unread, summary, sources, bots, allBots, lostRefusal }) },
    aiUsageAllowed: aiUsageAllowed(bots, !isUnknown({ unread }, 'uses')),
    trust,
    certificateClaim: readings.find((reading) => reading.certificateClaim)?.certificateClaim ?? null,
    shop,
    sources,
    sitemaps: robots.file.sitemaps.slice(0, MOST_SITEMAPS),
    bots: chosen.length > 0 ? chosen.map((bot) => ({ ...rowFor(bot), paths: pathsFor(robots, bot) })) : bots,
    findings: arrangeFindings([
      ...pageFindings(page),
      ...redirectFindings(page, robots),
      ...sitemapFindings(artifacts, engines, robots),
      ...canonicalFindings(artifacts, canonicals),
      ...trustFindings(trust),
      ...artifacts.trust.findings,
      ...shopFindings(shop),
      ...readings.flatMap((reading) => reading.findings ?? []),
      ...crossChecks(bots),
      ...judged.findings,
      ...(artifacts.probe ? probeFindings(artifacts.probe, bots) : []),
      ...(artifacts.findings ?? []),
    ]),
    ...(artifacts.probe && { probe: { browser: artifacts.probe.browser, caveat: PROBE_CAVEAT } }),
    ...(artifacts.drafts && { drafts: [...artifacts.drafts] }),
    ...(artifacts.servedAs && { servedAs: artifacts.servedAs }),
    ...(artifacts.standsFor && { standsFor: [...artifacts.standsFor] }),
    ...(allBots && { allBots }),
    ...(artifacts.isFromFolder && { fromFolder: true }),
  };
  return {
    report,
    documents: readings.flatMap((reading) => reading.documents ?? []),
    ...(chosen.length > 0 && { everyBot: uniqueBy([...bots, ...chosen.map(rowFor)], lowerToken) }),
  };
}
