import { useRef, useState } from 'react';
import { auditServices } from '../../../lib/extension/services.ts';
import { engineOptions } from '../../../lib/extension/workbench-site.ts';
import { withWorkingScheme } from '../../../lib/gather/local-scheme.ts';
import { inspectUrl } from '../../../lib/inspect/pipeline.ts';
import type { Report } from '../../../lib/report/schema.ts';
import { readUrlList } from '../../../lib/tools/batch/list.ts';
import { inOrder } from '../../../lib/tools/batch/runner.ts';
import { sampleOf, stoppedAfter } from '../../../lib/tools/export/coverage.ts';

const CONCURRENCY = 6;
/** Every report stays in this page's memory. The command streams, and has no such limit. */
const MOST_URLS = 2000;

export interface Audit {
  list: string;
  setList(list: string): void;
  problems: readonly string[];
  reports: readonly Report[];
  /** `null` when nothing is running. */
  progress: { done: number; total: number } | null;
  start(): void;
  stop(): void;
}

/** Lives above the tabs, so that an audit runs on while another view is shown. */
export function useAudit(): Audit {
  const [list, setList] = useState('');
  const [problems, setProblems] = useState<string[]>([]);
  const [reports, setReports] = useState<Report[]>([]);
  const [progress, setProgress] = useState<Audit['progress']>(null);
  const running = useRef<AbortController>(null);

  const say = (problem: string): void => setProblems((others) => [problem, ...others]);
  const run = async (): Promise<void> => {
    const read = readUrlList(list);
    if ('error' in read)
      return setProblems([`The list cannot be used. ${read.error.replace(/, or choose one with --column/, '')}`]);
    const cut =
      read.urls.length > MOST_URLS ? [sampleOf(MOST_URLS, read.urls.length, 'The command has no limit.').text] : [];
    const targets = read.urls.slice(0, MOST_URLS).map((url) => ({ url }));
    const { signal } = (running.current = new AbortController());
    setProblems([...cut, ...read.problems]);
    setReports([]);
    setProgress({ done: 0, total: targets.length });

    const [options, services] = [await engineOptions(), auditServices()];
    const guessed = new Set(read.mayBeHttp);
    const work = async ({ url }: { url: string }): Promise<Report> => {
      const address = guessed.has(url) ? await withWorkingScheme(url, services.fetch) : url;
      const report = await inspectUrl(address, options, services);
      if (!signal.aborted) setProgress((current) => current && { ...current, done: current.done + 1 });
      return report;
    };
    let checked = 0;
    for await (const report of inOrder(targets, work, { concurrency: CONCURRENCY, signal })) {
      checked++;
      setReports((earlier) => [...earlier, report]);
    }
    if (checked < targets.length) say(stoppedAfter(checked, targets.length).text);
  };
  const start = (): void =>
    void run()
      .catch((error: Error) => say(`The audit failed, so any rows below are only its start: ${error.message}`))
      .finally(() => setProgress(null));
  return { list, setList, problems, reports, progress, start, stop: () => running.current?.abort() };
}
