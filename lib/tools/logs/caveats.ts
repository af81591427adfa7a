import { groupBy, sumOf } from '../../base/collections.ts';
import { count, listOf } from '../../base/text/english.ts';
import { DAY } from '../../base/text/time.ts';
import { withoutWww } from '../../base/text/url.ts';
import { quote } from '../../base/text/visible.ts';
import { listTokens } from '../../report/tokens.ts';
import { LOG_FORMATS } from './formats/index.ts';
import { total, type LogFacts, type LogFile } from './log-report.ts';

const FORMAT_NAMES = listOf(
  LOG_FORMATS.map(({ name }) => name),
  Infinity,
);

const FILE_PROBLEMS: Record<NonNullable<LogFile['problem']>, string> = {
  empty: 'holds no request. If the log was just rotated, take the one before it, such as access.log.1.',
  'unknown-format': `is in no format that we read. We read the access logs of ${FORMAT_NAMES}, as they are written or in gzip. Unpack a zip or tar archive first.`,
  'no-user-agent':
    'has no User-Agent, so no bot can be told apart. In nginx or Apache, use the combined format. Elsewhere, add the User-Agent field to the log.',
};

export function describeFileProblem({ name, problem = 'empty', isCut }: LogFile): string {
  return `${quote(name)} ${isCut ? 'is a gzip file that breaks off before any request. Copy it again.' : FILE_PROBLEMS[problem]}`;
}

/** Behind a CDN, the origin's log holds the CDN's addresses, and then every bot looks like an impostor. */
export function seemsProxied({ bots, requests }: LogFacts): boolean {
  const checked = bots.filter(({ addresses }) => addresses.listed + addresses.unlisted > 0);
  const [listed, unlisted] = [
    sumOf(checked, (bot) => bot.addresses.listed),
    sumOf(checked, (bot) => bot.addresses.unlisted),
  ];
  const isAllOutside =
    unlisted >= 19 * listed && checked.every(({ addresses }) => addresses.unlisted > addresses.listed);
  return (
    requests.fromInternalAddresses > requests.byKnownBots / 2 ||
    (isAllOutside && (checked.length > 1 || unlisted >= 20))
  );
}

function onRules({ rules: { source, state, detail, since }, bots, requests }: LogFacts): string[] {
  if (state === 'unreachable')
    return [`${source} could not be read: ${detail}. So we don’t know which requests kept to the rules.`];
  if (state === 'absent') return ['The site has no robots.txt, so every request is allowed.'];
  if (state === 'invalid')
    return [`Crawlers find no rule in ${source}, because ${detail}. So every request is allowed.`];
  if (since === null) {
    const isAnyDisallowed = bots.some(({ disallowed }) => disallowed && total(disallowed) > 0);
    return isAnyDisallowed
      ? ['Every request is judged by today’s rules. If they are newer than the log, give the date when they began.']
      : [];
  }
  return Date.parse(requests.last ?? '') < Date.parse(since) + DAY
    ? ['The log ends before the rules were a day old, so no request counts against them.']
    : [];
}

function onHosts({ site, hosts: { used, leftOut, requestsLeftOut } }: LogFacts): string[] {
  if (requestsLeftOut > 0) {
    const others = listOf(leftOut.map(({ host }) => host));
    return [
      `The log holds several hosts. Only the lines for ${site} are used, and ${count(requestsLeftOut, 'request')} for ${others} ${requestsLeftOut === 1 ? 'is' : 'are'} left out.`,
    ];
  }
  if (site === null)
    return used.length > 1
      ? [
          `The log holds several hosts (${listOf(used)}), and all are judged by one robots.txt. Name the site to use only its lines.`,
        ]
      : [];
  return used[0] && used[0] !== withoutWww(site)
    ? [`The log’s only host is ${used[0]}, which we take to be ${site}.`]
    : [];
}

function onFile(file: LogFile): string[] {
  const { name, problem, isCut, unreadable, unreadableLines } = file;
  if (problem) return [describeFileProblem(file)];
  const where = `${unreadable === 1 ? 'line' : 'lines'} ${unreadableLines.join(', ')}${unreadable > unreadableLines.length ? ' and more' : ''}`;
  return [
    ...(isCut ? [`${quote(name)} is a gzip file that breaks off. What came before that is used.`] : []),
    ...(unreadable > 0 ? [`${count(unreadable, 'line')} of ${quote(name)} could not be read: ${where}.`] : []),
  ];
}

/** Operators change their ranges. One lost nearly half of them in four months. */
const LISTS_DRIFT_WITHIN = 60 * DAY;

function onLists({ bots }: LogFacts): string[] {
  const older = bots.filter(
    ({ addresses, addressList, first }) =>
      addresses.unlisted > 0 && Date.parse(addressList.date ?? '') - Date.parse(first) > LISTS_DRIFT_WITHIN,
  );
  const missing = groupBy(
    bots.filter(({ addressList }) => addressList.state === 'unavailable'),
    ({ addressList }) => addressList.detail,
  );
  return [
    ...(older.length > 0
      ? [
          `The log reaches back more than two months before the address lists of ${listTokens(older)}. An address that is not listed now may have been then.`,
        ]
      : []),
    ...[...missing].map(
      ([why, alike]) =>
        `The address list of ${listTokens(alike)} could not be had: ${why}. Those requests are unchecked.`,
    ),
  ];
}

/** What limits the answer, the most serious first. */
export function caveatsOn(facts: LogFacts): string[] {
  const proxy =
    'Nearly all of the bots’ addresses are private, or outside their operators’ lists. The log probably shows your proxy or CDN, not the visitors, so we can’t tell who is real. Use the CDN’s own log, or have the server log the client’s address.';
  return [
    ...(seemsProxied(facts) ? [proxy] : []),
    ...onRules(facts),
    ...onHosts(facts),
    ...facts.files.flatMap(onFile),
    ...onLists(facts),
  ];
}
