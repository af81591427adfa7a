import { ensure } from '#lib/base/collections.ts';
import { LIMITS } from '#lib/base/limits.ts';
import { decodeText, decodeUtf8 } from '#lib/base/text/decode.ts';
import { CutGzip, gunzipped, type Chunks } from '#lib/base/text/stream.ts';
import { clip } from '#lib/base/text/visible.ts';
import { warningLines } from './rows.ts';
import { ListError, type ListCopy, type ListHead } from './store.ts';
import { bucketOf, BUCKETS, encodeBucket, fingerprint, newSeed, type Note } from './table.ts';

export type Built = Pick<ListHead, 'seed' | 'entries' | 'skipped' | 'skippedLines' | 'hasPaths'> &
  Omit<ListCopy, 'head'>;

const WORK_MS = 20;
const MOST_SHOWN = 10;
const SHORT_LIST = 20;

/** The extension's worker also answers the popup, so a long job makes way for it every so often. */
function breather(): () => Promise<void> | undefined {
  let since = performance.now();
  return () => {
    if (performance.now() - since < WORK_MS) return undefined;
    return new Promise<void>((resolve) => setTimeout(resolve)).then(() => void (since = performance.now()));
  };
}

async function* unpacked(chunks: Chunks): AsyncIterable<Uint8Array> {
  let size = 0;
  try {
    for await (const chunk of gunzipped(chunks)) {
      if ((size += chunk.length) > LIMITS.shopListBytes) throw new ListError({ cause: 'too-large' });
      yield chunk;
    }
  } catch (error) {
    throw error instanceof CutGzip ? new ListError({ cause: 'cut' }) : error;
  }
}

async function wholeText(chunks: Chunks, encoding = 'windows-1252'): Promise<string> {
  const parts: Uint8Array[] = [];
  for await (const chunk of unpacked(chunks)) parts.push(chunk);
  const bytes = new Uint8Array(await new Blob(parts as BlobPart[]).arrayBuffer());
  return decodeUtf8(bytes) ?? decodeText(bytes, encoding);
}

/** A server can print its own error message before the page. */
const isWebPage = (text: string): boolean =>
  /^\s*</.test(text) || /^[^#!\r\n]*<(!doctype\s+html|html|head|body)[\s>]/im.test(text.slice(0, 4096));

const MOST_REASONS = 200_000;

/** Rows that say the same share one note. Past the limit a name is still listed, but without a reason of its own. */
function noteSharer(): (note: Note) => Note {
  const notes = new Map<string, Note>();
  return (note) => {
    const key = JSON.stringify(note);
    const kept = notes.size < MOST_REASONS || notes.has(key) || note.isExempt ? key : '{}';
    return ensure(notes, kept, () => JSON.parse(kept) as Note);
  };
}

export async function buildWarningList(chunks: Chunks, encoding?: string): Promise<Built> {
  const text = await wholeText(chunks, encoding);
  if (isWebPage(text)) throw new ListError({ cause: 'web-page' });
  const breathe = breather();
  const built: Built = { seed: newSeed(), entries: 0, skipped: 0, hasPaths: false, buckets: [] };
  const sorted = Array.from({ length: BUCKETS }, () => ({ keys: [] as number[], notes: [] as Note[] }));
  const shared = noteSharer();
  const skippedLines: string[] = [];
  const names: string[] = [];
  let rows = 0;
  for (const line of warningLines(text)) {
    if (++rows % 1000 === 0) await breathe();
    if (line.entries.some(({ name }) => name === null) && ++built.skipped <= MOST_SHOWN)
      skippedLines.push(clip(line.text.trim(), 120));
    for (const { name, note } of line.entries) {
      if (name === null) continue;
      const key = fingerprint(name, built.seed);
      sorted[bucketOf(key)]?.keys.push(key);
      sorted[bucketOf(key)]?.notes.push(shared(note));
      built.hasPaths ||= name.includes('/');
      if (names.length <= SHORT_LIST) names.push(name);
    }
  }
  for (const { keys, notes } of sorted) {
    const bucket = new Map<number, Note>();
    keys.forEach((key, index) => {
      const note = notes[index] ?? {};
      if (note.isExempt || !bucket.has(key)) bucket.set(key, note);
    });
    built.entries += [...bucket.values()].filter(({ isExempt }) => !isExempt).length;
    built.buckets.push(encodeBucket([...bucket.keys()], [...bucket.values()]));
    await breathe();
  }
  if (built.entries === 0) throw new ListError({ cause: 'empty' });
  return { ...built, skippedLines, ...(names.length <= SHORT_LIST && { names }) };
}

/** One month of the Chrome UX Report, whose rows are `origin,rank`, as fingerprints by bucket. */
export async function readTopSites(chunks: Chunks, seed: number): Promise<number[][]> {
  const breathe = breather();
  const decoder = new TextDecoder();
  const keys = Array.from({ length: BUCKETS }, (): number[] => []);
  const add = (lines: string): void => {
    for (const [, host = ''] of lines.matchAll(/^"?https?:\/\/(?:www\.)?([^\s,"/]+)"?,/gm)) {
      const key = fingerprint(host, seed);
      keys[bucketOf(key)]?.push(key);
    }
  };
  let rest: string | undefined;
  for await (const chunk of unpacked(chunks)) {
    const text = (rest ?? '') + decoder.decode(chunk, { stream: true });
    if (rest === undefined && isWebPage(text)) throw new ListError({ cause: 'web-page' });
    const end = text.lastIndexOf('\n') + 1;
    add(text.slice(0, end));
    // No row is anywhere near this long.
    rest = text.slice(end, end + 1000);
    await breathe();
  }
  add(rest ?? '');
  if (keys.every(({ length }) => length === 0)) throw new ListError({ cause: 'empty' });
  return keys;
}

/** The hosts that are in both months. */
export async function buildLongUse(now: number[][], then: number[][], seed: number): Promise<Built> {
  const breathe = breather();
  const built: Built = { seed, entries: 0, skipped: 0, hasPaths: false, buckets: [] };
  for (const [index, keys] of now.entries()) {
    const earlier = new Set(then[index]);
    const both = keys.filter((key) => earlier.delete(key));
    built.entries += both.length;
    built.buckets.push(encodeBucket(both));
    await breathe();
  }
  return built;
}
