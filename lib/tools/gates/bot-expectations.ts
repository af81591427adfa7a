import { botFor, isProbed } from '#lib/policy/bots/registry.ts';
import { whyUnknown } from '#lib/policy/formats/labels.ts';
import { describePageAnswer, pageOutcome } from '#lib/policy/probe/outcome.ts';
import type { Rule } from '#lib/policy/rfc9309/syntax.ts';
import { USE_LABELS } from '#lib/report/labels.ts';
import type { BotReport, Report } from '#lib/report/schema.ts';
import { USES, type Use } from '#lib/report/vocabulary.ts';
import { verdictsFor } from '../site/verdict-rows.ts';
import { tokensOf, type Expectation } from './expectation-file.ts';
import { citeLine, GateError, type Failure } from './failure.ts';
import { pathDifferences, type ExpectedPaths, type RulesFor } from './path-differences.ts';

type BotVerdicts = Pick<BotReport, 'token' | 'crawl' | 'uses' | 'probe' | 'paths'>;

function rowsFor(entry: Expectation, report: Report): BotVerdicts[] {
  return tokensOf(entry).map((token) => {
    const row = verdictsFor(report, token);
    if (!row)
      throw new GateError(`The report on ${report.url} is narrowed to other bots, and says nothing of ${token}.`);
    return { ...row, token };
  });
}

function crawlFailure({ token, crawl }: BotVerdicts, expected: string, report: Report): Failure[] {
  const about = { token, subject: `${token} crawl`, expected };
  const unseen = whyUnknown(report, 'crawl');
  if (unseen) return [{ ...about, found: 'unknown', because: unseen }];
  if (crawl.verdict === expected) return [];
  const { state, detail } = report.sources['robots.txt'];
  const noRule = state === 'found' ? 'no rule in robots.txt matches' : `robots.txt is ${state}: ${detail}`;
  const because = crawl.line === null ? noRule : citeLine({ source: 'robots.txt', line: crawl.line, text: crawl.text });
  return [{ ...about, found: crawl.verdict, because }];
}

function useFailure({ token, uses }: BotVerdicts, use: Use, expected: string, report: Report): Failure[] {
  const { verdict, evidence } = uses[use];
  const about = { token, subject: `${token} ${USE_LABELS[use]}`, expected };
  const unseen = verdict !== 'denied' && whyUnknown(report, 'uses');
  if (unseen) return [{ ...about, found: 'unknown', because: unseen }];
  const because = evidence[0] ? citeLine(evidence[0]) : 'no source speaks of it';
  return verdict === expected ? [] : [{ ...about, found: verdict, because }];
}

function probeFailure(
  { token, probe }: BotVerdicts,
  wanted: NonNullable<Expectation['probe']>,
  report: Report,
): Failure[] {
  if (!isProbed(token)) return [];
  const expected = typeof wanted === 'object' ? wanted.status : wanted;
  const outcome = pageOutcome(probe, report.probe?.browser);
  // A sign-in page or a challenge can come with a 200.
  const isMet =
    typeof expected === 'number'
      ? expected === probe?.status && (expected !== 200 || outcome === 'served')
      : expected === outcome;
  const found = probe ? describePageAnswer(probe) : 'not tested';
  return isMet ? [] : [{ token, subject: `${token} probe`, expected: String(expected), found }];
}

/** A report has them only for the bots that were asked for by name. */
function rulesOfRow({ token, paths }: BotVerdicts): Rule[] {
  if (!paths) throw new GateError(`\`paths\` needs a report that has the paths of ${token}. Name it in \`agents\`.`);
  return [true, false].flatMap((allow) =>
    paths[allow ? 'allowed' : 'disallowed'].map(({ path, line }) => ({ allow, pattern: path, line })),
  );
}

function pathFailures({ token }: BotVerdicts, paths: ExpectedPaths, rules: readonly Rule[], report: Report): Failure[] {
  const unseen = whyUnknown(report, 'crawl');
  if (unseen) return [{ token, subject: `${token} paths`, expected: 'as listed', found: 'unknown', because: unseen }];
  return pathDifferences(paths, rules).map(({ pattern, ...difference }) => ({
    token,
    subject: `${token} on ${pattern}`,
    ...difference,
  }));
}

export function botFailures(entry: Expectation, report: Report, rulesFor?: RulesFor): Failure[] {
  const { crawl, uses, paths, probe } = entry;
  // A switch that the * group does not reach would be an exception in every file.
  const hasPaths = ({ token }: BotVerdicts): boolean => entry.purpose === undefined || !botFor(token).ignoresStar;
  return rowsFor(entry, report).flatMap((row) => [
    ...(crawl ? crawlFailure(row, crawl, report) : []),
    ...(paths && hasPaths(row) ? pathFailures(row, paths, rulesFor?.(row.token) ?? rulesOfRow(row), report) : []),
    ...USES.flatMap((use) => (uses?.[use] ? useFailure(row, use, uses[use], report) : [])),
    ...(probe === undefined ? [] : probeFailure(row, probe, report)),
  ]);
}
