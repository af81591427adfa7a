import { useEffect, useState } from 'react';
import type { Artifact } from '#lib/gather/artifact.ts';
import type { LogJob, LogNews } from './logs.worker.ts';

export type ReadingNews = LogNews | { kind: 'cancelled' };

export interface LogReading {
  news: ReadingNews | undefined;
  /** Stops the reading, and returns the files that an earlier one got through. */
  cancel(): readonly File[];
  retry(): void;
}

interface Attempt {
  job: LogJob;
  news: ReadingNews;
}

const areSame = <Item>(a: ArrayLike<Item> = [], b: ArrayLike<Item> = []): boolean =>
  a === b || (a.length === b.length && Array.from(a).every((item, index) => item === b[index]));

/** The site is read again now and then, and mostly gives the same rules. */
function areSameRules(a: Artifact | undefined, b: Artifact | undefined): boolean {
  if (a?.kind !== 'answer' || b?.kind !== 'answer') return a === b;
  return a.status === b.status && a.wall?.kind === b.wall?.kind && areSame(a.body, b.body);
}

const isSameJob = (a: LogJob, b: LogJob): boolean =>
  (['site', 'acceptedHost', 'rulesName', 'since', 'logFormat', 'lists'] as const).every((key) => a[key] === b[key]) &&
  areSame(a.files, b.files) &&
  areSame(a.trustedProxies, b.trustedProxies) &&
  areSameRules(a.robots, b.robots) &&
  areSameRules(a.draft, b.draft);

/** Reads the logs for `wanted`, unless that has been done. While `isPaused`, a reading goes on, and no new one starts. */
export function useLogReading(wanted: LogJob | undefined, isPaused: boolean): LogReading {
  const [latest, setLatest] = useState<Attempt>();
  const [reported, setReported] = useState<Attempt>();
  const fitting = wanted && [reported, latest].find((attempt) => attempt && isSameJob(attempt.job, wanted));
  const running = latest?.news.kind === 'progress' ? latest.job : undefined;
  if (!isPaused && wanted && !fitting) setLatest({ job: wanted, news: { kind: 'progress', bytes: 0 } });
  else if (!isPaused && running && fitting !== latest) setLatest(undefined);

  useEffect(() => {
    if (!running) return undefined;
    const worker = new Worker(new URL('./logs.worker.ts', import.meta.url), { type: 'module' });
    const tell = (news: LogNews): void => {
      setLatest((current) => (current?.job === running ? { job: running, news } : current));
      if (news.kind === 'report') setReported({ job: running, news });
    };
    worker.addEventListener('message', ({ data }: MessageEvent<LogNews>) => tell(data));
    worker.addEventListener('error', () => tell({ kind: 'failed', problems: ['Reading the log failed.'] }));
    worker.postMessage(running);
    return () => worker.terminate();
  }, [running]);

  return {
    news: fitting?.news,
    cancel() {
      const files = running?.files.filter((file) => reported?.job.files.includes(file)) ?? [];
      setLatest(running && { job: { ...running, files }, news: { kind: 'cancelled' } });
      return files;
    },
    retry: () => setLatest(undefined),
  };
}
