import { count } from '../../base/text/english.ts';
import { describePlace } from '../../policy/formats/labels.ts';
import { isUnknown } from '../../report/queries.ts';
import { namePages } from '../gates/failure-log.ts';
import { linesOf, type Line } from './digest-words.ts';
import type { CountedFinding, DigestResult, PageGroup, SiteDigest } from './digest.ts';
import { digestExporter, type Exporter } from './exporter.ts';
import { SCRIPT, STYLE } from './html-assets.ts';
import { escapeMarkup as escape } from './markup.ts';

const MARKS = { allowed: '○', blocked: '✕', unknown: '?' };

const list = (items: readonly string[]): string =>
  items.length > 0 ? `<ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul>` : '';
const message = (text: string): string => escape(text).replace(/`([^`]+)`/g, '<code>$1</code>');
const labelled = ([label, text]: Line): string => `<b>${escape(label)}:</b> ${message(text)}`;

function pagesCell({ pages }: PageGroup, { origin }: SiteDigest): string {
  const items = pages.map(
    ({ asked, redirect }) =>
      `<div class="page"><a href="${escape(asked)}" rel="noreferrer">${escape(asked)}</a>${redirect ? ` → ${escape(redirect)}` : ''}</div>`,
  );
  const content =
    items.length > 3
      ? `<details><summary>${count(items.length, 'page')} on ${escape(origin)}</summary>${items.join('')}</details>`
      : items.join('');
  return `<th scope="row" data-value="${escape(pages[0]?.asked ?? '')}">${content}</th>`;
}

function crawlCell({ facts, unread }: PageGroup, token: string): string {
  const verdict = isUnknown({ unread }, 'crawl')
    ? 'unknown'
    : facts.get('Blocked')?.tokens.includes(token)
      ? 'blocked'
      : 'allowed';
  return `<td class="crawl ${verdict}" data-value="${verdict}" title="${escape(token)}: ${verdict}"><span role="img" aria-label="${verdict}">${MARKS[verdict]}</span></td>`;
}

function notesCell(group: PageGroup, site: SiteDigest, anchors: ReadonlyMap<CountedFinding, string>): string {
  const lines = linesOf(group, site).map(labelled);
  const problems = [...group.problems].map((one) => `<a href="#${anchors.get(one)}">${one.finding.id}</a>`);
  const folded = (title: string, items: string[], tone = ''): string =>
    items.length > 0 ? `<details><summary class="${tone}">${title}</summary>${list(items)}</details>` : '';
  const isUsual = group === site.groups.at(-1);
  const parts = [
    group.hasFailed ? '<a class="alarm" href="#failures">Failed a check</a>' : '',
    isUsual && group.whyUnreached !== undefined ? list(lines.splice(0, 1)) : '',
    isUsual ? folded('Verdicts, with their lines', [...lines, ...site.files.map(labelled)]) : list(lines),
    folded(count(problems.length, 'problem'), problems, 'caution'),
  ];
  return `<td class="notes" data-value="${Number(group.hasFailed)} ${problems.length}">${parts.join('')}</td>`;
}

function matrix(
  { sites }: DigestResult,
  tokens: readonly string[],
  anchors: ReadonlyMap<CountedFinding, string>,
): string {
  const rows = sites.flatMap((site) =>
    site.groups.map((group) => {
      const { trust, indexable, training, hasFailed, unread, problems } = group;
      const isNotable =
        hasFailed || unread.length > 0 || indexable !== 'yes' || problems.size > 0 || group !== site.groups.at(-1);
      const cells = [
        pagesCell(group, site),
        `<td class="${trust.tone === 'none' ? 'muted' : trust.tone}" title="${escape(trust.answer)}">${escape(trust.words.split(':', 1).join(''))}</td>`,
        `<td${indexable === 'yes' ? '' : ' class="caution"'}>${indexable}</td>`,
        `<td>${training}</td>`,
        ...tokens.map((token) => crawlCell(group, token)),
        notesCell(group, site, anchors),
      ];
      return `<tr${isNotable ? ' data-notable' : ''}>${cells.join('')}</tr>`;
    }),
  );
  const heading = (name: string): string => `<th><button>${name}</button></th>`;
  const bots = tokens.map((token) => `<th class="bot"><button><span>${escape(token)}</span></button></th>`);
  const headings = [...['Pages', 'Trust', 'Indexable', 'Training'].map(heading), ...bots, heading('Notes')];
  return `<table><thead><tr>${headings.join('')}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table>`;
}

function render(digest: DigestResult, tokens: readonly string[], now: number): string {
  const { headline, caveats, failures, findings } = digest;
  const nonce = crypto.randomUUID();
  const anchors = new Map(findings.map((counted, index) => [counted, `finding-${index + 1}`]));
  const failed = failures.map(
    ({ pages, pageCount, failures: texts }) => escape(namePages(pages, pageCount)) + list(texts.map(message)),
  );
  const found = findings.map((counted) => {
    const { finding, pages, pageCount } = counted;
    const tone = { error: 'alarm', warning: 'caution', info: 'muted' }[finding.severity];
    return `<b id="${anchors.get(counted)}" class="${tone}">${finding.severity}</b> <b>${escape(describePlace(finding))}:</b> ${message(finding.message)} <i>${message(finding.fix)}</i><br><span class="muted">On ${escape(namePages(pages, pageCount))}</span>`;
  });
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'nonce-${nonce}'">
<title>Trust Inspector audit</title><style>${STYLE}</style></head>
<body><main><h1>Trust Inspector audit</h1>
<p class="muted">${new Date(now).toUTCString()}</p>
<p><b>${escape(headline)}</b></p>${caveats.map((caveat) => `<p class="caution">${escape(caveat)}</p>`).join('')}
${failed.length > 0 ? `<h2 id="failures">Failed checks</h2>${list(failed)}` : ''}
<h2>Pages</h2>
<p>A row holds the pages of a site that have the same verdicts, and the exceptions come first. Each bot’s column shows what robots.txt tells it: ○ may fetch, ✕ blocked, ? could not be read. “Training” is what the site asks of bots that it does not name.</p>
<p id="controls" hidden><label>Filter <input type="search" placeholder="An address, or any word in a row"></label><label><input type="checkbox"> Only exceptions and problems</label><output class="muted"></output></p>
${matrix(digest, tokens, anchors)}
<h2>Findings</h2>${list(found) || '<p>None.</p>'}
</main><script nonce="${nonce}">${SCRIPT}</script></body></html>
`;
}

/** One file with nothing to load: pages down the side, bots across the top. Its one script sorts and filters. */
export function htmlExporter(tokens: readonly string[], now: number): Exporter {
  return digestExporter((digest) => render(digest, tokens, now));
}
