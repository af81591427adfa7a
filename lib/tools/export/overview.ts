import { count } from '#lib/base/text/english.ts';
import { describePlace } from '#lib/policy/formats/labels.ts';
import type { CrawlVerdict, Severity, Tone } from '#lib/report/vocabulary.ts';
import { namePages } from '../gates/failure-log.ts';
import { reasonsOf, sharedCautions, verdictLines, type Line } from './digest-words.ts';
import type { DigestResult, PageGroup, SiteDigest } from './digest.ts';

/** The pages of a site that have the same verdicts. */
export interface PageRow {
  site: string;
  pages: PageGroup['pages'];
  /** Why they stand out. Empty for a site's ordinary pages. */
  reasons: Line[];
  /** Their verdicts, with the lines behind them. */
  details: Line[];
  trust: { word: string; tone: Tone };
  indexable: string;
  training: string;
  /** For each of the overview's `tokens`. */
  crawl: CrawlVerdict[];
}

/** A digest as plain rows and words. The HTML report and the Audit view both draw this, and decide nothing. */
export interface Overview extends Pick<DigestResult, 'headline' | 'caveats'> {
  checkedAt: number;
  failures: DigestResult['failures'];
  tokens: readonly string[];
  /** Those that stand out come first. */
  rows: PageRow[];
  findings: { id: string; severity: Severity; place: string; message: string; fix: string; pages: string }[];
}

export const LEGEND =
  'A row holds the pages of a site that have the same verdicts. Each bot’s column shows what robots.txt tells it: ○ may fetch, ✕ blocked, ? could not be read. “Training” is what the site asks of bots that it does not name.';
export const MARKS: Record<CrawlVerdict, string> = { allowed: '○', blocked: '✕', unknown: '?' };
/** More than this are folded away under their count. */
export const MOST_PAGES_LISTED = 3;

export const differs = ({ reasons }: PageRow): boolean => reasons.length > 0;
export const namePagesOf = ({ pages, site }: PageRow): string => `${count(pages.length, 'page')} on ${site}`;

function rowFor(group: PageGroup, site: SiteDigest, tokens: readonly string[], saidOnce: readonly string[]): PageRow {
  const { pages, trust, indexable, training, facts } = group;
  const reasons = reasonsOf(group, site, saidOnce);
  const blocked = [...facts.values()].find(({ about }) => about === 'crawl')?.tokens ?? [];
  const isUsual = group === site.groups.at(-1);
  const isNew = ([, text]: Line): boolean => !reasons.some((reason) => reason[1] === text);
  return {
    site: site.origin,
    pages: [...pages],
    reasons,
    details: [...verdictLines(group, site).filter(isNew), ...(isUsual ? site.files : [])],
    trust: { word: trust.title, tone: trust.tone },
    indexable,
    training,
    crawl: tokens.map((token) =>
      group.crawl === 'unknown' ? 'unknown' : blocked.includes(token) ? 'blocked' : 'allowed',
    ),
  };
}

export function overviewOf(
  { headline, caveats, failures, advice, sites, findings }: DigestResult,
  tokens: readonly string[],
  checkedAt: number,
): Overview {
  const saidOnce = sharedCautions(sites);
  const rows = sites.flatMap((site) => site.groups.map((group) => rowFor(group, site, tokens, saidOnce)));
  return {
    checkedAt,
    headline,
    caveats: [...caveats, ...saidOnce.map((caution) => `On every page: ${caution}`)],
    failures: [...failures, ...advice.map((sentence) => ({ sentence, details: [] }))],
    tokens,
    rows: rows.sort((a, b) => Number(differs(b)) - Number(differs(a))),
    findings: findings.map(({ finding, pages, pageCount }) => {
      const { id, severity, message, fix } = finding;
      return { id, severity, place: describePlace(finding), message, fix, pages: namePages(pages, pageCount) };
    }),
  };
}

export function columnsOf({ tokens }: Overview): { name: string; valueOf(row: PageRow): string }[] {
  return [
    { name: 'Pages', valueOf: ({ pages }) => pages[0]?.asked ?? '' },
    { name: 'Trust', valueOf: ({ trust }) => trust.word },
    { name: 'Indexable', valueOf: ({ indexable }) => indexable },
    { name: 'Training', valueOf: ({ training }) => training },
    ...tokens.map((name, index) => ({ name, valueOf: ({ crawl }: PageRow) => crawl[index] ?? '' })),
  ];
}
