import { sumOf } from '#lib/base/collections.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import { visible } from '#lib/base/text/visible.ts';
import { inline } from '../export/markdown.ts';
import { namePages } from '../gates/failure-log.ts';
import type { Change, SiteChanges } from '../site/change.ts';

/** An issue holds 65,536 characters. */
const MOST_CHARACTERS = 60_000;
const MOST_CHANGES_OF_A_SITE = 30;

export function headlineOf(sites: readonly SiteChanges[]): string {
  return `${count(
    sumOf(sites, ({ changes }) => changes.length),
    'change',
  )} on ${count(sites.length, 'site')} since the last pass.`;
}

/** The pages that a change is on, unless the site's name above says it all. */
export function placeOf({ pages }: Change, { site, pageCount }: SiteChanges): string | undefined {
  if (!pages || (pageCount === 1 && pages[0] === `${site}/`)) return undefined;
  return pages.length === pageCount && pageCount > 1
    ? `On all ${count(pageCount, 'page')}`
    : `On ${namePages(pages, pages.length)}`;
}

/** What a person is shown of a site's changes, and a sentence on the rest. */
export function someChanges({ changes }: SiteChanges): { shown: Change[]; rest: string[] } {
  const hidden = changes.length - MOST_CHANGES_OF_A_SITE;
  return {
    shown: changes.slice(0, MOST_CHANGES_OF_A_SITE),
    rest: hidden > 0 ? [`And ${count(hidden, 'more change')}, which the state file’s own diff shows.`] : [],
  };
}

function siteMarkdown(site: SiteChanges): string {
  const { shown, rest } = someChanges(site);
  const items = shown.map((change) =>
    [
      `- ${inline(change.sentence)}`,
      ...[placeOf(change, site) ?? []].flat().map((place) => `  - ${inline(place)}`),
    ].join('\n'),
  );
  // No line can close a fence that is longer than its own runs of backticks.
  const lines = site.robotsTxt?.map(visible).join('\n');
  const fence = '`'.repeat(Math.max(3, ...(lines?.match(/`+/g) ?? []).map(({ length }) => length + 1)));
  return [
    `## ${inline(site.site)}`,
    items.join('\n'),
    ...rest,
    ...(lines ? ['In robots.txt:', `${fence}diff\n${lines}\n${fence}`] : []),
  ].join('\n\n');
}

export function changesMarkdown(sites: readonly SiteChanges[]): string {
  let room = MOST_CHARACTERS;
  const blocks = sites.map(siteMarkdown).filter((block, index) => (room -= block.length) > 0 || index === 0);
  const left = sites.slice(blocks.length).map(({ site }) => site);
  const rest =
    left.length > 0
      ? [`There is no room for the changes on ${inline(listOf(left, 50))}. The state file’s own diff shows them.`]
      : [];
  return `${['# Trust Inspector', `**${headlineOf(sites)}**`, ...blocks, ...rest].join('\n\n')}\n`;
}
