import { useEffect, useRef, useState } from 'react';
import { runAudit } from '#lib/extension/audit-run.ts';
import { beginAudit, keepAudit, loadAudit, type KeptAudit } from '#lib/extension/audit-storage.ts';
import { PROMINENT_BOTS } from '#lib/policy/bots/registry.ts';
import type { Report } from '#lib/report/schema.ts';
import { readUrlList } from '#lib/tools/batch/list.ts';
import type { Selection } from '#lib/tools/site/crawl/selection.ts';
import { AuditCollector, type AuditResult } from '#lib/tools/export/audit-result.ts';
import { stoppedAfter } from '#lib/tools/export/coverage.ts';

const TOKENS = PROMINENT_BOTS.map(({ token }) => token);
const REDRAW_MS = 500;
const EMPTY: KeptAudit = { list: '', problems: [], filter: '' };

export interface Audit extends KeptAudit {
  findsPages: boolean;
  /** The whole reports, in the run's order. They do not outlast the page. */
  reports: readonly Report[] | undefined;
  /** `null` when nothing is running. */
  progress: { done: number; total: number } | null;
  change(more: Partial<KeptAudit>): void;
  start(): void;
  stop(): void;
}

/** One site, by its front page, stands for all its pages. A longer list stands for itself. */
function isOneSite(list: string): boolean {
  const read = list.length < 2000 ? readUrlList(list) : undefined;
  return read !== undefined && 'urls' in read && read.urls.length === 1 && new URL(read.urls[0] ?? '').pathname === '/';
}

/** Lives above the tabs, so that an audit runs on while another view is shown. */
export function useAudit(): Audit {
  const [loaded, setLoaded] = useState(EMPTY);
  /** Missing until something changes, so that a tab which only shows an audit takes no room from another's. */
  const [kept, setKept] = useState<KeptAudit>();
  const [run, setRun] = useState<Pick<Audit, 'reports' | 'progress'> & { ifLeft?: AuditResult }>({
    reports: undefined,
    progress: null,
  });
  const running = useRef<AbortController>(null);
  const audit = kept ?? loaded;
  const findsPages = audit.findsPages ?? isOneSite(audit.list);
  const change = (more: Partial<KeptAudit>): void => setKept((earlier = loaded) => ({ ...earlier, ...more }));

  useEffect(() => void loadAudit().then((stored) => setLoaded({ ...EMPTY, ...stored })), []);
  // If the page is left during a run, what comes back must not look like a whole one.
  useEffect(() => void (kept && keepAudit({ ...kept, result: run.ifLeft ?? kept.result })), [kept, run.ifLeft]);

  const work = async (signal: AbortSignal): Promise<void> => {
    const read = readUrlList(audit.list);
    if ('error' in read) return change({ problems: [`The list cannot be used. ${read.error}`] });
    const [collector, reports, problems] = [new AuditCollector(TOKENS, Date.now()), [] as Report[], [...read.problems]];
    const resultOf = (selection: Selection, isStopped: boolean): AuditResult => {
      const stopped = isStopped ? [stoppedAfter(reports.length, selection.size, !findsPages)] : [];
      return collector.result([...stopped, ...selection.shortfalls()]);
    };
    beginAudit();
    change({ problems: [...problems], result: undefined, filter: '' });
    setRun({ reports, progress: { done: 0, total: read.urls.length } });
    let drawnAt = 0;
    const onPage = (report: Report, selection: Selection): void => {
      reports.push(report);
      collector.add(report);
      if (Date.now() - drawnAt < REDRAW_MS) return;
      change({ result: collector.result([]), problems: [...problems] });
      setRun({ reports, progress: { done: reports.length, total: selection.size }, ifLeft: resultOf(selection, true) });
      drawnAt = Date.now();
    };
    const notify = (note: string): void => void problems.push(note);
    const selection = await runAudit({ ...read, findsPages, signal, notify, onPage });
    change({ result: resultOf(selection, signal.aborted), problems });
  };

  const start = (): void => {
    if (running.current) return;
    const { signal } = (running.current = new AbortController());
    void work(signal)
      .catch(({ message }: Error) =>
        change({ problems: [`The audit failed, so anything below is only its start: ${message}`] }),
      )
      .finally(() => {
        running.current = null;
        setRun(({ reports }) => ({ reports, progress: null }));
      });
  };
  return {
    ...audit,
    findsPages,
    reports: run.reports,
    progress: run.progress,
    change,
    start,
    stop: () => running.current?.abort(),
  };
}
