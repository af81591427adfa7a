import { count } from '#lib/base/text/english.ts';
import { escapeMarkup as escape, htmlPage } from '../../export/markup.ts';
import type { LogReport } from '../log-report.ts';
import { CHART_STYLE, chartOf, type Chart } from './chart.ts';
import {
  botDetails,
  botRows,
  describeScope,
  exampleRows,
  EXAMPLES_TITLE,
  legendOf,
  UNKNOWN_BOTS_TITLE,
  unknownBotRows,
} from './tables.ts';

/** As a card, a row has its first cell for a title. A bare count is no title, so `counted` names that too. */
function tableOf([heading = [], ...rows]: readonly string[][], kind: 'named' | 'counted' = 'named'): string {
  const rowOf = (cells: readonly string[]): string =>
    `<tr>${cells.map((cell, index) => `<td data-label="${escape(heading[index] ?? '')}">${escape(cell)}</td>`).join('')}</tr>`;
  return rows.length === 0
    ? ''
    : `<table class="cards ${kind}"><thead><tr>${heading.map((cell) => `<th>${escape(cell)}</th>`).join('')}</tr></thead><tbody>${rows.map(rowOf).join('\n')}</tbody></table>`;
}

const listOfFields = (rows: readonly [string, string][]): string =>
  `<dl class="example">${rows.map(([label, value]) => `<dt>${label}</dt><dd>${escape(value)}</dd>`).join('')}</dl>`;

/** On a narrow screen each row is a card, whose cells carry their column's name. */
const TABLE_STYLE = `
ul { margin: 6px 0; padding-left: 18px } li { margin-bottom: 6px } table { margin: 16px 0; border-collapse: collapse }
th, td { padding: 6px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }
thead th { position: sticky; top: 0; background: var(--page); vertical-align: bottom }
@media screen and (max-width: 1000px) {
  .cards, .cards tbody { display: block } .cards thead, .cards td:empty { display: none }
  .cards tbody tr { display: flex; flex-wrap: wrap; gap: 2px 14px; padding: 8px 0; border-top: 1px solid var(--line) }
  .cards td { min-width: 0; max-width: 100%; padding: 0; border: 0; overflow-wrap: anywhere } .cards td:first-child { flex: 1 0 100%; font-weight: 700 }
  .cards td:not(:first-child)::before, .counted td:first-child::before { content: attr(data-label) ' '; color: var(--muted); font-weight: 400 }
}`;

const OWN_STYLE = `td { max-width: 40em; overflow-wrap: break-word }
.example { display: grid; grid-template-columns: auto 1fr; gap: 2px 16px } .example dt { font-weight: 600 }
.example dd { margin: 0; overflow-wrap: anywhere }`;

function figureOf({ title, legend, highest, bars }: Chart): string {
  const barOf = ({ description, parts }: Chart['bars'][number]): string =>
    `<li title="${description}" aria-label="${description}">${parts.map(({ colour, share }) => `<span style="background:${colour};height:${(share * 100).toFixed(2)}%"></span>`).join('')}</li>`;
  return `<h2>${title}</h2><figure class="chart"><p class="muted">${count(highest, 'request')}</p><ol>${bars.map(barOf).join('')}</ol>
<p class="muted"><span>${bars[0]?.label}</span><span>${bars.length > 1 ? bars.at(-1)?.label : ''}</span></p>
<ul>${legend.map(({ label, colour }) => `<li><span style="background:${colour}"></span>${label}</li>`).join('')}</ul></figure>`;
}

/** One file with no script, and nothing to load. */
export function logHtml(report: LogReport): string {
  const title = `Bots in the access log${report.site ? ` of ${report.site}` : ''}`;
  const chart = chartOf(report);
  const unknown = unknownBotRows(report);
  const body = `<h1>${escape(title)}</h1>
<p class="muted">${escape(describeScope(report))}</p>
${report.caveats.map((caveat) => `<p class="caution">${escape(caveat.replaceAll('`', ''))}</p>`).join('\n')}
<ul>${report.summary.map((sentence) => `<li><b>${escape(sentence)}</b></li>`).join('\n')}</ul>
${chart ? figureOf(chart) : ''}
${report.bots.length > 0 ? `<h2>Bots</h2><p class="muted">${legendOf(report)}</p>${tableOf(botRows(report))}` : ''}
${botDetails(report)
  .map((detail) => `<h3>${escape(detail.title)}</h3>${tableOf(detail.rows, 'counted')}`)
  .join('\n')}
${unknown.length > 0 ? `<h2>${UNKNOWN_BOTS_TITLE}</h2>${tableOf(unknown)}` : ''}
<h2>${EXAMPLES_TITLE}</h2>
${exampleRows(report).map(listOfFields).join('\n')}`;
  return htmlPage(title, `${TABLE_STYLE}${CHART_STYLE} ${OWN_STYLE}`, body);
}
