import type { ReactNode } from 'react';
import './page.css';

/** The frame of a full-tab page. */
export function Page({ title, lead, children }: { title: string; lead?: string; children: ReactNode }): ReactNode {
  return (
    <main className="page-frame stack">
      <div className="row page-title">
        <img src="/icon/icon.svg" width="40" height="40" alt="" />
        <div>
          <h1>{title}</h1>
          {lead && <p className="muted">{lead}</p>}
        </div>
      </div>
      {children}
    </main>
  );
}
