import { browser, type Browser } from 'wxt/browser';
import type { Context } from '../report/vocabulary.ts';
import type { PopupRequest, PopupView } from './messages.ts';

export interface PopupState {
  view: PopupView | null;
  /** A request is under way. */
  isBusy: boolean;
  isAskingRegistry: boolean;
  /** The user's choice in this popup, in place of the default. */
  context?: Context;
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
  private state: PopupState = { view: null, isBusy: true, isAskingRegistry: false };
  private readonly listeners = new Set<() => void>();
  private port?: Browser.runtime.Port;

  private registryAskedFor?: string;

  constructor() {
    void this.ask('inspect');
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

  readonly askRegistry = (): void => {
    const { view } = this.state;
    if (view?.kind === 'inspection') this.registryAskedFor = new URL(view.report.url).hostname;
    this.update({ isAskingRegistry: true });
    void this.ask('inspect');
  };

  private async ask(type: PopupRequest['type']): Promise<void> {
    this.update({ isBusy: true });
    const request: PopupRequest = {
      type,
      tabId: await this.tabId,
      context: this.state.context,
      domainAgeOf: this.registryAskedFor,
    };
    (this.port ??= this.connect()).postMessage(request);
  }

  private connect(): Browser.runtime.Port {
    const port = browser.runtime.connect({ name: 'popup' });
    port.onMessage.addListener((view: PopupView) => {
      const isBusy = view.kind === 'inspection' && !view.isComplete;
      this.update({ view, isBusy, isAskingRegistry: isBusy && this.state.isAskingRegistry });
    });
    port.onDisconnect.addListener(() => {
      this.port = undefined;
      // The worker was stopped. Connecting again wakes it.
      if (this.state.isBusy) setTimeout(() => void this.ask('inspect'), RECONNECT_MS);
    });
    return port;
  }

  private update(change: Partial<PopupState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}
