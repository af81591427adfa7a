import {
  defaultTreeAdapter,
  html,
  Parser,
  TokenizerMode,
  type DefaultTreeAdapterMap,
  type Token,
  type TreeAdapter,
} from 'parse5';
import { count } from '#lib/base/text/english.ts';
import type { PageElement } from './element.ts';
import { GoodsCounter, type Goods, type Tree } from './goods.ts';
import { MOST_MICRODATA_ELEMENTS, propertiesOf } from './microdata.ts';
import { ShellDetector } from './shell.ts';

type Parent = DefaultTreeAdapterMap['parentNode'];
type Child = DefaultTreeAdapterMap['childNode'];
type Element = DefaultTreeAdapterMap['element'] & { kept?: KeptElement };

/** The HTML algorithm is quadratic in both. Chromium flattens a page at the same depth. */
const MOST_OPEN_ELEMENTS = 512;
const MOST_ATTRIBUTES = 1000;
/** Formatting tags that are never closed are made again in every paragraph, so a small page can hold any number. */
const MOST_ELEMENTS = 2_000_000;
const MOST_KEPT_TAGS = 20_000;
/** A tag can make the parser look through every open element, so this bounds the sum of the tags' depths. */
const MOST_STEPS = 30_000_000;
/** Of more links than this, the last ones are kept: a footer comes last. */
const MOST_ANCHORS = 20_000;
/** How far below a link its label is looked for. */
const LABEL_DEPTH = 8;
/** Of a label or a microdata value, with the white space around it. */
const LONGEST_TEXT = 2000;
const CHUNK = 16_384;
const SMALL_CHUNK = 256;
/** The tags that count wherever they stand, and JSON-LD that marks a paywall. */
const LAST_TAG = /<(?:meta|link|base)[\s/>]|"isAccessibleForFree"/gi;

const KEPT_NAMES = new Set(['a', 'base', 'link', 'meta', 'script']);

/** It holds no link into the tree, so that each branch can be freed as soon as it is closed. */
class KeptElement implements PageElement {
  content = '';
  /** The content of a `<template>` is in neither part. */
  part: 'head' | 'body' | null = null;
  readonly identity = this;
  /** The nearest microdata item around it. */
  item?: KeptElement;
  /** The nearer of an article and a footer around it. */
  region?: string;

  constructor(
    readonly name: string,
    private readonly attributes: readonly Token.Attribute[],
    readonly isItem: boolean,
  ) {}

  attribute(name: string): string | null {
    return this.attributes.find((attribute) => attribute.name === name)?.value ?? null;
  }

  attributeNames(): string[] {
    return this.attributes.map(({ name }) => name);
  }

  isInArticle(): boolean {
    return this.region === 'article';
  }

  text(): string {
    return this.content;
  }

  scope(): object | undefined {
    return this.item;
  }
}

class Collected {
  readonly tags: KeptElement[] = [];
  readonly anchors: KeptElement[] = [];
  readonly microdata: KeptElement[] = [];
  readonly goods = new GoodsCounter(TREE);
  readonly shell = new ShellDetector(TREE);
  language = '';
  created = 0;
  steps = 0;
}

const parentOf = (node: Parent): Parent | null => ('parentNode' in node ? node.parentNode : null);

const TREE: Tree<Parent> = {
  parentOf,
  nameOf: ({ nodeName }) => nodeName,
  attributeOf: (node, wanted) => ('attrs' in node ? node.attrs.find(({ name }) => name === wanted)?.value : undefined),
};

function attach(parent: Parent, child: Child): void {
  child.parentNode = parent;
  const { kept } = child as Element;
  for (let node: Parent | null = parent; node && kept && !kept.part; node = parentOf(node)) {
    const outer = (node as Element).kept;
    if (outer?.isItem) kept.item ??= outer;
    if (node.nodeName === 'article' || node.nodeName === 'footer') kept.region ??= node.nodeName;
    if (node.nodeName === 'head' || node.nodeName === 'body') kept.part = node.nodeName;
  }
}

function insertText(parent: Parent, text: string): void {
  let node: Parent | null = parent;
  for (let depth = 0; node && depth < LABEL_DEPTH; depth++, node = parentOf(node)) {
    const { kept } = node as Element;
    if (!kept) continue;
    if (kept.name === 'script') return void (kept.content += text);
    if (kept.content.length < LONGEST_TEXT) kept.content += text.slice(0, LONGEST_TEXT);
  }
}

/** A tree in which only children know their parents. */
function collectingAdapter(collected: Collected): TreeAdapter<DefaultTreeAdapterMap> {
  const { tags, anchors, microdata } = collected;
  const insert = (parent: Parent, text: string): void => {
    collected.shell.addText(text, parent);
    if (parent.nodeName !== 'script' && parent.nodeName !== 'style') collected.goods.addText(text, parent);
    insertText(parent, text);
  };
  const append = (parent: Parent, child: Child): void => {
    attach(parent, child);
    if ('tagName' in child) collected.goods.addElement(child);
  };
  return {
    ...defaultTreeAdapter,
    appendChild: append,
    insertBefore: append,
    detachNode: (node) => void (node.parentNode = null),
    insertText: insert,
    insertTextBefore: insert,
    // For a repeated <html> or <body>, whose attributes are never read.
    adoptAttributes() {},
    createElement(name, namespace, attributes) {
      const element: Element = defaultTreeAdapter.createElement(name, namespace, attributes);
      collected.created++;
      collected.shell.addElement(element);
      if (namespace !== html.NS.HTML || attributes.length === 0) return element;
      const valueOf = (wanted: string): string | undefined => attributes.find((one) => one.name === wanted)?.value;
      if (name === 'html') collected.language = valueOf('lang') ?? '';
      const isItem = valueOf('itemscope') !== undefined;
      const isData =
        (isItem || propertiesOf(valueOf('itemprop')).length > 0) && microdata.length < MOST_MICRODATA_ELEMENTS;
      if (!isData && !KEPT_NAMES.has(name)) return element;
      element.kept = new KeptElement(name, attributes, isItem);
      if (isData) microdata.push(element.kept);
      if (!KEPT_NAMES.has(name)) return element;
      if (name !== 'a') tags.push(element.kept);
      else if (anchors.push(element.kept) > 2 * MOST_ANCHORS) anchors.splice(0, MOST_ANCHORS);
      return element;
    },
  };
}

function limitPassed(parser: Parser<DefaultTreeAdapterMap>, { created, steps, tags }: Collected): string | null {
  const { currentToken } = parser.tokenizer as unknown as { currentToken: Partial<Token.TagToken> | null };
  if (parser.openElements.stackTop > MOST_OPEN_ELEMENTS)
    return `its elements nest more than ${MOST_OPEN_ELEMENTS} deep`;
  if ((currentToken?.attrs?.length ?? 0) > MOST_ATTRIBUTES)
    return `one tag has more than ${MOST_ATTRIBUTES} attributes`;
  if (tags.length > MOST_KEPT_TAGS) return `it has more than ${count(MOST_KEPT_TAGS, 'meta, link and script tag')}`;
  if (steps > MOST_STEPS) return 'it has too many tags for how deeply they nest';
  return created > MOST_ELEMENTS ? `it has more than ${count(MOST_ELEMENTS, 'element')}` : null;
}

export interface ParsedHtml extends Record<'head' | 'body' | 'anchors' | 'microdata', PageElement[]> {
  goods: Goods;
  language: string;
  /** The limit that ended the parsing early, if one did. */
  cutShort: string | null;
  /** It has a main heading, or more than a few words. */
  hasText: boolean;
  isShell: boolean;
}

/**
 * The `meta`, `link`, `script` and `base` elements of each part, the body's links and the microdata, as a browser has them
 * before any script runs.
 *
 * `Parser` is marked internal, but parse5's public `parse` cannot hold the limit on attributes. Its tokenizer compares each
 * attribute with all before it, and calls nothing of ours until the tag ends: minutes for one 5 MiB tag. `ParserStream` takes
 * chunks, but needs Node's streams and hides the open tag too. The version is pinned, and the limits' tests guard an upgrade.
 *
 * With `isForTags` it ends where the body has shown some text and no `meta`, `link` or `base` is still to come. The
 * body's links, goods and microdata are then not whole.
 */
export function parseHtml(text: string, { isForTags = false } = {}): ParsedHtml {
  const collected = new Collected();
  const parser = new Parser({ treeAdapter: collectingAdapter(collected) });
  let cutShort: string | null = null;
  const lastTag = isForTags ? (Array.from(text.matchAll(LAST_TAG), ({ index }) => index).at(-1) ?? 0) : Infinity;
  const isDone = (offset: number): boolean =>
    offset > lastTag && collected.shell.hasText && parser.tokenizer.state === TokenizerMode.DATA;
  for (let offset = 0; offset < text.length && !(cutShort = limitPassed(parser, collected)) && !isDone(offset);) {
    const size = Math.min(CHUNK, isForTags ? Math.max(lastTag - offset, offset - lastTag, SMALL_CHUNK) : CHUNK);
    // The tokenizer is at rest before a tag.
    const beforeTag = isForTags ? text.lastIndexOf('<', offset + size) : -1;
    const chunk = text.slice(offset, beforeTag > offset ? beforeTag : offset + size);
    offset += chunk.length;
    parser.tokenizer.write(chunk, offset >= text.length);
    collected.steps += chunk.split('<').length * parser.openElements.stackTop;
  }
  const within = (wanted: 'head' | 'body', elements: readonly KeptElement[]): PageElement[] =>
    elements.filter(({ part }) => part === wanted);
  const { tags, anchors, microdata, language } = collected;
  return {
    microdata: microdata.filter(({ part, name }) => part !== null || /^(html|head|body)$/.test(name)),
    goods: collected.goods.count(),
    language,
    head: within('head', tags),
    body: within('body', tags),
    anchors: within('body', anchors),
    cutShort,
    hasText: collected.shell.hasText,
    isShell: collected.shell.isShell(tags.filter(({ part }) => part !== null)),
  };
}
