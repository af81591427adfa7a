import { linesWithEnds } from '#lib/base/text/lines.ts';

export const BLOCK_START = '# BEGIN Trust Inspector (rewritten on each run)';
export const BLOCK_END = '# END Trust Inspector';
/** Ends a line of ours in one of the owner's groups. */
export const ADDED = ' # added by Trust Inspector';
export const DISABLED = '# Disabled by Trust Inspector: ';
/** Ends a rule in our block, which tells it from one that the owner put there. */
export const GENERATED = ' # generated';

export const RECORD = '# Choices: ';
/** Since this version, the record is always there, and the block's rules and the JSON files are marked. */
export const RECORD_VERSION = 'version=2';

/** These need no mark, since the choices account for them. */
const PLAIN = /^(user-agent:|content-(signal|usage):|(dis)?allow: ?\/?\s*$|\s*$)/i;
const GROUP_LINE = /^\s*((dis)?allow|crawl-delay|license)\s*:/i;

export const isAdded = (line: string): boolean => line.trimEnd().endsWith(ADDED);
export const isGenerated = (line: string): boolean => line.trimEnd().endsWith(GENERATED);
const isAgentLine = (line = ''): boolean => /^\s*user-agent\s*:/i.test(line);

/** A line as it stands in our block. */
export const forBlock = (line: string): string => (PLAIN.test(line) || line.includes('#') ? line : line + GENERATED);

export const hasCurrentRecord = (text: string): boolean => text.includes(RECORD + RECORD_VERSION);

/** The indexes of our block's two markers. A start whose end was deleted must not swallow the lines below it. */
export function findBlock(lines: readonly string[]): { start: number; end: number } | undefined {
  const end = lines.findLastIndex((line) => line.startsWith(BLOCK_END));
  const start = lines.findLastIndex((line, index) => index < end && line.startsWith('# BEGIN Trust Inspector'));
  return start === -1 ? undefined : { start, end };
}

/** What the owner wrote into our block. A group to which they added a rule is theirs, whole. */
function editsIn(block: readonly string[], ownLines: readonly string[]): string[] {
  const groups: string[][] = [[]];
  block.forEach((line, index) => {
    if (isAgentLine(line) && !isAgentLine(block[index - 1])) groups.push([]);
    if (!line.startsWith(RECORD)) groups.at(-1)?.push(line);
  });
  const isMarked = block.some(hasCurrentRecord);
  return groups.flatMap((group) => {
    const unmarked = group.filter((line) => !PLAIN.test(line) && !isGenerated(line));
    // With no marks, any rule may be a copy of an older one, except an Allow among the bots that we shut out.
    const isByHand = (rule: string): boolean =>
      isMarked ||
      (/^allow/i.test(rule) &&
        group.some((line) => line.trim() === 'Disallow: /') &&
        !ownLines.some((line) => line.includes(rule.trim())));
    if (unmarked.some((line) => GROUP_LINE.test(line) && isByHand(line)))
      return group.filter((line) => !line.startsWith('Content-Signal:')).map((line) => line.replace(GENERATED, ''));
    return unmarked.filter((line) => !GROUP_LINE.test(line));
  });
}

/** The file as its owner wrote it, with all our changes undone. */
export function ownersText(text: string): string {
  const lines = linesWithEnds(text);
  const block = findBlock(lines);
  if (!block)
    return lines
      .filter((line) => !isAdded(line))
      .map((line) => (line.startsWith(DISABLED) ? line.slice(DISABLED.length) : line))
      .join('');
  const above = lines.slice(0, block.start);
  const below = [...editsIn(lines.slice(block.start + 1, block.end), above), ...lines.slice(block.end + 1)];
  const hasGap = /^[\r\n]+$/.test(above.at(-1) ?? '');
  const own = ownersText([...(hasGap && below.length === 0 ? above.slice(0, -1) : above), ...below].join(''));
  return hasGap || below.length > 0 ? own : own.replace(/(\r\n|\r|\n)$/, '');
}

/** An owner's text that has no last line end gets no blank line above our block, so that it comes back exactly. */
export function withoutGap(text: string): string {
  const lines = linesWithEnds(text);
  const start = findBlock(lines)?.start ?? 0;
  return start > 0 ? lines.toSpliced(start - 1, 1).join('') : text;
}
