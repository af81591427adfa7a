import { parseUrl } from '../../base/text/url.ts';
import { readBody, type BodyFacts } from './body.ts';
import { typeOf, type PageElement } from './element.ts';
import { parseHtml } from './parse-html.ts';
import { readTags, type PageTags } from './tags.ts';

const isProgram = (element: PageElement): boolean =>
  element.name === 'script' && /^(module|.*javascript|)$/.test(typeOf(element));

/** A page's facts from its HTML, where a tab's come from its DOM. */
export function readHtml(
  text: string,
  url: string,
): { tags: PageTags; body: BodyFacts; cutShort: string | null; isShell: boolean } {
  const { head, body, anchors, microdata, goods, language, cutShort, hasText } = parseHtml(text);
  const all = [...head, ...body];
  const baseHref = all
    .find((element) => element.name === 'base' && element.attribute('href') !== null)
    ?.attribute('href');
  const baseUrl = parseUrl(baseHref ?? '', url)?.href ?? url;
  return {
    tags: readTags(head, body, baseUrl),
    body: readBody({ elements: [...all, ...anchors], microdata, goods, baseUrl, language, html: text }),
    cutShort,
    isShell: !hasText && all.some(isProgram),
  };
}
