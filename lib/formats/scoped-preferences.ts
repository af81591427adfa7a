import { allWithHighest } from '../collections.ts';
import { matchLength } from '../robots/pattern.ts';

/** A Content-Signal or Content-Usage value in robots.txt may start with a path, which ends at white space. */
export function splitScope(value: string): { scope: string; preferences: string } {
  const scope = /^\/\S*/.exec(value)?.[0] ?? '';
  return { scope, preferences: value.slice(scope.length).trim() };
}

/** Of the lines whose path matches, those with the longest. A line without a path matches everything. */
export function mostSpecific<Line extends { scope: string }>(lines: readonly Line[], path: string): Line[] {
  const matching = lines.filter(({ scope }) => matchLength(scope, path) >= 0);
  return allWithHighest(matching, ({ scope }) => matchLength(scope || '/', path));
}
