import { useState } from 'react';
import { sumOf } from '#lib/base/collections.ts';
import { MIB } from '#lib/base/limits.ts';
import { parseDate } from '#lib/base/text/time.ts';
import type { WorkbenchSite } from '#lib/extension/workbench-site.ts';
import { answerFromText } from '#lib/gather/artifact.ts';
import type { LogJob } from './logs.worker.ts';
import { useLogReading, type ReadingNews } from './useLogReading.ts';

/** What the user says about the server that wrote the logs. */
interface LogChoices {
  /** YYYY-MM-DD, or empty. */
  since: string;
  logFormat: string;
  /** Another site's host, whose log is to be judged all the same. */
  acceptedHost?: string;
  /** As the user typed them, and as ranges. */
  proxies: { typed: string; ranges: readonly string[] };
}

interface SiteLogs extends LogChoices {
  held: readonly HeldLog[];
  /** They were given while there were no rules at all, so they are meant for the first that come. */
  awaitsRules?: boolean;
}

export interface Logs {
  files: readonly File[];
  choices: LogChoices;
  hasRules: boolean;
  news: ReadingNews | undefined;
  /** The names of those in the last drop that could not be read. */
  unreadable: readonly string[];
  /** Files that were given for another site, while this one has none. `origin` is empty where no site was loaded. */
  elsewhere: { origin: string; files: readonly File[]; bringHere(): void } | undefined;
  add(files: readonly File[]): Promise<void>;
  remove(files: readonly File[]): void;
  choose(change: Partial<LogChoices>): void;
  addLists(lists: LogJob['lists']): void;
  cancel(): void;
  retry(): void;
}

const NO_LOGS: SiteLogs = { held: [], since: '', logFormat: '', proxies: { typed: '', ranges: [] } };
const NO_SITE = '';

type Rules = Pick<LogJob, 'site' | 'robots' | 'rulesName' | 'isDraft' | 'draft'>;

/** A file that the user gave. A browser will not read one again once it has changed, as a live log does all the time. */
interface HeldLog {
  file: File;
  /** It is a copy in memory, so it can be read again whatever becomes of the original. */
  isCopy: boolean;
}

const MOST_BYTES_COPIED = 256 * MIB;

const isSameFile = (a: File, b: File): boolean =>
  a.name === b.name && a.size === b.size && a.lastModified === b.lastModified;

async function hold(file: File, isCopy: boolean): Promise<HeldLog> {
  // Reading a little of a large one shows whether it is a folder.
  const bytes = await (isCopy ? file : file.slice(0, 1)).arrayBuffer();
  return { file: isCopy ? new File([bytes], file.name, { lastModified: file.lastModified }) : file, isCopy };
}

/** Those of `files` that are new, and the names of those that cannot be read. */
async function holdLogs(
  files: readonly File[],
  held: readonly HeldLog[],
): Promise<{ added: HeldLog[]; unreadable: string[] }> {
  const [added, unreadable]: [HeldLog[], string[]] = [[], []];
  for (const file of files) {
    const all = [...held, ...added];
    if (all.some((one) => isSameFile(one.file, file))) continue;
    const copied = sumOf(all, (one) => (one.isCopy ? one.file.size : 0));
    try {
      added.push(await hold(file, copied + file.size <= MOST_BYTES_COPIED));
    } catch {
      unreadable.push(file.name);
    }
  }
  return { added, unreadable };
}

/** With no live site, the draft is all the rules there are. */
function rulesOf({ artifacts, isLive }: WorkbenchSite, draftText: string | undefined): Rules | undefined {
  const { origin, hostname } = new URL(artifacts.page.url);
  const draft = draftText === undefined ? undefined : answerFromText(`${origin}/robots.txt`, draftText, 'text/plain');
  const live = artifacts.files['robots.txt'];
  if (isLive && live) return { site: hostname, robots: live, rulesName: `${origin}/robots.txt`, draft };
  return draft && { robots: draft, rulesName: 'your draft of robots.txt', isDraft: true };
}

/** The logs of each site that has been loaded. It is held above the view, so that it outlasts a look at another one. */
export function useLogs(site: WorkbenchSite | null, draftText: string | undefined, isShown: boolean): Logs {
  const [bySite, setBySite] = useState<ReadonlyMap<string, SiteLogs>>(new Map());
  const [lists, setLists] = useState<LogJob['lists']>(new Map());
  const [unreadable, setUnreadable] = useState<readonly string[]>([]);
  const origin = site?.isLive ? new URL(site.artifacts.page.url).origin : NO_SITE;
  const { held, ...choices } = bySite.get(origin) ?? NO_LOGS;
  const files = held.map(({ file }) => file);
  const change = (of: string, to: (earlier: SiteLogs) => Partial<SiteLogs>): void =>
    setBySite((all) => new Map(all).set(of, { ...(all.get(of) ?? NO_LOGS), ...to(all.get(of) ?? NO_LOGS) }));
  const keepOnly = (isKept: (file: File) => boolean): void =>
    change(origin, (logs) => ({ held: logs.held.filter(({ file }) => isKept(file)) }));

  const rules = site && isShown ? rulesOf(site, draftText) : undefined;
  const early = bySite.get(NO_SITE);
  if (rules && early?.awaitsRules) {
    change(NO_SITE, () => ({ ...NO_LOGS, awaitsRules: false }));
    change(origin, (logs) => ({ ...early, held: [...logs.held, ...early.held], awaitsRules: false }));
  }
  const job: LogJob | undefined = rules && {
    ...rules,
    files,
    lists,
    acceptedHost: choices.acceptedHost,
    since: parseDate(choices.since) ?? undefined,
    logFormat: choices.logFormat || undefined,
    trustedProxies: choices.proxies.ranges,
  };
  const reading = useLogReading(files.length > 0 ? job : undefined, !isShown || !site);

  const [otherOrigin, other] = [...bySite].findLast(([, logs]) => logs.held.length > 0) ?? [];
  return {
    files,
    choices,
    hasRules: rules !== undefined,
    news: reading.news,
    unreadable,
    elsewhere:
      files.length > 0 || otherOrigin === undefined || !other
        ? undefined
        : {
            origin: otherOrigin,
            files: other.held.map(({ file }) => file),
            bringHere() {
              change(otherOrigin, () => ({ held: [] }));
              change(origin, () => ({ held: other.held, logFormat: other.logFormat, proxies: other.proxies }));
            },
          },
    async add(given) {
      const { added, unreadable: names } = await holdLogs(given, held);
      setUnreadable(names);
      change(origin, (logs) => ({ held: [...logs.held, ...added], awaitsRules: !rules }));
    },
    remove: (unwanted) => keepOnly((file) => !unwanted.includes(file)),
    choose: (chosen) => change(origin, () => chosen),
    addLists: (more) => setLists((earlier) => new Map([...earlier, ...more])),
    cancel() {
      const finished = reading.cancel();
      keepOnly((file) => finished.includes(file));
    },
    retry: reading.retry,
  };
}
