import { AppWindow, Bug, Hourglass, KeyRound, LoaderCircle, Lock, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { UnreadableCause } from '../../lib/extension/messages.ts';
import { askForAccess } from '../../lib/extension/permissions.ts';

export function Loading(): ReactNode {
  return (
    <div className="empty-state" role="status">
      <LoaderCircle className="spinning" />
      <p className="muted">Reading this page…</p>
    </div>
  );
}

const CAUSES: Record<UnreadableCause, { icon: LucideIcon; title: string; text: string }> = {
  'browser-page': {
    icon: AppWindow,
    title: 'Nothing to inspect here',
    text: 'This is one of the browser’s own pages, or a local file. Open a website, and click again.',
  },
  'protected-page': {
    icon: Lock,
    title: 'Extensions can’t read this page',
    text: 'The browser protects it, as it does its add-on store, or the page did not load.',
  },
  'busy-page': {
    icon: Hourglass,
    title: 'The page isn’t responding',
    text: 'It is still loading, busy, or waiting for you to answer a dialogue.',
  },
  'no-permission': {
    icon: KeyRound,
    title: 'No access to this site',
    text: 'Trust Inspector’s permission to read sites was withdrawn, so it can’t check this one.',
  },
  failed: {
    icon: Bug,
    title: 'The check failed',
    text: 'Something went wrong in the extension. This says nothing about the site.',
  },
};

export function Unreadable({ cause, onRetry }: { cause: UnreadableCause; onRetry(): void }): ReactNode {
  const { icon: Icon, title, text } = CAUSES[cause];
  return (
    <div className="empty-state">
      <Icon />
      <h2>{title}</h2>
      <p className="muted">{text}</p>
      {cause === 'no-permission' && (
        <button type="button" className="button primary" onClick={() => void askForAccess().then(onRetry)}>
          Allow access
        </button>
      )}
      {(cause === 'busy-page' || cause === 'failed') && (
        <button type="button" className="button" onClick={onRetry}>
          Try again
        </button>
      )}
    </div>
  );
}
