import { count } from '#lib/base/text/english.ts';
import type { Link } from './document.ts';

/** Something that a run did not look at. A report for people says it first. */
export interface Shortfall {
  text: string;
  /** Nobody chose it, so the run's result cannot be relied on. */
  isFault: boolean;
  /** The addresses that it left out on purpose, and why. A report lists these at its end. */
  leftOut?: { sentence: string; links: Link[] };
}

function partOf(part: number, total: number, isTotalKnown: boolean): string {
  return `${part.toLocaleString('en')} of ${isTotalKnown ? '' : 'at least '}${count(total, 'page')}`;
}

export function stoppedAfter(checked: number, total: number, isTotalKnown = true): Shortfall {
  return { text: `The run was stopped after ${partOf(checked, total, isTotalKnown)}.`, isFault: true };
}

/** `advice` says how to check more. */
export function sampleOf(size: number, total: number, advice: string, isTotalKnown = true): Shortfall {
  return { text: `This is a sample: the first ${partOf(size, total, isTotalKnown)}. ${advice}`, isFault: false };
}

export function skippedRows(amount: number, list: string): Shortfall {
  const rows = count(amount, 'row');
  return {
    text: `${rows} of ${list} ${amount === 1 ? 'was' : 'were'} skipped, for want of a usable address.`,
    isFault: false,
  };
}
