import { KNOWN_LIST_IDS } from '../../lib/trust/shop/lists/sources.ts';
import type { WrittenFlags } from './written-flags.ts';

const WHOLE = /^()(.*)$/s;
const AFTER_NAME = /^([^=]*=)(.*)$/s;

/** The flags that can name a file, and where in their value it stands. */
const FILE_FLAGS: Record<string, RegExp> = {
  ...Object.fromEntries(
    ['folder', 'input', 'cacert', 'expect', 'baseline', 'output', 'shopList'].map((name) => [name, WHOLE]),
  ),
  draft: AFTER_NAME,
  authority: AFTER_NAME,
};

function isFile(flag: string, text: string): boolean {
  return (
    text !== '-' && !/^[a-z]+:\/\//i.test(text) && !(flag === 'shopList' && KNOWN_LIST_IDS.some((id) => id === text))
  );
}

/** The same flags, with each file's path changed. */
export function withPaths(flags: WrittenFlags, change: (path: string) => string): WrittenFlags {
  const changed = (flag: string, text: string): string => {
    const [, start = '', path] = FILE_FLAGS[flag]?.exec(text) ?? [];
    return path !== undefined && isFile(flag, path) ? start + change(path) : text;
  };
  return Object.fromEntries(
    Object.entries(flags).map(([flag, value]) => [
      flag,
      Array.isArray(value)
        ? value.map((text) => changed(flag, text))
        : typeof value === 'string'
          ? changed(flag, value)
          : value,
    ]),
  );
}
