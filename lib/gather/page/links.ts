import { decodeHTMLAttribute } from 'entities/decode';
import { Tokenizer } from 'htmlparser2';
import { parseWebUrl, requestedUrl } from '#lib/base/text/url.ts';
import { typeOf, type PageElement } from './element.ts';
import type { PageLinks } from './page.ts';

const ignore = (): void => {};

const UNWANTED = {
  onattribend: ignore,
  onattribentity: ignore,
  oncdata: ignore,
  oncomment: ignore,
  ondeclaration: ignore,
  onend: ignore,
  onprocessinginstruction: ignore,
  ontext: ignore,
  ontextentity: ignore,
};

/**
 * Where a page's links lead, as they are written. A crawl reads every page's links, so this takes tokens alone: parse5's
 * tree takes ten times as long, and htmlparser2's `Parser` is quadratic in a page's depth.
 */
export function linksIn(html: string): Pick<PageLinks, 'hrefs' | 'nofollowHrefs'> {
  const links = { hrefs: [] as string[], nofollowHrefs: [] as string[] };
  let openTemplates = 0;
  /** The attributes so far of the link whose tag is open. */
  let link: { href?: string; rel?: string } | undefined;
  let attribute: 'href' | 'rel' | undefined;
  const nameAt = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  const endTag = (): void => {
    const href = link?.href && decodeHTMLAttribute(link.href).trim();
    if (href) links[link?.rel && /\bnofollow\b/i.test(link.rel) ? 'nofollowHrefs' : 'hrefs'].push(href);
  };
  const tokenizer = new Tokenizer(
    // An icon's `<title/>` would otherwise hide the rest of the page.
    { decodeEntities: false, recognizeSelfClosing: true },
    {
      ...UNWANTED,
      onopentagname(start, end) {
        const name = nameAt(start, end);
        if (name === 'template') openTemplates++;
        link = openTemplates === 0 && (name === 'a' || name === 'area') ? {} : undefined;
      },
      onclosetag(start, end) {
        if (openTemplates > 0 && nameAt(start, end) === 'template') openTemplates--;
      },
      onattribname(start, end) {
        const name = link && nameAt(start, end);
        attribute = (name === 'href' || name === 'rel') && link?.[name] === undefined ? name : undefined;
        if (link && attribute) link[attribute] = '';
      },
      onattribdata(start, end) {
        if (link && attribute) link[attribute] += html.slice(start, end);
      },
      onopentagend: endTag,
      onselfclosingtag: endTag,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return links;
}

export function translationsIn(elements: readonly PageElement[], baseUrl: string): PageLinks['translations'] {
  return elements.flatMap((element) => {
    const language = element.name === 'link' && element.attribute('hreflang');
    // A feed is an alternate too, and has a type of its own.
    const isPage = language && /\balternate\b/i.test(element.attribute('rel') ?? '') && /html|^$/.test(typeOf(element));
    const url = isPage && parseWebUrl(element.attribute('href') ?? '', baseUrl);
    return url ? { url: requestedUrl(url), isDefault: language.toLowerCase() === 'x-default' } : [];
  });
}
