import type { ReactNode } from 'react';
import { CONTEXT_LABELS } from '../../lib/report/labels.ts';
import type { Context } from '../../lib/report/vocabulary.ts';
import { Segmented } from '../ui/Segmented.tsx';

export function ContextSwitch({
  context,
  onChange,
}: {
  context: Context;
  onChange(context: Context): void;
}): ReactNode {
  return (
    <div className="row">
      <span className="muted">Ask about</span>
      <div className="grow">
        <Segmented
          label="What to ask the authority about"
          options={CONTEXT_LABELS}
          value={context}
          onChange={onChange}
        />
      </div>
    </div>
  );
}
