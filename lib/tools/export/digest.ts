import { ensure, sumOf } from '#lib/base/collections.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import { isSameSite, siteOf } from '#lib/base/text/url.ts';
import { LABELS } from '#lib/policy/formats/labels.ts';
import { ENGLISH } from '#lib/report/english-voice.ts';
import { STATE_LABELS } from '#lib/report/labels.ts';
import { describeTrust, indexableWord, nameAddress, problemsOf, redirectOf } from '#lib/report/queries.ts';
import type { Finding, Report, Unread } from '#lib/report/schema.ts';
import {
  SEVERITIES,
  SOURCE_IDS,
  type CrawlVerdict,
  type SourceState,
  type Tone,
  type UseVerdict,
} from '#lib/report/vocabulary.ts';
import { explainTrust } from '#lib/trust/trstd/explain.ts';
import { FailureLog } from '../gates/failure-log.ts';
import type { Failure } from '../gates/failure.ts';
import type { Cause } from '../site/causes.ts';
import { botFacts, type BotFact } from './bot-facts.ts';
import type { Shortfall } from './coverage.ts';
import type { Breakage } from './exporter.ts';

/** The pages of one site that have the same verdicts. */
export interface PageGroup {
  /** `index` is the page's place in the run. */
  pages: { asked: string; redirect: string | undefined; index: number }[];
  hasFailed: boolean;
  /** Their addresses lead to another site. */
  hasMoved: boolean;
  /** Why the pages themselves could not be read. */
  whyUnreached: string | undefined;
  trust: { title: string; words: string; tone: Tone };
  cautions: string[];
  policy: string;
  indexable: ReturnType<typeof indexableWord>;
  whyNotIndexable: Set<string>;
  training: UseVerdict;
  /** What a bot that nothing names is told. */
  crawl: CrawlVerdict;
  unread: Unread[];
  botCount: number;
  facts: Map<string, BotFact>;
  problems: Set<CountedFinding>;
}

export interface SiteDigest {
  /** That of its first page. A site and its `www.` twin are one. */
  origin: string;
  pageCount: number;
  /** What its files are and say, which is the same for all its pages. */
  files: [label: string, text: string][];
  /** The exceptions, the rarest first, and last the group that most pages are in. */
  groups: PageGroup[];
}

export interface CountedFinding {
  finding: Finding;
  /** The first few. */
  pages: string[];
  pageCount: number;
}

export interface DigestResult {
  headline: string;
  /** Sentences that bear on the whole run, such as that it is not about the live site. */
  caveats: string[];
  failures: Cause[];
  /** How to say that the failures are meant. */
  advice: string[];
  /** Those that need attention come first. */
  sites: SiteDigest[];
  findings: CountedFinding[];
}

const MOST_REASONS = 4;
const PAGES_NAMED = 3;

function filesOf({ sources, bots }: Report): SiteDigest['files'] {
  const ids = SOURCE_IDS.filter((id) => !['trstd', 'meta', 'x-robots-tag', 'headers'].includes(id));
  const inState = (state: SourceState): SiteDigest['files'] => {
    const names = ids.filter((id) => sources[id].state === state).map((id) => LABELS.sources[id].name);
    return names.length > 0 ? [[STATE_LABELS[state], names.join(', ')]] : [];
  };
  const paths = bots.flatMap(({ token, paths: rules, crawl }): SiteDigest['files'] => {
    if (!rules) return [];
    const pathsOf = (kind: 'allowed' | 'disallowed'): string =>
      `${kind}: ${rules[kind].map(({ path }) => path).join(' ') || 'none listed'}`;
    const delay = crawl.delay === undefined ? [] : [`crawl delay: ${crawl.delay} s`];
    return [[token, [pathsOf('allowed'), pathsOf('disallowed'), ...delay].join('; ')]];
  });
  return [...inState('unreachable'), ...inState('invalid'), ...inState('found'), ...paths];
}

/** Pages that are judged alike share their rows. */
const factsOfRows = new WeakMap<Report['bots'], { facts: Map<string, BotFact>; key: string }>();

function factsOf(report: Report): { facts: Map<string, BotFact>; key: string } {
  return ensure(factsOfRows, report.bots, () => {
    const facts = botFacts(report);
    return { facts, key: JSON.stringify([...facts.values()].map(({ label, tokens }) => [label, tokens])) };
  });
}

function groupFor(report: Report, hasFailed: boolean): PageGroup {
  const { trust, summary, page, shop, bots } = report;
  const title = trust.state === 'absent' ? 'No tag' : explainTrust(trust, ENGLISH).title;
  return {
    pages: [],
    hasFailed,
    hasMoved: !isSameSite(report.url, report.requestedUrl),
    whyUnreached: page.reached ? undefined : page.detail,
    trust: {
      title,
      words: trust.state === 'absent' ? title : `${title}: ${describeTrust(report)}`,
      tone: summary.badge,
    },
    cautions: shop.cautions.map(({ message }) => message),
    policy: summary.policy,
    indexable: indexableWord(report),
    whyNotIndexable: new Set(summary.indexableDetail ? [summary.indexableDetail] : []),
    training: summary.asks.training.verdict,
    crawl: summary.crawl.verdict,
    unread: report.unread.filter(({ affects }) => affects.length > 0),
    botCount: bots.length,
    facts: factsOf(report).facts,
    problems: new Set(),
  };
}

function addSome(reasons: Set<string>, more: Iterable<string>): void {
  for (const reason of more) if (reasons.size < MOST_REASONS) reasons.add(reason);
}

const attentionOf = ({ hasFailed, hasMoved, whyUnreached, unread, indexable, trust }: PageGroup): number =>
  [
    hasFailed,
    whyUnreached !== undefined,
    trust.tone === 'alarm',
    indexable !== 'yes',
    unread.length > 0,
    hasMoved,
  ].reduce((sum, has) => sum * 2 + Number(has), 0);

/** The usual group is the largest that could be read. */
function ordered(groups: readonly PageGroup[]): PageGroup[] {
  const [usual, ...others] = groups.toSorted(
    (a, b) =>
      Number(a.whyUnreached !== undefined) - Number(b.whyUnreached !== undefined) ||
      b.pages.length - a.pages.length ||
      attentionOf(a) - attentionOf(b),
  );
  others.sort((a, b) => attentionOf(b) - attentionOf(a) || a.pages.length - b.pages.length);
  return usual ? [...others, usual] : [];
}

/** A run in brief. It keeps each page's address, and all else once for each site, group and finding. */
export class Digest {
  private readonly sites = new Map<string, Pick<SiteDigest, 'origin' | 'files'> & { groups: Map<string, PageGroup> }>();
  private readonly findings = new Map<string, CountedFinding>();
  private readonly failures = new FailureLog();
  private readonly caveats = new Set<string>();
  private added = 0;

  add(report: Report, failures: readonly Failure[]): void {
    const asked = report.requestedUrl;
    const redirect = redirectOf(report);
    const next = groupFor(report, failures.length > 0);
    const { hasFailed, whyUnreached, unread, trust, indexable, facts } = next;
    // A redirect is never hidden among pages that have none, and nor is a fault of the page's own.
    const key = JSON.stringify([
      hasFailed,
      whyUnreached,
      unread.map(({ source }) => source),
      trust.words,
      indexable,
      redirect && siteOf(redirect),
      next.hasMoved,
      next.cautions,
      // Those about the sitemaps come with the site's first page, and are not that page's.
      [...new Set(problemsOf(report).flatMap(({ id, source }) => (source === 'sitemap' ? [] : id)))],
    ]);
    const { groups } = ensure(this.sites, siteOf(report.url), () => ({
      origin: new URL(report.url).origin,
      files: filesOf(report),
      groups: new Map(),
    }));
    // A group adds to its reasons, so it gets its own.
    const group = ensure(groups, key + factsOf(report).key, () => ({ ...next, facts: structuredClone(facts) }));
    group.pages.push({ asked, redirect, index: this.added++ });
    addSome(group.whyNotIndexable, next.whyNotIndexable);
    for (const [label, { reasons }] of group.facts) addSome(reasons, facts.get(label)?.reasons ?? []);

    for (const finding of report.findings) {
      const { id, source, line, message, severity } = finding;
      const counted = ensure(this.findings, `${id} ${source} ${line} ${message}`, (): CountedFinding => ({
        finding,
        pages: [],
        pageCount: 0,
      }));
      if (counted.pageCount++ < PAGES_NAMED) counted.pages.push(asked);
      if (severity !== 'info') group.problems.add(counted);
    }
    if (failures.length > 0) this.failures.add(nameAddress(report), failures);
    for (const caveat of caveatsOf(report)) this.caveats.add(caveat);
  }

  result(
    shortfalls: readonly Shortfall[] = [],
    { causes, advice }: Breakage = { causes: [], advice: [] },
  ): DigestResult {
    const sites = [...this.sites.values()].map(({ origin, files, groups }) => ({
      origin,
      files,
      groups: ordered([...groups.values()]),
      pageCount: pagesIn([...groups.values()]),
    }));
    const worstOf = ({ groups }: SiteDigest): number =>
      groups.reduce((most, group) => Math.max(most, attentionOf(group)), 0);
    const severityOf = ({ finding }: CountedFinding): number => SEVERITIES.indexOf(finding.severity);
    return {
      headline: [...shortfalls.map(({ text }) => text), headlineFor(sites)].join(' '),
      caveats: [...this.caveats],
      failures: [...causes, ...this.failures.take()],
      advice,
      sites: sites.sort((a, b) => worstOf(b) - worstOf(a)),
      findings: [...this.findings.values()].sort((a, b) => severityOf(a) - severityOf(b) || a.pageCount - b.pageCount),
    };
  }
}

const pagesIn = (groups: readonly PageGroup[]): number => sumOf(groups, ({ pages }) => pages.length);

export function caveatsOf({ drafts, fromFolder, servedAs }: Report): string[] {
  const files = servedAs?.files.length ? `, with ${listOf(servedAs.files, 6)}` : '';
  const served =
    servedAs?.host || files ? ` It is served as ${servedAs?.host ?? 'a plain static host'} would${files}.` : '';
  return [
    ...(drafts ? [`DRAFT: this is not the live site. Local files stand in for ${drafts.join(', ')}.`] : []),
    ...(fromFolder ? [`This is a built folder, not the live site.${served}`] : []),
  ];
}

function headlineFor(sites: readonly SiteDigest[]): string {
  const groups = sites.flatMap((site) => site.groups);
  const tallies: [number, string][] = [
    [pagesIn(groups.filter(({ whyUnreached }) => whyUnreached !== undefined)), 'could not be read'],
    [pagesIn(groups.filter(({ hasFailed }) => hasFailed)), 'failed a check'],
    [pagesIn(groups.filter(({ indexable }) => indexable === 'no')), 'kept out of search'],
    [pagesIn(groups.filter(({ crawl }) => crawl === 'unknown')), 'with an unread robots.txt'],
    [
      pagesIn(
        groups.filter(({ unread: [first] }) => first && first.source !== 'page' && !first.affects.includes('crawl')),
      ),
      'read only in part',
    ],
  ];
  const noted = tallies.flatMap(([amount, words]) => (amount > 0 ? `${amount.toLocaleString('en')} ${words}` : []));
  return `${count(pagesIn(groups), 'page')} checked on ${count(sites.length, 'site')}${noted.length > 0 ? `: ${noted.join(', ')}` : ''}.`;
}
