import { isRecord, recordsIn } from '#lib/base/collections.ts';
import { jsonValue } from '#lib/base/text/json.ts';
import type { ListOutcome } from './download.ts';
import { rangeTest, type Address } from './ranges.ts';

/** The large CDNs that publish the ranges from which they reach a site's own server. */

interface CdnSource {
  urls: string[];
  rangesIn(text: string): unknown[];
}

function membersOf(text: string, ...names: string[]): unknown[] {
  const json = jsonValue(text);
  return isRecord(json) ? names.flatMap((name) => json[name] ?? []) : [];
}

export const CDNS = {
  Cloudflare: {
    urls: ['https://www.cloudflare.com/ips-v4', 'https://www.cloudflare.com/ips-v6'],
    rangesIn: (text) => text.split(/\s+/).filter(Boolean),
  },
  Fastly: {
    urls: ['https://api.fastly.com/public-ip-list'],
    rangesIn: (text) => membersOf(text, 'addresses', 'ipv6_addresses'),
  },
  CloudFront: {
    urls: ['https://ip-ranges.amazonaws.com/ip-ranges.json'],
    // The list also has the machines that anyone can rent, as impostors do.
    rangesIn: (text) =>
      recordsIn(membersOf(text, 'prefixes', 'ipv6_prefixes'))
        .filter(({ service }) => service === 'CLOUDFRONT' || service === 'CLOUDFRONT_ORIGIN_FACING')
        .map((entry) => entry.ip_prefix ?? entry.ipv6_prefix),
  },
} satisfies Record<string, CdnSource>;

export type Cdn = keyof typeof CDNS;
export const CDN_NAMES = Object.keys(CDNS) as Cdn[];

export const cdnNamed = (word: string): Cdn | undefined =>
  CDN_NAMES.find((name) => name.toLowerCase() === word.toLowerCase());

/** `undefined` where nothing is to be downloaded. */
export type CdnListFor = (name: Cdn) => Promise<ListOutcome | undefined>;

/** What a report says of a CDN. */
export interface CdnTraffic {
  name: Cdn;
  /** Bots' requests that came from its ranges, and are unchecked for that. */
  requests: number;
  isTrusted: boolean;
  /** Why its ranges could not be had. */
  problem?: string;
}

/** Counts the requests that came from each CDN. */
export class CdnTally {
  private cdns: (CdnTraffic & { holds(address: Address): boolean })[] = [];

  constructor(
    private readonly listFor: CdnListFor,
    private readonly trusted: readonly Cdn[],
  ) {}

  /** A CDN is asked only once there is an address to judge. */
  async load(): Promise<void> {
    if (this.cdns.length > 0) return;
    const lists = await Promise.all(CDN_NAMES.map(this.listFor));
    this.cdns = CDN_NAMES.map((name, index) => {
      const list = lists[index] ?? { prefixes: [], date: null };
      const problem = 'problem' in list ? list.problem : list.isPartial && 'a part of the list is missing';
      return {
        name,
        requests: 0,
        isTrusted: this.trusted.includes(name),
        ...(problem && { problem }),
        holds: rangeTest('prefixes' in list ? list.prefixes : []),
      };
    });
  }

  /** The user says that requests come through a CDN, and we cannot tell which. */
  get lacksTrusted(): boolean {
    return this.cdns.some(({ isTrusted, problem }) => isTrusted && problem);
  }

  /** Whether the address is a CDN's. If so, the request is counted. */
  takes(address: Address): boolean {
    const cdn = this.cdns.find(({ holds }) => holds(address));
    if (cdn) cdn.requests++;
    return cdn !== undefined;
  }

  result(): CdnTraffic[] {
    return this.cdns
      .filter(({ requests, problem }) => requests > 0 || problem)
      .map(({ name, requests, isTrusted, problem }) => ({ name, requests, isTrusted, ...(problem && { problem }) }));
  }
}
