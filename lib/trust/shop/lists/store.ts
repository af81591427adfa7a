import type { Validators } from '#lib/gather/fetcher.ts';
import { idOf, type Voice } from '#lib/report/voice.ts';
import { BUCKETS, checksumOf } from './table.ts';

/** What is known of a stored list without reading any of its names. */
export interface ListHead {
  /** A copy in another layout is downloaded again. */
  layout: typeof LAYOUT;
  seed: number;
  entries: number;
  /** Lines that name no single site, such as a whole shared domain. */
  skipped: number;
  /** The first few of them. Older copies have none. */
  skippedLines?: string[];
  /** Some entries are about one part of a site. */
  hasPaths: boolean;
  /** When its content last changed, as far as we know. */
  updatedAt: number;
  validators: Validators;
  /** One for each bucket. Older copies have none. */
  checksums?: number[];
}

export const LAYOUT = 1;

export interface ListCopy {
  head: ListHead;
  buckets: Uint8Array[];
  /** All the names of a short list that has just been read. They are not stored. */
  names?: string[];
}

export type ProblemCause =
  | 'network'
  | 'status'
  | 'timeout'
  | 'web-page'
  | 'empty'
  | 'cut'
  | 'too-large'
  | 'stopped'
  | 'storage'
  | 'shrunk'
  | 'unlike'
  | 'lost';

export interface ListProblem {
  cause: ProblemCause;
  status?: number;
  /** How many a list that has shrunk has left. */
  entries?: number;
  /** The runtime's own words, in English. */
  detail?: string;
}

/** The last attempt at an update. */
export interface ListAttempt {
  at: number;
  problem?: ListProblem;
  /** How many attempts in a row have failed. */
  failures?: number;
}

export interface ListStore {
  /** The head, and the buckets that `pick` asks for, all from one copy. */
  read(id: string, pick?: (head: ListHead) => number[]): Promise<ListCopy | undefined>;
  /** All or nothing. */
  replace(id: string, copy: ListCopy): Promise<void>;
  lastAttempt(id: string): Promise<ListAttempt | undefined>;
  noteAttempt(id: string, attempt: ListAttempt): Promise<void>;
}

/** As `ListStore.read`, of all buckets unless `pick` says otherwise. A copy that is damaged or cannot be read counts as none. */
export async function readIntact(
  store: ListStore,
  id: string,
  pick: (head: ListHead) => number[] = () => [...Array(BUCKETS).keys()],
): Promise<ListCopy | undefined> {
  const copy = await store.read(id, pick).catch(() => undefined);
  if (!copy) return undefined;
  const { checksums, seed } = copy.head;
  const isIntact = (index: number, place: number): boolean => {
    const bucket = copy.buckets[place];
    return bucket !== undefined && (!checksums || checksums[index] === checksumOf(bucket, seed));
  };
  return pick(copy.head).every(isIntact) ? copy : undefined;
}

export class ListError extends Error {
  constructor(readonly problem: ListProblem) {
    super(problem.cause);
  }
}

/** The download was a list that may be right after all, so the user can take it. */
export const isAcceptable = ({ cause }: ListProblem): boolean => cause === 'shrunk' || cause === 'unlike';

export function describeProblem({ cause, status = 0, entries = 0 }: ListProblem, { say }: Voice): string {
  return say(`listProblem_${idOf(cause)}`, { status, entries });
}
