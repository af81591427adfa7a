import { decodeEntities } from '../../base/text/entities.ts';

/**
 * A comment, an element whose content is no markup of the page's, or a link's tag. A crawl reads every page's links, and
 * building each page's tree for that would take ten times as long. What is never closed runs to the end, so the time is linear.
 */
const PIECE =
  /<(?:!--[^]*?(?:-->|$)|(script|style|textarea|template|title)[\s>][^]*?(?:<\/\1|$)|(?:a|area)(?=[\s/])((?:=\s*"[^"]*"?|=\s*'[^']*'?|[^>=]+|=)*))/gi;
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)|'([^']*)|(\S*))["']?)?/g;

function hrefIn(attributes: string): string | undefined {
  ATTRIBUTE.lastIndex = 0;
  for (let match; (match = ATTRIBUTE.exec(attributes));)
    if (match[1]?.toLowerCase() === 'href') return match[2] ?? match[3] ?? match[4] ?? '';
  return undefined;
}

/** Where a page's links lead, as they are written. */
export function linksIn(html: string): string[] {
  const hrefs: string[] = [];
  for (const [, , attributes] of html.matchAll(PIECE)) {
    const href = attributes && hrefIn(attributes);
    if (href) hrefs.push((href.includes('&') ? decodeEntities(href) : href).trim());
  }
  return hrefs;
}
