import { ensure } from '#lib/base/collections.ts';
import { capitalise } from '#lib/base/text/english.ts';
import { quote } from '#lib/base/text/visible.ts';
import { describePlace } from '#lib/policy/formats/labels.ts';
import { describeStatus, pageOutcome } from '#lib/policy/probe/outcome.ts';
import { noindexFor } from '#lib/policy/verdicts/indexable.ts';
import { describeUse } from '#lib/report/labels.ts';
import type { BotReport, Evidence, Report } from '#lib/report/schema.ts';
import { USES } from '#lib/report/vocabulary.ts';

/** One thing that holds for some bots on a page, such as "Blocked" or "No training". */
export interface BotFact {
  about: 'crawl' | 'use' | 'probe';
  label: string;
  tokens: string[];
  /** The lines, tags or headers behind it. */
  reasons: Set<string>;
}

/** "robots.txt, line 4: Disallow: /", or the tag or header and what it says. */
function citeEvidence(evidence: Evidence): string {
  const place = evidence.line === null && evidence.where ? evidence.where : describePlace(evidence);
  return `${place}: ${quote(evidence.text)}`;
}

/** What sets a page's bots apart from bots on a site with no policy: blocks, stated uses, and refusals by the server. */
export function botFacts(
  report: Report,
  bots: readonly BotReport[],
  { skipsNoindex = false } = {},
): Map<string, BotFact> {
  const facts = new Map<string, BotFact>();
  const note = (about: BotFact['about'], label: string, token: string, reason?: string): void => {
    const { tokens, reasons } = ensure(facts, label, (): BotFact => ({ about, label, tokens: [], reasons: new Set() }));
    tokens.push(token);
    if (reason) reasons.add(reason);
  };
  for (const { token, crawl } of bots)
    if (crawl.verdict === 'blocked')
      note('crawl', 'Blocked', token, `robots.txt, line ${crawl.line}: ${quote(crawl.text ?? '')}`);
  for (const use of USES)
    for (const { token, uses } of bots) {
      const noindex = skipsNoindex ? noindexFor({ uses }) : undefined;
      const strictest = uses[use].evidence.find(({ text, where }) => text !== noindex?.text || where !== noindex.where);
      if (!strictest) continue;
      const doubt = uses[use].verdict === 'unknown' ? ', as far as was read' : '';
      note('use', capitalise(describeUse(use, strictest.verdict)) + doubt, token, citeEvidence(strictest));
    }
  for (const { token, probe } of bots)
    if (probe && pageOutcome(probe, report.probe?.browser) !== 'served')
      note('probe', `Not served (${describeStatus(probe.status, probe.wall)})`, token);
  return facts;
}
