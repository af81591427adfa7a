import { pageFromArtifact, pageRequest } from '#lib/gather/fetch-page.ts';
import type { Page } from '#lib/gather/page/page.ts';
import type { Services } from '#lib/gather/services.ts';
import { fetchIfAllowed, loadSiteFile, type MayRequest } from '#lib/gather/site-files.ts';
import type { Bot } from '#lib/policy/bots/registry.ts';
import { ALL_FORMATS } from '#lib/policy/formats/index.ts';
import { describeUnread } from '#lib/policy/formats/labels.ts';
import { ROBOTS_TXT } from '#lib/policy/formats/page-load-files.ts';
import { siteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { gatherPolicy } from '#lib/policy/gather.ts';
import { unreadFor } from '#lib/report/queries.ts';
import type { BotReport, UseAnswer } from '#lib/report/schema.ts';
import type { Use } from '#lib/report/vocabulary.ts';
import type { TrustOutcome } from '#lib/trust/trstd/check.ts';
import { unlessBehindLogin } from './login-form.ts';
import { judgePolicy } from './policy-verdicts.ts';

const STATING_USES = ALL_FORMATS.filter(({ statements, files }) => statements ?? files?.['robots.txt']);
const NOT_ASKED: TrustOutcome = { trust: { state: 'absent', reason: null }, findings: [] };

/** RFC 9309 §2.3.1.4: while robots.txt cannot be had, a crawler requests nothing else. */
function keepingTo(bot: Bot, services: Services): MayRequest {
  return async (url, publicOnly) => {
    const robots = siteRobots(await loadSiteFile(ROBOTS_TXT, url.origin, services, { publicOnly }));
    return robots.isKnown && !robots.isBlocked(bot, url.href);
  };
}

/** One bot's verdict on one use, as a report has it. It asks only for what can state a use, and what the bot may fetch. */
export async function mayUse(
  { url, page: given }: { url: string; page?: Page },
  bot: Bot,
  use: Use,
  services: Services,
): Promise<UseAnswer> {
  const mayRequest = keepingTo(bot, services);
  const read = given ?? pageFromArtifact(url, await fetchIfAllowed(pageRequest(url), mayRequest, services.fetch));
  const page = await unlessBehindLogin(read, {}, services);
  const artifacts = await gatherPolicy(page, { formats: STATING_USES, mayRequest }, services);
  const policy = judgePolicy({ ...artifacts, trust: NOT_ASKED }, services.now(), { agents: [bot.token] });
  const answer = (policy.bots[0] as BotReport).uses[use];
  if (answer.verdict !== 'unknown') return answer;
  return { ...answer, why: `${unreadFor(policy, 'uses').map(describeUnread).join('. ')}.` };
}
