import { uniqueBy } from '../../base/collections.ts';
import { LIMITS } from '../../base/limits.ts';
import { finding } from '../../report/findings/finding.ts';
import type { Finding } from '../../report/schema.ts';
import type { Bot } from '../bots/bot.ts';
import { botFor, countedBots, findBot, isCounted } from '../bots/registry.ts';

const LONGEST_TOKEN = 100;

/** The counted bots, then the extra, retired and unknown tokens that the site's files name. */
export function botsToJudge(namedTokens: readonly string[], allBots: boolean): { bots: Bot[]; findings: Finding[] } {
  const tokens = uniqueBy(namedTokens, (token) => token.toLowerCase()).filter(
    (token) => /^[\w-]/.test(token) && token.length <= LONGEST_TOKEN,
  );
  const named = tokens.flatMap((token) => findBot(token) ?? []).filter(({ token }) => !isCounted(token, allBots));
  const unknown = tokens.filter((token) => !findBot(token));
  const bots = [...countedBots(allBots), ...named, ...unknown.slice(0, LIMITS.unknownAgents).map(botFor)];
  if (unknown.length <= LIMITS.unknownAgents) return { bots, findings: [] };
  const message = `The site names ${unknown.length} bots that we do not know. The first ${LIMITS.unknownAgents} get a row.`;
  return {
    bots,
    findings: [
      finding('too-many-agents', {
        source: 'robots.txt',
        message,
        fix: 'Ask for any other by name, with the command’s --agent.',
      }),
    ],
  };
}
