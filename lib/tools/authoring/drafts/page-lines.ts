import { DomUtils, parseDocument } from 'htmlparser2';
import { splitLines } from '#lib/base/text/lines.ts';
import type { HeaderLine } from '#lib/gather/artifact.ts';
import { readHtml } from '#lib/gather/page/html.ts';
import { pageHeaderLines } from '#lib/gather/page/page.ts';
import type { PageTags } from '#lib/gather/page/tags.ts';
import { isKeptHeader } from '#lib/gather/policy-names.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { withTexts } from '../sources/live-text.ts';
import { headerValuesIn, possibleRulesIn, rulesIn, splitValues, type PageSource } from './page-rules.ts';

/** One header or tag of a draft, and what a page must say for it to be live. */
interface Line {
  text: string;
  facts: string[];
}

/** How the lines of a draft of tags or headers stand to the live page. */
export interface LineComparison {
  /** The draft's lines that the page was not seen to have, as they are written. */
  missing: string[];
  /** What the page says and the draft does not. */
  surplus: string[];
  /** The page still has something that the draft took out. */
  hasRemnant: boolean;
  /** The page has gained something that the draft lacks, or lost something that it keeps. */
  undoesChange: boolean;
  isLayoutOnly: boolean;
}

const rulesOfText = (id: PageSource, text: string, live: Artifacts): string[] => [
  ...rulesIn(id, withTexts(live, { [id]: text })),
];

/** Spacing, quotes and case do not count, except for the case of an address. */
const plainValue = (value: string): string =>
  value
    .trim()
    .replace(/\s*([=;])\s*/g, '$1')
    .replaceAll('"', '')
    .replace(/[^\s;]+/g, (word) => (word.includes('/') ? word : word.toLowerCase()));

/** The values of a header that we read add up. Any other must match as a whole, since a second value can cancel the first. */
function headerFacts([name, value]: HeaderLine, all: readonly HeaderLine[]): string[] {
  if (isKeptHeader(name)) return splitValues(name, value).map((part) => `${name}: ${plainValue(part)}`);
  const values = all.flatMap((line) => (line[0] === name ? splitValues(...line) : [])).map(plainValue);
  return [`${name}: ${[...new Set(values)].sort().join()}`];
}

function headerLines(draft: string, live: Artifacts): Line[] {
  const texts = splitLines(draft)
    .map((line) => line.trim())
    .filter((line) => !/^(#|HTTP\/|$)/.test(line));
  const headerIn = (text: string): HeaderLine => {
    const [, name = '', value = text] = /^([\w-]+):(.*)$/.exec(text) ?? [];
    return [name.toLowerCase(), value];
  };
  const all = texts.map(headerIn);
  return texts.map((text) => {
    const rules = /^x-robots-tag:/i.test(text) ? rulesOfText('headers', text, live) : [];
    return { text, facts: rules.length > 0 ? rules : headerFacts(headerIn(text), all) };
  });
}

/** One fact for them all, since a second canonical address cancels the first. */
function canonicalFacts(tags: PageTags | undefined): string[] {
  const hrefs = tags?.links.filter(({ rel, inHead }) => rel === 'canonical' && inHead).map(({ href }) => href) ?? [];
  return hrefs.length > 0 ? [`canonical: ${hrefs.join(' ')}`] : [];
}

/** The tags that no reader of ours knows. Frameworks mark those that they manage with `data-` attributes. */
function tagFacts(html: string): string[] {
  const document = parseDocument(html);
  DomUtils.getElementsByTagName('template', document).forEach(DomUtils.removeElement);
  return DomUtils.findAll(() => true, document).map((element) => {
    const attributes = Object.entries(element.attribs).filter(([name]) => !name.startsWith('data-'));
    const text = /^(script|style|title)$/.test(element.name) ? DomUtils.textContent(element) : '';
    return JSON.stringify([element.name, attributes.sort(), text.trim().split(/\s+/)]);
  });
}

/** A comment, an element with text, a tag, or words that are none of these. A parser would drop or swallow a broken tag. */
const PIECE = /<!--[^]*?-->|<(script|style|title)\b[^]*?<\/\1\s*>|<(?:"[^"]*"|'[^']*'|[^"'<>])*>|\S[^<\r\n]*/gi;
const SAYS_NOTHING = /^<([!/]|(html|head|body)\b)[^]*>$/i;

function tagLines(draft: string, live: Artifacts): Line[] {
  const texts = (draft.match(PIECE) ?? []).map((piece) => piece.trim()).filter((piece) => !SAYS_NOTHING.test(piece));
  return texts.map((text) => {
    const known = [...rulesOfText('meta', text, live), ...canonicalFacts(readHtml(text, live.page.url).tags)];
    return { text, facts: known.length > 0 ? known : [tagFacts(text)[0] ?? `words: ${text}`] };
  });
}

/** What the page says beside its rules. */
function otherFacts(id: PageSource, { page }: Artifacts): string[] {
  const source = page.reached ? page.source : undefined;
  if (id === 'meta') return [...canonicalFacts(page.tags), ...tagFacts(source?.html ?? '')];
  const all = (source?.headers ?? pageHeaderLines(page) ?? []).map(([name, value]): HeaderLine => [
    name.toLowerCase(),
    value,
  ]);
  return all.flatMap((line) => (line[0] === 'x-robots-tag' ? [] : headerFacts(line, all)));
}

/** Of joined headers, a rule that the draft gives to every bot is no surplus. */
function surplusRules(id: PageSource, draft: string, live: Artifacts): string[] {
  const wanted = new Set(rulesOfText(id, draft, live));
  const possible = possibleRulesIn(id, live);
  const forEveryBot = (rule: string): string => rule.replace(/(?<=^x-robots-tag: )[^:]+: /, '');
  const isWanted = (rule: string): boolean =>
    wanted.has(rule) || (wanted.has(forEveryBot(rule)) && possible.has(forEveryBot(rule)));
  return [...rulesIn(id, live)].filter((rule) => !isWanted(rule));
}

/** Such links name a build's files, so the deployment itself may change them. */
const HINT = /^link: .*;rel=((module)?preload|preconnect|(dns-)?prefetch)\b/;

/** `before` is the text that the draft began from, if that is known. `isUnchanged` says that the page's rules are still those. */
export function compareLines(
  id: PageSource,
  draft: string,
  { before, isUnchanged }: { before: string | undefined; isUnchanged: boolean },
  live: Artifacts,
): LineComparison {
  const linesIn = id === 'meta' ? tagLines : headerLines;
  const lines = linesIn(draft, live);
  const wanted = new Set(lines.flatMap(({ facts }) => facts));
  const old = new Set(linesIn(before ?? '', live).flatMap(({ facts }) => facts));
  // Joined headers that have not changed are no evidence of a new rule.
  const present = new Set([...(isUnchanged ? rulesIn : possibleRulesIn)(id, live), ...otherFacts(id, live)]);
  const isMissing = (fact: string): boolean => !present.has(fact) && !(old.has(fact) && HINT.test(fact));

  const surplus = surplusRules(id, draft, live);
  const oldRules = rulesOfText(id, before ?? '', live);
  const gained = surplus.filter((rule) => before !== undefined && !isUnchanged && !oldRules.includes(rule));
  const isPlainLink = (fact: string): boolean => fact.startsWith('link: ') && headerValuesIn(fact).length === 0;
  const oldLinks = [...old].filter((fact) => isPlainLink(fact) && present.has(fact) && !wanted.has(fact));
  return {
    missing: lines.filter(({ facts }) => facts.some(isMissing)).map(({ text }) => text),
    surplus: [...surplus, ...oldLinks],
    hasRemnant: surplus.length > gained.length || oldLinks.length > 0,
    undoesChange:
      before === undefined || gained.length > 0 || [...wanted].some((one) => old.has(one) && isMissing(one)),
    isLayoutOnly: before !== undefined && old.size === wanted.size && [...wanted].every((fact) => old.has(fact)),
  };
}
