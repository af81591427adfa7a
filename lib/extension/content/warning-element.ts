import type { PageWarning, WarningChoice } from '../messages.ts';

/**
 * Styles are set through the CSSOM, which no content policy forbids. Sizes are in pixels, since a page can change the
 * size of `rem`. The colours are fixed, and stand out on light and dark pages alike.
 */
const FRAME = `all: initial; display: block; position: fixed; inset: 0 0 auto 0; z-index: 2147483647; width: auto; height: auto;
  max-height: 100vh; overflow: auto; box-shadow: 0 0 0 2px #fff, 0 6px 24px 2px #0009`;
const COLOURS = { alarm: ['#a31515', '#ffffff'], caution: ['#ffd25e', '#1f1600'] } as const;
const SIGNS = { alarm: '✕', caution: '!' } as const;

function create(tag: string, style: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElementNS('http://www.w3.org/1999/xhtml', tag);
  element.style.cssText = style;
  element.append(...children);
  return element;
}

/** What a page's own style sheets can reach is `!important`, which on the element itself nothing outranks. */
export function styleFrame(frame: HTMLElement): void {
  frame.style.cssText = `${FRAME.replaceAll(';', ' !important;')} !important`;
  frame.setAttribute('popover', 'manual');
}

/** Call `announce` once the frame is in the page: a screen reader speaks what is added to an alert that it already knows. */
export function warningElement(
  warning: PageWarning,
  onChoice: (choice: WarningChoice) => void,
): { frame: HTMLElement; announce(): void } {
  const [ground, ink] = COLOURS[warning.tone];
  const button = (choice: WarningChoice, colours: string): HTMLElement => {
    const element = create(
      'button',
      `font: inherit; font-weight: 600; padding: 8px 16px; border: 2px solid ${ink}; border-radius: 6px; cursor: pointer;
       outline-color: ${ink}; outline-offset: 2px; ${colours}`,
      warning[choice],
    );
    // A page can click on what it can reach, so only the user's own click counts.
    element.addEventListener('click', ({ isTrusted }) => isTrusted && onChoice(choice));
    return element;
  };
  const sign = create(
    'span',
    `flex: none; width: 32px; font: 700 20px/32px sans-serif; text-align: center; border-radius: 50%; background: ${ink}; color: ${ground}`,
    SIGNS[warning.tone],
  );
  sign.ariaHidden = 'true';
  const words = create('div', 'flex: 1; min-width: 0');
  words.role = 'alert';
  const notice = create(
    'section',
    `display: flex; flex-wrap: wrap; gap: 12px 24px; align-items: center; padding: 14px max(16px, 50% - 600px);
     font: 15px/1.4 system-ui, sans-serif; overflow-wrap: anywhere; background: ${ground}; color: ${ink}`,
    create('div', 'display: flex; flex: 1 1 420px; gap: 12px; align-items: start; min-width: 0', sign, words),
    create(
      'div',
      'display: flex; flex-wrap: wrap; gap: 8px',
      button('leave', `background: ${ink}; color: ${ground}`),
      button('dismiss', `background: ${ground}; color: ${ink}`),
    ),
  );
  Object.assign(notice, { lang: warning.language, dir: 'ltr', translate: false, ariaLabel: warning.title });
  const frame = create('div', '');
  styleFrame(frame);
  frame.attachShadow({ mode: 'closed' }).append(notice);
  const announce = (): void =>
    words.append(
      create('div', 'font-size: 13px', warning.title),
      ...warning.answers.map((answer) => create('div', 'font-size: 18px; font-weight: 700', answer)),
      ...warning.notes.map((note) => create('div', 'margin-top: 2px', note)),
    );
  return { frame, announce };
}
