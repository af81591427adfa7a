/** 53 bits, from two multiplicative hashes. It can run for every line of a log, where `crypto.subtle` is far too slow. */
export function hashOf(text: string): number {
  let low = text.length;
  let high = ~text.length;
  for (let at = 0; at < text.length; at += 2) {
    const word = (text.charCodeAt(at) << 16) | (at + 1 < text.length ? text.charCodeAt(at + 1) : 0);
    low = Math.imul(low ^ word, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + word, 0x85ebca6b);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
