import { ensure } from '#lib/base/collections.ts';
import { blankBot, type Bot } from '#lib/policy/bots/bot.ts';
import { findBot, UNNAMED_BOT } from '#lib/policy/bots/registry.ts';
import { tokenOf } from '#lib/policy/rfc9309/syntax.ts';
import { namesIn, senderOf, type Sender } from './agents.ts';
import type { LoggedRequest } from './layouts/layout.ts';
import type { DraftChange, LogFacts } from './log-report.ts';
import { RequestJudge, type LogRules } from './request-judge.ts';
import { TopCounts } from './top-counts.ts';

/** Bots that we do not know. One that the rules or the draft name is counted like a known one, and the rest together. */

const NAMES_COUNTED = 500;
const NAMES_SHOWN = 20;

/** Old lists of bad bots give whole User-Agents and common words, so they seem to name these. */
const NOBODYS_NAME =
  /^(?:mozilla|applewebkit|gecko|chrome|crios|safari|firefox|edge?|opera|opr|msie|trident|version|mobile|build|linux|windows|android|(?:ro)?bot|spider|crawler|.{0,2})$/;

/** The unknown names in the files' User-agent lines, in lower case and the longest first. One can have several words. */
function namesInRules({ robots, draft }: LogRules): string[] {
  const agents = [robots, draft].flatMap((one) => one?.file.syntax.groups.flatMap((group) => group.agents) ?? []);
  const names = new Set(
    agents.map(({ value }) =>
      value
        .replace(/[/(;*].*/s, '')
        .trim()
        .toLowerCase(),
    ),
  );
  return [...names].filter((name) => !NOBODYS_NAME.test(name) && !findBot(name)).sort((a, b) => b.length - a.length);
}

/** Whether the text between these two is the sender's name. An app adds its own to a person's browser, but with no version. */
function standsAsName(before: string, after: string, { kind }: Sender): boolean {
  if (/[\w.-]$/.test(before) || /^[a-z_-]/i.test(after)) return false;
  if (/^$|compatible; ?$/i.test(before)) return true;
  return (kind === 'browser' ? /^\/v?\d/ : /^(?:$|[/;),\d]| v?\d| \()/).test(after);
}

/** `senderOf`, which also takes for a bot whatever one of the files names. */
export function senderFinder(rules: LogRules): (agent: string) => Sender {
  const names = namesInRules(rules);
  const bots = new Map<string, Bot>();
  return (agent) => {
    const sender = senderOf(agent);
    if (sender.kind === 'bot' || names.length === 0) return sender;
    const text = namesIn(agent);
    const lower = text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
    for (const name of names) {
      const at = lower.indexOf(name);
      if (at === -1 || !standsAsName(text.slice(0, at), text.slice(at + name.length), sender)) continue;
      // A group is chosen by the token that its line starts with.
      const bot = ensure(bots, name, () => ({
        ...blankBot(text.slice(at, at + name.length)),
        fallback: [tokenOf(name)],
      }));
      return { kind: 'bot', bot, isKnown: false, runsOnUsersMachine: false };
    }
    return sender;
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
