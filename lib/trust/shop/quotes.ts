import { uniqueBy } from '#lib/base/collections.ts';
import type { Seller } from '#lib/report/shop-schema.ts';
import type { ShopLink } from '#lib/report/vocabulary.ts';

type Quote = Seller['quotes'][number];

interface ReadText {
  url: string;
  kind: ShopLink;
  lines: readonly string[];
}

const LONGEST_QUOTE = 300;
const MOST_LINES = 5000;
const LONGEST_LINE = 20_000;
const MOST_ADDRESS_LINES = 7;
const LONGEST_ADDRESS_LINE = 90;

/** A full stop that ends one of these ends no sentence. */
const ABBREVIATION =
  /(\b(co|ltd|inc|corp|pty|no|nr|st|rd|ave|ste|dr|mr|mrs|ms|inh|abs|art|ca|bzw|ggf|inkl|zzgl|gem|vgl|max|tel|approx|incl|etc|ust|mwst|ziff|evtl)|str|(^|[\s.(])(\p{L}|\d{1,2}))\.$/iu;

function sentencesOf(line: string): string[] {
  const sentences: string[] = [];
  for (const part of line.split(/(?<=[.!?]) (?=[\p{Lu}\d(„“"])/u)) {
    const last = sentences.at(-1);
    if (last !== undefined && ABBREVIATION.test(last.slice(-12))) sentences[sentences.length - 1] = `${last} ${part}`;
    else sentences.push(part);
  }
  return sentences;
}

const LEGAL_FORM =
  /[\p{L}\d.)],? (GmbH|GMBH|Ges\.?m\.?b\.?H|AG|KG|OG|UG|OHG|GbR|e\. ?[KU]\.|e\. ?Kf[mr]|Ltd|LTD|Limited(?! (Edition|Warranty|Liability|Time))|LIMITED|LLC|L\.L\.C|LLP|Inc|INC|Corp|Corporation|PLC|plc|B\.?V|S\.?A\.?R\.?L|SAS|S\.?[rR]\.?[lL]|S\.L|s\.r\.o|UAB|ApS|AB|Oy|OÜ)(?![\p{L}-])/u;
const STREET =
  /(stra(ß|ss)e|str\.|weg|platz|gasse|allee|ring|damm|ufer) ?\d|\b\d+[a-z]?,? ([\p{L}.'’]+ ){1,4}(road|rd|street|st|avenue|ave|lane|ln|drive|dr|boulevard|blvd|way|place|court|square|highway|parkway)\b/iu;
const POSTCODE =
  /(^|, ?|\d[a-z]? |\b[A-Z]{1,2}-)\d{4,5} \p{Lu}\p{Ll}|\b[A-Z]{2},? \d{5}\b|\b[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}\b|\b[A-Z]\d[A-Z] \d[A-Z]\d\b|\b(NSW|VIC|QLD|WA|SA),? \d{4}\b/u;
/** Many countries have no postcode, so a label counts too. */
const LABELLED_ADDRESS = /\b((physical|postal|business|company) address|anschrift): [^,]+, /i;
const hasAddress = (text: string): boolean => STREET.test(text) || POSTCODE.test(text) || LABELLED_ADDRESS.test(text);

const NAMES_SELLER =
  /\b(operated|owned|run) by\b|\btrading (name|as)\b|\b(company|trade|business|legal) name:|\bregistered (office|address)\b|\b(seller|company|operator):|\bcontract (is )?(\w+ )?with\b|vertragspartner(in)?( ist|:|$)|\b(betreiber|anbieter|verkäufer|inhaber)(in)?( ist|:)|betrieben von|zustande mit|\bfirma:|angaben gem|\ba company (registered|incorporated) in\b|nachfolgend:? .?(verkäufer|anbieter)/i;
/** These leave no doubt, so the name needs no legal form or address. */
const SAYS_WHO =
  /^((This|The|Our) (web ?)?(site|shop|store) is (owned and )?(operated|owned|run) by|(Company|Trade|Business|Legal) [Nn]ame:) [\p{Lu}\d]/u;
/** Legal pages also give the addresses of arbitrators, authorities, hosts, carriers and those who made the site. */
const SOMEONE_ELSE =
  /schlichtung|streitbeilegung|aufsicht|behörde|kammer\b|datenschutzbeauftragt|versicher(ung|er)\b|haftpflicht|webdesign|realisierung|umsetzung|gestaltung|bildnachweis|bank\b|finanz|zahlung|inkasso|payment|financ|hosting|gehostet|agentur|arbitrat|dispute|ombuds|authority|data protection officer|copyright (agent|infringement)|hosted|(designed|developed|powered|built) by|©|\b(shopify|google|paypal|klarna|stripe|facebook|meta platforms|amazon|trusted shops|händlerbund|dhl|schufa|creditreform|mollie|sofort gmbh|afterpay|affirm)\b/i;
const AFTER_ADDRESS =
  /^(tel|phone|fon|fax|mobil|e-?mail|mail|web|kontakt|contact|vertret|geschäftsf|handelsreg|register|amtsger|ust|umsatzs|vat|represented|managing)|@|https?:|www\./i;

/** A line of an address is short, and is no sentence. */
const isAddressLine = (line: string): boolean =>
  LABELLED_ADDRESS.test(line) ||
  (line !== '' && line.length <= LONGEST_ADDRESS_LINE && !/^(\S+ ){4,}\p{Ll}{3,}[.!?]$/u.test(line));

/** The line at `at`, with the address that the next lines give, as far as it fits. */
function withAddress(first: string, lines: readonly string[], at: number): string {
  let text = first;
  let whole = first;
  let linesPast = hasAddress(first) ? 1 : -Infinity;
  for (const line of lines.slice(at + 1, at + MOST_ADDRESS_LINES)) {
    text += ` ${line}`;
    if (
      !isAddressLine(line) ||
      (linesPast >= 0 && AFTER_ADDRESS.test(line)) ||
      SOMEONE_ELSE.test(line) ||
      text.length > LONGEST_QUOTE
    )
      break;
    linesPast = hasAddress(line) ? 0 : linesPast + 1;
    // A town and a country can follow the last line that we know for part of an address.
    if (linesPast > 2 || (linesPast > 0 && line.endsWith(':'))) break;
    if (linesPast >= 0) whole = text;
  }
  return whole;
}

interface Candidate extends Quote {
  score: number;
}

const RETURN =
  /\breturn(s|ed|ing)?\b|\b(sen[dt]|sending|ship|shipped) (\w+ ){0,3}back(?![\w-])|rück(zu)?(send|versand|gabe|porto|transport|schick|gesandt)|retour/i;

/** How surely a text gives the seller. Terms name many firms, so a sentence must say that this one sells. */
function sellerScore(first: string, text: string, before: string, kind: ShopLink): number {
  if (SOMEONE_ELSE.test(`${before} ${text}`) || RETURN.test(`${before} ${text}`)) return 0;
  const isCompany = LEGAL_FORM.test(text);
  const isPlaced = hasAddress(text);
  const isIntroduced = NAMES_SELLER.test(first) || NAMES_SELLER.test(before.slice(-40));
  const standsAlone = isAddressLine(first) && (kind === 'imprint' || (kind !== 'returns' && isCompany && isPlaced));
  if (!(isCompany || isPlaced)) return SAYS_WHO.test(first) ? 1 : 0;
  if (!isIntroduced && !standsAlone) return 0;
  return (kind === 'imprint' ? 4 : 0) + (isPlaced ? 2 : 1) + (isIntroduced && kind !== 'imprint' ? 2 : 0);
}

/** A person's name has no legal form, and is known by the address that follows it. */
function isNameBeforeAddress(line: string, next = '', afterNext = ''): boolean {
  const [name = '', ...rest] = line.split(/[,|·] /);
  // A street such as "Am Hang 4" is known only by the postcode after it.
  const below = /\d[a-z]?$/.test(next) && isAddressLine(afterNext) ? `${next} ${afterNext}` : next;
  return isAddressLine(line) && !/\d/.test(name) && hasAddress(rest.join(', ') || (isAddressLine(next) ? below : ''));
}

function sellerCandidates({ url, kind, lines }: ReadText): Candidate[] {
  return lines.flatMap((line, at) => {
    const sentences = sentencesOf(line);
    // A heading or a lead-in can stand two lines above the name that it is about.
    const above = lines.slice(Math.max(at - 2, 0), at).filter((one) => isAddressLine(one) || one.endsWith(':'));
    return sentences.flatMap((first, index) => {
      if (first.length > LONGEST_QUOTE) return [];
      if (
        !LEGAL_FORM.test(first) &&
        !NAMES_SELLER.test(first) &&
        !isNameBeforeAddress(first, lines[at + 1], lines[at + 2])
      )
        return [];
      const text = index === sentences.length - 1 ? withAddress(first, lines, at) : first;
      const before = sentences[index - 1] ?? above.join(' ');
      const score = sellerScore(first, text, before, kind);
      // "Our registered office is at…" follows the sentence that has the name.
      const named = `${sentences[index - 1] ?? ''} ${text}`;
      const lacksName = !LEGAL_FORM.test(text) && LEGAL_FORM.test(named) && named.length <= LONGEST_QUOTE;
      return { about: 'seller' as const, text: lacksName ? named : text, url, score };
    });
  });
}

/** Each joins the cost to the return. "We refund the delivery costs" is of another cost. */
const RETURN_COST = new RegExp(
  [
    '(costs?|fees?|charges?|postage|expenses?) (\\w+ ){0,2}(of|for) (\\w+ ){0,2}(return|sending (\\w+ ){0,3}back)',
    'return (shipping|postage|delivery|freight|costs?|fees?|charges?)\\b.*\\b(you|your|customers?|buyers?|we|us|free|deducted|refundable|paid)\\b',
    '\\b(you|customers?|buyers?|we)\\b.*\\b(pay|cover|bear|responsible|charge|deduct).*\\breturn (shipping|postage|delivery|freight|costs?|fees?|charges?)',
    '(free|pre-?paid) (\\w+ )?returns?\\b|returns? (\\w+ ){0,4}free\\b(?! (of|from) (?!charge))',
    "\\b(return|back ).* at (your|our|the \\w+['’]s) (own )?(cost|expense)|at (your|our) (own )?(cost|expense).* return",
    'kosten (\\S+ ){0,3}(rück(send|versand|transport|gabe)|retoure)|(rück(sende|sendungs|versand)|retouren)(kosten|gebühr)|rückporto',
    '(kosten(los|frei)\\w*|\\bgratis|portofrei) (\\S+ ){0,4}(zurück(zu)?(send|schick)|rück(send|versand)|retour)',
    '(rücksendung|rückversand|retoure)\\S* (\\S+ ){0,6}(kosten(los|frei|pflichtig)|gratis|auf (\\S+ ){1,2}kosten)',
    'auf (\\S+ ){1,2}kosten (\\S+ ){0,6}zurück(zu)?(send|schick)',
  ].join('|'),
  'i',
);
const RETURN_PLACE =
  /\breturns? address|\b(return|sen[dt]|ship|mail)\w* (\w+ ){0,5}to(:| (the following|this) address| our (\w+ ){0,2}(warehouse|facility|cent(er|re)) (located )?in\b)|(rücksende|retouren)(adresse|anschrift)|an folgende (adresse|anschrift)|an unser lager in/i;
/** The rule for a faulty item would mislead as the rule for any return. */
const FAULTY_GOODS =
  /defect|faulty|damaged|incorrect|wrong item|warranty|mangel|mängel|defekt|gewährleistung|nacherfüllung|garantie/i;
const NO_RETURN_OF_GOODS =
  /undeliver|unclaimed|batter(y|ie)|recycl|zustellung|altgerät|altöl|verpackungs(ges|ver)|lastschrift/i;
/** It means nothing without the sentence before it. */
const LEANS_BACK =
  /^(otherwise|if (so|not)|in (this|that|such|these|which)\b|th(is|ese) |ander(e)?nfalls|ansonsten|sonst|(in|für) diese[mn]? f[aä]ll|dies(e[rs]?)? |das gleiche|darin|dabei|dann)/i;
const NAMES_PAYER = /\b(you|we|customers?|buyers?|free|tragen|trägt|übernehmen)\b/i;

/** A heading or a question says nothing, and nor does the lead-in to a list. */
const isStatement = (text: string): boolean =>
  /[.!]$/.test(text) || (NAMES_PAYER.test(text) && !/[,:?]/.test(text) && text.split(' ').length > 3);

/** Only whole sentences are quoted, since half of one can say the opposite. */
function costText(sentence: string, previous: string): string | null {
  if (!RETURN_COST.test(sentence) || !isStatement(sentence)) return null;
  const needsPrevious = LEANS_BACK.test(sentence) || (FAULTY_GOODS.test(previous) && !FAULTY_GOODS.test(sentence));
  if (!needsPrevious) return sentence;
  return previous && `${previous} ${sentence}`.length <= LONGEST_QUOTE ? `${previous} ${sentence}` : null;
}

function placeText(sentence: string, withNextLines: string): string | null {
  if (!RETURN_PLACE.test(sentence)) return sentence.endsWith(':') && withNextLines !== sentence ? withNextLines : null;
  return hasAddress(withNextLines) || / in \p{Lu}/u.test(sentence) ? withNextLines : null;
}

function returnCandidates({ url, kind, lines }: ReadText): Record<'cost' | 'place', Candidate>[] {
  const candidate = (text: string | null): Candidate => {
    const score = !text || NO_RETURN_OF_GOODS.test(text) ? 0 : FAULTY_GOODS.test(text) ? 1 : kind === 'returns' ? 3 : 2;
    return { about: 'returns', text: text ?? '', url, score };
  };
  return lines.flatMap((line, at) =>
    sentencesOf(line).flatMap((sentence, index, sentences) => {
      if (sentence.length > LONGEST_QUOTE || !RETURN.test(sentence)) return [];
      const above = lines[at - 1] ?? '';
      const previous = sentences[index - 1] ?? (isAddressLine(above) || LEANS_BACK.test(sentence) ? above : '');
      const goesOn = index === sentences.length - 1 && !/[.!?]$/.test(sentence);
      return {
        cost: candidate(costText(sentence, previous)),
        place: candidate(placeText(sentence, goesOn ? withAddress(sentence, lines, at) : sentence)),
      };
    }),
  );
}

/** Among equals the first wins: a page states its rule before the exceptions, and its owner before anyone else. */
function best(candidates: readonly Candidate[], most: number): Quote[] {
  const ranked = candidates.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  return uniqueBy(ranked, ({ text }) => text)
    .slice(0, most)
    .map(({ about, text, url }) => ({ about, text, url }));
}

/** The few lines that name the seller, say who pays for a return, and say where it goes. English and German. */
export function chooseQuotes(pages: readonly ReadText[]): Quote[] {
  const texts = pages.map((page) => ({
    ...page,
    lines: page.lines.slice(0, MOST_LINES).map((line) => (line.length > LONGEST_LINE ? '' : line)),
  }));
  const returns = texts.flatMap(returnCandidates);
  const costs = returns.map(({ cost }) => cost);
  const places = returns.map(({ place }) => place);
  const chosen = [...best(texts.flatMap(sellerCandidates), 1), ...best(costs, 3), ...best(places, 1)];
  const isPartOfAnother = ({ about, text }: Quote): boolean =>
    chosen.some((other) => other.about === about && other.text !== text && other.text.includes(text));
  return uniqueBy(chosen, ({ text }) => text).filter((quote) => !isPartOfAnother(quote));
}
