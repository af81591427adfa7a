import type { BotReport, Crawl } from '#lib/report/schema.ts';
import type { Bot } from '../bots/registry.ts';
import type { Selection, SiteRobots } from '../formats/robots-txt/site-robots.ts';

function fallbackNote(bot: Bot, { name }: Selection): string | undefined {
  if (name === null || name === '*' || name === bot.token) return undefined;
  const basis = bot.fallbackIsReported ? ' That fallback is reported, not documented.' : '';
  return `No group names ${bot.token}, so it follows the group for ${name}.${basis}`;
}

/** "May fetch" comes from robots.txt alone. */
export function crawlJudge(robots: SiteRobots, url: string): (bot: Bot) => Crawl {
  return (bot) => {
    // After a plain 403 a crawler takes everything to be allowed, but the file may hold rules that it does get to see.
    if (robots.whyUnread) return { verdict: 'unknown', line: null, text: null, group: null };
    const selection = robots.select(bot);
    const rule = robots.file.ruleFor(selection.groups, url);
    const delay = robots.crawlDelayFor(bot);
    return {
      verdict: rule?.allow === false ? 'blocked' : 'allowed',
      line: rule?.line ?? null,
      text: rule ? robots.at(rule.line).text : null,
      group: selection.name,
      ...(delay !== null && { delay }),
      ...robots.noteAt(rule?.line ?? null, fallbackNote(bot, selection)),
    };
  };
}

export function pathsFor(robots: SiteRobots, bot: Bot): NonNullable<BotReport['paths']> {
  const rules = robots.select(bot).groups.flatMap((group) => group.rules.filter(({ pattern }) => pattern !== ''));
  const pathsThat = (allow: boolean): { path: string; line: number }[] =>
    rules.filter((rule) => rule.allow === allow).map(({ pattern, line }) => ({ path: pattern, line }));
  return { allowed: pathsThat(true), disallowed: pathsThat(false) };
}
