import { count, listOf } from '#lib/base/text/english.ts';
import { PURPOSE_LABELS } from '#lib/report/labels.ts';
import type { AddressKind, BotTraffic, ByAddress, DraftChange, LogReport } from '../log-report.ts';
import { describePeriod, UNCHECKED_WORDS } from '../words/unchecked.ts';

/** The report as rows of text, for every surface that people read. */

const number = (amount: number): string => amount.toLocaleString('en');

export function describeScope({ requests, rules }: LogReport): string {
  const since = rules.since ? `, in force since ${rules.since.replace('T00:00:00Z', '')}` : '';
  return `${count(requests.all, 'request')} ${describePeriod(requests.first, requests.last)}. ${number(requests.byKnownBots)} named a bot that we know. The rules are ${rules.source}${since}.`;
}

const ADDRESS_WORDS: Record<AddressKind, string> = {
  IPv4: 'an IPv4 address (hidden)',
  IPv6: 'an IPv6 address (hidden)',
  several: 'a list of addresses (hidden)',
  other: 'something that is no IP address (hidden)',
  none: 'none',
};

export const EXAMPLES_TITLE = 'How we read the log';

/** A line in each of the log's layouts, field by field, so that a wrong guess is seen. These rows have no heading. */
export function exampleRows({ examples }: LogReport): [label: string, value: string][][] {
  return examples.map(({ file, line, format, wrappings, address, forwardedFor, time, target, status, host, agent }) => [
    ['Line', `${number(line)} of ${file}`],
    ['Format', format + (wrappings.length > 0 ? `, wrapped in ${listOf(wrappings, Infinity)}` : '')],
    [
      'Address',
      ADDRESS_WORDS[address] +
        (forwardedFor === 'none' ? '' : `, and in X-Forwarded-For ${ADDRESS_WORDS[forwardedFor]}`),
    ],
    ['Time', time],
    ['Host', host || 'none'],
    ['Path', target || 'none'],
    ['Status', String(status)],
    ['User-Agent', agent || 'none'],
  ]);
}

/** "4 listed, 2 unlisted". */
function byAddress(counts: ByAddress | null): string {
  if (!counts) return 'unknown';
  const present = Object.entries(counts).filter(([, amount]) => amount > 0);
  return present.map(([range, amount]) => `${number(amount)} ${range}`).join(', ') || '0';
}

function addressesOf({ addresses, whyUnchecked }: BotTraffic): string {
  const reasons = whyUnchecked.map(({ reason }) => UNCHECKED_WORDS[reason].label);
  return byAddress(addresses) + (reasons.length > 0 ? ` (${reasons.join('; ')})` : '');
}

export function legendOf({ rules }: LogReport): string {
  const judged = rules.isDraft
    ? 'Refused requests would be allowed by your draft, and were answered'
    : 'Disallowed requests were for what robots.txt blocks. Refused ones were allowed by it, and answered';
  return `An address is listed if it is in the list that the bot’s operator publishes, and unchecked if it proves nothing either way. ${judged} with 401, 402, 403 or 429, or dropped with 444.`;
}

const change = ({ newlyBlocked = 0, newlyAllowed = 0 }: Partial<DraftChange> = {}): string =>
  [newlyBlocked && `blocks ${number(newlyBlocked)}`, newlyAllowed && `lets in ${number(newlyAllowed)}`]
    .filter(Boolean)
    .join(', ') || 'no change';

/** The first row is the heading. */
export function botRows({ bots, rules }: LogReport): string[][] {
  const hasDraft = bots.some(({ draft }) => draft);
  return [
    [
      'Bot',
      'Purpose',
      'Requests',
      'Seen',
      'Addresses',
      rules.isDraft ? 'Draft would block' : 'Disallowed',
      'Refused',
      ...(hasDraft ? ['Draft'] : []),
    ],
    ...bots.map((bot) => [
      bot.token,
      PURPOSE_LABELS[bot.purpose],
      number(bot.requests),
      describePeriod(bot.first, bot.last),
      addressesOf(bot),
      byAddress(bot.disallowed),
      bot.refused === null ? 'unknown' : number(bot.refused),
      ...(hasDraft ? [change(bot.draft)] : []),
    ]),
  ];
}

/** The paths behind each bot's counts. The first row is the heading. */
export function botDetails({ bots }: LogReport): { title: string; rows: string[][] }[] {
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

export function unknownBotRows({ unknownBots, draft: total }: LogReport): string[][] {
  const rows = unknownBots.map(({ name, requests, draft }) => [
    name,
    number(requests),
    ...(draft ? [change(draft)] : []),
  ]);
  return rows.length > 0 ? [['Name', 'Requests', ...(total ? ['Draft'] : [])], ...rows] : [];
}
