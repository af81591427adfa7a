import { LIMITS } from '#lib/base/limits.ts';
import { count } from '#lib/base/text/english.ts';
import { quote } from '#lib/base/text/visible.ts';
import { needsScripts, type Page, type UnreadPage } from '#lib/gather/page/page.ts';
import { botFor, PROMINENT_BOTS } from '#lib/policy/bots/registry.ts';
import { SiteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { INDEXING_BOTS, noindexFor } from '#lib/policy/verdicts/indexable.ts';
import { finding } from '#lib/report/findings/finding.ts';
import type { BotReport, Finding } from '#lib/report/schema.ts';
import { listTokens } from '#lib/report/tokens.ts';
import { whereToChange } from '#lib/report/vendor-words.ts';
import type { Artifacts } from './artifacts.ts';

function wayToRead({ wall, status }: UnreadPage): string {
  const credentials =
    'To get past it, open the page in a browser that has the extension, or give the command your credentials.';
  if (wall) return `${whereToChange(wall)} ${credentials}`;
  return status === 403 || status === 429
    ? `This is often a bot wall. ${credentials}`
    : 'Check the address, and try again.';
}

function listedButNoindex(page: Page, rows: readonly BotReport[]): Finding[] {
  const noindex = page.reached ? rows.map(noindexFor).find(Boolean) : undefined;
  if (!noindex) return [];
  const message = `The page is in the sitemap, but ${noindex.where} keeps it out of search with ${quote(noindex.text)}.`;
  const fix = 'If the page should be found, remove that rule. If not, take the page out of the sitemap.';
  return [finding('sitemap-noindex', { source: noindex.source, text: noindex.text, message, fix })];
}

function listedButBlocked({ url, requestedUrl }: Page, robots: SiteRobots): Finding[] {
  const way =
    url !== requestedUrl && new URL(url).origin === new URL(requestedUrl).origin ? [requestedUrl, url] : [url];
  const stops = INDEXING_BOTS.map(botFor).flatMap((bot) => {
    const rule = way.map((address) => robots.ruleFor(bot, address)).find((one) => one?.allow === false);
    return rule ? { ...bot, rule } : [];
  });
  if (!stops[0]) return [];
  const message = `The page is in the sitemap, but robots.txt blocks it to ${listTokens(stops)}.`;
  const fix = 'If the page should be found, narrow that rule. If not, take the page out of the sitemap.';
  return [finding('sitemap-blocked', { ...robots.at(stops[0].rule.line), message, fix })];
}

/** A sitemap asks for a page to be indexed, and the site refuses elsewhere. `rows` are the search engines'. */
export function sitemapFindings(
  { page, isInSitemap }: Artifacts,
  rows: readonly BotReport[],
  robots: SiteRobots,
): Finding[] {
  return isInSitemap ? [...listedButNoindex(page, rows), ...listedButBlocked(page, robots)] : [];
}

/** A bot that may not fetch the address that was asked for never follows its redirect. */
export function redirectFindings({ url, requestedUrl }: Page, robots: SiteRobots): Finding[] {
  if (url === requestedUrl || new URL(url).origin !== new URL(requestedUrl).origin) return [];
  const stopped = PROMINENT_BOTS.filter((bot) => robots.isBlocked(bot, requestedUrl) && !robots.isBlocked(bot, url));
  const rule = stopped[0] && robots.ruleFor(stopped[0], requestedUrl);
  if (!rule) return [];
  const message = `The address that was asked for is blocked for ${listTokens(stopped)}. The verdicts here are for the page that it redirects to, which those bots do not reach this way.`;
  return [
    finding('redirect-blocked', {
      ...robots.at(rule.line),
      message,
      fix: 'If bots should follow the redirect, unblock the address.',
    }),
  ];
}

/** What kept the page itself from being read in full. */
export function pageFindings(page: Page): Finding[] {
  if (!page.reached) {
    // Only a built folder's host can tell what the page is, which is no fault of the site.
    if (page.cause === 'host-only') return [];
    const message = `The page could not be read: ${page.why}. Its tags and headers are unknown.`;
    return [finding('page-unreachable', { source: 'page', message, fix: wayToRead(page) })];
  }
  const findings: Finding[] = [];
  const lack = page.scripts?.whyUnfinished ?? page.scripts?.refused;
  if (lack) {
    const message = `The page’s scripts may not have done all that they do for a visitor, because ${lack}.`;
    findings.push(
      finding('page-scripts-hindered', {
        source: 'page',
        message,
        fix: 'Put policy tags in the HTML that the server sends.',
      }),
    );
  }
  if (needsScripts(page)) {
    const message =
      'The page’s HTML is an empty shell that scripts fill in. Tags that they add are missing here, as they are for most crawlers.';
    const fix = 'Send the page’s text and policy tags from the server, or read it in a browser that has the extension.';
    findings.push(finding('page-script-shell', { source: 'page', message, fix }));
  }
  if (page.cutShort) {
    const message = `Only the start of the page was read, because ${page.cutShort}. A tag further on is missed.`;
    findings.push(
      finding('page-cut-short', { source: 'meta', message, fix: 'Keep policy tags at the top of <head>.' }),
    );
  }
  if (page.tags.omitted > 0) {
    const message = `${count(page.tags.omitted, 'policy tag')} could not be read in full: the limits are ${LIMITS.pageTags} of a kind and ${LIMITS.tagCharacters} characters each.`;
    findings.push(
      finding('page-too-many-tags', { source: 'meta', message, fix: 'Merge the tags. One can hold several rules.' }),
    );
  }
  return findings;
}
