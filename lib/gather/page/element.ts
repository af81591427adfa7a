/** The little that is read of an element, so that one reader serves a live DOM and parsed HTML alike. */
export interface PageElement {
  /** Lower case. */
  name: string;
  attribute(name: string): string | null;
  attributeNames(): string[];
  text(): string;
  /** It stands in an `<article>`, and not in a footer there. */
  isInArticle(): boolean;
  /** The same object for the same element. */
  identity: object;
  /** The identity of the nearest microdata item around it. */
  scope(): object | undefined;
}

export function domElements(root: ParentNode | null, selector: string): PageElement[] {
  return [...(root?.querySelectorAll(selector) ?? [])]
    .filter((element) => element instanceof HTMLElement)
    .map((element) => ({
      name: element.localName,
      attribute: (name) => element.getAttribute(name),
      attributeNames: () => element.getAttributeNames(),
      isInArticle: () => element.closest('article, footer')?.localName === 'article',
      text: () => element.textContent,
      identity: element,
      scope: () => element.parentElement?.closest('[itemscope]') ?? undefined,
    }));
}

/** The media type that an element's `type` attribute names. */
export function typeOf(element: PageElement): string {
  return (element.attribute('type')?.split(';')[0] ?? '').trim().toLowerCase();
}
