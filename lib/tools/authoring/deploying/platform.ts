import { isSuccess } from '#lib/gather/artifact.ts';
import { pageHeaderLines } from '#lib/gather/page/page.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { splitOffCloudflare } from '#lib/policy/formats/robots-txt/cloudflare.ts';
import { headerNamesOf } from '../drafts/page-rules.ts';
import { BLANK_URL } from '../sources/blank-site.ts';
import { liveFile, liveText, whyUnread } from '../sources/live-text.ts';
import type { Served } from './snippets/layers.ts';
import type { Platform } from './snippets/platform-ids.ts';

const CLUES = ['page', 'headers', 'robots.txt'] as const;
type Clue = (typeof CLUES)[number];

/** Of those that one clue shows, the first counts: a plugin comes before WordPress, and a framework before its host. */
const MARKS: ({ platform: Platform } & Partial<Record<Clue, RegExp>>)[] = [
  { platform: 'shopify', headers: /^(x-shopid|(x-)?shopify-.*)$/m, 'robots.txt': /^#.*\bShopify\b/m },
  { platform: 'wix', page: /^Wix\.com/m, headers: /^x-wix-/m, 'robots.txt': /^#.*SEO Tools > Robots\.txt Editor/m },
  { platform: 'squarespace', 'robots.txt': /^# Squarespace Robots Txt/m },
  { platform: 'webflow', headers: /^x-wf-/m },
  { platform: 'nextjs', headers: /^x-nextjs-/m },
  { platform: 'sveltekit', headers: /^x-sveltekit-/m },
  { platform: 'vercel', headers: /^x-vercel-id$/m },
  { platform: 'netlify', headers: /^x-nf-request-id$/m },
  { platform: 'wordpress-rank-math', page: /^rank-math-schema/m, 'robots.txt': /^#.*\bRank Math\b/m },
  { platform: 'wordpress-yoast', page: /^yoast-schema-graph/m, 'robots.txt': /^# START YOAST BLOCK/m },
  { platform: 'wordpress', page: /^WordPress/m, headers: /api\.w\.org/, 'robots.txt': /^Disallow: *\/wp-admin\//im },
  { platform: 'webflow', page: /^Webflow/m },
];

export interface FoundPlatform {
  platform: Platform;
  clue: Clue;
}

export function findPlatform(live: Artifacts): FoundPlatform | undefined {
  const { page } = live;
  const links = (pageHeaderLines(page) ?? []).flatMap(([name, value]) => (name === 'link' ? value : []));
  const texts = {
    page: (page.reached && page.madeWith?.join('\n')) || '',
    headers: [...(headerNamesOf(page) ?? []), ...links].join('\n'),
    'robots.txt': liveText('robots.txt', live),
  };
  const found = MARKS.flatMap((marks) =>
    CLUES.filter((clue) => marks[clue]?.test(texts[clue])).map((clue) => ({ platform: marks.platform, clue })),
  );
  // A robots.txt is often carried over from an earlier platform, so the page has the last word on all but a plugin.
  const fromPage = found.find(({ clue }) => clue !== 'robots.txt');
  return found.find(({ platform }) => platform.startsWith(fromPage?.platform ?? ''));
}

/** A web server gives a file's date or tag with it, and code seldom does. In doubt it is a file, which hides any code. */
export function servedBy(live: Artifacts): Served | undefined {
  if (live.page.url === BLANK_URL || whyUnread('robots.txt', live)) return undefined;
  const answer = liveFile('robots.txt', live);
  const names = isSuccess(answer) ? answer.headerNames : undefined;
  return {
    text: splitOffCloudflare(liveText('robots.txt', live)).own,
    isMadeByCode: names !== undefined && !names.includes('etag') && !names.includes('last-modified'),
  };
}
