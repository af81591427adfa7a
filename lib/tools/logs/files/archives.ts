import { Unzip, UnzipInflate } from 'fflate';
import { createTarDecoder } from 'modern-tar';
import { CutGzip, endingWith, gunzipped, inSmallPieces, withOpening, type Chunks } from '#lib/base/text/stream.ts';

export interface LogInput {
  name: string;
  /** A chunk's memory may be used again once the next chunk has been dealt with. */
  chunks: Chunks;
}

/** A file's chunks throw `CutGzip` where it breaks off. Each must be read to its end before the next is asked for. */
export type Unpacked =
  | ({ kind: 'file'; isInArchive: boolean } & LogInput)
  | { kind: 'cut-archive'; name: string }
  | { kind: 'packed'; name: string; packedWith: string };

class CutArchive extends CutGzip {}

const TAR_BLOCK = 512;
/** A gzip file in a tar in a zip is as deep as people go, and an archive can be made to hold itself. */
const DEEPEST = 3;

/** By the bytes that they open with. */
const OTHER_PACKINGS: [name: string, opening: string][] = [
  ['bzip2', 'BZh'],
  ['xz', '\xFD7zXZ'],
  ['Zstandard', '(\xB5/\xFD'],
  ['7-Zip', '7z\xBC\xAF'],
  ['RAR', 'Rar!\x1A'],
  ['Parquet', 'PAR1'],
];

/** Folders, and what macOS adds to an archive. */
const NO_LOG = /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$)|\/$/;

const asText = (bytes: Uint8Array): string =>
  Reflect.apply(String.fromCharCode, undefined, bytes.subarray(0, TAR_BLOCK)) as string;

async function* tarMembers(chunks: AsyncIterable<Uint8Array>): AsyncIterable<LogInput> {
  const { readable, writable } = createTarDecoder();
  const writer = writable.getWriter();
  let ending: Uint8Array = new Uint8Array();
  // A fault ends the archive in the ordinary way, since an abort would drop the files that wait in the decoder.
  const fed = (async (): Promise<Error | undefined> => {
    try {
      for await (const chunk of chunks) {
        ending = endingWith(ending, chunk, TAR_BLOCK);
        await writer.write(new Uint8Array(chunk)).catch(() => Promise.reject(new CutArchive()));
      }
      return undefined;
    } catch (error) {
      return error as Error;
    } finally {
      await writer.close().catch(() => undefined);
    }
  })();
  async function* whole(body: ReadableStream<Uint8Array>, size: number): AsyncIterable<Uint8Array> {
    for await (const chunk of orCut(body)) {
      size -= chunk.length;
      yield chunk;
    }
    if (size > 0) throw new CutArchive();
  }
  for await (const { header, body } of orCut(readable)) {
    if (header.type === 'file' && !NO_LOG.test(header.name))
      yield { name: header.name, chunks: whole(body, header.size) };
    else await body.cancel();
  }
  const fault = await fed;
  if (fault && !(fault instanceof CutGzip)) throw fault;
  // A tar ends with blocks of zeros. Some programs pad its gzip with more of them, which is no fault.
  if (ending.some(Boolean) || fault instanceof CutArchive) throw new CutArchive();
}

async function* orCut<Item>(items: AsyncIterable<Item>): AsyncIterable<Item> {
  try {
    yield* items;
  } catch {
    throw new CutArchive();
  }
}

/** A file's name, a piece of its content, or `null` at its end. */
type ZipEvent = string | Uint8Array | null | CutArchive;
const ZIP_END = 'PK\x05\x06';

async function* zipEvents(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<ZipEvent> {
  const events: ZipEvent[] = [];
  const unzip = new Unzip((file) => {
    events.push(file.name);
    file.ondata = (error, data, isLast) =>
      void events.push(...(error ? [new CutArchive()] : isLast ? [data, null] : [data]));
    file.start();
  });
  unzip.register(UnzipInflate);
  let ending: Uint8Array = new Uint8Array();
  for await (const piece of inSmallPieces(chunks)) {
    ending = endingWith(ending, piece, TAR_BLOCK);
    try {
      unzip.push(piece);
    } catch {
      events.push(new CutArchive());
    }
    yield* events.splice(0);
  }
  if (!asText(ending).includes(ZIP_END)) yield new CutArchive();
}

async function* zipMembers(chunks: AsyncIterable<Uint8Array>): AsyncIterable<LogInput> {
  const events = zipEvents(chunks);
  let fault: CutArchive | undefined;
  async function* content(): AsyncIterable<Uint8Array> {
    for (let { value } = await events.next(); value !== null; { value } = await events.next()) {
      if (!(value instanceof Uint8Array)) throw (fault = new CutArchive());
      yield value;
    }
  }
  for await (const event of events) {
    if (typeof event === 'string' && !NO_LOG.test(event)) yield { name: event, chunks: content() };
    if (fault ?? event instanceof CutArchive) throw new CutArchive();
  }
}

async function drain(chunks: Chunks): Promise<void> {
  try {
    for await (const chunk of chunks) void chunk;
  } catch (error) {
    if (!(error instanceof CutGzip)) throw error;
  }
}

/** The file itself or, if it is a tar or zip archive, the files in it. Any of them can be in gzip. */
export async function* filesIn({ name, chunks }: LogInput, depth = 0): AsyncIterable<Unpacked> {
  const { opening, all } = await withOpening(gunzipped(chunks), TAR_BLOCK);
  const start = asText(opening);
  const isZip = start.startsWith('PK\x03\x04');
  const isTar = start.startsWith('ustar', 257);
  const packedWith =
    isZip && (opening[6] ?? 0) & 1
      ? 'a password'
      : (isZip || isTar) && depth >= DEEPEST
        ? 'too many archives, one inside the other'
        : OTHER_PACKINGS.find(([, magic]) => start.startsWith(magic))?.[0];
  if (packedWith) {
    if (depth > 0) await drain(all);
    return yield { kind: 'packed', name, packedWith };
  }
  if (!isZip && !isTar) return yield { kind: 'file', name, chunks: all, isInArchive: depth > 0 };
  try {
    for await (const member of isZip ? zipMembers(all) : tarMembers(all)) {
      const rest = (member.chunks as AsyncIterable<Uint8Array>)[Symbol.asyncIterator]();
      // A member whose own gzip is damaged is left before its end, and the archive goes on after that end.
      const unclosed = { [Symbol.asyncIterator]: () => ({ next: () => rest.next() }) };
      yield* filesIn({ name: `${name}/${member.name.replace(/^\.\//, '')}`, chunks: unclosed }, depth + 1);
      await drain(unclosed);
    }
  } catch (error) {
    if (!(error instanceof CutGzip)) throw error;
    yield { kind: 'cut-archive', name };
  }
}
