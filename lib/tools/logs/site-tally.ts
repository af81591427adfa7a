import { ensure, groupBy, sumOf } from '#lib/base/collections.ts';
import { DAY } from '#lib/base/text/time.ts';
import { findBot, type Bot } from '#lib/policy/bots/registry.ts';
import type { Purpose } from '#lib/report/vocabulary.ts';
import type { CdnTally } from './addresses/cdns.ts';
import { clientFinder, type Client } from './addresses/client.ts';
import { AddressDoubts } from './addresses/doubts.ts';
import type { ListOutcome } from './addresses/download.ts';
import type { Sender } from './agents.ts';
import { BotTally, type BotRequest } from './bot-tally.ts';
import type { LoggedRequest } from './layouts/layout.ts';
import { isoTime, type BotTraffic, type LogFacts } from './log-report.ts';
import { OtherBots } from './other-bots.ts';
import type { LogRules } from './request-judge.ts';

/** Real violations first, then possible ones, then refusals, then haste, then borrowed names. */
function worry({ disallowed, mayIgnoreRules, refused, tooFast, addresses, requests }: BotTraffic): number[] {
  const { listed = 0, unchecked = 0 } = disallowed ?? {};
  return [
    ...(mayIgnoreRules ? [0, 0, listed + unchecked] : [listed, unchecked, 0]),
    refused ?? 0,
    tooFast?.requests ?? 0,
    addresses.unlisted,
    requests,
  ];
}

function byWorry(a: BotTraffic, b: BotTraffic): number {
  const other = worry(b);
  const differences = worry(a).map((value, index) => (other[index] ?? 0) - value);
  return differences.find(Boolean) ?? a.token.localeCompare(b.token);
}

const dateOf = (day: number): string => isoTime(day * DAY).slice(0, 10);

/** The requests to one site. */
export class SiteTally {
  requests = 0;
  private first = Infinity;
  private last = -Infinity;
  private readonly bots = new Map<Bot, BotTally>();
  /** The requests of bots whose address list has yet to come. */
  private readonly waiting = new Map<Bot, BotRequest[]>();
  private readonly days = new Map<number, Partial<Record<Purpose, number>>>();
  private readonly others: OtherBots;
  private readonly doubts = new AddressDoubts();
  private readonly clientOf: (request: LoggedRequest) => Client;

  constructor(
    private readonly rules: LogRules,
    private readonly listFor: (bot: Bot) => Promise<ListOutcome | undefined>,
    private readonly trustedProxies: readonly string[],
    private readonly cdns: CdnTally,
  ) {
    this.others = new OtherBots(rules);
    this.clientOf = clientFinder(trustedProxies);
  }

  get hasBots(): boolean {
    return this.bots.size > 0;
  }

  add(request: LoggedRequest, sender: Sender): void {
    this.requests++;
    this.first = Math.min(this.first, request.time);
    this.last = Math.max(this.last, request.time);
    if (sender.kind === 'unknown-bot') this.others.add(sender.name, request);
    const day = Math.floor(request.time / DAY);
    const client = this.clientOf(request);
    if (typeof client === 'string') this.doubts.see(day, client, sender, request.status, this.isForwarded(request));
    if (sender.kind !== 'bot') return;

    const { bot, isKnown, runsOnUsersMachine } = sender;
    if (isKnown) {
      const purposes = ensure(this.days, day, (): Partial<Record<Purpose, number>> => ({}));
      purposes[bot.purpose] = (purposes[bot.purpose] ?? 0) + 1;
    }
    const botRequest = { request, day, client, runsOnUsersMachine };
    const tally = this.bots.get(bot);
    if (tally) tally.add(botRequest);
    else ensure(this.waiting, bot, () => []).push(botRequest);
  }

  /** A list is asked for only when its bot turns up, and standard input cannot be read twice. So reading waits for it. */
  async settle(): Promise<void> {
    if (this.waiting.size === 0) return;
    const lists = await Promise.all([...this.waiting.keys()].map(this.listFor));
    if (lists.some((list) => list && 'prefixes' in list)) await this.cdns.load();
    for (const [index, [bot, requests]] of [...this.waiting].entries()) {
      const tally = new BotTally(bot, lists[index], this.rules, this.doubts, this.cdns);
      this.bots.set(bot, tally);
      for (const request of requests) tally.add(request);
    }
    this.waiting.clear();
  }

  result(): Pick<LogFacts, 'requests' | 'unchecked' | 'cdns' | 'bots' | 'unknownBots' | 'draft' | 'days'> {
    const tallies = [...this.bots.values()];
    const doubtOf = this.doubts.judge(tallies.flatMap(({ openTraffic }) => openTraffic));
    const otherwise = this.cdns.lacksTrusted ? 'proxy' : undefined;
    const results = tallies.map((tally) => tally.result((group) => doubtOf(group) ?? otherwise));
    const bots = results.map(({ traffic }) => traffic).sort(byWorry);
    const unchecked = results.flatMap((result) => result.unchecked).sort((a, b) => a.day - b.day);
    const changes = [...tallies, this.others].map((tally) => tally.draft);
    const draft = {
      newlyBlocked: sumOf(changes, ({ newlyBlocked }) => newlyBlocked),
      newlyAllowed: sumOf(changes, ({ newlyAllowed }) => newlyAllowed),
    };
    return {
      requests: {
        all: this.requests,
        byKnownBots: sumOf(bots, ({ token, requests }) => (findBot(token) ? requests : 0)),
        fromInternalAddresses: sumOf(tallies, ({ fromInternalAddresses }) => fromInternalAddresses),
        first: this.requests > 0 ? isoTime(this.first) : null,
        last: this.requests > 0 ? isoTime(this.last) : null,
      },
      unchecked: [...groupBy(unchecked, ({ reason }) => reason)]
        .map(([reason, days]) => ({
          reason,
          requests: sumOf(days, ({ requests }) => requests),
          first: dateOf(days[0]?.day ?? 0),
          last: dateOf(days.at(-1)?.day ?? 0),
        }))
        .sort((a, b) => b.requests - a.requests),
      cdns: this.cdns.result(),
      bots,
      unknownBots: this.others.result(),
      ...(this.others.hasDraft && { draft }),
      days: [...this.days].sort(([a], [b]) => a - b).map(([day, counts]) => ({ date: dateOf(day), ...counts })),
    };
  }

  /** Once the user has named the proxies, what is left of the header is the visitor's own word, and no sign of one. */
  private isForwarded({ address, forwardedFor }: LoggedRequest): boolean {
    return forwardedFor !== '' && this.trustedProxies.length === 0 && !forwardedFor.includes(address);
  }
}
