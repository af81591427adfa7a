import { useEffect, type ReactNode } from 'react';
import { decodeSavedText } from '#lib/base/text/saved-text.ts';
import { Button, LoadFileButton } from '../../ui/Button.tsx';
import { Checkbox, Field } from '../../ui/Field.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Message } from '../../ui/Text.tsx';
import { AuditResults } from './AuditResults.tsx';
import { Folded } from './DocumentView.tsx';
import type { Audit } from './useAudit.ts';

const PROBLEMS_SHOWN = 3;

const HINT =
  'A site, or one URL or domain a line. You can also drop a list here, or a CSV with a column named url, link, website or domain.';

/** Left alone, the browser would leave the page to open a file that is dropped anywhere on it. */
function useDroppedFile(onLoad: (bytes: Uint8Array) => void): void {
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type === 'drop')
        void event.dataTransfer.files[0]?.arrayBuffer().then((bytes) => onLoad(new Uint8Array(bytes)));
    };
    const types = ['dragover', 'drop'] as const;
    for (const type of types) addEventListener(type, handle);
    return () => types.forEach((type) => removeEventListener(type, handle));
  }, [onLoad]);
}

export function AuditView({ audit }: { audit: Audit }): ReactNode {
  const { list, findsPages, problems, result, progress, change, start, stop } = audit;
  const load = (bytes: Uint8Array): void => change({ list: decodeSavedText(bytes) });
  useDroppedFile(load);
  const lines = problems.map((problem, index) => (
    <p key={index}>
      <Message>{problem}</Message>
    </p>
  ));
  return (
    <>
      <Field
        label="Pages to audit"
        rows={result ? 2 : 4}
        value={list}
        onChange={(text) => change({ list: text })}
        placeholder="example.com"
        hint={result ? undefined : HINT}
      />
      <div className="row wrap">
        <Button isPrimary disabled={progress !== null} onClick={start}>
          Start audit
        </Button>
        <LoadFileButton onLoad={load}>Load a list</LoadFileButton>
        <Checkbox checked={findsPages} onChange={(isOn) => change({ findsPages: isOn })}>
          Find more pages by sitemap and links
        </Checkbox>
        {progress && (
          <>
            <Button onClick={stop}>Stop</Button>
            <progress aria-label="Pages checked" value={progress.done} max={progress.total} />
          </>
        )}
        <span role="status" className={progress ? 'muted' : 'visually-hidden'}>
          {progress ? `${progress.done} of ${progress.total}` : result && 'The audit has ended.'}
        </span>
      </div>
      {problems.length > 0 && (
        <Notice tone="caution">
          {lines.slice(0, PROBLEMS_SHOWN)}
          {lines.length > PROBLEMS_SHOWN && (
            <Folded summary={`And ${lines.length - PROBLEMS_SHOWN} more`}>{() => lines.slice(PROBLEMS_SHOWN)}</Folded>
          )}
        </Notice>
      )}
      {result && <AuditResults audit={audit} result={result} />}
    </>
  );
}
