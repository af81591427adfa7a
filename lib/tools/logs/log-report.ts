import type { Purpose, SourceState } from '../../report/vocabulary.ts';

/** The result of `logs`. docs/logs.md describes each field. It holds no visitor's address. */

/** In the operator's list; not in it; there is no list. */
export type RangeCheck = 'listed' | 'unlisted' | 'unchecked';
export type ByAddress = Record<RangeCheck, number>;

export interface LogFile {
  name: string;
  formats: string[];
  read: number;
  unreadable: number;
  /** The first few. */
  unreadableLines: number[];
  /** Its gzip breaks off. */
  isCut?: true;
  /** Why nothing in it counts. */
  problem?: 'empty' | 'unknown-format' | 'no-user-agent';
}

export interface BotTraffic {
  token: string;
  operator: string;
  purpose: Purpose;
  requests: number;
  first: string;
  last: string;
  addresses: ByAddress;
  addressList: { state: 'used' | 'none' | 'not-downloaded' | 'unavailable'; date?: string; detail?: string };
  /** `null`, like `refused`, when robots.txt could not be read. */
  disallowed: ByAddress | null;
  refused: number | null;
  /** Its operator says that it may ignore robots.txt. */
  mayIgnoreRules: boolean;
  /** From a listed address, and late enough for the rules to count. */
  judged: number;
  /** Neither list has requests from unlisted addresses. */
  disallowedPaths: { path: string; requests: number; line: number; text: string }[];
  refusedPaths: { path: string; requests: number; status: number }[];
  /** There were too many different paths to keep, so their counts can be too low. */
  arePathsApproximate?: true;
  draft?: { newlyBlocked: number; newlyAllowed: number };
}

export interface LogFacts {
  schemaVersion: 1;
  site: string | null;
  rules: {
    source: string;
    state: SourceState;
    detail?: string;
    since: string | null;
  };
  lines: { read: number; unreadable: number };
  files: LogFile[];
  /** The requests that count: all, or those to the named site. */
  requests: {
    all: number;
    byKnownBots: number;
    fromInternalAddresses: number;
    first: string | null;
    last: string | null;
  };
  hosts: { used: string[]; leftOut: { host: string; requests: number }[]; requestsLeftOut: number };
  /** The most worrying first. */
  bots: BotTraffic[];
  unknownBots: { name: string; requests: number }[];
  /** Known bots' requests on each day in UTC, by purpose. */
  days: ({ date: string } & Partial<Record<Purpose, number>>)[];
}

export interface LogReport extends LogFacts {
  /** What limits the answer. These come before the summary. */
  caveats: string[];
  summary: string[];
}

export const total = ({ listed, unlisted, unchecked }: ByAddress): number => listed + unlisted + unchecked;
