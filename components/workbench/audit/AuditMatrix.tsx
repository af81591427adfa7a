import { memo, useState, type ReactNode } from 'react';
import { visible } from '../../../lib/base/text/visible.ts';
import { whyUnknown } from '../../../lib/policy/formats/labels.ts';
import { indexableWord, problemsOf, redirectOf, shownCrawl, siteAsks, trustWord } from '../../../lib/report/queries.ts';
import type { Report } from '../../../lib/report/schema.ts';
import { ASPECTS, type CrawlVerdict } from '../../../lib/report/vocabulary.ts';
import { FindingList } from '../../findings/FindingList.tsx';
import { CRAWL_ICONS } from '../../policy/CrawlChip.tsx';
import { Text, WebLink } from '../../ui/Text.tsx';

interface Column {
  name: string;
  valueOf(report: Report): string | number;
  isBot?: boolean;
}

function matrixCell(report: Report, token: string): { verdict: CrawlVerdict; tooltip: string } {
  const { verdict = 'unknown', line = null, text } = shownCrawl(report, token) ?? {};
  return { verdict, tooltip: `${token}: ${verdict}${line === null ? '' : ` by line ${line}, ${text}`}` };
}

const Row = memo(function Row({ report, tokens }: { report: Report; tokens: readonly string[] }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const problems = problemsOf(report);
  const redirect = redirectOf(report);
  return (
    <>
      <tr>
        <th scope="row">
          <WebLink href={report.requestedUrl} />
          {redirect && (
            <p className="muted small">
              <Text>{`redirects to ${redirect}`}</Text>
            </p>
          )}
          {whyUnknown(report, ...ASPECTS) && (
            <p className="problem small">
              <Text>{`Not seen: ${whyUnknown(report, ...ASPECTS)}`}</Text>
            </p>
          )}
        </th>
        <td>
          <span className={`chip tone-${report.summary.badge}`} title={report.summary.answer}>
            <Text>{trustWord(report)}</Text>
          </span>
        </td>
        <td title={report.summary.indexableDetail}>{indexableWord(report)}</td>
        <td>{siteAsks(report, 'training')}</td>
        {tokens.map((token) => {
          const { verdict, tooltip } = matrixCell(report, token);
          const Icon = CRAWL_ICONS[verdict];
          return (
            <td key={token} className={`mark ${verdict}`} title={visible(tooltip)}>
              <Icon role="img" aria-label={verdict} />
            </td>
          );
        })}
        <td>
          {problems.length > 0 && (
            <button type="button" className="link" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
              {problems.length} to fix
            </button>
          )}
        </td>
      </tr>
      {isOpen && (
        <tr>
          <td colSpan={tokens.length + 5}>
            <FindingList findings={problems} />
          </td>
        </tr>
      )}
    </>
  );
});

export function AuditMatrix({ reports, tokens }: { reports: readonly Report[]; tokens: readonly string[] }): ReactNode {
  const [order, setOrder] = useState<{ name: string; direction: 1 | -1 } | null>(null);
  const columns: Column[] = [
    { name: 'Page', valueOf: ({ requestedUrl }) => requestedUrl },
    { name: 'Trust', valueOf: trustWord },
    { name: 'Indexable', valueOf: indexableWord },
    { name: 'Training', valueOf: (report) => siteAsks(report, 'training') },
    ...tokens.map((token) => ({
      name: token,
      isBot: true,
      valueOf: (report: Report) => matrixCell(report, token).verdict,
    })),
    { name: 'Problems', valueOf: (report) => problemsOf(report).length },
  ];
  const sortedBy = columns.find(({ name }) => name === order?.name);
  const rows = reports.map((report, index) => ({ report, index, value: String(sortedBy?.valueOf(report) ?? '') }));
  rows.sort((a, b) => a.value.localeCompare(b.value, 'en', { numeric: true }) * (order?.direction ?? 1));
  return (
    <div className="rows scrolling" tabIndex={0} role="group" aria-label="Pages by bot">
      <table className="table matrix">
        <thead>
          <tr>
            {columns.map(({ name, isBot }) => {
              const direction = order?.name === name ? order.direction : undefined;
              return (
                <th
                  key={name}
                  className={isBot ? 'upright' : undefined}
                  aria-sort={direction && (direction === 1 ? 'ascending' : 'descending')}
                >
                  <button
                    type="button"
                    className="sort"
                    onClick={() => setOrder({ name, direction: direction === 1 ? -1 : 1 })}
                  >
                    {name}
                    <span aria-hidden="true">{direction && (direction === 1 ? ' ▲' : ' ▼')}</span>
                  </button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ report, index }) => (
            <Row key={`${index} ${report.requestedUrl}`} report={report} tokens={tokens} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
