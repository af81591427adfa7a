import { sumOf } from '#lib/base/collections.ts';
import { count } from '#lib/base/text/english.ts';
import type { Document, Item } from '../export/document.ts';
import type { Change, SiteChanges } from '../site/change.ts';

/** It names the pages that it is on, unless the site's name above says it all. */
function itemFor({ sentence, pages, lost }: Change, { site, pageCount }: SiteChanges): Item {
  if (lost) return { text: sentence, pages: lost, pagesLabel: 'Lost' };
  if (!pages || (pageCount === 1 && pages[0] === `${site}/`)) return { text: sentence };
  return pages.length === pageCount && pageCount > 1
    ? { text: sentence, facts: [['On', `all ${count(pageCount, 'page')}`]] }
    : { text: sentence, pages: pages.map((url) => ({ url })), pagesLabel: 'On' };
}

export function changesDocument(sites: readonly SiteChanges[]): Document {
  const amount = sumOf(sites, ({ changes }) => changes.length);
  return {
    title: 'Trust Inspector',
    cautions: [],
    lead: `${count(amount, 'change')} on ${count(sites.length, 'site')} since the last pass.`,
    sections: sites.map((site) => ({
      title: site.site,
      items: [
        ...site.changes.map((change) => itemFor(change, site)),
        ...(site.robotsTxt?.length ? [{ text: 'In robots.txt:', diff: site.robotsTxt }] : []),
      ],
    })),
  };
}
