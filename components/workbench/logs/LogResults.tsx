import type { ReactNode } from 'react';
import { count } from '#lib/base/text/english.ts';
import { toVisibleJson } from '#lib/base/text/visible.ts';
import type { LogReport } from '#lib/tools/logs/log-report.ts';
import { chartOf, CHART_STYLE, type Chart } from '#lib/tools/logs/show/chart.ts';
import { logCsv } from '#lib/tools/logs/show/csv.ts';
import { logHtml } from '#lib/tools/logs/show/html.ts';
import {
  botDetails,
  botRows,
  describeScope,
  exampleRows,
  EXAMPLES_TITLE,
  legendOf,
  UNKNOWN_BOTS_TITLE,
  unknownBotRows,
} from '#lib/tools/logs/show/tables.ts';
import { SaveButton } from '../../ui/Button.tsx';
import { Facts } from '../../ui/Facts.tsx';
import { Headline } from '../../ui/Headline.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Section } from '../../ui/Section.tsx';
import { Message, Text } from '../../ui/Text.tsx';
import { Table } from '../Table.tsx';

function LogChart({ chart: { title, legend, highest, bars } }: { chart: Chart }): ReactNode {
  return (
    <Section title={title}>
      <style>{CHART_STYLE}</style>
      <figure className="chart card">
        <p className="muted">{count(highest, 'request')}</p>
        <ol>
          {bars.map(({ label, description, parts }) => (
            <li key={label} title={description} aria-label={description}>
              {parts.map(({ colour, share }) => (
                <span key={colour} style={{ background: colour, height: `${share * 100}%` }} />
              ))}
            </li>
          ))}
        </ol>
        <p className="muted">
          <span>{bars[0]?.label}</span>
          <span>{bars.length > 1 && bars.at(-1)?.label}</span>
        </p>
        <ul>
          {legend.map(({ label, colour }) => (
            <li key={label}>
              <span style={{ background: colour }} />
              {label}
            </li>
          ))}
        </ul>
      </figure>
    </Section>
  );
}

interface TextTableProps {
  label: string;
  rows: readonly string[][];
  /** Given a row's first cell. */
  actionFor?(name: string): ReactNode;
}

function TextTable({ label, rows: [heading = [], ...rows], actionFor }: TextTableProps): ReactNode {
  return (
    <Table label={label} headings={actionFor ? [...heading, 'Unwanted?'] : heading}>
      {rows.map((row, index) => (
        <tr key={index}>
          {row.map((cell, column) => (
            <td key={column}>
              <Text>{cell}</Text>
            </td>
          ))}
          {actionFor && <td>{actionFor(row[0] ?? '')}</td>}
        </tr>
      ))}
    </Table>
  );
}

interface LogResultsProps {
  report: LogReport;
  blockButtonFor(name: string): ReactNode;
  /** They stand right below the summary. */
  children: ReactNode;
}

export function LogResults({ report, blockButtonFor, children }: LogResultsProps): ReactNode {
  const [first = '', ...rest] = report.summary;
  const chart = chartOf(report);
  const unknown = unknownBotRows(report);
  return (
    <>
      {report.caveats.map((caveat) => (
        <Notice key={caveat} tone="caution">
          <Message>{caveat}</Message>
        </Notice>
      ))}
      <Headline sentence={first}>
        {rest.map((sentence) => (
          <p key={sentence}>{sentence}</p>
        ))}
        <p className="muted small">
          <Text>{describeScope(report)}</Text>
        </p>
      </Headline>
      {children}
      <Section title={EXAMPLES_TITLE} aside="if this is wrong, give the log format above">
        {exampleRows(report).map((rows, index) => (
          <div key={index} className="card">
            <Facts rows={rows.map(([label, value]) => ({ label, value }))} />
          </div>
        ))}
      </Section>
      {chart && <LogChart chart={chart} />}
      {report.bots.length > 0 && (
        <Section title="Bots" aside="the most worrying first">
          <TextTable label="All bots" rows={botRows(report)} />
          <p className="muted small">{legendOf(report)}</p>
        </Section>
      )}
      {botDetails(report).map(({ title, rows }) => (
        <Section key={title} title={title}>
          <TextTable label="Paths" rows={rows} />
        </Section>
      ))}
      {unknown.length > 0 && (
        <Section title={UNKNOWN_BOTS_TITLE}>
          <TextTable label="Unknown bots" rows={unknown} actionFor={blockButtonFor} />
        </Section>
      )}
      <div className="row wrap">
        <SaveButton name="bots.html" content={() => logHtml(report)}>
          HTML
        </SaveButton>
        <SaveButton name="bots.csv" content={() => logCsv(report)}>
          CSV
        </SaveButton>
        <SaveButton name="bots.json" content={() => `${toVisibleJson(report, 2)}\n`}>
          JSON
        </SaveButton>
      </div>
    </>
  );
}
