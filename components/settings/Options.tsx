import { useState, type ReactNode } from 'react';
import { clearCaches } from '../../lib/extension/session-store.ts';
import { CONTEXT_LABELS } from '../../lib/report/labels.ts';
import { Page } from '../ui/Page.tsx';
import { Section } from '../ui/Section.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Allowlist } from './Allowlist.tsx';
import { CheckingChoice } from './CheckingChoice.tsx';
import { useSettings } from './useSettings.ts';

function Caches(): ReactNode {
  const [isCleared, setIsCleared] = useState(false);
  return (
    <Section title="Caches">
      <div className="card row">
        <p className="grow muted" role="status">
          {isCleared
            ? 'Cleared. The next check asks again.'
            : 'Sites’ files and authorities’ answers stay in memory until they expire or the browser closes.'}
        </p>
        <button type="button" className="button" onClick={() => void clearCaches().then(() => setIsCleared(true))}>
          Clear caches
        </button>
      </div>
    </Section>
  );
}

export function Options(): ReactNode {
  const [settings, update] = useSettings();
  return (
    <Page title="Trust Inspector settings" lead="Changes are saved and take effect at once.">
      {settings && (
        <>
          <CheckingChoice value={settings.checking} onChange={(checking) => update({ checking })} />
          <Section title="Default context">
            <div className="card stack">
              <p className="muted">
                An authority fits its opinion to what you mean to do. The toolbar mark is for this context.
              </p>
              <Segmented
                label="Default context"
                options={CONTEXT_LABELS}
                value={settings.context}
                onChange={(context) => update({ context })}
              />
            </div>
          </Section>
          <Allowlist authorities={settings.authorities} onChange={(authorities) => update({ authorities })} />
          <Caches />
        </>
      )}
    </Page>
  );
}
