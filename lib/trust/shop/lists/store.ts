import type { Validators } from '../../../gather/fetcher.ts';
import { idOf, type Voice } from '../../../report/voice.ts';

/** What is known of a stored list without reading any of its names. */
export interface ListHead {
  /** A copy in another layout is downloaded again. */
  layout: typeof LAYOUT;
  seed: number;
  entries: number;
  /** Rows that name no single site, such as a whole shared domain. */
  skipped: number;
  /** Some entries are about one part of a site. */
  hasPaths: boolean;
  /** When its content last changed, as far as we know. */
  updatedAt: number;
  validators: Validators;
}

export const LAYOUT = 1;

export interface ListCopy {
  head: ListHead;
  buckets: Uint8Array[];
}

export type ProblemCause =
  'network' | 'status' | 'timeout' | 'web-page' | 'empty' | 'cut' | 'too-large' | 'stopped' | 'storage';

export interface ListProblem {
  cause: ProblemCause;
  status?: number;
  /** The runtime's own words, in English. */
  detail?: string;
}

/** The last attempt at an update. */
export interface ListAttempt {
  at: number;
  problem?: ListProblem;
}

export interface ListStore {
  /** The head, and the buckets that `pick` asks for, all from one copy. */
  read(id: string, pick?: (head: ListHead) => number[]): Promise<ListCopy | undefined>;
  /** All or nothing. */
  replace(id: string, copy: ListCopy): Promise<void>;
  lastAttempt(id: string): Promise<ListAttempt | undefined>;
  noteAttempt(id: string, attempt: ListAttempt): Promise<void>;
}

export class ListError extends Error {
  constructor(readonly problem: ListProblem) {
    super(problem.cause);
  }
}

export function describeProblem({ cause, status = 0 }: ListProblem, { say }: Voice): string {
  return say(`listProblem_${idOf(cause)}`, { status });
}
