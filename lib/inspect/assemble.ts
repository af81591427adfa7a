import type { Page } from '../gather/page/page.ts';
import type { SourceDocument } from '../policy/formats/format.ts';
import { ENGLISH } from '../report/english-voice.ts';
import { arrangeFindings } from '../report/findings/log.ts';
import type { BotReport, Report } from '../report/schema.ts';
import { SOURCE_IDS } from '../report/vocabulary.ts';
import { headlineFor } from '../trust/shop/answer.ts';
import { observeShop, shopFindings } from '../trust/shop/observe.ts';
import { badgeFor } from '../trust/trstd/badge.ts';
import { trustFindings, trustSource } from '../trust/trstd/findings.ts';
import type { Artifacts } from './artifacts.ts';
import type { JudgeOptions, PolicyVerdicts } from './judge-policy.ts';

export interface Inspection {
  report: Report;
  /** The text of each source, for showing. */
  documents: SourceDocument[];
  /** When `agents` narrowed the report: every bot's row, theirs included. */
  everyBot?: BotReport[];
}

function describePage(page: Page): Report['page'] {
  if (page.reached) return { reached: true, status: page.status };
  const { status, why, wall, redirectedTo } = page;
  return { reached: false, status, detail: why, ...(wall && { wall }), ...(redirectedTo && { redirectedTo }) };
}

/** Judges trust, and joins it with the policy's verdicts into one report. */
export function assemble(artifacts: Artifacts, policy: PolicyVerdicts, { now, allBots }: JudgeOptions): Inspection {
  const { page } = artifacts;
  const { trust } = artifacts.trust;
  const states = { ...policy.sources, trstd: trustSource(trust) };
  const shop = observeShop(page, trust, artifacts);
  const report: Report = {
    schemaVersion: 1,
    url: page.url,
    requestedUrl: page.requestedUrl,
    checkedAt: new Date(now).toISOString(),
    page: describePage(page),
    unread: policy.unread,
    summary: { answer: headlineFor(trust, shop, ENGLISH).answer, badge: badgeFor(trust), ...policy.summary },
    aiUsageAllowed: policy.aiUsageAllowed,
    trust,
    certificateClaim: policy.certificateClaim,
    shop,
    sources: Object.fromEntries(SOURCE_IDS.map((id) => [id, states[id]])) as Report['sources'],
    sitemaps: policy.sitemaps,
    bots: policy.bots,
    findings: arrangeFindings([
      ...policy.pageFindings,
      ...trustFindings(trust),
      ...artifacts.trust.findings,
      ...shopFindings(shop),
      ...policy.findings,
      ...(artifacts.findings ?? []),
    ]),
    ...(policy.probe && { probe: policy.probe }),
    ...(artifacts.drafts && { drafts: [...artifacts.drafts] }),
    ...(allBots && { allBots }),
    ...(artifacts.isFromFolder && { fromFolder: true }),
  };
  return { report, documents: policy.documents, ...(policy.everyBot && { everyBot: policy.everyBot }) };
}
