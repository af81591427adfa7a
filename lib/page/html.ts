import { Parser, defaultTreeAdapter, html, type DefaultTreeAdapterMap, type Token, type TreeAdapter } from 'parse5';
import { parseUrl } from '../text/url.ts';
import { readBody, type BodyFacts } from './body.ts';
import type { PageElement } from './element.ts';
import { readTags, type PageTags } from './tags.ts';

type Parent = DefaultTreeAdapterMap['parentNode'];
type Element = DefaultTreeAdapterMap['element'] & { text?: string };

/** The HTML algorithm is quadratic in both. Chromium flattens a page at the same depth. */
const MOST_OPEN_ELEMENTS = 512;
const MOST_ATTRIBUTES = 1000;
/** Of more links than this, the last ones are kept: a footer comes last. */
const MOST_ANCHORS = 20_000;
/** How far below a link its label is looked for. */
const LABEL_DEPTH = 8;
const CHUNK = 16_384;

const parentOf = (node: Parent): Parent | null => ('parentNode' in node ? node.parentNode : null);

/** A tree in which only children know their parents, so that all but the elements collected here can be freed at once. */
function collectingAdapter(tags: Element[], anchors: Element[]): TreeAdapter<DefaultTreeAdapterMap> {
  const attach = (parent: Parent, node: DefaultTreeAdapterMap['childNode']): void => void (node.parentNode = parent);
  const insertText = (parent: Parent, text: string): void => {
    let node: Parent | null = parent;
    for (let depth = 0; node && depth < LABEL_DEPTH; depth++, node = parentOf(node)) {
      const holder = node as Element;
      if (holder.text !== undefined) return void (holder.text += text);
    }
  };
  return {
    ...defaultTreeAdapter,
    appendChild: attach,
    insertBefore: attach,
    detachNode: (node) => void (node.parentNode = null),
    insertText,
    insertTextBefore: insertText,
    createElement(name, namespace, attributes) {
      const element: Element = defaultTreeAdapter.createElement(name, namespace, attributes);
      if (namespace !== html.NS.HTML || attributes.length === 0) return element;
      if (name === 'a' || name === 'script') element.text = '';
      if (name === 'a' && anchors.push(element) > 2 * MOST_ANCHORS) anchors.splice(0, MOST_ANCHORS);
      if (name === 'meta' || name === 'link' || name === 'script' || name === 'base') tags.push(element);
      return element;
    },
  };
}

/** Returns the limit that ended it early, if one did. */
function parseWithinLimits(text: string, treeAdapter: TreeAdapter<DefaultTreeAdapterMap>): string | null {
  const parser = new Parser({ treeAdapter });
  const tokenizer = parser.tokenizer as unknown as { currentToken: Partial<Token.TagToken> | null };
  for (let offset = 0; offset < text.length; offset += CHUNK) {
    if (parser.openElements.stackTop > MOST_OPEN_ELEMENTS)
      return `its elements nest more than ${MOST_OPEN_ELEMENTS} deep`;
    if ((tokenizer.currentToken?.attrs?.length ?? 0) > MOST_ATTRIBUTES)
      return `one tag has more than ${MOST_ATTRIBUTES} attributes`;
    parser.tokenizer.write(text.slice(offset, offset + CHUNK), offset + CHUNK >= text.length);
  }
  return null;
}

/** The content of a `<template>` is in neither part. */
function partOf(element: Element): 'head' | 'body' | null {
  for (let node = parentOf(element); node; node = parentOf(node)) {
    if (node.nodeName === 'head' || node.nodeName === 'body') return node.nodeName;
  }
  return null;
}

function toPageElement({ tagName, attrs, text = '' }: Element): PageElement {
  return {
    name: tagName,
    attribute: (name) => attrs.find((attribute) => attribute.name === name)?.value ?? null,
    text: () => text,
  };
}

/** Reads HTML as a browser would before any script runs. */
export function readHtml(text: string, url: string): { tags: PageTags; body: BodyFacts; cutShort: string | null } {
  const [tags, anchors]: [Element[], Element[]] = [[], []];
  const cutShort = parseWithinLimits(text, collectingAdapter(tags, anchors));
  const within = (part: 'head' | 'body', elements: readonly Element[]): PageElement[] =>
    elements.filter((element) => partOf(element) === part).map(toPageElement);
  const [head, body] = [within('head', tags), within('body', tags)];
  const all = [...head, ...body];
  const baseHref = all
    .find((element) => element.name === 'base' && element.attribute('href') !== null)
    ?.attribute('href');
  const baseUrl = parseUrl(baseHref ?? '', url)?.href ?? url;
  return {
    tags: readTags(head, body, baseUrl),
    body: readBody([...all, ...within('body', anchors)], baseUrl),
    cutShort,
  };
}
