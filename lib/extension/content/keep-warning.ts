import { browser } from 'wxt/browser';
import type { TabMessage, WarningMessage } from '../messages.ts';
import type { Notice } from '../tabs/display.ts';
import { topDialogue } from './top-dialogue.ts';
import { styleFrame, warningElement } from './warning-element.ts';

const MEND_EVERY_MS = 500;
const ANNOUNCE_AFTER_MS = 100;

/** The extension's scripts in one page share a global scope, which the page cannot see. */
const shared = globalThis as { warning?: { isConnected(): boolean; refresh(): void; remove(): void } };

function isTypingIn(target: EventTarget | undefined): boolean {
  if (!(target instanceof HTMLElement) || !target.matches(':read-write')) return false;
  return Boolean('value' in target ? target.value : target.textContent);
}

/** Returns the function that takes it away. */
function show(warning: Notice): () => void {
  const { frame, announce } = warningElement(warning, (choice) => void ask(choice));
  const style = frame.style.cssText;
  let topmost: Element | undefined;
  /** Frameworks replace whole documents. Outside an open modal dialogue nothing can be clicked, so it moves into one. */
  const mend = (): void => {
    const above = [...document.querySelectorAll(':modal, :popover-open')].filter((other) => other !== frame);
    const parent = topDialogue() ?? document.documentElement;
    const isWhole = frame.parentNode === parent && frame.matches(':popover-open') && frame.style.cssText === style;
    if (!parent || (isWhole && topmost === above.at(-1))) return;
    topmost = above.at(-1);
    styleFrame(frame);
    parent.append(frame);
    frame.showPopover();
  };
  /** Its tabindex is not enough: Tab starts from wherever the page has put the focus. */
  const takeFirstTab = (event: KeyboardEvent): void => {
    if (!event.isTrusted || event.key !== 'Tab' || event.shiftKey || event.ctrlKey || event.altKey) return;
    removeEventListener('keydown', takeFirstTab, true);
    if (frame.matches(':focus-within') || isTypingIn(event.composedPath()[0])) return;
    mend();
    frame.focus();
    if (!frame.matches(':focus-within')) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener('keydown', takeFirstTab, true);
  mend();
  const timer = setInterval(mend, MEND_EVERY_MS);
  setTimeout(announce, ANNOUNCE_AFTER_MS);
  return () => {
    clearInterval(timer);
    removeEventListener('keydown', takeFirstTab, true);
    frame.remove();
  };
}

let shown: { words: string; remove(): void } | undefined;
let latest = 0;

/** The worker answers each message with the warning that now applies, or `null`. */
async function ask(choice?: WarningMessage['choice']): Promise<void> {
  const turn = ++latest;
  const warning = await (async () =>
    browser.runtime.sendMessage<WarningMessage, Notice | null>({ type: 'warning', choice }))().catch(
    // The extension has been updated or removed. The notice must still close.
    () => (choice ? null : undefined),
  );
  const words = JSON.stringify(warning);
  if (turn !== latest || warning === undefined || words === shown?.words) return;
  shown?.remove();
  shown = warning?.answers ? { words, remove: show(warning) } : undefined;
}

/** The worker injects this only into a page that it warns of, and again whenever it looks at that page. */
export function keepWarningShown(): void {
  if (shared.warning?.isConnected()) return shared.warning.refresh();
  shared.warning?.remove();
  const refresh = (): void => void ask();
  shared.warning = { isConnected: () => browser.runtime?.id !== undefined, refresh, remove: () => shown?.remove() };
  browser.runtime.onMessage.addListener(({ type }: TabMessage) => void (type === 'warning-over' && refresh()));
  // It may have been dismissed or withdrawn while this page was hidden, or in the back/forward cache.
  document.addEventListener('visibilitychange', () => document.hidden || refresh());
  refresh();
}
