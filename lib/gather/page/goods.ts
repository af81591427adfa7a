import { countItems } from './price-items.ts';
import { HAS_CURRENCY, PriceFinder, type Box } from './price-text.ts';

/** How to walk up from a piece of text, in a live DOM or in the parser's tree. */
export interface Tree<Element> {
  parentOf(element: Element): Element | null;
  nameOf(element: Element): string;
  attributeOf(element: Element, name: string): string | null | undefined;
  /** Only a browser knows what a style sheet hides or strikes through. */
  lookOf?(element: Element): Look;
}

type Look = Record<'isHidden' | 'isStruck', boolean>;

/** What a page's text shows of goods for sale. */
export interface Goods {
  /** An item's old and new price count as one. It is 0 where they cannot be told apart. */
  prices: number;
  reduced: number;
  /** A link or a button is for a shopping cart, by its words or its icon. */
  hasCart: boolean;
}

const MOST_RUNS_OF_A_LINE = 50;
const LONGEST_RUN = 300;
const LONGEST_CART_LABEL = 40;
/** A longer description is of a picture, such as a serving cart's. */
const LONGEST_CART_PICTURE = 15;
/** How far below a control its words or its icon lie, and below a block its text. */
const MOST_LEVELS = 12;
const MOST_ANCESTORS = 512;

const BLOCK =
  /^(div|p|li|[ou]l|d[dlt]|t[dhr]|h[1-6]|article|section|aside|header|footer|nav|main|form|fig\w+|button|body)$/;
const NOT_SHOWN = /^(script|style|noscript|template|title|code|pre|kbd|samp|textarea|select|#document-fragment)$/;
const OLD = '(old|was|compare|compare[-_]?at|original|before|list|rrp|msrp|uvp|previous|regular)';
const OLD_CLASS = new RegExp(
  `(\\b|_)${OLD}[-_]*price|price[-_]*${OLD}(\\b|_)|strike|line-?through|cross(ed|-?out)`,
  'i',
);
/** The usual names, as they act on a wide screen. */
const HIDING_CLASS = /(^| )(((sm|md|lg):)?hidden|hide|d-((sm|md|lg)-)?none|is-hidden|invisible)( |$)/;
/** Tailwind's and Bootstrap's ways to show on a wide screen what they hide on a narrow one. */
const SHOWING_CLASS = /(^| )((sm|md|lg|xl):|d-(sm|md|lg|xl)-)(block|flex|grid|inline|table)/;
const CART = 'cart|basket|warenkorb|einkaufswagen|panier|carrito|cesta|carrello|winkelwagen|winkelmand(je)?';
const CART_WORD = new RegExp(`\\b(${CART}|(shopping|my|your|view|open|to) bag)\\b|^\\W*bag\\W*(\\d|$)`, 'i');
const CART_ICON = new RegExp(`(\\b|_)((mini)?(${CART})|shopping[-_]?bag|icon[-_]+bag|bag[-_]+icon)(\\b|_|icon)`, 'i');
const ICON = /^(a|button|svg|use|img|i|span)$/;

const namesCart = (label: string, longest = LONGEST_CART_LABEL): boolean =>
  label.length <= longest && CART_WORD.test(label);

function lookInMarkup(attribute: (name: string) => string | null | undefined, classes: string): Look {
  const style = attribute('style') ?? '';
  // React streams parts of a page in hidden elements with such ids, and a script moves them into place.
  const isHiddenByAttribute = typeof attribute('hidden') === 'string' && !attribute('id')?.startsWith('S:');
  const isHiddenByClass = HIDING_CLASS.test(classes) && !SHOWING_CLASS.test(classes);
  return {
    isHidden: isHiddenByAttribute || isHiddenByClass || /display: ?none|visibility: ?hidden/i.test(style),
    isStruck: style.includes('line-through'),
  };
}

/** Takes a page's elements and text in their order. Text may come in pieces of any size. */
export class GoodsCounter<Element extends object> {
  private readonly finder = new PriceFinder();
  private readonly boxes = new WeakMap<Element, Box>();
  private hasCart = false;
  private run?: { text: string; parent: Element };
  private line: { text: string; parent: Element }[] = [];
  private block?: Element;

  constructor(private readonly tree: Tree<Element>) {}

  addElement(element: Element): void {
    this.endRun();
    const name = this.tree.nameOf(element);
    if (name === 'br') this.endLine();
    else if (!this.hasCart && ICON.test(name)) this.hasCart = this.isCartIcon(element, name);
  }

  addText(text: string, parent: Element): void {
    if (this.run?.parent !== parent) this.endRun();
    this.run ??= { text: '', parent };
    if (this.run.text.length < LONGEST_RUN) this.run.text += text.trim() === '' ? ' ' : text;
  }

  count(): Goods {
    this.endRun();
    this.endLine();
    return { ...countItems(this.finder.prices), hasCart: this.hasCart };
  }

  private nearest(element: Element, isWanted: (one: Element) => boolean): Element | undefined {
    let one: Element | null = element;
    for (let level = 0; one && level < MOST_LEVELS; level++, one = this.tree.parentOf(one))
      if (isWanted(one)) return one;
    return undefined;
  }

  private controlOf(element: Element): Element | undefined {
    const { nameOf, attributeOf } = this.tree;
    return this.nearest(element, (one) => /^(a|button)$/.test(nameOf(one)) || attributeOf(one, 'role') === 'button');
  }

  private isCartIcon(element: Element, name: string): boolean {
    const attribute = (wanted: string, owner = element): string => this.tree.attributeOf(owner, wanted) ?? '';
    const isLabelled =
      namesCart(attribute('aria-label') || attribute('title')) || namesCart(attribute('alt'), LONGEST_CART_PICTURE);
    const icon = name === 'use' ? attribute('href') || attribute('xlink:href') : attribute('class');
    const control = (isLabelled || CART_ICON.test(icon.slice(-200))) && this.controlOf(element);
    // A blog draws a cart on its link to a shop elsewhere. A theme keeps one, hidden, on a site that sells nothing.
    return (
      !!control && (isLabelled || !/^(https?:)?\/\//.test(attribute('href', control))) && this.boxOf(element).isShown
    );
  }

  private endRun(): void {
    const { run, tree } = this;
    this.run = undefined;
    if (!run || run.text.trim() === '') return;
    const { parent } = run;
    const text = run.text.replace(/\s+/g, ' ').slice(0, LONGEST_RUN);
    this.hasCart ||= namesCart(text) && !!this.controlOf(parent);
    const block = this.nearest(parent, (one) => BLOCK.test(tree.nameOf(one)));
    if (block !== this.block || this.line.length >= MOST_RUNS_OF_A_LINE) this.endLine();
    this.block = block;
    this.line.push({ text, parent });
  }

  private endLine(): void {
    const { line, finder } = this;
    this.line = [];
    if (finder.isFull) return;
    if (!line.some(({ text }) => HAS_CURRENCY.test(text))) return line.forEach(({ text }) => finder.skip(text));
    finder.addLine(line.map(({ text, parent }) => ({ text, box: this.boxOf(parent) })));
  }

  private boxOf(element: Element, level = 0): Box {
    const known = this.boxes.get(element);
    if (known) return known;
    const { parentOf, nameOf, attributeOf, lookOf } = this.tree;
    const outer = level < MOST_ANCESTORS ? parentOf(element) : null;
    const parent = outer ? this.boxOf(outer, level + 1) : undefined;
    const name = nameOf(element);
    const classes = attributeOf(element, 'class')?.slice(0, 500).replace(/\s+/g, ' ').trim() ?? '';
    const look = lookOf?.(element) ?? lookInMarkup((wanted) => attributeOf(element, wanted), classes);
    const isStruck = look.isStruck || /^(del|s|strike)$/.test(name);
    const box = {
      name,
      classes,
      parent,
      depth: (parent?.depth ?? 0) + 1,
      isShown: parent?.isShown !== false && !look.isHidden && !NOT_SHOWN.test(name),
      isStruck: isStruck || parent?.isStruck === true,
      marks: (parent?.marks ?? 0) + (isStruck ? 2 : Number(OLD_CLASS.test(classes))),
    };
    this.boxes.set(element, box);
    return box;
  }
}

const DOM: Tree<Element> = {
  parentOf: (element) => element.parentElement,
  nameOf: (element) => element.localName,
  attributeOf: (element, name) => element.getAttribute(name),
  lookOf(element) {
    const { display, visibility, textDecorationLine } = getComputedStyle(element);
    return {
      isHidden: display === 'none' || visibility === 'hidden',
      isStruck: textDecorationLine.includes('line-through'),
    };
  },
};
const MOST_NODES = 200_000;

export function goodsInDom(body: HTMLElement | null): Goods {
  const counter = new GoodsCounter(DOM);
  const walker = body && document.createTreeWalker(body, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT);
  for (let seen = 0; seen < MOST_NODES && walker?.nextNode(); seen++) {
    const node = walker.currentNode;
    const parent = node.parentElement;
    if (node instanceof Element) counter.addElement(node);
    else if (parent && !NOT_SHOWN.test(parent.localName)) counter.addText(node.nodeValue ?? '', parent);
  }
  return counter.count();
}
