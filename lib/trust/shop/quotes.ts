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
  for (const part of line.slice(0, LONGEST_LINE).split(/(?<=[.!?]) (?=[\p{Lu}\d(„“"])/u)) {
    const last = sentences.at(-1);
    if (last !== undefined && ABBREVIATION.test(last.slice(-12))) sentences[sentences.length - 1] = `${last} ${part}`;
    else sentences.push(part);
  }
  return sentences;
}

const LEGAL_FORM =
  /[\p{L}\d.)],? (GmbH|GMBH|Ges\.?m\.?b\.?H|AG|KG|OG|UG|OHG|GbR|e\. ?[KU]\.|e\. ?Kf[mr]|Ltd|LTD|Limited|LIMITED|LLC|L\.L\.C|LLP|Inc|INC|Corp|Corporation|PLC|plc|B\.?V|S\.?A\.?R\.?L|SAS|S\.?[rR]\.?[lL]|S\.L|s\.r\.o|UAB|ApS|AB|Oy|OÜ)(?![\p{L}-])/u;
const STREET =
  /(stra(ß|ss)e|str\.|weg|platz|gasse|allee|ring|damm|ufer) ?\d|\b\d+[a-z]?,? ([\p{L}.'’]+ ){1,4}(road|rd|street|st|avenue|ave|lane|ln|drive|dr|boulevard|blvd|way|place|court|square|highway|parkway)\b/iu;
const POSTCODE =
  /(^|, ?|\d[a-z]? |\b[A-Z]{1,2}-)\d{4,5} \p{Lu}\p{Ll}|\b[A-Z]{2},? \d{5}\b|\b[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}\b|\b[A-Z]\d[A-Z] \d[A-Z]\d\b|\b(NSW|VIC|QLD|WA|SA),? \d{4}\b/u;
const hasAddress = (text: string): boolean => STREET.test(text) || POSTCODE.test(text);

const NAMES_SELLER =
  /\b(operated|owned|run) by\b|\btrading (name|as)\b|\b(company|trade|business|legal) name:|\bregistered (office|address)\b|\b(seller|company|operator):|\bcontract (is )?(\w+ )?with\b|vertragspartner|\b(betreiber|anbieter|verkäufer|inhaber)(in)?( ist|:)|betrieben von|zustande mit|\bfirma\b|angaben gem/i;
/** Legal pages also give the addresses of arbitrators, authorities, hosts, carriers and those who made the site. */
const SOMEONE_ELSE =
  /schlichtung|streitbeilegung|aufsicht|behörde|kammer\b|datenschutzbeauftragt|versicher(ung|er)\b|haftpflicht|webdesign|realisierung|umsetzung|gestaltung|bildnachweis|hosting|gehostet|agentur|arbitrat|dispute|ombuds|authority|data protection officer|copyright (agent|infringement)|hosted|(designed|developed|powered|built) by|©|\b(shopify|google|paypal|klarna|stripe|facebook|meta platforms|amazon|trusted shops|händlerbund|dhl|schufa|creditreform|mollie|sofort gmbh|afterpay|affirm)\b/i;
const AFTER_ADDRESS =
  /^(tel|phone|fon|fax|mobil|e-?mail|mail|web|kontakt|contact|vertret|geschäftsf|handelsreg|register|amtsger|ust|umsatzs|vat|represented|managing)|@|https?:|www\./i;

/** A line of an address is short, and is no sentence. */
const isAddressLine = (line: string): boolean =>
  line !== '' && line.length <= LONGEST_ADDRESS_LINE && !/^(\S+ ){4,}\p{Ll}{3,}[.!?]$/u.test(line);

/** The line at `at`, with the address that the next lines give, as far as it fits. */
function withAddress(first: string, lines: readonly string[], at: number): string {
  let text = first;
  let whole = first;
  let linesPast = hasAddress(first) ? 1 : -Infinity;
  for (const line of lines.slice(at + 1, at + MOST_ADDRESS_LINES)) {
    text += ` ${line}`;
    if (!isAddressLine(line) || AFTER_ADDRESS.test(line) || SOMEONE_ELSE.test(line) || text.length > LONGEST_QUOTE)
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
  /\breturn(s|ed|ing)?\b|\bsend(ing)? (\w+ ){0,3}back|rück(zu)?(send|versand|gabe|porto|transport|schick|gesandt)|retour/i;

/** How surely a text gives the seller. 0 if it may be anyone's name. */
function sellerScore(text: string, before: string, kind: ShopLink): number {
  if (SOMEONE_ELSE.test(`${before} ${text}`) || RETURN.test(`${before} ${text}`)) return 0;
  const isCompany = LEGAL_FORM.test(text);
  const isPlaced = hasAddress(text);
  const isIntroduced = NAMES_SELLER.test(`${before} ${text}`);
  const signs = [isCompany, isPlaced, isIntroduced, kind === 'imprint'].filter(Boolean).length;
  return signs >= 2 && (isCompany || isPlaced) ? (isPlaced ? 2 : 1) + (kind === 'imprint' ? 2 : 0) : 0;
}

function sellerCandidates({ url, kind, lines }: ReadText): Candidate[] {
  return lines.flatMap((line, at) => {
    const sentences = sentencesOf(line);
    // A heading can stand two lines above the name that it is about.
    const above = lines.slice(Math.max(at - 2, 0), at).filter((one, index) => index > 0 || isAddressLine(one));
    return sentences.flatMap((sentence, index) => {
      const isName = isAddressLine(sentence) && !hasAddress(sentence) && hasAddress(lines[at + 1] ?? '');
      if (sentence.length > LONGEST_QUOTE || !(isName || LEGAL_FORM.test(sentence) || NAMES_SELLER.test(sentence)))
        return [];
      const text = index === sentences.length - 1 ? withAddress(sentence, lines, at) : sentence;
      const before = index > 0 ? '' : above.map((one) => one.slice(-LONGEST_QUOTE)).join(' ');
      return { about: 'seller' as const, text, url, score: sellerScore(text, before, kind) };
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
    "\\breturn.* at (your|our|the \\w+['’]s) (own )?(cost|expense)|at (your|our) (own )?(cost|expense).* return",
    'kosten (\\S+ ){0,3}(rück(send|versand|transport|gabe)|retoure)|(rück(sende|sendungs|versand)|retouren)(kosten|gebühr)|rückporto',
    '(kosten(los|frei)|gratis|portofrei)\\S* (\\S+ ){0,4}(zurück(zu)?(send|schick)|rück(send|versand)|retour)',
    '(rücksendung|rückversand|retoure)\\S* (\\S+ ){0,6}(kosten(los|frei|pflichtig)|gratis|auf (\\S+ ){1,2}kosten)',
    'auf (\\S+ ){1,2}kosten (\\S+ ){0,6}zurück(zu)?(send|schick)',
  ].join('|'),
  'i',
);
const RETURN_PLACE =
  /\breturns? address|\b(return|sen[dt]|ship|mail)\w* (\w+ ){0,5}to(:| (the following|this) address| our (\w+ ){0,2}(warehouse|facility|cent(er|re)) (located )?in\b)|(rücksende|retouren)(adresse|anschrift)|an folgende (adresse|anschrift)|an unser lager in/i;
/** Of a faulty item, a parcel that came back undelivered, or waste: these would mislead as the rule for a return. */
const SPECIAL_CASE =
  /defect|faulty|damaged|warranty|undeliver|unclaimed|batter(y|ie)|mangel|mängel|defekt|gewährleistung|nacherfüllung|garantie|zustellung|altgerät|altöl|verpackungs(ges|ver)/i;

function returnCandidates({ url, kind, lines }: ReadText): Record<'cost' | 'place', Candidate>[] {
  return lines.flatMap((line, at) =>
    sentencesOf(line).flatMap((sentence) => {
      // Half a sentence can say the opposite of the whole, and a question says nothing.
      if (sentence.length > LONGEST_QUOTE || sentence.endsWith('?') || !RETURN.test(sentence)) return [];
      const text = line.endsWith(sentence) && !/[.!]$/.test(sentence) ? withAddress(sentence, lines, at) : sentence;
      const score = (SPECIAL_CASE.test(sentence) ? 0 : 1) * (kind === 'returns' ? 2 : 1);
      const isPlace = RETURN_PLACE.test(sentence) ? hasAddress(text) || / in \p{Lu}/u.test(text) : text !== sentence;
      const isCost = RETURN_COST.test(sentence) && sentence.split(' ').length > 3;
      const quote = { about: 'returns' as const, url, text };
      return { cost: { ...quote, score: isCost ? score : 0 }, place: { ...quote, score: isPlace ? score : 0 } };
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
  const texts = pages.map((page) => ({ ...page, lines: page.lines.slice(0, MOST_LINES) }));
  const returns = texts.flatMap(returnCandidates);
  const costs = returns.map(({ cost }) => cost);
  const places = returns.map(({ place }) => place);
  return uniqueBy(
    [...best(texts.flatMap(sellerCandidates), 1), ...best(costs, 3), ...best(places, 1)],
    ({ text }) => text,
  );
}
