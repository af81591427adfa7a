import { ensure } from '#lib/base/collections.ts';
import { blankBot, type Bot } from '#lib/policy/bots/bot.ts';
import { findBot, UNNAMED_BOT } from '#lib/policy/bots/registry.ts';
import { plainAgent, productsIn, senderOf, type Sender } from './agents.ts';
import type { LoggedRequest } from './layouts/layout.ts';
import type { DraftChange, LogFacts } from './log-report.ts';
import { RequestJudge, type LogRules } from './request-judge.ts';
import { TopCounts } from './top-counts.ts';

/** Bots that we do not know. One that the rules or the draft name is counted like a known one, and the rest together. */

const NAMES_COUNTED = 500;
const NAMES_SHOWN = 20;

/** `senderOf`, which also takes for a bot whatever one of the files names. */
export function senderFinder({ robots, draft }: LogRules): (agent: string) => Sender {
  const bots = new Map<string, Bot>();
  // A known token that got here is an opt-out switch, which sends no requests.
  const isNamed = (word: string): boolean => [robots, draft].some((one) => one?.file.names(word)) && !findBot(word);
  return (agent) => {
    const sender = senderOf(agent);
    if (sender.kind === 'bot') return sender;
    const token = productsIn(plainAgent(agent)).find(isNamed);
    if (token === undefined) return sender;
    const bot = ensure(bots, token.toLowerCase(), () => blankBot(token));
    return { kind: 'bot', bot, isKnown: false, runsOnUsersMachine: false };
  };
}

const noChange = (): DraftChange => ({ newlyBlocked: 0, newlyAllowed: 0 });

/** The self-declared bots that no file names. The `*` group speaks to them all. */
export class OtherBots {
  /** Exact, though a rare name can be dropped. */
  readonly draft = noChange();
  private readonly names = new TopCounts<DraftChange>(NAMES_COUNTED);
  private readonly judge: RequestJudge;

  constructor(rules: LogRules) {
    this.judge = new RequestJudge(UNNAMED_BOT, rules);
  }

  get hasDraft(): boolean {
    return this.judge.hasDraft;
  }

  add(name: string, request: LoggedRequest): void {
    const own = this.names.add(name, noChange);
    const change = this.hasDraft ? this.judge.verdictOn(request.target)?.change : undefined;
    if (!change) return;
    this.draft[change]++;
    if (own) own[change]++;
  }

  result(): LogFacts['unknownBots'] {
    return this.names
      .top(NAMES_SHOWN)
      .map(({ text, count, detail }) => ({ name: text, requests: count, ...(this.hasDraft && { draft: detail }) }));
  }
}
