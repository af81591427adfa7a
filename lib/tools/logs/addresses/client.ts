import type { LoggedRequest } from '../layouts/layout.ts';
import type { Unchecked } from '../log-report.ts';
import { recentResults } from '../top-counts.ts';
import { cdnNamed } from './cdns.ts';
import { isRange, isWorkers, parseIp, PRIVATE_RANGES, rangeTest } from './ranges.ts';

/** The client's address as the log writes it, or why the log does not give it. */
export type Client = string | { unknown: Extract<Unchecked, 'forwarded' | 'not-forwarded'> };

const FORWARDED = { unknown: 'forwarded' } as const;
const NOT_FORWARDED = { unknown: 'not-forwarded' } as const;
const HOPS_REMEMBERED = 1000;

/** What a user typed: ranges, addresses, CDNs' names, and `private` for all private ranges. `odd` is a word that is none of these. */
export function readProxies(typed: string): { ranges: string[] } | { odd: string } {
  const words = typed.split(/[\s,;]+/).filter(Boolean);
  const ranges = words.flatMap((word) =>
    word.toLowerCase() === 'private' ? PRIVATE_RANGES : (cdnNamed(word) ?? word),
  );
  const odd = ranges.find((range) => !isRange(range) && !cdnNamed(range));
  return odd === undefined ? { ranges } : { odd };
}

/**
 * Each proxy adds its own peer at the right end of X-Forwarded-For, and the visitor writes the left end. So the client
 * is the rightmost address that is not a trusted proxy's. Some servers log that header in place of the address.
 */
export function clientFinder(trustedProxies: readonly string[]): (request: LoggedRequest) => Client {
  if (trustedProxies.length === 0)
    return (request) => {
      const { address } = request;
      return (address === '' ? request.forwardedFor !== '' : address.includes(',')) ? FORWARDED : address;
    };
  const isInRange = rangeTest(trustedProxies);
  const isTrusted = recentResults(HOPS_REMEMBERED, (hop) => {
    const address = parseIp(hop) ?? -1;
    // It is in Cloudflare's ranges, and anyone's Worker can write what stands before it.
    return isInRange(address) && !isWorkers(address);
  });
  const lastUntrusted = (hops: string): string | undefined =>
    hops
      .split(',')
      .map((hop) => hop.replace(/^[\s+]+|\s+$/g, ''))
      .findLast((hop) => hop !== '' && !isTrusted(hop));
  return ({ address, forwardedFor }) => {
    // A proxy on the same machine can connect through a socket, which has no address.
    const peer = address.includes(',')
      ? lastUntrusted(address)
      : address.startsWith('unix:') || isTrusted(address)
        ? undefined
        : address;
    return peer || (lastUntrusted(forwardedFor) ?? (peer === '' ? '' : NOT_FORWARDED));
  };
}
