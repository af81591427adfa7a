import { LoaderCircle } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { openSite, type OpenOptions, type WorkbenchSite } from '../../lib/extension/workbench-site.ts';
import { covers, deployedIn, verdictOn, type LiveCheck } from '../../lib/tools/authoring/deploying/verification.ts';
import { draftIds } from '../../lib/tools/authoring/drafts/work.ts';
import { ErrorBoundary, Failure } from '../ui/ErrorBoundary.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Tabs } from '../ui/Tabs.tsx';
import { AuditView } from './audit/AuditView.tsx';
import { useAudit } from './audit/useAudit.ts';
import { EditView } from './edit/EditView.tsx';
import { LogsView } from './logs/LogsView.tsx';
import { NO_LOGS } from './logs/useLogs.ts';
import { SiteBar } from './SiteBar.tsx';
import { SiteTrouble } from './SiteTrouble.tsx';
import { useDrafts } from './useDrafts.ts';
import { useCrawlerTest } from './verify/useCrawlerTest.ts';
import { VerifyView } from './verify/VerifyView.tsx';
import { WriteView } from './write/WriteView.tsx';
import '../policy/policy.css';
import '../ui/page.css';
import './workbench.css';

const VIEWS = [
  { id: 'write', label: 'Write' },
  { id: 'edit', label: 'Edit files' },
  { id: 'verify', label: 'Verify' },
  { id: 'logs', label: 'Logs' },
  { id: 'audit', label: 'Audit' },
] as const;
type View = (typeof VIEWS)[number]['id'];

/** Drafts that were found live have just gone from the other views, which needs a word. */
function JustDeployed({ verification, onShow }: { verification: LiveCheck | undefined; onShow(): void }): ReactNode {
  if (!verification || deployedIn(verification).length === 0) return null;
  const { isConfirmed, sentence } = verdictOn(verification);
  return (
    <Notice tone={isConfirmed ? 'verified' : 'none'}>
      Your last check: {sentence}{' '}
      <button type="button" className="link" onClick={onShow}>
        See the comparison
      </button>
    </Notice>
  );
}

export function Workbench({ opening }: { opening: Promise<WorkbenchSite> }): ReactNode {
  const [request, setRequest] = useState(opening);
  const [failure, setFailure] = useState<{ request: Promise<WorkbenchSite>; error: unknown } | null>(null);
  const again = useRef(() => location.reload());
  const [opened, setOpened] = useState<{ request: Promise<WorkbenchSite>; site: WorkbenchSite } | null>(null);
  const [view, setView] = useState<View>('write');
  const audit = useAudit();
  const [logs, setLogs] = useState(NO_LOGS);
  const site = opened?.request === request ? opened.site : null;
  const drafts = useDrafts(opened?.site.artifacts.page.url ?? null);

  const verification =
    site?.verification && drafts && covers(site.verification, drafts.saved.drafts) ? site.verification : undefined;
  const crawlerTest = useCrawlerTest(site);

  useEffect(() => {
    let isWanted = true;
    request.then(
      (result) => isWanted && setOpened({ request, site: result }),
      (error: unknown) => isWanted && setFailure({ request, error }),
    );
    return () => void (isWanted = false);
  }, [request]);

  // The tab's copy and the consent to send a login both belong to the address that they were given for.
  const open = (url: string, options: OpenOptions = {}): void => {
    const { artifacts, inTab, withLogin } = opened?.site ?? {};
    const keepsLogin = withLogin && artifacts && new URL(artifacts.page.requestedUrl).origin === new URL(url).origin;
    again.current = () => open(url, options);
    setRequest(openSite(url, inTab?.url === url ? inTab : undefined, { withLogin: keepsLogin, ...options }));
  };
  const content = (): ReactNode => {
    if (view === 'audit') return <AuditView audit={audit} />;
    if (failure?.request === request) return <Failure error={failure.error} onRetry={() => again.current()} />;
    if (!site || !drafts) return <Notice icon={LoaderCircle}>Reading the site…</Notice>;
    const verifyNow = (): void => {
      setView('verify');
      open(site.artifacts.page.url, { looksPastCaches: true });
    };
    if (view === 'logs')
      return (
        <LogsView
          site={site}
          draft={drafts.saved.drafts['robots.txt']}
          choices={logs}
          onChange={(change) => setLogs((earlier) => ({ ...earlier, ...change }))}
        />
      );
    if (view === 'edit') return <EditView site={site} store={drafts} onOpen={open} />;
    if (view === 'write')
      return <WriteView site={site} store={drafts} onOpen={open} onEdit={() => setView('edit')} onVerify={verifyNow} />;
    const hasDrafts = draftIds(drafts.saved.drafts).length > 0;
    return (
      <VerifyView
        site={site}
        verification={verification}
        hasDrafts={hasDrafts}
        crawlerTest={crawlerTest}
        onVerify={verifyNow}
      />
    );
  };
  return (
    <div className="workbench">
      <SiteBar key={opened?.site.artifacts.page.url} site={opened?.site ?? null} onOpen={open} />
      <main>
        <Tabs<View> label="Workbench" tabs={VIEWS} selected={view} onSelect={setView}>
          {site && view !== 'audit' && (
            <SiteTrouble site={site} onLogin={() => open(site.artifacts.page.url, { withLogin: true })} />
          )}
          {site && (view === 'write' || view === 'edit') && (
            <JustDeployed verification={verification} onShow={() => setView('verify')} />
          )}
          <ErrorBoundary key={view}>{content()}</ErrorBoundary>
        </Tabs>
      </main>
    </div>
  );
}
