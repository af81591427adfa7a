import { count, listOf } from '../../../base/text/english.ts';
import { PURPOSE_LABELS } from '../../../report/labels.ts';
import type { BotTraffic, ByAddress, LogReport } from '../log-report.ts';

/** The report as rows of text, for every surface that people read. */

const number = (amount: number): string => amount.toLocaleString('en');
const dayOf = (time: string): string => time.slice(0, 10);

export function describePeriod(first: string | null, last: string | null): string {
  if (!first || !last) return '';
  return dayOf(first) === dayOf(last) ? `on ${dayOf(first)}` : `from ${dayOf(first)} to ${dayOf(last)}`;
}

export function describeScope({ requests, files, rules }: LogReport): string {
  const formats = listOf([...new Set(files.flatMap((file) => file.formats))]);
  const since = rules.since ? `, in force since ${rules.since.replace('T00:00:00Z', '')}` : '';
  return `${count(requests.all, 'request')} ${describePeriod(requests.first, requests.last)}, in the log format of ${formats}. ${number(requests.byKnownBots)} named a bot that we know. The rules are ${rules.source}${since}.`;
}

/** "4 listed, 2 unlisted". */
function byAddress(counts: ByAddress | null): string {
  if (!counts) return 'unknown';
  return (
    Object.entries(counts)
      .flatMap(([range, amount]) => (amount > 0 ? `${number(amount)} ${range}` : []))
      .join(', ') || '0'
  );
}

export const LEGEND =
  'An address is listed if it is in the list that the bot’s operator publishes, and unchecked if there is no list. Disallowed requests were for what robots.txt blocks. Refused ones were allowed by it, and answered with 401, 402, 403 or 429.';

/** The first row is the heading. */
export function botRows({ bots }: LogReport): string[][] {
  const hasDraft = bots.some(({ draft }) => draft);
  const change = ({ newlyBlocked = 0, newlyAllowed = 0 }: Partial<NonNullable<BotTraffic['draft']>> = {}): string =>
    [newlyBlocked && `blocks ${number(newlyBlocked)}`, newlyAllowed && `lets in ${number(newlyAllowed)}`]
      .filter(Boolean)
      .join(', ') || 'no change';
  return [
    ['Bot', 'Purpose', 'Requests', 'Seen', 'Addresses', 'Disallowed', 'Refused', ...(hasDraft ? ['Draft'] : [])],
    ...bots.map((bot) => [
      bot.token,
      PURPOSE_LABELS[bot.purpose],
      number(bot.requests),
      describePeriod(bot.first, bot.last),
      byAddress(bot.addresses),
      byAddress(bot.disallowed),
      bot.refused === null ? 'unknown' : number(bot.refused),
      ...(hasDraft ? [change(bot.draft)] : []),
    ]),
  ];
}

export interface BotDetail {
  title: string;
  /** The first is the heading. */
  rows: string[][];
}

/** The paths behind each bot's counts. */
export function botDetails({ bots }: LogReport): BotDetail[] {
  return bots.flatMap((bot) => {
    const amount = (requests: number): string => number(requests) + (bot.arePathsApproximate ? '+' : '');
    const rows = [
      ...bot.disallowedPaths.map(({ path, requests, line, text }) => [amount(requests), path, `line ${line}, ${text}`]),
      ...bot.refusedPaths.map(({ path, requests, status }) => [
        amount(requests),
        path,
        `allowed, but answered ${status}`,
      ]),
    ];
    return rows.length > 0
      ? [{ title: `Top paths of ${bot.token}`, rows: [['Requests', 'Path', 'Why'], ...rows] }]
      : [];
  });
}

export const UNKNOWN_BOTS_TITLE = 'Other self-declared bots, which we don’t know';

export function unknownBotRows({ unknownBots }: LogReport): string[][] {
  return unknownBots.length > 0
    ? [['Name', 'Requests'], ...unknownBots.map(({ name, requests }) => [name, number(requests)])]
    : [];
}
