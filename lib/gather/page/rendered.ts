import { uniqueBy } from '#lib/base/collections.ts';
import { describeSize, LIMITS } from '#lib/base/limits.ts';
import { readHtml, type HtmlOptions } from './html.ts';
import type { ReadPage, ScriptRun } from './page.ts';
import type { PageTags } from './tags.ts';

export interface Rendering extends ScriptRun {
  html?: string;
}

function bothOf(served: PageTags, rendered: PageTags): PageTags {
  const joined = <Tag>(first: readonly Tag[] = [], second: readonly Tag[] = []): Tag[] =>
    uniqueBy([...first, ...second], (tag) => JSON.stringify(tag));
  return {
    metas: joined(served.metas, rendered.metas),
    nearMisses: joined(served.nearMisses, rendered.nearMisses),
    // What a script leaves is what a search engine ends up with, so its canonical comes first.
    links: joined(rendered.links, served.links),
    inlineLicences: joined(served.inlineLicences, rendered.inlineLicences).slice(0, LIMITS.licences),
    isPaywalled: served.isPaywalled ?? rendered.isPaywalled,
    omitted: Math.max(served.omitted, rendered.omitted),
  };
}

/** A tag that a script adds counts. So does one that it removes, since a crawler that meets `noindex` may never run the script. */
export function withRendering(
  served: ReadPage,
  { html, whyUnfinished, hasBrowserFailed, refused }: Rendering,
  options: HtmlOptions,
): ReadPage {
  if (html === undefined) return { ...served, scripts: { whyUnfinished, hasBrowserFailed } };
  const { tags, body, links, cutShort, isShell, hasText } = readHtml(html, served.url, options);
  const tooLarge =
    html.length > LIMITS.pageBytes ? `its scripts make it larger than ${describeSize(LIMITS.pageBytes)}` : null;
  const isEmpty = isShell || (served.isShell && !hasText);
  return {
    ...served,
    tags: bothOf(served.tags, tags),
    body,
    hasText,
    ...(links && {
      links: {
        ...links,
        hrefs: [...(served.links?.hrefs ?? []), ...links.hrefs],
        nofollowHrefs: [...(served.links?.nofollowHrefs ?? []), ...links.nofollowHrefs],
        isWhole: !tooLarge,
      },
    }),
    cutShort: served.cutShort ?? cutShort ?? tooLarge,
    // A page that is still empty did need what it did not get.
    scripts: { whyUnfinished: whyUnfinished ?? (isEmpty ? refused : undefined), refused },
  };
}
