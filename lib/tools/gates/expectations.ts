import { countedBots, isProbed } from '../../policy/bots/registry.ts';
import { describeUnread, whyUnknown } from '../../policy/formats/labels.ts';
import { describePageAnswer, pageOutcome } from '../../policy/probe/outcome.ts';
import { matches, normalisePath, pathOf } from '../../policy/rfc9309/pattern.ts';
import { USE_LABELS } from '../../report/labels.ts';
import { isUnknown, shownUse } from '../../report/queries.ts';
import type { BotReport, Report } from '../../report/schema.ts';
import { SOURCE_IDS, USES, type SourceId, type Use } from '../../report/vocabulary.ts';
import { signalData } from '../../trust/trstd/signals.ts';
import { describeTrust, verdictsFor } from './diff.ts';
import type { Expectation } from './expectation-file.ts';
import { citeLine, GateError, type Failure } from './failure.ts';

type Row = Pick<BotReport, 'token' | 'crawl' | 'uses' | 'probe'>;

/** `*` is any run of characters, and the pattern covers the whole address: `/blog/*`, `shop.example/*` or a full URL. */
function matchesUrl(pattern: string, address: string): boolean {
  const url = new URL(address);
  const path = pathOf(pattern.includes('?') ? address : url.pathname);
  const [, scheme = '', host = '', rest = ''] = /^(\w+:\/\/)?([^/]*)(.*)$/s.exec(pattern) ?? [];
  const subject = (scheme && `${url.protocol}//`) + (host && url.host) + path;
  const ending = rest || (host.endsWith('*') || host.startsWith('*') ? '' : '/');
  return [ending, ending || '/'].some((end) =>
    matches(`${normalisePath((scheme + host).toLowerCase() + end)}$`, subject),
  );
}

/** Whether the entry is about the address that this report is on. */
export function appliesTo({ url: pattern }: Expectation, { url }: Pick<Report, 'url'>): boolean {
  return pattern === undefined || matchesUrl(pattern, url);
}

function rowsFor({ bot, purpose }: Expectation, report: Report): Row[] {
  // A row that exists only because a file names its token would make the check differ from site to site.
  const tokens =
    bot === undefined
      ? countedBots(report.allBots)
          .filter((one) => one.purpose === purpose)
          .map(({ token }) => token)
      : [bot];
  return tokens.map((token) => {
    const row = verdictsFor(report, token);
    if (!row)
      throw new GateError(`The report on ${report.url} is narrowed to other bots, and says nothing of ${token}.`);
    return { ...row, token };
  });
}

function crawlFailure({ token, crawl }: Row, expected: string, report: Report): Failure[] {
  const about = { token, subject: `${token} crawl`, expected };
  const unseen = whyUnknown(report, 'crawl');
  if (unseen) return [{ ...about, found: 'unknown', because: unseen }];
  if (crawl.verdict === expected) return [];
  const { state, detail } = report.sources['robots.txt'];
  const noRule = state === 'found' ? 'no rule in robots.txt matches' : `robots.txt is ${state}: ${detail}`;
  const because = crawl.line === null ? noRule : citeLine({ source: 'robots.txt', line: crawl.line, text: crawl.text });
  return [{ ...about, found: crawl.verdict, because }];
}

function useFailure({ token, uses }: Row, use: Use, expected: string, report: Report): Failure[] {
  const { verdict, evidence } = uses[use];
  const about = { token, subject: `${token} ${USE_LABELS[use]}`, expected };
  if (shownUse(report, verdict) === 'unknown')
    return [{ ...about, found: 'unknown', because: whyUnknown(report, 'uses') }];
  const because = evidence[0] ? citeLine(evidence[0]) : 'no source speaks of it';
  return verdict === expected ? [] : [{ ...about, found: verdict, because }];
}

function probeFailure({ token, probe }: Row, wanted: NonNullable<Expectation['probe']>, report: Report): Failure[] {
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

/** The sources that a tag can state or name, so that they are absent only if every tag was read. */
const IN_TAGS: readonly SourceId[] = ['meta', 'trstd', 'tdmrep', 'rsl'];

/** Editors differ in how they compose an accent, and in their spaces. */
const asTyped = (name: string): string => name.normalize().replace(/\s+/g, ' ').trim();

function pageFailures(entry: Expectation, report: Report): Failure[] {
  const { trust, summary } = report;
  const tags = report.unread?.find(({ source }) => source === 'page' || source === 'meta');
  const whyNotAbsent = (id: SourceId): string | undefined =>
    tags && IN_TAGS.includes(id) ? describeUnread(tags) : undefined;
  const signed = trust.state === 'signed' ? trust : undefined;
  const unsigned = `no signed answer, as trust is ${describeTrust(trust)}`;
  const legalName = signed && signalData(signed.signals, 'identity')?.legalName;
  const differs = (subject: string, expected: unknown, isMet: boolean, found: string, because?: string): Failure[] =>
    expected === undefined || isMet ? [] : [{ subject, expected: String(expected), found, because }];
  return [
    ...differs(
      'trust',
      entry.trust,
      !isUnknown(report, 'trust') && (entry.trust === trust.state || entry.trust === signed?.status),
      describeTrust(trust),
      'detail' in trust ? trust.detail : whyUnknown(report, 'trust'),
    ),
    ...differs('entity', entry.entity, entry.entity === signed?.entityId, signed?.entityId ?? unsigned),
    ...differs(
      'legalName',
      entry.legalName,
      legalName !== undefined && asTyped(entry.legalName ?? '') === asTyped(legalName),
      legalName ?? (signed ? 'none in the signed answer' : unsigned),
    ),
    ...differs(
      'assessment',
      entry.assessment,
      entry.assessment === (signed?.assessment?.action ?? signed?.omittedAction),
      describeTrust(trust),
    ),
    ...differs(
      'aiUsageAllowed',
      entry.aiUsageAllowed,
      entry.aiUsageAllowed === report.aiUsageAllowed,
      String(report.aiUsageAllowed ?? 'unknown'),
      report.aiUsageAllowed === null ? whyUnknown(report, 'uses') : undefined,
    ),
    ...differs(
      'indexable',
      entry.indexable,
      entry.indexable === summary.indexable,
      String(summary.indexable ?? 'unknown'),
      summary.indexableDetail,
    ),
    ...SOURCE_IDS.flatMap((id) =>
      differs(
        id,
        entry.sources?.[id],
        entry.sources?.[id] === report.sources[id].state && !(entry.sources[id] === 'absent' && whyNotAbsent(id)),
        report.sources[id].state,
        report.sources[id].detail ?? whyNotAbsent(id),
      ),
    ),
  ];
}

/** `unknown` meets no expectation. */
export function unmet(entry: Expectation, report: Report): Failure[] {
  const { crawl, uses, probe } = entry;
  const ofBots = rowsFor(entry, report).flatMap((row) => [
    ...(crawl ? crawlFailure(row, crawl, report) : []),
    ...USES.flatMap((use) => (uses?.[use] ? useFailure(row, use, uses[use], report) : [])),
    ...(probe === undefined ? [] : probeFailure(row, probe, report)),
  ]);
  return [...ofBots, ...pageFailures(entry, report)];
}

/**
 * For a page that redirects. `before` is the report on the address that was asked for. An entry that matches only
 * that address is judged on it. And a bot that is blocked there never gets to the page that it may fetch.
 */
export function unmetAcross(entry: Expectation, report: Report, before: Report): Failure[] {
  if (!appliesTo(entry, report)) return unmet(entry, before);
  const needsWay = appliesTo(entry, before) && (entry.crawl === 'allowed' || entry.indexable === true);
  const { line, bot, purpose, crawl, indexable } = entry;
  const stops =
    needsWay && !isUnknown(before, 'crawl')
      ? unmet(
          { line, bot, purpose, crawl: crawl === 'allowed' ? crawl : undefined, indexable: indexable || undefined },
          before,
        )
      : [];
  const own = unmet(entry, report);
  const more = stops.filter(({ subject }) => !own.some((failure) => failure.subject === subject));
  return [...own, ...more.map((failure) => ({ ...failure, because: `before the redirect: ${failure.because}` }))];
}
