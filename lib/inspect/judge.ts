import { VERSION } from '#lib/base/version.ts';
import type { SourceDocument } from '#lib/policy/formats/format.ts';
import { PROBE_CAVEAT } from '#lib/policy/probe/findings.ts';
import type { WatchedPath } from '#lib/policy/rfc9309/pattern.ts';
import { canonicalFindings, canonicalsOf } from '#lib/policy/verdicts/canonical.ts';
import { ENGLISH } from '#lib/report/english-voice.ts';
import { arrangeFindings } from '#lib/report/findings/log.ts';
import { isDeadEnd } from '#lib/report/queries.ts';
import type { BotReport, Report } from '#lib/report/schema.ts';
import { headlineFor } from '#lib/trust/shop/answer.ts';
import { observeShop, shopFindings } from '#lib/trust/shop/observe.ts';
import { trustFindings } from '#lib/trust/trstd/findings.ts';
import { toneOf } from '#lib/trust/trstd/tone.ts';
import type { AlikePages } from './alike-pages.ts';
import type { Artifacts } from './artifacts.ts';
import { pageFindings, redirectFindings, sitemapFindings } from './page-checks.ts';
import { judgePolicy, type BotChoice, type PolicyVerdicts } from './policy-verdicts.ts';

export interface JudgeOptions extends BotChoice {
  now: number;
  /** For a run over many pages. Their reports then share parts, so none may be changed. */
  alike?: AlikePages;
}

export interface Inspection {
  report: Report;
  /** The text of each source, for showing. */
  documents: SourceDocument[];
  /** The rows of all the bots that we know, that a file names or that were asked for. */
  everyBot: BotReport[];
}

function describePage(
  { page, isInSitemap, linkedFrom }: Artifacts,
  [canonical, ...others]: readonly string[],
): Report['page'] {
  const { status, redirectStatus } = page;
  const known = {
    ...(redirectStatus && { redirectStatus }),
    canonical: canonical ?? null,
    ...(others.length > 0 && { otherCanonicals: others }),
    ...(isInSitemap !== undefined && { inSitemap: isInSitemap }),
  };
  if (page.reached) {
    const { refresh, hasText, scripts } = page;
    const read = { ...(refresh !== undefined && { refresh }), ...(hasText !== undefined && { hasText }) };
    return { reached: true, status, ...read, ...known, ...(scripts && { rendered: true }) };
  }
  const { why, wall, redirectedTo } = page;
  return {
    reached: false,
    status,
    detail: why,
    ...(wall && { wall }),
    ...(redirectedTo && { redirectedTo }),
    ...(linkedFrom && { linkedFrom }),
    ...known,
  };
}

/** Artifacts in, report out, with no I/O: a draft is previewed by swapping one artifact and judging again. */
export function judge(artifacts: Artifacts, options: JudgeOptions): Inspection {
  const { now, allBots, alike } = options;
  const { page, findings = [] } = artifacts;
  const { trust } = artifacts.trust;
  const judgeOwn = (path?: WatchedPath): PolicyVerdicts => judgePolicy(artifacts, now, options, path);
  const policy = alike ? alike.verdictsFor(artifacts, now, judgeOwn) : judgeOwn();
  const { robots, documents, everyBot } = policy;
  const canonicals = canonicalsOf(page);
  const described = describePage(artifacts, canonicals);
  const shop = observeShop(page, trust, artifacts);
  const report: Report = {
    schemaVersion: 1,
    toolVersion: VERSION,
    url: page.url,
    requestedUrl: page.requestedUrl,
    checkedAt: new Date(now).toISOString(),
    page: described,
    unread: policy.unread,
    summary: { answer: headlineFor(trust, shop, ENGLISH).answer, badge: toneOf(trust), ...policy.summary },
    aiUsageAllowed: policy.aiUsageAllowed,
    trust,
    certificateClaim: policy.certificateClaim,
    shop,
    sources: policy.sources,
    sitemaps: policy.sitemaps,
    bots: policy.bots,
    findings: arrangeFindings([
      ...(isDeadEnd({ page: described, findings }) ? [] : pageFindings(page)),
      ...redirectFindings(page, robots),
      ...sitemapFindings(artifacts, policy.engines, robots),
      ...canonicalFindings(artifacts, canonicals),
      ...trustFindings(trust),
      ...artifacts.trust.findings,
      ...shopFindings(shop),
      ...policy.findings,
      ...findings,
    ]),
    ...(artifacts.probe && { probe: { browser: artifacts.probe.browser, caveat: PROBE_CAVEAT } }),
    ...(artifacts.drafts && { drafts: [...artifacts.drafts] }),
    ...(artifacts.servedAs && { servedAs: artifacts.servedAs }),
    ...(artifacts.standsFor && { standsFor: [...artifacts.standsFor] }),
    ...(artifacts.isCrawled && { crawled: true }),
    ...(allBots && { allBots }),
    ...(artifacts.isFromFolder && { fromFolder: true }),
  };
  return { report, documents, everyBot };
}
