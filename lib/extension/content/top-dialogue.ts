import { browser } from 'wxt/browser';

/** Consent tools often draw into a shadow root, which may be closed. Each browser has its own way in. */
function shadowOf(element: Element): ShadowRoot | null {
  if (import.meta.env.FIREFOX)
    return (element as { openOrClosedShadowRoot?: ShadowRoot }).openOrClosedShadowRoot ?? null;
  // The API is gone once the extension has been updated.
  return element instanceof HTMLElement && browser.runtime?.id ? browser.dom.openOrClosedShadowRoot(element) : null;
}

/** The page does not tell which of its modal dialogues opened last. But only that one's backdrop can be hit. */
function dialogueHit(root: Document | ShadowRoot): Element | undefined {
  for (const element of root.elementsFromPoint(1, innerHeight - 1)) {
    if (element.matches('dialog:modal')) return element;
    const shadow = element.getRootNode() === root && shadowOf(element);
    const inside = shadow && dialogueHit(shadow);
    if (inside) return inside;
  }
  return undefined;
}

/** The modal dialogue outside which everything is inert. */
export function topDialogue(): Element | undefined {
  return dialogueHit(document) ?? [...document.querySelectorAll('dialog:modal')].at(-1);
}
