import {
  AppWindow,
  Bug,
  EyeOff,
  FileWarning,
  Hourglass,
  KeyRound,
  LoaderCircle,
  Lock,
  WifiOff,
  type LucideIcon,
} from 'lucide-react';
import { useLayoutEffect, useState, useSyncExternalStore, type ReactNode } from 'react';
import { say, VOICE } from '#lib/extension/browser-voice.ts';
import { openLinksBeside } from '#lib/extension/navigation.ts';
import { askForAccess } from '#lib/extension/permissions.ts';
import type { PopupConnection, PopupState } from '#lib/extension/popup-connection.ts';
import type { UnreadableCause } from '#lib/extension/tab-report.ts';
import type { ToolbarVerdict } from '#lib/extension/toolbar-marks.ts';
import { meansMissing } from '#lib/gather/artifact.ts';
import { problemsOf } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import { idOf, sayCount } from '#lib/report/voice.ts';
import { headlineFor } from '#lib/trust/shop/answer.ts';
import { FindingsTab } from '../findings/FindingsTab.tsx';
import { PolicyTab } from '../policy/PolicyTab.tsx';
import { TrustTab } from '../trust/TrustTab.tsx';
import { Button, LinkButton } from '../ui/Button.tsx';
import { Headline } from '../ui/Headline.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Tabs } from '../ui/Tabs.tsx';
import { Text } from '../ui/Text.tsx';
import { mount } from '../ui/mount.tsx';
import { Header } from './Header.tsx';
import { useInspection, type InspectionView } from './useInspection.ts';

const TAB_IDS = ['trust', 'policy', 'findings'] as const;
type TabId = (typeof TAB_IDS)[number];

/** `localStorage` answers at once, so the first frame already has the right tab. It can be switched off. */
function useLastTab(): [TabId, (tab: TabId) => void] {
  const attempt = <Value,>(work: () => Value): Value | undefined => {
    try {
      return work();
    } catch {
      return undefined;
    }
  };
  const [tab, setTab] = useState(
    () => TAB_IDS.find((id) => id === attempt(() => localStorage.getItem('tab'))) ?? 'trust',
  );
  const select = (next: TabId): void => {
    setTab(next);
    attempt(() => localStorage.setItem('tab', next));
  };
  return [tab, select];
}

function subscribeToNetwork(listener: () => void): () => void {
  const events = ['online', 'offline'];
  for (const type of events) addEventListener(type, listener);
  return () => events.forEach((type) => removeEventListener(type, listener));
}

/** What the tab shows in place of the site's page, if it is not that page. */
function describeStandIn({ reached, status, wall }: Report['page']): string | undefined {
  if (wall) return say(`page_${wall.kind}`);
  if (reached || status === null) return undefined;
  return say(meansMissing(status) ? 'page_missing' : 'page_error', { status });
}

/** What colours everything in the popup, and so stands first on every tab. */
function Circumstances({ view, reload }: { view: InspectionView; reload(): void }): ReactNode {
  const isOnline = useSyncExternalStore(subscribeToNetwork, () => navigator.onLine);
  const standIn = describeStandIn(view.report.page);
  const { trouble } = view.reading;
  return (
    <>
      {!isOnline && <Notice icon={WifiOff}>{say('popup_offline')}</Notice>}
      {trouble && (
        <Notice icon={trouble === 'busy-page' ? Hourglass : Lock}>
          <strong>{say(`unreadable_${idOf(trouble)}_title`)}.</strong> {say(`unreadable_${idOf(trouble)}_text`)}{' '}
          {say('popup_addressOnly')}
        </Notice>
      )}
      {standIn && <Notice icon={FileWarning}>{standIn}</Notice>}
      {view.reading.isIncognito && <Notice icon={EyeOff}>{say('popup_private')}</Notice>}
      {!view.hasFullAccess && (
        <Notice icon={KeyRound}>
          {say('popup_limitedAccess')}{' '}
          <LinkButton onClick={() => void askForAccess().then(reload)}>{say('allowAccess')}</LinkButton>
        </Notice>
      )}
    </>
  );
}

interface ReportProps {
  view: InspectionView;
  state: PopupState;
  connection: PopupConnection;
}

function ReportTabs({ view, state, connection }: ReportProps): ReactNode {
  const [tab, setTab] = useLastTab();
  const { report, context, isComplete } = view;
  const headline = headlineFor(report.trust, report.shop, VOICE);
  const problems = problemsOf(report).length;
  const chip = problems > 0 && (
    <span className="chip tone-caution" title={sayCount(VOICE, 'tab_problems', problems)}>
      <span aria-hidden="true">{problems}</span>
      <span className="visually-hidden">{sayCount(VOICE, 'tab_problems', problems)}</span>
    </span>
  );
  const tabs = TAB_IDS.map((id) => ({ id, label: say(`tab_${id}`), chip: id === 'findings' && chip }));
  return (
    <Tabs<TabId> label={say('tab_all')} tabs={tabs} selected={tab} onSelect={setTab}>
      {tab !== 'trust' && (headline.tone === 'alarm' || headline.tone === 'caution') && (
        <Notice tone={headline.tone}>
          <strong>
            <Text>{headline.answer}</Text>
          </strong>
        </Notice>
      )}
      <Circumstances view={view} reload={connection.reload} />
      {tab === 'trust' ? (
        <TrustTab
          report={report}
          headline={headline}
          context={state.context ?? context}
          isAsking={state.isAsking === true}
          sellerQuestion={view.sellerQuestion}
          connection={connection}
        />
      ) : (
        <div className="stack" lang="en">
          {tab === 'policy' ? (
            <PolicyTab view={view} onRetry={connection.reload} onLogin={() => connection.agreeTo('loginAt')} />
          ) : (
            <FindingsTab report={report} isComplete={isComplete} />
          )}
        </div>
      )}
    </Tabs>
  );
}

/** A verdict that the toolbar already shows stands where the Trust tab will have it. */
function Loading({ known }: { known?: ToolbarVerdict }): ReactNode {
  return (
    <>
      {known && (
        <div className="known-verdict">
          <Headline {...known} />
        </div>
      )}
      <div className="empty-state" role="status">
        <LoaderCircle className="spinning" />
        <p className="muted">{say('popup_loading')}</p>
      </div>
    </>
  );
}

const ICONS: Record<UnreadableCause, LucideIcon> = {
  'browser-page': AppWindow,
  'no-permission': KeyRound,
  failed: Bug,
};

function Unreadable({ cause, onRetry }: { cause: UnreadableCause; onRetry(): void }): ReactNode {
  const Icon = ICONS[cause];
  return (
    <div className="empty-state">
      <Icon />
      <h2>{say(`unreadable_${idOf(cause)}_title`)}</h2>
      <p className="muted">{say(`unreadable_${idOf(cause)}_text`)}</p>
      {cause === 'no-permission' && (
        <Button isPrimary onClick={() => void askForAccess().then(onRetry)}>
          {say('allowAccess')}
        </Button>
      )}
      {cause === 'failed' && <Button onClick={onRetry}>{say('tryAgain')}</Button>}
    </div>
  );
}

function Popup({ connection }: { connection: PopupConnection }): ReactNode {
  const state = useSyncExternalStore(connection.subscribe, connection.getState);
  const { tab } = state;
  const view = useInspection(tab?.kind === 'page' ? tab : undefined);
  const unreadable = tab?.kind === 'unreadable' ? tab : undefined;
  const isBusy = state.isBusy || view?.isComplete === false;
  const isIncognito = view?.reading.isIncognito;
  useLayoutEffect(() => (isIncognito ? openLinksBeside(connection.tabId) : undefined), [isIncognito, connection]);
  return (
    <div className="popup-frame" aria-busy={isBusy}>
      <Header view={view} host={unreadable?.host} isBusy={isBusy} connection={connection} />
      <main>
        {!tab && <Loading known={state.onToolbar} />}
        {unreadable && <Unreadable cause={unreadable.cause} onRetry={connection.reload} />}
        {view && <ReportTabs view={view} state={state} connection={connection} />}
      </main>
    </div>
  );
}

export function mountPopup(connection: PopupConnection): void {
  mount(<Popup connection={connection} />, 'extension_name');
}
