import { browser, type Browser } from 'wxt/browser';
import type { Context } from '../report/vocabulary.ts';
import type { PopupRequest, TabReport, UnreadableTab } from './messages.ts';
import type { InspectionView, PopupInspection } from './popup-inspection.ts';
import { verdictOnToolbar, type ToolbarVerdict } from './toolbar-marks.ts';

export type PopupView = InspectionView | UnreadableTab;

export interface PopupState {
  view: PopupView | null;
  /** Shown until the first view comes, which takes a moment when the worker was asleep. */
  onToolbar?: ToolbarVerdict;
  /** A request is under way. */
  isBusy: boolean;
  /** Whom the user has just had asked, until the answer is in. */
  asking?: keyof Consents;
  /** The user's choice in this popup, in place of the default. */
  context?: Context;
}

/** What the user has agreed to in this popup, each for one site. */
type Consents = Pick<PopupRequest, 'domainAgeOf' | 'sealOf'> & { loginAt?: string };

interface Engine {
  PopupInspection: typeof PopupInspection;
}

const RECONNECT_MS = 200;

/** The tab that the popup hangs over. `popup.html?tab=7` shows that tab's report in a page of its own. */
async function inspectedTabId(): Promise<number> {
  const named = new URLSearchParams(location.search).get('tab');
  if (named !== null) return Number(named);
  const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
  return tab?.id ?? browser.tabs.TAB_ID_NONE;
}

/** The popup's line to the worker, as a store that React can subscribe to. It asks before anything is drawn. */
export class PopupConnection {
  readonly tabId = inspectedTabId();
  private state: PopupState = { view: null, isBusy: true };
  private readonly listeners = new Set<() => void>();
  private port?: Browser.runtime.Port;
  private readonly consents: Consents = {};

  /** Settles once the first request is on its way. */
  readonly asked = this.ask('inspect');
  /** Hands over the engine, which is loaded after that. */
  judgeWith!: (engine: Promise<Engine>) => void;
  private readonly inspection = new Promise<Engine>((resolve) => (this.judgeWith = resolve)).then(
    (engine) => new engine.PopupInspection((view) => this.show(view)),
  );

  constructor() {
    void this.tabId.then(verdictOnToolbar).then((onToolbar) => this.update({ onToolbar }));
    addEventListener('online', this.reload);
  }

  readonly getState = (): PopupState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly reload = (): void => void this.ask('reload');

  readonly setContext = (context: Context): void => {
    this.update({ context });
    void this.ask('inspect');
  };

  readonly agreeTo = (asking: keyof Consents): void => {
    const { view } = this.state;
    if (view?.kind !== 'inspection') return;
    const { origin, hostname } = new URL(view.report.url);
    this.consents[asking] = asking === 'loginAt' ? origin : hostname;
    this.update({ asking });
    void this.ask('inspect');
  };

  private async ask(type: PopupRequest['type']): Promise<void> {
    this.update({ isBusy: true });
    // Connecting wakes the worker, so it does not wait for the tab's id.
    this.port ??= this.connect();
    const request: PopupRequest = {
      type,
      tabId: await this.tabId,
      context: this.state.context,
      ...this.consents,
    };
    (this.port ??= this.connect()).postMessage(request);
  }

  private connect(): Browser.runtime.Port {
    const port = browser.runtime.connect({ name: 'popup' });
    port.onMessage.addListener(async (report: TabReport) => {
      const inspection = await this.inspection;
      if (report.kind === 'page') return inspection.show(report, this.consents.loginAt);
      inspection.stop();
      this.show(report);
    });
    port.onDisconnect.addListener(() => {
      this.port = undefined;
      // The worker was stopped. Connecting again wakes it.
      if (this.state.isBusy) setTimeout(() => void this.ask('inspect'), RECONNECT_MS);
    });
    return port;
  }

  private show(view: PopupView): void {
    const isBusy = view.kind === 'inspection' && !view.isComplete;
    this.update({ view, isBusy, asking: isBusy ? this.state.asking : undefined });
  }

  private update(change: Partial<PopupState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}
