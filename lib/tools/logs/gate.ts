import { sumOf } from '#lib/base/collections.ts';
import { count } from '#lib/base/text/english.ts';
import { endsBeforeRules, type BotTraffic, type LogReport, type Unchecked } from './log-report.ts';
import { mayHideBots } from './words/file-caveats.ts';
import { describeUnjudged } from './words/summary.ts';
import { UNCHECKED_WORDS } from './words/unchecked.ts';

/** No better log or download could settle these. */
const NEVER_PROVABLE = new Set<Unchecked>(['no-list', 'own-machine']);

function openQuestion({ token, whyUnchecked }: BotTraffic): string[] {
  const open = whyUnchecked.filter(({ reason, disallowed }) => disallowed > 0 && !NEVER_PROVABLE.has(reason));
  if (!open[0]) return [];
  const requests = count(
    sumOf(open, ({ disallowed }) => disallowed),
    'disallowed request',
  );
  return [`We can’t tell whether ${token} made ${requests}, because ${UNCHECKED_WORDS[open[0].reason].cause}.`];
}

type LogFault = 'disallowed' | 'refused';

/** What `--fail-on` makes of a report, in sentences. `unknowns` is what we would need to know. With neither, it passes. */
export function judgeLog(report: LogReport, faults: readonly LogFault[]): { failures: string[]; unknowns: string[] } {
  const { bots, files, rules } = report;
  const bound = faults.includes('disallowed') ? bots.filter(({ mayIgnoreRules }) => !mayIgnoreRules) : [];
  const wanted = faults.includes('refused') ? bots : [];
  return {
    failures: [
      ...bound.flatMap(({ token, disallowed }) =>
        disallowed?.listed
          ? `${token} made ${count(disallowed.listed, 'disallowed request')} from listed addresses.`
          : [],
      ),
      ...wanted.flatMap(({ token, refused }) =>
        refused ? `Your server refused ${count(refused, 'allowed request')} of ${token}.` : [],
      ),
    ],
    unknowns: [
      ...(rules.state === 'unreachable' ? ['The rules could not be read.'] : []),
      ...(faults.includes('disallowed') && endsBeforeRules(report)
        ? ['The log ends before the rules count, so no request was judged.']
        : []),
      ...(files.some(mayHideBots) ? ['Bots’ requests can be in the part of the log that could not be read.'] : []),
      ...(report.hosts.areOwnBotsLeftOut
        ? ['Bots’ requests that name no host were left out. To judge them too, give --robots and no --site.']
        : []),
      ...bound.flatMap(openQuestion),
      ...[...new Set([...bound, ...wanted])].flatMap(describeUnjudged),
    ],
  };
}
