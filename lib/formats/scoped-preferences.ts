import { allWithHighest } from '../collections.ts';
import { matchLength } from '../robots/pattern.ts';

/**
 * A Content-Signal or Content-Usage value in robots.txt may start with a path, which ends at white space.
 * `closeness` is the length of its match with the page, or -1. A line without a path matches everything.
 */
export function splitScope(value: string, path: string): { closeness: number; preferences: string } {
  const scope = /^\/\S*/.exec(value)?.[0] ?? '';
  return { closeness: matchLength(scope || '/', path), preferences: value.slice(scope.length).trim() };
}

/** Of the lines or documents whose path matches, those with the longest. */
export function mostSpecific<Line extends { closeness: number }>(lines: readonly Line[]): Line[] {
  return allWithHighest(lines, ({ closeness }) => closeness).filter(({ closeness }) => closeness >= 0);
}
