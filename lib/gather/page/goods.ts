/** How to walk up from a piece of text, in a live DOM or in the parser's tree. */
export interface Tree<Element> {
  parentOf(element: Element): Element | null;
  nameOf(element: Element): string;
  attributeOf(element: Element, name: string): string | null | undefined;
  /** Only a browser knows what a style sheet strikes through. */
  isDrawnStruck?(element: Element): boolean;
}

/** What a page's text shows of goods for sale. */
export interface Goods {
  /** An item's old and new price count as one. */
  prices: number;
  reduced: number;
  /** A link or a button speaks of a shopping cart. */
  hasCart: boolean;
}

interface Price {
  /** In hundredths. */
  value: number;
  isStruck: boolean;
  item: unknown;
}

const MOST_PRICES = 2000;
const LONGEST_WORD = 40;
const MOST_LEVELS = 12;
/** An old price, a new one, the saving, and copies of them for screen readers. Anything that holds more is no single item. */
const MOST_PRICES_OF_AN_ITEM = 6;

const CURRENCY = '(?:[A-Z]{0,2}[$€£¥₹]|EUR|USD|GBP|CHF|CAD|AUD|PLN|CZK|SEK|DKK|NOK|zł|Kč|kr\\.?|Fr\\.)';
const AMOUNT = "\\d[\\d.,'’]*";
const TELLING = new RegExp(`\\d|${CURRENCY}`);
const PRICE_PARTS = new RegExp(`(${CURRENCY})|(${AMOUNT})[-–]?|[^\\d$€£¥₹]`, 'g');
const CART_WORD =
  /^\W?(cart|basket|warenkorb|einkaufswagen|panier|carrito|cesta|carrello|winkelwagen|winkelmand(je)?)\b/i;
const NOT_SHOWN = /^(script|style|noscript|template|title|code|pre|kbd|samp|textarea|select|#document-fragment)$/;
const OLD = '(old|was|compare|compare[-_]?at|original|before|list|rrp|uvp|crossed|previous)';
const STRUCK_CLASS = new RegExp(`(\\b|_)${OLD}[-_]*price|price[-_]*${OLD}(\\b|_)|strike|line-?through`, 'i');

function hundredths(amount: string): number {
  const [, whole = '', cents = ''] = /^(.*?)(?:[.,](\d\d?))?[.,]?$/.exec(amount) ?? [];
  return Number(whole.replace(/\D/g, '') + cents.padEnd(2, '0'));
}

const isCut = (one: Price, other: Price | undefined): boolean =>
  other !== undefined && one.isStruck && !other.isStruck && other.value < one.value;

/** Where nothing marks the items off, an old price belongs to a lower one beside it. */
function countInRow(row: readonly Price[]): [prices: number, reduced: number] {
  let reduced = 0;
  for (let index = 0; index + 1 < row.length; index++) {
    const [one, next] = row.slice(index, index + 2) as [Price, Price];
    if (isCut(one, next) || isCut(next, one)) [reduced, index] = [reduced + 1, index + 1];
  }
  return [row.length - reduced, reduced];
}

/** Takes a page's text in its order, in pieces of any size that end between words. A price may be spread over several elements. */
export class GoodsCounter<Element> {
  private readonly found: Price[] = [];
  private hasCart = false;
  /** What came directly before: a currency that awaits its amount, or an amount that awaits its currency. */
  private before?: 'currency' | { amount: string; parent: Element };

  constructor(private readonly tree: Tree<Element>) {}

  add(text: string, parent: Element): void {
    if (text === ' ' || this.found.length >= MOST_PRICES) return;
    if (/\s/.test(text)) return text.split(/\s+/).forEach((word) => word && this.add(word, parent));
    this.hasCart ||=
      CART_WORD.test(text) && this.around(parent).some((one) => /^(a|button)$/.test(this.tree.nameOf(one)));
    if (text.length > LONGEST_WORD || !TELLING.test(text)) return void (this.before = undefined);
    for (const [, currency, amount] of text.matchAll(PRICE_PARTS)) {
      const { before } = this;
      this.before = currency ? 'currency' : amount ? { amount, parent } : undefined;
      if (amount && before === 'currency') this.note(amount, parent);
      else if (currency && typeof before === 'object') this.note(before.amount, before.parent);
    }
  }

  count(): Goods {
    const goods = { prices: 0, reduced: 0, hasCart: this.hasCart };
    for (let start = 0, end = 0; start < this.found.length; start = end) {
      const item = this.found[start]?.item;
      while (end < this.found.length && this.found[end]?.item === item) end++;
      const row = this.found.slice(start, end);
      const isOneItem = item !== undefined && row.length <= MOST_PRICES_OF_AN_ITEM;
      const [prices, reduced] = isOneItem
        ? [1, Number(row.some((one) => row.some((other) => isCut(one, other))))]
        : countInRow(row);
      goods.prices += prices;
      goods.reduced += reduced;
    }
    return goods;
  }

  private around(parent: Element): Element[] {
    const elements: Element[] = [];
    for (let one: Element | null = parent; one && elements.length < MOST_LEVELS; one = this.tree.parentOf(one))
      elements.push(one);
    return elements;
  }

  private note(amount: string, parent: Element): void {
    this.before = undefined;
    const { nameOf, attributeOf, isDrawnStruck } = this.tree;
    const around = this.around(parent);
    const value = hundredths(amount);
    // An empty cart shows a total of nothing.
    if (value === 0 || around.some((one) => NOT_SHOWN.test(nameOf(one)))) return;
    const classOf = (one: Element): string => attributeOf(one, 'class')?.slice(0, 500) ?? '';
    const isStruck = around
      .slice(0, 4)
      .some(
        (one) =>
          /^(del|s|strike)$/.test(nameOf(one)) ||
          STRUCK_CLASS.test(classOf(one)) ||
          attributeOf(one, 'style')?.includes('line-through') ||
          isDrawnStruck?.(one),
      );
    // An element that holds one price alone says nothing of which other price belongs to it.
    const item =
      around.find((one) => /^(li|article|tr)$/.test(nameOf(one))) ??
      around.slice(1, 6).findLast((one) => /price/i.test(classOf(one)) && !/^(span|del|ins|s)$/.test(nameOf(one)));
    this.found.push({ value, isStruck, item });
  }
}

const DOM: Tree<Element> = {
  parentOf: (element) => element.parentElement,
  nameOf: (element) => element.localName,
  attributeOf: (element, name) => element.getAttribute(name),
  isDrawnStruck: (element) => getComputedStyle(element).textDecorationLine.includes('line-through'),
};
const MOST_TEXT_NODES = 100_000;

export function goodsInDom(body: HTMLElement | null): Goods {
  const counter = new GoodsCounter(DOM);
  const walker = body && document.createTreeWalker(body, NodeFilter.SHOW_TEXT);
  for (let seen = 0; seen < MOST_TEXT_NODES && walker?.nextNode(); seen++) {
    const { parentElement, nodeValue } = walker.currentNode;
    if (parentElement && nodeValue && !NOT_SHOWN.test(parentElement.localName)) counter.add(nodeValue, parentElement);
  }
  return counter.count();
}
