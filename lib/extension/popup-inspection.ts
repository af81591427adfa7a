import { ensure } from '../base/collections.ts';
import type { Services } from '../gather/services.ts';
import { judge, type Inspection } from '../inspect/judge.ts';
import type { PolicyArtifacts } from '../policy/formats/format.ts';
import { LABELS } from '../policy/formats/labels.ts';
import { gatherPolicy } from '../policy/gather.ts';
import type { Labels } from '../report/labels.ts';
import { servicesWithLogin } from './login.ts';
import type { PageReport } from './messages.ts';
import { servicesFor } from './services.ts';

export interface InspectionView extends Inspection, Pick<PageReport, 'context' | 'isIncognito' | 'hasFullAccess'> {
  kind: 'inspection';
  labels: Labels;
  /** False while something has yet to arrive. */
  isComplete: boolean;
  /** When the oldest of the site's files was fetched. */
  filesReadAt: number | null;
  /** The site's files were read with the user's login. */
  withLogin: boolean;
}

const BETWEEN_VIEWS_MS = 50;

function oldestFile({ files }: PolicyArtifacts): number | null {
  const times = Object.values(files).flatMap((file) => (file?.kind === 'answer' && file.fetchedAt) || []);
  return times.length > 0 ? Math.min(...times) : null;
}

/** Adds the site's files to what the worker says of a tab, and judges them together, again as more arrives. */
export class PopupInspection {
  private tab?: PageReport;
  private policy?: PolicyArtifacts & { withLogin: boolean; isComplete?: boolean };
  private timer?: ReturnType<typeof setTimeout>;
  /** By the origin that gets the user's login, or by whether the window is private. */
  private readonly services = new Map<string | boolean, Services>();

  constructor(private readonly onView: (view: InspectionView) => void) {}

  /** `loginAt` is the origin to which the user agreed to send their login. */
  show(tab: PageReport, loginAt?: string): void {
    const earlier = this.tab;
    this.tab = tab;
    if (tab.readingId !== earlier?.readingId) void this.readFiles(tab, loginAt);
    // A view that is on screen waits a moment for the cached files, so that it does not go blank in between.
    if (earlier) this.drawSoon();
    else this.draw();
  }

  stop(): void {
    this.tab = undefined;
  }

  private async readFiles(
    { page, readingId, isIncognito, isFresh, filesFrom }: PageReport,
    loginAt?: string,
  ): Promise<void> {
    // The extension has the ordinary profile's cookies, which are not a private window's to send.
    const login = loginAt === new URL(page.url).origin && !isIncognito ? loginAt : undefined;
    const services = ensure(this.services, login ?? isIncognito, () =>
      login ? servicesWithLogin(login) : servicesFor(isIncognito),
    );
    const withLogin = login !== undefined;
    const arrived = (soFar: PolicyArtifacts, isComplete?: boolean): void => {
      if (readingId !== this.tab?.readingId) return;
      this.policy = { ...soFar, withLogin, isComplete };
      this.drawSoon();
    };
    this.policy = { page, files: {}, linked: {}, withLogin };
    arrived(await gatherPolicy(page, { fresh: isFresh, notBefore: filesFrom }, services, arrived), true);
  }

  private drawSoon(): void {
    this.timer ??= setTimeout(() => this.draw(), BETWEEN_VIEWS_MS);
  }

  private draw(): void {
    const { tab, policy } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!tab || !policy) return;
    const { context, isIncognito, hasFullAccess } = tab;
    this.onView({
      kind: 'inspection',
      ...judge({ ...tab.artifacts, ...policy }, { now: Date.now() }),
      labels: LABELS,
      context,
      isIncognito,
      hasFullAccess,
      withLogin: policy.withLogin,
      filesReadAt: oldestFile(policy),
      isComplete: tab.isComplete && policy.isComplete === true,
    });
  }
}
