import { ensure } from '#lib/base/collections.ts';
import { hashOf } from '../text-hash.ts';
import { parseIpv4 } from './ranges.ts';

/** Which small networks many browsers come from. A CDN has thousands of addresses in a few, so no single one tells. */

/** A /24 of IPv4, or a /48 of IPv6. */
export interface Network {
  /** Names the /16 or /32 around it. */
  readonly wider: number;
  /** The first few pairs of an address and a User-Agent, each as a hash. */
  readonly browsers: number[];
  browserRequests: number;
}

const MANY_BROWSERS = 5;
const MANY_REQUESTS = 10;
const RECENT_NETWORKS = 5000;

/** An IPv6 address is taken as it is written, which is quick. Its key is below 0, and an IPv4 address's is not. */
function keyOf(written: string, ipv4: number | null, parts: 2 | 3): number {
  if (ipv4 !== null) return ipv4 >>> (32 - 8 * parts);
  return -1 - (hashOf(written.replace('[', '').split(':', parts).join()) % 2 ** 30);
}

export class Networks {
  /** Those that a bot has come from. */
  private readonly followed = new Map<number, Network>();
  /** The others are forgotten once many more have come. A proxy's keeps coming back. */
  private recent = new Map<number, Network>();
  private earlier = new Map<number, Network>();
  private browserRequests = 0;
  private readonly crowded = { networks: 0, requests: 0 };

  /** `ipv4` is the address as a number, if it is one of IPv4. */
  seeBrowser(written: string, ipv4: number | null, agentHash: number): void {
    const network = this.at(written, ipv4);
    this.browserRequests++;
    network.browserRequests++;
    if (network.browsers.length >= MANY_BROWSERS) return void this.crowded.requests++;
    const browser = (ipv4 ?? hashOf(written.replace(/\]:\d+$/, ''))) ^ agentHash;
    if (!network.browsers.includes(browser)) network.browsers.push(browser);
    if (network.browsers.length < MANY_BROWSERS) return;
    this.crowded.networks++;
    this.crowded.requests += network.browserRequests;
  }

  get hasBrowsers(): boolean {
    return this.browserRequests > 0;
  }

  /** People come in crowds, as they do through a CDN, for at least a good part of the log. A very large site looks so too. */
  get areBrowsersBunched(): boolean {
    return this.crowded.networks > 1 && this.crowded.requests > this.browserRequests / 3;
  }

  /** With `follows`, the network is never forgotten. */
  of(written: string, follows: boolean): Network {
    const ipv4 = parseIpv4(written);
    const network = this.at(written, ipv4);
    return follows ? ensure(this.followed, keyOf(written, ipv4, 3), () => network) : network;
  }

  /** Behind a single proxy, browsers of one kind all look like one. */
  isCrowded({ browsers, browserRequests }: Network): boolean {
    const carriesMost = browserRequests >= MANY_REQUESTS && browserRequests > this.browserRequests / 2;
    return browsers.length >= MANY_BROWSERS || carriesMost;
  }

  private at(written: string, ipv4: number | null): Network {
    const key = keyOf(written, ipv4, 3);
    const known = this.recent.get(key) ?? this.followed.get(key);
    if (known) return known;
    const network = this.earlier.get(key) ?? { wider: keyOf(written, ipv4, 2), browsers: [], browserRequests: 0 };
    if (this.recent.size >= RECENT_NETWORKS) {
      this.earlier = this.recent;
      this.recent = new Map();
    }
    this.recent.set(key, network);
    return network;
  }
}
