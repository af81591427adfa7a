import { parseUrl } from '../../base/text/url.ts';
import { readBody } from './body.ts';
import { typeOf, type PageElement } from './element.ts';
import type { ReadPage } from './page.ts';
import { MOST_ANCHORS, parseHtml } from './parse-html.ts';
import { readTags } from './tags.ts';

const isProgram = (element: PageElement): boolean =>
  element.name === 'script' && /^(module|.*javascript|)$/.test(typeOf(element));

export interface HtmlOptions {
  keepsLinks?: boolean;
}

/** A page's facts from its HTML, where a tab's come from its DOM. */
export function readHtml(
  text: string,
  url: string,
  { keepsLinks }: HtmlOptions = {},
): Pick<ReadPage, 'tags' | 'body' | 'links' | 'cutShort' | 'isShell'> {
  const { head, body, anchors, microdata, goods, language, cutShort, hasText } = parseHtml(text);
  const all = [...head, ...body];
  const baseHref = all
    .find((element) => element.name === 'base' && element.attribute('href') !== null)
    ?.attribute('href');
  const baseUrl = parseUrl(baseHref ?? '', url)?.href ?? url;
  return {
    tags: readTags(head, body, baseUrl),
    body: readBody({ elements: [...all, ...anchors], microdata, goods, baseUrl, language, html: text }),
    ...(keepsLinks && {
      links: {
        hrefs: anchors.flatMap((anchor) => anchor.attribute('href') ?? []),
        baseUrl,
        isWhole: anchors.length < MOST_ANCHORS,
      },
    }),
    cutShort,
    isShell: !hasText && all.some(isProgram),
  };
}
