import type { WarningChoice } from '../messages.ts';
import type { Notice } from '../tabs/display.ts';

/**
 * Styles are set through the CSSOM, which no content policy forbids. Sizes are in pixels, since a page can change the
 * size of `rem`, and shrink in a low view. The colours are fixed, and stand out on light and dark pages alike.
 */
const FRAME = `all: initial; display: block; position: fixed; inset: 0 0 auto 0; z-index: 2147483647; width: auto; height: auto;
  max-height: 48vh; overflow: auto; box-shadow: 0 0 0 2px #fff, 0 6px 24px 2px #0009`;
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
  // First for the Tab key, though last in the page, where it disturbs no script that looks for a first element.
  frame.tabIndex = 1;
}

/** Call `announce` once the frame is in the page: a screen reader speaks what is added to an alert that it already knows. */
export function warningElement(
  warning: Notice,
  onChoice: (choice: WarningChoice) => void,
): { frame: HTMLElement; announce(): void } {
  const [ground, ink] = COLOURS[warning.tone];
  const button = (choice: WarningChoice, colours: string): HTMLElement => {
    const element = create(
      'button',
      `font: inherit; font-weight: 600; padding: min(8px, 1vh) 1em; border: 2px solid ${ink}; border-radius: 6px; cursor: pointer;
       outline-color: ${ink}; outline-offset: 2px; ${colours}`,
      warning[choice],
    );
    // A page can click on what it can reach, so only the user's own click counts.
    element.addEventListener('click', ({ isTrusted }) => isTrusted && onChoice(choice));
    return element;
  };
  const links = warning.links.map(({ text, url }) =>
    Object.assign(create('a', `color: ${ink}; outline-color: ${ink}; font-weight: 600; padding: 4px 8px 4px 0`, text), {
      href: url,
      target: '_blank',
      rel: 'noreferrer',
    }),
  );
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
    `display: flex; flex-wrap: wrap; gap: 0 24px; align-items: center; padding: 0 max(16px, 50% - 600px);
     font: clamp(13px, 3vh, 15px)/1.4 system-ui, sans-serif; overflow-wrap: anywhere; background: ${ground}; color: ${ink}`,
    create(
      'div',
      'display: flex; flex: 999 1 420px; gap: 12px; align-items: start; min-width: 0; padding: min(14px, 1.5vh) 0',
      sign,
      words,
    ),
    create(
      'div',
      // When the words have to scroll, the buttons stay in view.
      `display: flex; flex-wrap: wrap; gap: 4px 8px; align-items: center; justify-content: end; flex: auto;
       position: sticky; bottom: 0; padding: min(14px, 1.5vh) 0; background: ${ground}`,
      ...links,
      button('leave', `background: ${ink}; color: ${ground}`),
      button('dismiss', `background: ${ground}; color: ${ink}`),
    ),
  );
  Object.assign(notice, { lang: warning.language, dir: 'ltr', translate: false, ariaLabel: warning.title });
  const frame = create('div', '');
  styleFrame(frame);
  frame.attachShadow({ mode: 'closed', delegatesFocus: true }).append(notice);
  const announce = (): void =>
    words.append(
      create('div', 'font-size: 13px', warning.title),
      ...warning.answers.map((answer) => create('div', 'font-size: 1.2em; font-weight: 700', answer)),
      ...warning.notes.map((note) => create('div', 'margin-top: 2px', note)),
    );
  return { frame, announce };
}
