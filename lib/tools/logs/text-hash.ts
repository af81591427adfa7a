import { LIMITS } from '#lib/base/limits.ts';

const encoder = new TextEncoder();
const words = new Int32Array(LIMITS.logLineBytes / 4 + 1);
const bytes = new Uint8Array(words.buffer);
const room = bytes.subarray(0, -4);

/** 53 bits, from two multiplicative hashes. It can run for every line of a log, where `crypto.subtle` is far too slow. */
export function hashOf(text: string): number {
  // To copy the text and take four bytes at a time is quicker than to ask for each character.
  const { written } = encoder.encodeInto(text, room);
  bytes[written] = bytes[written + 1] = bytes[written + 2] = 0;
  let low = written;
  let high = ~written;
  for (let at = 0; at * 4 < written; at++) {
    const word = words[at] as number;
    low = Math.imul(low ^ word, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + word, 0x85ebca6b);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
