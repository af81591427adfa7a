import { ensure, uniqueBy } from '#lib/base/collections.ts';
import { listOf } from '#lib/base/text/english.ts';
import { describeUnread } from '#lib/policy/formats/labels.ts';
import { ENGLISH } from '#lib/report/english-voice.ts';
import { describeTrust } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import type { Tone } from '#lib/report/vocabulary.ts';
import { explainTrust } from '#lib/trust/trstd/explain.ts';
import { botFacts, type BotFact } from '../bot-facts.ts';
import type { Line } from '../document.ts';

/** What a page tells bots, and who vouches for it. Whether it is kept out of search stands apart. */
export interface PageVerdicts {
  /** The same for verdicts that differ only in the lines behind them. */
  key: string;
  sentence: string;
  trust: string;
  tone: Tone;
  cautions: string[];
  unread: string[];
  facts: BotFact[];
  /** Those that the report has a row for. */
  bots: string[];
}

/** Gives pages that are judged alike one object. */
export class Verdicts {
  private readonly known = new Map<string, PageVerdicts>();
  private readonly ofRows = new WeakMap<Report['bots'], { facts: BotFact[]; key: string; reasons: string }>();

  of(report: Report): PageVerdicts {
    const { trust, summary, shop, bots } = report;
    const { facts, ...ofBots } = ensure(this.ofRows, bots, () => {
      const all = [...botFacts(report, bots, { skipsNoindex: true }).values()];
      const key = JSON.stringify(all.map(({ label, tokens }) => [label, tokens]));
      return { facts: all, key, reasons: JSON.stringify(all.map(({ reasons }) => [...reasons])) };
    });
    const words =
      trust.state === 'absent' ? 'No tag' : `${explainTrust(trust, ENGLISH).title}: ${describeTrust(report)}`;
    const unread = report.unread.filter(({ affects }) => affects.length > 0);
    const key = JSON.stringify([words, unread.map(({ source }) => source)]) + ofBots.key;
    const own = {
      sentence: summary.policy,
      // A redirect can be on purpose, and has a note of its own.
      cautions: shop.cautions.filter(({ id }) => id !== 'other-site').map(({ message }) => message),
      unread: unread.map(describeUnread),
    };
    return ensure(this.known, key + ofBots.reasons + JSON.stringify(own), () => ({
      ...own,
      key,
      trust: words,
      tone: trust.state === 'absent' ? 'none' : summary.badge,
      facts,
      bots: bots.map(({ token }) => token),
    }));
  }
}

const isMost = (tokens: readonly string[], all: readonly string[]): boolean => tokens.length > all.length * 0.75;

function factLine(label: string, tokens: readonly string[], reasons: readonly string[], all: readonly string[]): Line {
  const others = all.filter((token) => !tokens.includes(token));
  const everyBot = others.length > 0 ? `every bot except ${listOf(others, Infinity)}` : 'every bot';
  const who = isMost(tokens, all) ? everyBot : listOf(tokens, Infinity);
  return [label, reasons.length > 0 ? `${who} (${reasons.join('; ')})` : who];
}

export function verdictLines({ unread, trust, facts, bots }: PageVerdicts): Line[] {
  return [
    ...unread.map((text): Line => ['Not seen', text]),
    ['Trust', trust],
    ...facts.map(({ label, tokens, reasons }) => factLine(label, tokens, [...reasons], bots)),
  ];
}

/** Only what is otherwise than on the `usual` pages. All of `alike` have one key. */
export function differences(alike: readonly PageVerdicts[], usual: PageVerdicts): Line[] {
  const [own = usual] = alike;
  const factIn = ({ facts }: PageVerdicts, label: string): BotFact | undefined =>
    facts.find((one) => one.label === label);
  const beyond = ({ label, tokens }: BotFact, other: PageVerdicts): string[] =>
    tokens.filter((token) => !factIn(other, label)?.tokens.includes(token));
  const gained = own.facts.flatMap((fact) => {
    const reasons = uniqueBy(
      [...new Set(alike)].flatMap((one) => [...(factIn(one, fact.label)?.reasons ?? [])]),
      String,
    );
    const fresh = reasons.filter((reason) => !factIn(usual, fact.label)?.reasons.has(reason));
    const tokens = beyond(fact, usual);
    const named = isMost(fact.tokens, own.bots) ? fact.tokens : tokens;
    return tokens.length > 0 ? [factLine(fact.label, named, fresh.length > 0 ? fresh : reasons, own.bots)] : [];
  });
  const lost = usual.facts.flatMap((fact) => {
    const tokens = beyond(fact, own);
    return tokens.length > 0 ? [factLine(`“${fact.label}” is missing here`, tokens, [], own.bots)] : [];
  });
  return [
    ...own.unread.filter((text) => !usual.unread.includes(text)).map((text): Line => ['Not seen', text]),
    ...(own.trust === usual.trust ? [] : [['Trust', own.trust] satisfies Line]),
    ...gained,
    ...lost,
  ];
}
