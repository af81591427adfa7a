import { LoaderCircle } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode, type SyntheticEvent } from 'react';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { addressToOpen, type WorkbenchSite } from '#lib/extension/workbench-site.ts';
import { judge } from '#lib/inspect/judge.ts';
import { describeUnread } from '#lib/policy/formats/labels.ts';
import { filesMayNeedLogin, mayYieldToLogin, unreadFor } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import { whereToChange } from '#lib/report/vendor-words.ts';
import { covers, deployedIn, verdictOn } from '#lib/tools/authoring/deploying/verdict.ts';
import { type LiveCheck } from '#lib/tools/authoring/deploying/verification.ts';
import { otherPageOf } from '#lib/tools/authoring/drafts/work.ts';
import { BLANK_URL } from '#lib/tools/authoring/sources/blank-site.ts';
import { LoginOffer } from '../policy/LoginOffer.tsx';
import { Button, LinkButton, MayHandOver } from '../ui/Button.tsx';
import { ErrorBoundary, ErrorNotice } from '../ui/ErrorBoundary.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Tabs } from '../ui/Tabs.tsx';
import { Message, Text } from '../ui/Text.tsx';
import { FilesMoved, OtherPage, Removed } from './DraftNotices.tsx';
import { AuditView } from './audit/AuditView.tsx';
import { useAudit } from './audit/useAudit.ts';
import { EditView } from './edit/EditView.tsx';
import { LogsView } from './logs/LogsView.tsx';
import { useLogs } from './logs/useLogs.ts';
import { useDrafts } from './useDrafts.ts';
import { useSite } from './useSite.ts';
import { useCrawlerTest } from './verify/CrawlerTest.tsx';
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
/** A reload comes back to these. The others are steps of one path, which starts at Write. */
const KEPT_VIEWS: readonly View[] = ['logs', 'audit'];

function SiteBar({ site, onOpen }: { site: WorkbenchSite | null; onOpen(url: string): void }): ReactNode {
  const current = site?.isLive ? site.artifacts.page.url : '';
  const [typed, setTyped] = useState(current);
  const [isInvalid, setIsInvalid] = useState(false);
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    const url = parseAddress(typed);
    setIsInvalid(!url);
    if (url) void addressToOpen(typed, url).then(onOpen);
  };
  return (
    <header className="workbench-header row wrap">
      <div className="row">
        <img src="/icon/icon.svg" width="28" height="28" alt="" />
        <h1>Workbench</h1>
      </div>
      <form className="row" onSubmit={submit}>
        <input
          className="input grow"
          aria-label="Site address"
          aria-invalid={isInvalid}
          placeholder="No live site. Enter an address to start from one."
          autoComplete="off"
          spellCheck={false}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit">{current && typed === current ? 'Reload live site' : 'Load site'}</Button>
        {current && <Button onClick={() => onOpen(BLANK_URL)}>Start empty</Button>}
      </form>
      {isInvalid && (
        <p className="problem" role="alert">
          That is not a web address. Try example.com.
        </p>
      )}
    </header>
  );
}

/** A wall in front of the whole site is named once. */
function describeTroubles(report: Report): string {
  const { page, sources } = report;
  const unread = unreadFor(report, 'uses').filter(({ source }) => source !== 'x-robots-tag' && source !== 'headers');
  const main = unread.filter(({ source }) => source === 'page' || source === 'robots.txt');
  const sentences = (main.length > 0 ? main : unread).map((one) => {
    if (one.source === 'page') return `The live page could not be read: ${one.why}. Its tags and headers are unknown.`;
    return one.why === page.detail ? 'The same goes for robots.txt.' : `${describeUnread(one)}.`;
  });
  const wall = page.wall ?? sources['robots.txt'].wall;
  return [...sentences, ...(wall ? [whereToChange(wall)] : [])].join(' ');
}

/** What could not be read of the live site, and the way past a login. */
function SiteTrouble({ site, onLogin }: { site: WorkbenchSite; onLogin(): void }): ReactNode {
  const [now] = useState(Date.now);
  const { report } = useMemo(() => judge(site.artifacts, { now }), [site, now]);
  const troubles = describeTroubles(report);
  const needsLogin = mayYieldToLogin(report.page) || filesMayNeedLogin(report);
  if (troubles || needsLogin)
    return (
      <Notice tone="caution">
        <div className="stack tight">
          {troubles && (
            <p>
              <Text>{troubles}</Text>
            </p>
          )}
          {needsLogin && <LoginOffer report={report} hasFailed={site.withLogin === true} onLogin={onLogin} />}
        </div>
      </Notice>
    );
  if (report.url !== report.requestedUrl)
    return (
      <Notice>
        <Text>{`${report.requestedUrl} redirects to ${report.url}, so that is the page shown here.`}</Text>
      </Notice>
    );
  return site.withLogin && <Notice>Read with your login. A bot has none, and meets the wall instead.</Notice>;
}

/** Drafts that were found live have just gone from the other views, which needs a word. */
function JustDeployed({ verification, onShow }: { verification: LiveCheck | undefined; onShow(): void }): ReactNode {
  if (!verification || (deployedIn(verification).length === 0 && !verification.lostHeaders?.length)) return null;
  const { isConfirmed, sentence } = verdictOn(verification);
  return (
    <Notice tone={isConfirmed ? 'verified' : 'caution'}>
      Your last check: <Message>{sentence}</Message> <LinkButton onClick={onShow}>See the comparison</LinkButton>
    </Notice>
  );
}

export function Workbench({ opening }: { opening: Promise<WorkbenchSite> }): ReactNode {
  const { site, latest, failure, moved, open, refresh } = useSite(opening);
  const [view, setView] = useState<View>(KEPT_VIEWS.find((id) => id === history.state?.view) ?? 'write');
  useEffect(() => history.replaceState({ view }, ''), [view]);
  const audit = useAudit();
  // A tab shows few of its page's headers, and a later check needs them all as they were before any deployment.
  const store = useDrafts(latest?.artifacts, () => site?.isTabsCopy && void refresh());
  const verification =
    site?.verification && store && covers(site.verification, store.drafts) ? site.verification : undefined;
  const crawlerTest = useCrawlerTest(site);
  const logs = useLogs(store ? site : null, store?.drafts['robots.txt'], view === 'logs');

  const content = (): ReactNode => {
    if (view === 'audit') return <AuditView audit={audit} />;
    if (failure) return <ErrorNotice error={failure.error} onRetry={failure.retry} />;
    if (!site || !store) return <Notice icon={LoaderCircle}>Reading the site…</Notice>;
    const verifyNow = (): void => {
      setView('verify');
      open(otherPageOf(store.saved, site.artifacts) ?? site.artifacts.page.url, { checksInDepth: true });
    };
    if (view === 'logs')
      return <LogsView logs={logs} live={site.artifacts} store={store} onWrite={() => setView('write')} />;
    if (view === 'verify')
      return (
        <VerifyView
          site={site}
          store={store}
          verification={verification}
          crawlerTest={crawlerTest}
          onVerify={verifyNow}
        />
      );
    return (
      <MayHandOver value={refresh}>
        <JustDeployed verification={verification} onShow={() => setView('verify')} />
        <Removed store={store} />
        <FilesMoved ids={moved} live={site.artifacts} />
        <OtherPage live={site.artifacts} store={store} onOpen={open} />
        {view === 'edit' ? (
          <EditView site={site} store={store} onOpen={open} />
        ) : (
          <WriteView site={site} store={store} onOpen={open} onEdit={() => setView('edit')} onVerify={verifyNow} />
        )}
      </MayHandOver>
    );
  };
  return (
    <div className="workbench">
      <SiteBar key={latest?.artifacts.page.url} site={latest} onOpen={open} />
      <main>
        <Tabs<View> label="Workbench" tabs={VIEWS} selected={view} onSelect={setView}>
          {site && view !== 'audit' && (
            <SiteTrouble site={site} onLogin={() => open(site.artifacts.page.url, { withLogin: true })} />
          )}
          <ErrorBoundary key={view}>{content()}</ErrorBoundary>
        </Tabs>
      </main>
    </div>
  );
}
