import { isRecord } from '../collections.ts';
import { toVisibleJson } from './visible.ts';

const WIDTH = 120;

const membersOf = (value: object): [string, unknown][] =>
  Object.entries(value).filter(([, member]) => member !== undefined);

function onOneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(onOneLine).join(', ')}]`;
  if (!isRecord(value)) return toVisibleJson(value);
  const members = membersOf(value).map(([key, member]) => `${onOneLine(key)}: ${onOneLine(member)}`);
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}

function filled(items: readonly string[], room: number): string[] {
  const lines: string[] = [];
  for (const item of items)
    if (lines.length > 0 && `${lines.at(-1)}, ${item},`.length <= room) lines.push(`${lines.pop()}, ${item}`);
    else lines.push(item);
  return lines;
}

function laidOut(value: unknown, indent: string, start = ''): string {
  const whole = start + onOneLine(value);
  const isList = Array.isArray(value);
  const isEntries = isList && value.some(isRecord);
  if (
    typeof value !== 'object' ||
    value === null ||
    (indent.length + whole.length < WIDTH && indent !== '' && !isEntries)
  )
    return whole;
  const inner = `${indent}  `;
  const lines = isEntries
    ? value.map((item) => laidOut(item, inner))
    : isList
      ? filled(value.map(onOneLine), WIDTH - inner.length)
      : membersOf(value).map(([key, member]) => laidOut(member, inner, `${onOneLine(key)}: `));
  return `${start}${isList ? '[' : '{'}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${isList ? ']' : '}'}`;
}

/** JSON for a person to review: whatever fits stands on one line, and a long list is filled like a paragraph. */
export const readableJson = (value: object): string => `${laidOut(value, '')}\n`;
