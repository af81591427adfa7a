import { ensure, groupBy, sumOf } from '#lib/base/collections.ts';
import type { Sender } from '../agents.ts';
import { wasServed } from '../layouts/layout.ts';
import type { Unchecked } from '../log-report.ts';
import { Networks, type Network } from './networks.ts';
import { isInternal, parseIpv4 } from './ranges.ts';

/**
 * Whether an address outside an operator's list proves anything. It does only if the log shows that it holds clients'
 * own addresses, and this one is neither a proxy's nor masked. That is settled when the log has been read.
 */

/** One bot's requests on one day, from one network. Past a limit, further networks share a group that has none. */
export interface AddressTraffic {
  day: number;
  network?: Network;
  requests: number;
  first: number;
  last: number;
  /** The operator's whole list is at hand, and does not hold the address. */
  isOutsideList: boolean;
  endsInZero: boolean;
}

export type Doubt = Extract<Unchecked, 'masked' | 'proxy' | 'unconfirmed'>;

class DayCounts {
  requests = 0;
  forwarded = 0;
  fromPublicIpv4 = 0;
  endingInZero = 0;
  hasListed = false;
}

/** An impostor has a machine or two. A bot behind a CDN comes from all over it. */
const SCATTERED = 5;
/** Fewer are enough where the browsers, too, seem to come through one. */
const SCATTERED_BESIDE_CROWDS = 3;
/** With so many times as many requests from elsewhere, the listed ones may be the few that found the server itself. */
const FAR_MORE = 10;
const REGULAR = 10;
/** With so many of a proxy's networks around it, a network is taken to be the proxy's too. */
const NEIGHBOURS = 3;

const networksOf = (groups: readonly AddressTraffic[]): Network[] => [
  ...new Set(groups.flatMap(({ network }) => network ?? [])),
];

/** Hosts mask an address by zeroing its last byte. Left alone, one address in 256 ends so. */
const isMasking = (day: DayCounts | undefined): boolean =>
  day !== undefined && day.endingInZero > day.fromPublicIpv4 / 2;

export class AddressDoubts {
  readonly networks = new Networks();
  private readonly days = new Map<number, DayCounts>();
  private readonly listed = { requests: 0, first: Infinity, last: -Infinity };

  /** Takes every request, a bot's or not. `isForwarded` says that X-Forwarded-For names another address. */
  see(dayNumber: number, client: string, sender: Sender, status: number, isForwarded: boolean): void {
    const day = this.dayAt(dayNumber);
    const ipv4 = parseIpv4(client);
    day.requests++;
    if (isForwarded) day.forwarded++;
    if (ipv4 !== null && !isInternal(ipv4)) {
      day.fromPublicIpv4++;
      if ((ipv4 & 255) === 0) day.endingInZero++;
    }
    // A scanner borrows browsers' names too, but asks for what is not there.
    if (sender.kind === 'browser' && wasServed(status)) this.networks.seeBrowser(client, ipv4, sender.hash);
  }

  /** A bot came from its own address on that day, so the server could see its clients. */
  seeListed(dayNumber: number, time: number): void {
    const { listed } = this;
    listed.requests++;
    listed.first = Math.min(listed.first, time);
    listed.last = Math.max(listed.last, time);
    this.dayAt(dayNumber).hasListed = true;
  }

  /** `groups` are those of every bot. */
  judge(groups: readonly AddressTraffic[]): (group: AddressTraffic) => Doubt | undefined {
    const outside = groups.filter((group) => group.isOutsideList && !this.isMasked(group));
    const unconfirmed = new Set(this.unconfirmed(outside));
    const isProxys = this.proxyTest(outside, unconfirmed);
    const byDay = groupBy(outside, ({ day }) => day);
    const isDayProxied = (day: number): boolean => {
      const networks = networksOf(byDay.get(day) ?? []);
      return networks.filter(isProxys).length > networks.length / 2;
    };
    return (group) => {
      if (this.isMasked(group)) return 'masked';
      const { forwarded, requests } = this.dayAt(group.day);
      if (forwarded > requests / 2) return 'proxy';
      if (group.network ? isProxys(group.network) : isDayProxied(group.day)) return 'proxy';
      const isUntold = group.isOutsideList && !group.network && this.networks.areBrowsersBunched;
      return isUntold || unconfirmed.has(group) ? 'unconfirmed' : undefined;
    };
  }

  /** Masking can begin in the middle of a day. */
  private isMasked({ day, endsInZero }: AddressTraffic): boolean {
    return endsInZero && [day, day - 1, day + 1].some((near) => isMasking(this.days.get(near)));
  }

  /** One listed request speaks for the whole log, but for those parts of it that look like the work of a CDN. */
  private unconfirmed(outside: readonly AddressTraffic[]): readonly AddressTraffic[] {
    const { listed, networks } = this;
    if (listed.requests === 0) return outside;
    const scattered = (groups: readonly AddressTraffic[], least: number): readonly AddressTraffic[] =>
      networksOf(groups).length >= least ? groups : [];
    const uncrowded = outside.filter(({ network }) => network && !networks.isCrowded(network));
    const shared = uncrowded.filter(({ network }) => (network?.browsers.length ?? 0) > 1);
    const areMostShared = networksOf(shared).length > networksOf(uncrowded).length / 2;
    const beforeAndAfter = [
      uncrowded.filter(({ last }) => last < listed.first),
      uncrowded.filter(({ first }) => first > listed.last),
    ];
    const isOutnumbered = sumOf(uncrowded, ({ requests }) => requests) >= FAR_MORE * listed.requests;
    const telling = [
      ...this.onDaysWithoutListed(outside),
      areMostShared ? shared : [],
      // In a log of bots alone, all that shows is that a regular visitor's own addresses begin or end.
      ...(networks.hasBrowsers || listed.requests < REGULAR ? [] : beforeAndAfter),
    ];
    const tellingBesideCrowds = networks.areBrowsersBunched
      ? [...this.onDaysWithoutListed(uncrowded), ...beforeAndAfter, isOutnumbered ? uncrowded : []]
      : [];
    return [
      ...telling.flatMap((part) => scattered(part, SCATTERED)),
      ...tellingBesideCrowds.flatMap((part) => scattered(part, SCATTERED_BESIDE_CROWDS)),
    ];
  }

  /** The groups of each run of days on which no bot came from a listed address. */
  private onDaysWithoutListed(groups: readonly AddressTraffic[]): AddressTraffic[][] {
    const startOfRun = new Map<number, number | undefined>();
    let start: number | undefined;
    for (const [number, { hasListed }] of [...this.days].sort(([a], [b]) => a - b)) {
      start = hasListed ? undefined : (start ?? number);
      startOfRun.set(number, start);
    }
    return [...groupBy(groups, ({ day }) => startOfRun.get(day))].flatMap(([run, its]) =>
      run === undefined ? [] : [its],
    );
  }

  /** A bot and the site's visitors can reach a CDN at different places, which are then neighbours. */
  private proxyTest(outside: readonly AddressTraffic[], unconfirmed: Set<AddressTraffic>): (one: Network) => boolean {
    const isCrowded = (network?: Network): boolean => network !== undefined && this.networks.isCrowded(network);
    const suspects = networksOf(outside.filter((group) => isCrowded(group.network) || unconfirmed.has(group)));
    const around = groupBy(suspects, ({ wider }) => wider);
    return (network) => isCrowded(network) || (around.get(network.wider)?.length ?? 0) >= NEIGHBOURS;
  }

  private dayAt(number: number): DayCounts {
    return this.days.get(number) ?? ensure(this.days, number, () => new DayCounts());
  }
}
