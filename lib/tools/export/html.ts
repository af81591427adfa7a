import {
  linkText,
  MOST_UNFOLDED,
  pagesSummary,
  withReadableAddresses,
  type Document,
  type Item,
  type Line,
  type Link,
} from './document.ts';
import { wordsOf } from './filter.ts';
import { escapeMarkup as escape, htmlPage } from './markup.ts';

const STYLE = `
ul { margin: 0; padding: 0; list-style: none } section > ul > li { padding: 7px 0; border-top: 1px solid var(--line) }
li ul, li details > p { margin-left: 16px } li li { margin-top: 4px } li p { margin: 0 } .lead { font-size: 17px }
summary { cursor: pointer } pre { margin: 4px 0; white-space: pre-wrap } [hidden] { display: none !important }
header { display: flex; flex-wrap: wrap; gap: 4px 24px; justify-content: space-between; align-items: center; margin-bottom: 8px }
input { width: 20em; max-width: 70vw; padding: 5px 8px; font: inherit }`;

/** It holds nothing from a site. An item stays if it has every word, or if one of its pages or parts has the rest. */
const SCRIPT = `
const input = document.querySelector('input');
const within = (item, selector) => [...item.querySelectorAll(selector)].filter((one) => one.parentNode.closest('li') === item);

function narrow(item, wanted) {
  const lacking = wanted.filter((word) => !item.dataset.words.includes(word));
  const pages = within(item, '.page');
  for (const page of pages) {
    const words = (page.firstChild.href + ' ' + page.textContent).normalize().toLowerCase();
    page.hidden = !lacking.every((word) => words.includes(word));
  }
  const parts = within(item, 'li').filter((part) => narrow(part, lacking));
  for (const list of within(item, 'details.more')) list.open = lacking.length > 0;
  item.hidden = lacking.length > 0 && parts.length === 0 && pages.every(({ hidden }) => hidden);
  return !item.hidden;
}

input.parentNode.hidden = false;
input.addEventListener('input', () => {
  const wanted = input.value.normalize().toLowerCase().split(/\\s+/).filter(Boolean);
  for (const section of document.querySelectorAll('section'))
    section.hidden = [...section.lastChild.children].filter((item) => narrow(item, wanted)).length === 0;
});`;

const message = (text: string): string => escape(withReadableAddresses(text)).replace(/`([^`]+)`/g, '<code>$1</code>');
const fact = ([label, text]: Line): string => `<p><span class="muted">${escape(label)}:</span> ${message(text)}</p>`;
const folded = (summary: string, content: string, kind = 'more'): string =>
  `<details class="${kind}"><summary>${summary}</summary>${content}</details>`;

function link({ url, note }: Link): string {
  const anchor = `<a href="${escape(url)}" rel="noreferrer">${escape(linkText({ url }))}</a>`;
  return note ? `${anchor} ${message(note)}` : anchor;
}

function itemHtml(item: Item): string {
  const { subject, label, tone = 'none', text, facts = [], details = [], pages = [], parts = [], diff } = item;
  const line = [subject && `<b>${link(subject)}</b>`, label && `<b class="${tone}">${escape(label)}</b>`, message(text)]
    .filter(Boolean)
    .join(' ');
  const listed = pages.map((page) => `<p class="page">${link(page)}</p>`).join('');
  const isOpening = item.isFolded || (pages.length > 0 && !item.pagesLabel);
  const labelled = pages.length > MOST_UNFOLDED ? folded(pagesSummary(item), listed) : labelledPages(item);
  const content = [
    isOpening ? folded(line, listed + listOf(parts)) : `<p>${line}</p>${labelled}`,
    ...facts.map(fact),
    details.length > 0 ? folded('<span class="muted">Details</span>', details.map(fact).join(''), 'facts') : '',
    diff ? `<pre>${diff.map(escape).join('\n')}</pre>` : '',
    isOpening ? '' : listOf(parts),
  ];
  return `<li data-words="${escape(wordsOf(item))}">${content.join('')}</li>\n`;
}

function labelledPages({ pagesLabel, pages = [] }: Item): string {
  const listed = pages.map((page) => `<span class="page">${link(page)} </span>`).join('');
  return listed && `<p><span class="muted">${pagesLabel}:</span> ${listed}</p>`;
}

const listOf = (items: readonly Item[]): string => (items.length > 0 ? `<ul>${items.map(itemHtml).join('')}</ul>` : '');

/** One file with nothing to load. */
export function documentHtml({ title, cautions, lead, sections }: Document, madeAt: number): string {
  const body = `<header><div><h1>${escape(title)}</h1><span class="muted">${new Date(madeAt).toUTCString()}</span></div>
<label hidden>Filter <input type="search" placeholder="An address, or any words"></label></header>
${cautions.map((caution) => `<p class="caution">${message(caution)}</p>`).join('')}<p class="lead"><b>${message(lead)}</b></p>
${sections.map((section) => `<section><h2>${message(section.title)}</h2>${listOf(section.items)}</section>`).join('\n')}`;
  return htmlPage(title, STYLE, body, SCRIPT);
}
