import { parseUrl } from '../../base/text/url.ts';
import { headerValues } from '../../gather/artifact.ts';
import { isPrivatePage, pageHeaderLines, type Page } from '../../gather/page/page.ts';
import { RSL_TYPE, type PageTags } from '../../gather/page/tags.ts';
import type { Source } from '../../report/schema.ts';
import type { SourceId } from '../../report/vocabulary.ts';
import type { LinkedFile, SourceDocument } from './format.ts';
import { readLinkHeader } from './link-header.ts';

/** The state of a source that lives in the page's headers. */
export function headerSource(page: Page, found: boolean): Source {
  if (!page.reached) return found ? { state: 'found' } : { state: 'unreachable', detail: page.why };
  if (!page.headers.seen) return { state: 'not-checked', detail: page.headers.why };
  return { state: found ? 'found' : 'absent' };
}

export function pageHeader(page: Page, name: string): string[] {
  return headerValues(pageHeaderLines(page), name);
}

export function pageMetas(page: Page): PageTags['metas'] {
  return page.tags?.metas ?? [];
}

export function metaTag({ name, content }: PageTags['metas'][number]): string {
  return `<meta name="${name}" content="${content}">`;
}

export function pageDocument(source: SourceId, name: string, lines: readonly string[]): SourceDocument[] {
  return lines.length > 0 ? [{ source, name, text: lines.join('\n'), numbered: false }] : [];
}

/** The targets of one relation, from `<link>` tags in `<head>` and from `Link` headers. */
export function pageLinks(page: Page, relation: Exclude<PageTags['links'][number]['rel'], 'trstd-protocol'>): string[] {
  const fromTags = (page.tags?.links ?? [])
    .filter(({ rel, inHead }) => rel === relation && inHead)
    .map(({ href }) => href);
  const fromHeaders = pageHeader(page, 'link')
    .flatMap(readLinkHeader)
    .filter(
      ({ relations, type }) => relations.includes(relation) && (relation !== 'license' || type.startsWith(RSL_TYPE)),
    )
    .map(({ target }) => parseUrl(target, page.url)?.href ?? target);
  return [...new Set([...fromTags, ...fromHeaders])];
}

export function linkFromPage(page: Page, url: string | undefined, maxBytes: number): LinkedFile[] {
  return url === undefined ? [] : [{ url, maxBytes, namedByPrivateHost: isPrivatePage(page) }];
}
