import { Gunzip } from 'fflate';
import { KIB } from '../limits.ts';
import { detectUtf16 } from './decode.ts';

/** Gzip can unpack to a thousand times its size, so it is fed in small pieces. */
const PIECE_BYTES = 8 * KIB;
const OPENING_BYTES = 4;

/** The gzip stream breaks off, or is damaged. All that came before has been given. */
export class CutGzip extends Error {}

function joined(a: Uint8Array, b: Uint8Array): Uint8Array {
  const both = new Uint8Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

/** Joins the first chunks until there are enough bytes to tell what the file is. `all` starts with them. */
export async function withOpening(
  chunks: AsyncIterable<Uint8Array>,
  size: number,
): Promise<{ opening: Uint8Array; all: AsyncIterable<Uint8Array> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let opening: Uint8Array = new Uint8Array();
  for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
    opening = joined(opening, next.value);
    if (opening.length >= size) break;
  }
  async function* all(): AsyncIterable<Uint8Array> {
    try {
      yield opening;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { opening, all: all() };
}

/**
 * The content of a file that may be gzip, whatever its name or headers say. Not DecompressionStream, which in a browser
 * refuses gzip files that were joined, and drops the last output before a fault.
 */
export async function* gunzipped(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const { opening, all } = await withOpening(chunks, OPENING_BYTES);
  if (opening[0] !== 0x1f || opening[1] !== 0x8b) return yield* all;
  const output: Uint8Array[] = [];
  const gunzip = new Gunzip((data) => void output.push(data));
  function* push(piece: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    try {
      gunzip.push(piece, isLast);
    } catch {
      yield* output.splice(0);
      throw new CutGzip();
    }
    yield* output.splice(0);
  }
  for await (const chunk of all)
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield* push(chunk.subarray(at, at + PIECE_BYTES), false);
  yield* push(new Uint8Array(), true);
}

/** A file's text, whether it is gzip or not. PowerShell's `>` writes UTF-16. */
export async function* streamedText(chunks: AsyncIterable<Uint8Array>): AsyncIterable<string> {
  const { opening, all } = await withOpening(gunzipped(chunks), OPENING_BYTES);
  const decoder = new TextDecoder(detectUtf16(opening) ?? 'utf-8');
  for await (const chunk of all) yield decoder.decode(chunk, { stream: true });
}
