import { Parser, defaultTreeAdapter, html, type DefaultTreeAdapterMap, type Token } from 'parse5';
import { parseUrl } from '../text/url.ts';
import { readBody, type BodyFacts } from './body.ts';
import type { PageElement } from './element.ts';
import { readTags, type PageTags } from './tags.ts';

type Node = DefaultTreeAdapterMap['node'];
type Element = DefaultTreeAdapterMap['element'];

/** The HTML algorithm is quadratic in both. Chromium flattens a page at the same depth. */
const MOST_OPEN_ELEMENTS = 512;
const MOST_ATTRIBUTES = 1000;
const CHUNK = 16_384;
const WANTED = new Set(['meta', 'link', 'script', 'a', 'base']);

function parseWithinLimits(text: string): { document: Node; cutShort: string | null } {
  const parser = new Parser<DefaultTreeAdapterMap>();
  const tokenizer = parser.tokenizer as unknown as { currentToken: Partial<Token.TagToken> | null };
  for (let offset = 0; offset < text.length; offset += CHUNK) {
    if (parser.openElements.stackTop > MOST_OPEN_ELEMENTS) {
      return { document: parser.document, cutShort: `its elements nest more than ${MOST_OPEN_ELEMENTS} deep` };
    }
    if ((tokenizer.currentToken?.attrs?.length ?? 0) > MOST_ATTRIBUTES) {
      return { document: parser.document, cutShort: `one tag has more than ${MOST_ATTRIBUTES} attributes` };
    }
    parser.tokenizer.write(text.slice(offset, offset + CHUNK), offset + CHUNK >= text.length);
  }
  return { document: parser.document, cutShort: null };
}

function descendants(root: Node | undefined): Node[] {
  const found: Node[] = [];
  const stack = root ? [root] : [];
  for (let node = stack.pop(); node; node = stack.pop()) {
    found.push(node);
    if ('childNodes' in node) for (const child of node.childNodes.toReversed()) stack.push(child);
  }
  return found;
}

function toPageElement(element: Element): PageElement {
  return {
    name: element.tagName,
    attribute: (name) => element.attrs.find((attribute) => attribute.name === name)?.value ?? null,
    text: () =>
      descendants(element)
        .map((node) => (defaultTreeAdapter.isTextNode(node) ? node.value : ''))
        .join(''),
  };
}

function wantedElements(root: Node | undefined): PageElement[] {
  return descendants(root)
    .filter((node) => defaultTreeAdapter.isElementNode(node))
    .filter(({ tagName, namespaceURI }) => WANTED.has(tagName) && namespaceURI === html.NS.HTML)
    .map(toPageElement);
}

function child(parent: Node | undefined, name: string): Node | undefined {
  return parent && 'childNodes' in parent ? parent.childNodes.find(({ nodeName }) => nodeName === name) : undefined;
}

/** Reads HTML as a browser would before any script runs. */
export function readHtml(text: string, url: string): { tags: PageTags; body: BodyFacts; cutShort: string | null } {
  const { document, cutShort } = parseWithinLimits(text);
  const root = child(document, 'html');
  const head = wantedElements(child(root, 'head'));
  const body = wantedElements(child(root, 'body'));
  const all = [...head, ...body];
  const baseHref = all
    .find((element) => element.name === 'base' && element.attribute('href') !== null)
    ?.attribute('href');
  const baseUrl = parseUrl(baseHref ?? '', url)?.href ?? url;
  return { tags: readTags(head, body, baseUrl), body: readBody(all, baseUrl), cutShort };
}
