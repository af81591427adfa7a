import { PencilRuler, RotateCw, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { visible } from '../../lib/base/text/visible.ts';
import { say } from '../../lib/extension/browser-voice.ts';
import { openSettings, openWorkbench } from '../../lib/extension/navigation.ts';
import type { PopupConnection, PopupView } from '../../lib/extension/popup-connection.ts';
import type { Report } from '../../lib/report/schema.ts';

/** The registered domain stands out. */
function SiteName({ report: { shop } }: { report: Report }): ReactNode {
  const domain = shop.domain && shop.host.endsWith(shop.domain) ? shop.domain : shop.host;
  return (
    <bdi dir="ltr">
      {visible(shop.host.slice(0, -domain.length))}
      <strong>{visible(domain)}</strong>
    </bdi>
  );
}

export function Header({
  view,
  isBusy,
  connection,
}: {
  view: PopupView | null;
  isBusy: boolean;
  connection: PopupConnection;
}): ReactNode {
  return (
    <header className="popup-header row">
      <img src="/icon/icon.svg" width="20" height="20" alt="" />
      <h1 className="grow">
        {view?.kind === 'inspection' ? (
          <SiteName report={view.report} />
        ) : (
          <strong>{view?.host ?? 'Trust Inspector'}</strong>
        )}
      </h1>
      <button
        type="button"
        className="button icon"
        aria-label={say('popup_reload')}
        title={say('popup_reloadHint')}
        onClick={connection.reload}
      >
        <RotateCw className={isBusy ? 'spinning' : undefined} />
      </button>
      <button
        type="button"
        className="button icon labelled"
        title={say('popup_workbenchHint')}
        onClick={() =>
          void connection.tabId.then((tabId) =>
            openWorkbench(view?.kind === 'inspection' && !view.isIncognito ? tabId : null),
          )
        }
      >
        <PencilRuler />
        {say('popup_workbench')}
      </button>
      <button
        type="button"
        className="button icon"
        aria-label={say('popup_settings')}
        title={say('popup_settings')}
        onClick={() => void openSettings()}
      >
        <Settings />
      </button>
    </header>
  );
}
