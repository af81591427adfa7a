import { browser } from 'wxt/browser';
import type { PageWarning, TabMessage, WarningMessage } from '../messages.ts';
import { styleFrame, warningElement } from './warning-element.ts';

const MEND_EVERY_MS = 500;
const ANNOUNCE_AFTER_MS = 100;

/** The extension's scripts in one page share a global scope, which the page cannot see. */
const shared = globalThis as { warning?: { isConnected(): boolean; refresh(): void; remove(): void } };

/** Returns the function that takes it away. */
function show(warning: PageWarning): () => void {
  const { frame, announce } = warningElement(warning, (choice) => void ask(choice));
  const style = frame.style.cssText;
  let topmost: Element | undefined;
  /** Frameworks replace whole documents. Outside an open modal dialogue nothing can be clicked, so it moves into one. */
  const mend = (): void => {
    const above = [...document.querySelectorAll(':modal, :popover-open')].filter((other) => other !== frame);
    const parent = above.findLast((other) => other.matches('dialog:modal')) ?? document.documentElement;
    const isWhole = frame.parentNode === parent && frame.matches(':popover-open') && frame.style.cssText === style;
    if (!parent || (isWhole && topmost === above.at(-1))) return;
    topmost = above.at(-1);
    styleFrame(frame);
    parent.append(frame);
    frame.showPopover();
  };
  mend();
  const timer = setInterval(mend, MEND_EVERY_MS);
  setTimeout(announce, ANNOUNCE_AFTER_MS);
  return () => {
    clearInterval(timer);
    frame.remove();
  };
}

let shown: { words: string; remove(): void } | undefined;
let latest = 0;

/** The worker answers each message with the warning that now applies, or `null`. */
async function ask(choice?: WarningMessage['choice']): Promise<void> {
  const turn = ++latest;
  const warning = await (async () =>
    browser.runtime.sendMessage<WarningMessage, PageWarning | null>({ type: 'warning', choice }))().catch(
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
