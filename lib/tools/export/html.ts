import type { Line } from './digest-words.ts';
import { escapeMarkup as escape, SCRIPT, STYLE } from './markup.ts';
import {
  columnsOf,
  differs,
  LEGEND,
  MARKS,
  MOST_PAGES_LISTED,
  namePagesOf,
  type Overview,
  type PageRow,
} from './overview.ts';
import { wordsOf } from './shown-rows.ts';

const list = (items: readonly string[], kind = ''): string =>
  items.length > 0 ? `<ul${kind && ` class="${kind}"`}>${items.map((item) => `<li>${item}</li>`).join('')}</ul>` : '';
const message = (text: string): string => escape(text).replace(/`([^`]+)`/g, '<code>$1</code>');
const labelled = ([label, text]: Line): string => `<b>${escape(label)}:</b> ${message(text)}`;

function pagesCell(row: PageRow): string {
  const items = row.pages.map(
    ({ asked, redirect }) =>
      `<div class="page"><a href="${escape(asked)}" rel="noreferrer">${escape(asked)}</a>${redirect ? ` → ${escape(redirect)}` : ''}</div>`,
  );
  const pages =
    items.length > MOST_PAGES_LISTED
      ? `<details class="pages"><summary>${escape(namePagesOf(row))}</summary>${items.join('')}</details>`
      : items.join('');
  const details =
    row.details.length > 0
      ? `<details><summary class="muted">Details</summary>${list(row.details.map(labelled))}</details>`
      : '';
  return `<th scope="row" data-value="${escape(row.pages[0]?.asked ?? '')}">${pages}${list(row.reasons.map(labelled), 'reasons')}${details}</th>`;
}

function rowHtml(row: PageRow, overview: Overview): string {
  const { trust, indexable, training, crawl } = row;
  const cells = [
    pagesCell(row),
    `<td data-label="Trust" class="${trust.tone === 'none' ? 'muted' : trust.tone}">${escape(trust.word)}</td>`,
    `<td data-label="Indexable"${indexable === 'yes' ? '' : ' class="caution"'}>${indexable}</td>`,
    `<td data-label="Training">${training}</td>`,
    ...crawl.map((verdict, index) => {
      const token = escape(overview.tokens[index] ?? '');
      return `<td class="crawl ${verdict}" data-label="${token}" data-value="${verdict}" title="${token}: ${verdict}"><span role="img" aria-label="${verdict}">${MARKS[verdict]}</span></td>`;
    }),
  ];
  return `<tr data-words="${escape(wordsOf(row, overview))}"${differs(row) ? ' data-differs' : ''}>${cells.join('')}</tr>`;
}

function table(overview: Overview): string {
  const headings = columnsOf(overview).map(({ name }, index) =>
    index < 4
      ? `<th><button>${name}</button></th>`
      : `<th class="bot"><button><span>${escape(name)}</span></button></th>`,
  );
  return `<table class="cards"><thead><tr>${headings.join('')}</tr></thead><tbody>\n${overview.rows.map((row) => rowHtml(row, overview)).join('\n')}\n</tbody></table>`;
}

/** One file with nothing to load: pages down the side, bots across the top. Its one script sorts and filters. */
export function overviewHtml(overview: Overview): string {
  const { checkedAt, headline, caveats, failures, findings } = overview;
  const nonce = crypto.randomUUID();
  const failed = failures.map(({ sentence, details }) => message(sentence) + list(details.map(message)));
  const found = findings.map(({ id, severity, place, message: words, fix, pages }) => {
    const tone = { error: 'alarm', warning: 'caution', info: 'muted' }[severity];
    return `<b class="${tone}">${severity}</b> <b>${escape(place)}:</b> ${message(words)} <i>${message(fix)}</i><br><span class="muted">On ${escape(pages)} (${id})</span>`;
  });
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'nonce-${nonce}'">
<title>Trust Inspector audit</title><style>${STYLE}</style></head>
<body><main><h1>Trust Inspector audit</h1>
<p class="muted">${new Date(checkedAt).toUTCString()}</p>
<p><b>${escape(headline)}</b></p>${caveats.map((caveat) => `<p class="caution">${escape(caveat)}</p>`).join('')}
${failed.length > 0 ? `<h2>Failed checks</h2>${list(failed)}` : ''}
<h2>Pages</h2>
<p id="controls" hidden><label>Filter <input type="search" placeholder="Any words in a row"></label><label><input type="checkbox"> Only pages that differ</label><output class="muted"></output></p>
${table(overview)}
<p class="muted">${LEGEND}</p>
<h2>Findings</h2>${list(found) || '<p>None.</p>'}
</main><script nonce="${nonce}">${SCRIPT}</script></body></html>
`;
}
