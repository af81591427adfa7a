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

/** The same bytes, with a first chunk that is long enough to tell what they are. */
async function* withOpening(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  let opening: Uint8Array | undefined = new Uint8Array();
  for await (const chunk of chunks) {
    if (!opening) yield chunk;
    else if ((opening = joined(opening, chunk)).length >= OPENING_BYTES) {
      yield opening;
      opening = undefined;
    }
  }
  if (opening) yield opening;
}

/** Not DecompressionStream, which in a browser refuses gzip files that were joined, and drops the last output before a fault. */
async function* gunzipped(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const output: Uint8Array[] = [];
  let gunzip: Gunzip | false | undefined;
  function* push(piece: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    try {
      (gunzip as Gunzip).push(piece, isLast);
    } catch {
      yield* output.splice(0);
      throw new CutGzip();
    }
    yield* output.splice(0);
  }
  for await (const chunk of withOpening(chunks)) {
    gunzip ??= chunk[0] === 0x1f && chunk[1] === 0x8b && new Gunzip((data) => void output.push(data));
    if (!gunzip) yield chunk;
    else
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield* push(chunk.subarray(at, at + PIECE_BYTES), false);
  }
  if (gunzip) yield* push(new Uint8Array(), true);
}

/** A file's text, whether it is gzip or not. PowerShell's `>` writes UTF-16. */
export async function* streamedText(chunks: AsyncIterable<Uint8Array>): AsyncIterable<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of withOpening(gunzipped(chunks))) {
    decoder ??= new TextDecoder(detectUtf16(chunk) ?? 'utf-8');
    yield decoder.decode(chunk, { stream: true });
  }
}
