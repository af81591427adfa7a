import { Check, Copy, Download } from 'lucide-react';
import { createContext, use, useState, type ReactNode } from 'react';

interface ContentProps {
  content(): string;
  disabled?: boolean;
  children: string;
}

const CONFIRMATION_MS = 1500;

/** Asked before a file or a text is handed over, where that could undo something that has happened meanwhile. Whoever says no says why. */
export const MayHandOver = createContext<(() => Promise<boolean>) | null>(null);

/** Runs `handOver` if it may, and keeps a word on the outcome for a while. */
function useHandOver(handOver: () => Promise<string> | void): { outcome: string | null; run(): void } {
  const mayHandOver = use(MayHandOver);
  const [outcome, setOutcome] = useState<string | null>(null);
  const run = async (): Promise<void> => {
    if (mayHandOver && !(await mayHandOver())) return;
    setOutcome((await handOver()) ?? null);
    setTimeout(setOutcome, CONFIRMATION_MS, null);
  };
  return { outcome, run: () => void run() };
}

export function CopyButton({ content, disabled, children }: ContentProps): ReactNode {
  const { outcome, run } = useHandOver(() =>
    navigator.clipboard.writeText(content()).then(
      () => 'Copied',
      () => 'Could not copy',
    ),
  );
  return (
    <button type="button" className="button" disabled={disabled} onClick={run}>
      {outcome === 'Copied' ? <Check /> : <Copy />}
      <span aria-live="polite">{outcome ?? children}</span>
    </button>
  );
}

interface SaveProps extends Omit<ContentProps, 'content'> {
  name: string;
  content(): string | Uint8Array;
  isPrimary?: boolean;
}

export function SaveButton({ name, content, disabled, isPrimary, children }: SaveProps): ReactNode {
  const { run } = useHandOver(() => {
    const href = URL.createObjectURL(new Blob([content() as BlobPart], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  return (
    <button type="button" className={isPrimary ? 'button primary' : 'button'} disabled={disabled} onClick={run}>
      <Download />
      {children}
    </button>
  );
}
