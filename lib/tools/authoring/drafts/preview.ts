import { groupBy } from '../../../base/collections.ts';
import { splitLines } from '../../../base/text/decode.ts';
import { listOf } from '../../../base/text/english.ts';
import { parseWebUrl, requestedUrl } from '../../../base/text/url.ts';
import { quote } from '../../../base/text/visible.ts';
import type { Artifacts } from '../../../inspect/artifacts.ts';
import { judge } from '../../../inspect/judge.ts';
import { missingLinks } from '../../../policy/gather.ts';
import { arrangeFindings } from '../../../report/findings/log.ts';
import { shownBots } from '../../../report/queries.ts';
import type { BotReport, Finding, Report } from '../../../report/schema.ts';
import { describeChange, diffReports } from '../../gates/diff.ts';
import { asServed } from '../differences/verdict-changes.ts';
import { applyDrafts } from '../sources/apply-drafts.ts';
import type { TextDrafts } from '../sources/draft-sources.ts';

const MOST_PATHS = 20;

export interface Preview {
  columns: { path: string; bots: BotReport[]; changed: string[] }[];
  /** What would change against the live site, as sentences. */
  changes: string[];
  findings: Finding[];
  /** Lines of the path list that could not be used. */
  problems: string[];
  /** Files that a draft names and that have not been fetched, since typing sends no requests. */
  unfetched: string[];
}

function readPaths(typed: string, site: URL): { urls: URL[]; problems: string[] } {
  const urls = new Map<string, URL>();
  const problems: string[] = [];
  for (const line of splitLines(typed)
    .map((raw) => raw.trim())
    .filter(Boolean)) {
    const url = parseWebUrl(line.startsWith(site.host) ? `${site.protocol}//${line}` : line, site.origin);
    if (url?.origin === site.origin) urls.set(requestedUrl(url), url);
    else problems.push(`${quote(line)} is not on ${site.host}, so this site’s files say nothing about it.`);
  }
  if (urls.size > MOST_PATHS) problems.push(`Only the first ${MOST_PATHS} addresses are shown.`);
  return { urls: urls.size > 0 ? [...urls.values()].slice(0, MOST_PATHS) : [site], problems };
}

/** The page that was read lends its tags and headers to the other addresses, which are not requested. */
function reportAt(artifacts: Artifacts, url: URL, now: number): Report {
  return judge({ ...artifacts, page: { ...artifacts.page, url: requestedUrl(url) } }, { now }).report;
}

/** Judges drafts against one live site, whose own reports are worked out once. */
export function previewer(live: Artifacts, now: number): (drafts: TextDrafts, paths: string) => Preview {
  let liveReports = new Map<string, Report>();
  return (drafts, paths) => {
    const { urls, problems } = readPaths(paths, new URL(live.page.url));
    liveReports = new Map(urls.map((url) => [url.href, liveReports.get(url.href) ?? reportAt(live, url, now)]));
    const drafted = asServed(applyDrafts(live, drafts), live);
    const results = urls.map((url) => {
      const before = liveReports.get(url.href) as Report;
      const report = drafted === live ? before : reportAt(drafted, url, now);
      return { path: url.pathname + url.search, report, changes: diffReports(before, report) };
    });
    const sentences = results.flatMap(({ path, report, changes }) =>
      changes.map((change) => ({ path, text: describeChange(change, report.bots.length, 20) })),
    );
    return {
      columns: results.map(({ path, report, changes }) => ({
        path,
        bots: shownBots(report),
        changed: changes.flatMap(({ tokens }) => tokens),
      })),
      changes: [...groupBy(sentences, ({ text }) => text)].map(
        ([text, where]) =>
          `${text} on ${listOf(
            where.map(({ path }) => path),
            MOST_PATHS,
          )}`,
      ),
      findings: arrangeFindings(
        results
          .flatMap(({ report }) => report.findings)
          .filter(({ source }) => source !== 'shop' && source !== 'trstd'),
      ),
      problems,
      unfetched: missingLinks(drafted, now).map(({ url }) => url),
    };
  };
}
