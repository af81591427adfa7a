import { groupBy } from '#lib/base/collections.ts';
import { listOf } from '#lib/base/text/english.ts';
import type { JsonFault } from '#lib/base/text/json.ts';
import { describePlace, describeUnread } from '#lib/policy/formats/labels.ts';
import type { BotReport, Finding, Report, Unread } from '#lib/report/schema.ts';
import { SEVERITIES, type Severity } from '#lib/report/vocabulary.ts';

/** One way in which a report differs from what the team expects. */
export interface Failure {
  subject: string;
  /** The bot that `subject` begins with, if it is about one. */
  token?: string;
  /** The bots that it is about, if `subject` sums up several. */
  tokens?: readonly string[];
  expected: string;
  found: string;
  /** The deciding line, or why there is none. */
  because?: string;
  /** Nothing is known to be wrong, but the gate could not look. */
  isUnseen?: true;
  /** It is a change since a snapshot or a baseline. Those are told by cause, once the run has ended. */
  isChange?: true;
}

/** A gate's file cannot be used as it is. The message names the cause. */
export class GateError extends Error {}

export function describeFailure({ subject, expected, found, because }: Failure): string {
  return `${subject}: expected ${expected}, found ${found}${because ? ` (${because})` : ''}`;
}

/** Bots that fail in the same way become one failure. */
export function mergeBots(failures: readonly Failure[]): Failure[] {
  const aspectOf = ({ subject, token = '' }: Failure): string => subject.slice(token.length);
  const alike = groupBy(failures, (one) => JSON.stringify([aspectOf(one), one.expected, one.found, one.because]));
  return [...alike.values()].map((same) => {
    const first = same[0] as Failure;
    const tokens = [...new Set(same.flatMap(({ token }) => token ?? []))];
    return { ...first, token: undefined, subject: listOf(tokens, 6) + aspectOf(first) };
  });
}

/** The report, with a row for each bot that a failure names. */
export function withRowsFor(report: Report, everyBot: readonly BotReport[], failures: readonly Failure[]): Report {
  const named = new Set(failures.flatMap(({ token, tokens = [] }) => token ?? tokens).map((one) => one.toLowerCase()));
  const isNarrowed = report.bots.some(({ paths }) => paths);
  if (named.size === 0 || isNarrowed) return report;
  for (const { token } of report.bots) named.delete(token.toLowerCase());
  const added = everyBot.filter(({ token }) => named.has(token.toLowerCase()));
  return added.length > 0 ? { ...report, bots: [...report.bots, ...added] } : report;
}

export function citeLine(place: Pick<Finding, 'source' | 'line'> & { text?: string | null }): string {
  return describePlace(place) + (place.text ? `: ${place.text}` : '');
}

/** A finding about any other source is at most a warning. */
const CAN_HOLD_ERRORS: readonly Unread['source'][] = ['trstd', 'robots.txt'];

export function findingsFailures(least: Severity, { findings, unread, shop }: Report): Failure[] {
  const severe = findings.filter(({ severity }) => SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(least));
  const unseen = unread.filter(
    ({ source, affects }) =>
      (least === 'error' ? CAN_HOLD_ERRORS.includes(source) : affects.length > 0) &&
      !severe.some((finding) => finding.source === source),
  );
  return [
    ...severe.map((finding) => ({
      subject: finding.id,
      expected: `no ${finding.severity}`,
      found: finding.message,
      because: citeLine(finding),
    })),
    ...unseen.map((one): Failure => ({
      subject: one.source,
      expected: `no ${least}`,
      found: 'unknown',
      because: describeUnread(one),
      isUnseen: true,
    })),
    // A listing is a warning, so without its list no warning can be ruled out.
    ...(least === 'error' ? [] : shop.lists.filter(({ state }) => state === 'unavailable')).map(
      ({ name }): Failure => ({
        subject: name,
        expected: `no ${least}`,
        found: 'unknown',
        because: 'the list could not be read',
        isUnseen: true,
      }),
    ),
  ];
}

export function jsonFault({ line, problem }: JsonFault): GateError {
  return new GateError(`${line === null ? 'The file cannot be used' : `Line ${line}`}: ${problem}.`);
}
