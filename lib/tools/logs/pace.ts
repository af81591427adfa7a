import { ensure } from '#lib/base/collections.ts';

/** Whether a bot comes much faster than its Crawl-delay. Lines can be out of order, so time is cut into fixed steps, and a span is the last few. */

/** A span is long enough for a page and its pictures not to count as haste. */
const DELAYS_IN_A_SPAN = 5;
const SHORTEST_SPAN_SECONDS = 10;
const MUCH_FASTER = 3;
const STEPS_REMEMBERED = 5000;

export interface TooFast {
  /** In seconds. */
  delay: number;
  /** The most that came within `seconds`. */
  requests: number;
  seconds: number;
  /** They came from listed addresses. Otherwise they only used the bot's name. */
  areListed: boolean;
}

export class Pace {
  private readonly seconds: number;
  private readonly steps = new Map<number, { all: number; listed: number }>();
  private readonly most = { all: 0, listed: 0 };

  constructor(private readonly delay: number) {
    this.seconds = Math.max(SHORTEST_SPAN_SECONDS, Math.ceil(DELAYS_IN_A_SPAN * delay));
  }

  add(time: number, isListed: boolean): void {
    const { steps, most } = this;
    const key = Math.floor((time / 1000 / this.seconds) * DELAYS_IN_A_SPAN);
    if (steps.size >= STEPS_REMEMBERED) steps.clear();
    const step = ensure(steps, key, () => ({ all: 0, listed: 0 }));
    step.all++;
    if (isListed) step.listed++;
    const span = { all: 0, listed: 0 };
    for (let back = 0; back < DELAYS_IN_A_SPAN; back++) {
      span.all += steps.get(key - back)?.all ?? 0;
      span.listed += steps.get(key - back)?.listed ?? 0;
    }
    most.all = Math.max(most.all, span.all);
    most.listed = Math.max(most.listed, span.listed);
  }

  /** `unlisted` requests were not the bot's, and all of them may have come in its busiest span. */
  result(unlisted: number): TooFast | undefined {
    const { delay, seconds, most } = this;
    const limit = (MUCH_FASTER * seconds) / delay;
    const areListed = most.listed >= limit;
    const requests = areListed ? most.listed : most.all - unlisted;
    return requests >= limit ? { delay, requests, seconds, areListed } : undefined;
  }
}
