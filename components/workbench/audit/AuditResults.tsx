import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { count } from '#lib/base/text/english.ts';
import { quote } from '#lib/base/text/visible.ts';
import { auditCsv, shownOf, type AuditResult } from '#lib/tools/export/audit-result.ts';
import { exportAll, jsonExporter } from '#lib/tools/export/exporter.ts';
import { documentHtml } from '#lib/tools/export/html.ts';
import { SaveButton } from '../../ui/Button.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Message, Text } from '../../ui/Text.tsx';
import { DocumentView } from './DocumentView.tsx';
import type { Audit } from './useAudit.ts';

export function AuditResults({ audit, result }: { audit: Audit; result: AuditResult }): ReactNode {
  const { filter, reports, progress } = audit;
  const { document, places } = useMemo(() => shownOf(result, filter), [result, filter]);
  const sections = useDeferredValue(document.sections);
  const { cautions, lead } = document;
  const shown = `${places.length.toLocaleString('en')} of ${count(result.pages.length, 'page')}`;
  const isFiltered = document !== result.document;
  const html = (): string => {
    const part = isFiltered ? [`This file holds only what the filter ${quote(filter)} found: ${shown}.`] : [];
    return documentHtml({ ...document, cautions: [...part, ...cautions] }, result.checkedAt);
  };
  const json = (): string =>
    exportAll(
      jsonExporter(),
      places.flatMap((place) => reports?.[place] ?? []),
    );
  const isRunning = progress !== null;
  return (
    <>
      {cautions.map((caution) => (
        <Notice key={caution} tone="caution">
          <Message>{caution}</Message>
        </Notice>
      ))}
      <div className="row wrap">
        <p className="audit-lead">
          <Text>{(isRunning ? 'So far: ' : '') + lead}</Text>
        </p>
        <input
          type="search"
          className="input short"
          aria-label="Filter pages"
          placeholder="Filter by address or words"
          size={24}
          value={filter}
          onChange={(event) => audit.change({ filter: event.target.value })}
        />
        {isFiltered && <span className="muted">{shown}</span>}
      </div>
      <DocumentView sections={sections} />
      {isFiltered && sections.length === 0 && <p>Nothing has all of those words.</p>}
      <div className="row wrap audit-exports">
        <SaveButton
          name="audit.csv"
          disabled={isRunning || places.length === 0}
          content={() => auditCsv(result, places)}
        >
          Export CSV
        </SaveButton>
        <SaveButton name="audit.html" disabled={isRunning} content={html}>
          Export HTML
        </SaveButton>
        <SaveButton name="audit.json" disabled={isRunning || !reports} content={json}>
          Export JSON
        </SaveButton>
        <p className="muted small">
          Started {new Date(result.checkedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}.
          An export holds what the filter leaves.
          {!reports && ' JSON has the whole reports, which are not kept, so it needs a new audit.'}
        </p>
      </div>
    </>
  );
}
