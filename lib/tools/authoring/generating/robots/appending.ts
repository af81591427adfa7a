import { lineEndOf, linesWithEnds } from '#lib/base/text/lines.ts';
import { directiveAt, RobotsEditor } from './editor.ts';
import { DISABLED, findBlock, forBlock, isAdded } from './marks.ts';

/**
 * Moves the lines that we added to the owner's groups into our block, for a platform that makes the file and lets a
 * site add to its end. RFC 9309 §2.2.1: groups for the same bot merge. A line that must be switched off rules it out.
 */
export function withBlockOnly(text: string): string {
  const lines = linesWithEnds(text);
  const block = findBlock(lines);
  if (!block || lines.some((line) => line.startsWith(DISABLED))) return text;
  const { robots, groups } = new RobotsEditor(text);
  const isOurs = ({ line }: { line: number }): boolean => isAdded(lines[line - 1] ?? '');
  const own = groups.filter(({ agents }) => (agents[0]?.line ?? 0) <= block.start);
  const moved = own.flatMap(({ agents, records, rules }) => {
    const added = [...records, ...rules.filter(({ pattern }) => pattern !== '')].filter(isOurs);
    if (added.length === 0) return [];
    const body = [...agents, ...added].map(({ line }) => directiveAt(robots, line));
    // RFC 9309 §2.2: a group with no rule runs on into the next.
    return ['', ...body, ...(body.at(-1)?.startsWith('Disallow:') ? [] : ['Disallow:'])];
  });
  const endsLastGroup = own.at(-1)?.rules.every(isOurs) ? ['Disallow:'] : [];
  const ending = lineEndOf(text);
  return lines
    .toSpliced(block.start + 1, 0, ...[...endsLastGroup, ...moved].map((line) => forBlock(line) + ending))
    .filter((line) => !isAdded(line))
    .join('');
}

/** Our block, if the rest of the file is the owner's text as they wrote it. */
export function appendedLines(robotsTxt: string): string | undefined {
  const lines = linesWithEnds(robotsTxt);
  const block = findBlock(lines);
  if (!block || lines.some((line) => isAdded(line) || line.startsWith(DISABLED))) return undefined;
  return lines.slice(block.start, block.end + 1).join('');
}
