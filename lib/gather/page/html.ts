import { parseUrl } from '#lib/base/text/url.ts';
import { readBody } from './body.ts';
import { typeOf, type PageElement } from './element.ts';
import { linksIn, translationsIn } from './links.ts';
import type { ReadPage } from './page.ts';
import { parseHtml } from './parse-html.ts';
import { withPaywall } from './paywall.ts';
import { refreshIn } from './refresh.ts';
import { readTags } from './tags.ts';

export interface HtmlOptions {
  keepsLinks?: boolean;
  /** Nothing will look at what the page shows of a shop. It is still read where a signed answer is compared with it. */
  skipsShop?: boolean;
}

function makerOf(element: PageElement): string[] {
  const isGenerator = element.name === 'meta' && element.attribute('name')?.toLowerCase() === 'generator';
  const mark = isGenerator
    ? element.attribute('content')
    : typeOf(element) === 'application/ld+json' && element.attribute('class');
  return mark ? [mark.slice(0, 100)] : [];
}

/** A page's facts from its HTML, where a tab's come from its DOM. */
export function readHtml(
  text: string,
  url: string,
  { keepsLinks, skipsShop }: HtmlOptions = {},
): Pick<ReadPage, 'tags' | 'body' | 'links' | 'cutShort' | 'isShell' | 'hasText' | 'refresh' | 'madeWith'> {
  const isForTags = skipsShop && !/trstd-protocol/i.test(text);
  const { head, body, anchors, microdata, goods, language, cutShort, hasText, isShell } = parseHtml(text, {
    isForTags,
  });
  const all = [...head, ...body];
  const baseHref = all
    .find((element) => element.name === 'base' && element.attribute('href') !== null)
    ?.attribute('href');
  const baseUrl = parseUrl(baseHref ?? '', url)?.href ?? url;
  const refresh = refreshIn(all, url, baseUrl);
  return {
    tags: withPaywall(readTags(head, body, baseUrl), all),
    body: isForTags
      ? null
      : readBody({ elements: [...all, ...anchors], microdata, goods, baseUrl, language, html: text }),
    ...(keepsLinks && {
      links: { ...linksIn(text), translations: translationsIn(all, baseUrl), baseUrl, isWhole: true },
    }),
    cutShort,
    isShell: isShell && !refresh,
    hasText,
    refresh,
    madeWith: [...new Set(all.flatMap(makerOf))].slice(0, 20),
  };
}
