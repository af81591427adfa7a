/** An element, as far as it bears on prices. */
export interface Box {
  name: string;
  classes: string;
  parent?: Box;
  depth: number;
  isShown: boolean;
  isStruck: boolean;
  /** How many of the elements from here to the root mark a former price. One around both prices of an item tells nothing. */
  marks: number;
}

/** Text that no tag interrupts. */
export interface Run {
  text: string;
  box: Box;
}

export interface Price {
  /** In hundredths. */
  value: number;
  box: Box;
  marks: number;
  /** The start of the text between the price before and this one. */
  gap: string;
}

interface Token {
  start: number;
  end: number;
  box: Box;
  amount?: string;
}

/** These bound the time that a huge page takes. Amounts that are no prices of goods count too. */
const MOST_AMOUNTS = 2000;
const MOST_CHARACTERS = 200_000;
const LONGEST_GAP = 80;
/** A price among more words than this is mentioned, and not asked. */
const MOST_WORDS_AROUND = 8;
/** Stands for a tag in a line's text. No run holds one, since white space is collapsed. */
const TAG = '\n';

const CODES = 'EUR|USD|GBP|CHF|CAD|AUD|NZD|PLN|CZK|HUF|RON|BGN|SEK|DKK|NOK|JPY|INR|AED|ZAR|TL';
const CURRENCY = `(?:\\b[A-Z]{1,2})?\\$|[€£¥￥₹₺₴₩円]|(?<!\\p{L})(?:${CODES}|zł|Kč|Ft|[Ll]ei|(?:лв|[Kk]r|Rs)\\.?|[Ff]r\\.)(?!\\p{L})`;
const WHOLE = "\\d{1,3}(?:(?:,\\d\\d){0,2}[ .,'’]\\d{3}(?!\\d)){1,3}|\\d{1,9}";
const CENTS = '\\n?[.,]\\n?(?:\\d\\d?(?!\\d)|[-–])';
const TOKEN = new RegExp(`${CURRENCY}|(?<!\\d)((?:${WHOLE})(?!\\d)(?:${CENTS})?)`, 'gu');
export const HAS_CURRENCY = new RegExp(`[$€£¥￥₹₺₴₩円]|zł|Kč|лв|(?:\\b|\\d)(?:${CODES}|Ft|[Ll]ei|[KkFf]r|Rs)(?![a-z])`);

const FEE = 'shipping|delivery|postage|versand\\w*|lieferung|livraison|frais de port|envío|spedizione|verzend\\w*';
const SUM = 'save|savings?|sparen?|sparst|ersparnis|économisez|(sub)?total|zwischensumme';
const LIMIT = 'over|under|above|below|up to|über|unter|bis|dès|moins de|plus de|spend|earn|extra|worth|for|per|off';
/** The words before a fee, a saving, a threshold or an instalment. */
const NO_GOODS_BEFORE = new RegExp(
  `\\b(${FEE}|(order|purchase)(s| of)|bestell(ungen|wert)|payments|instal+ments|raten)\\b|(^| )(${SUM}|${LIMIT}|\\d ?[x×])\\W*$|= ?$|(^| )[-−+]$|^ ?\\+ $`,
  'i',
);
const NO_GOODS_LABEL = new RegExp(`^((you|du|sie|standard|express|and|&) |subscribe )*(${FEE}|${SUM})\\W*$`, 'i');
const NO_GOODS_AFTER = new RegExp(
  `^([kmb]\\b| ?(bn|[bm]illion|off|discount|coupon|voucher|rewards?|bonus|rabatt|gutschein|sparen|gespart|d'achat|mtl|(or|and|&) (more|under|less|up)|(flat rate )?(${FEE}))\\b)`,
  'i',
);
/** A rate, or the worth of a gift. These words count in any element. */
const NO_GOODS_NEXT =
  /^ ?((\/|per |pro |par |a |im ) ?(\d+ ?)?(mo|month|monat|mois|k?g|m?l|liter|oz|lb|serving|meal|count)\b|(free|gratis)\W*$)/i;
export const RANGE = /^([-–—~]|to|bis|à)$/;
const OPEN_SPAN = /\d ?€? ?(\+|([-–]|to|bis|à) ?[$€£]?\d)/;
const FORMER = /\b(was|list|rrp|msrp|uvp|statt|vorher|(list|original|regular|best) price|comp\w*\.? (at|value))\W*$/i;

export function commonBox(one: Box | undefined, other: Box | undefined): Box | undefined {
  while (one && other && one !== other)
    if (one.depth > other.depth) one = one.parent;
    else other = other.parent;
  return one && other;
}

const plain = (text: string): string => text.replace(/\s+/g, ' ');

const isMention = (sentence: string, before: string, after: string): boolean =>
  (sentence.match(/\p{L}{2,}/gu)?.length ?? 0) > MOST_WORDS_AROUND ||
  NO_GOODS_BEFORE.test(before) ||
  NO_GOODS_AFTER.test(after);

/** A link, a button or a tick box that says no more than "$50 to $100" or "$100+". */
const isFilter = (box: Box, line: string): boolean =>
  (box.name === 'a' || [box, box.parent].some((one) => /^(label|button)$/.test(one?.name ?? ''))) &&
  OPEN_SPAN.test(line);

const hasCents = (amount = ''): boolean => /[.,]\n?\d\d$/.test(amount);

function hundredths(amount: string): number {
  const [, whole = '', cents = ''] = /^(.*?)(?:[.,](\d\d?))?$/.exec(amount.replaceAll(TAG, '')) ?? [];
  return Number(whole.replace(/\D/g, '') + cents.padEnd(2, '0'));
}

/** In "Runner 574 $120" a currency stands between two numbers. It belongs to the nearer: in the tree, and then in the text. */
function belongsToNext(amount: Token, currency: Token, next: Token, isNextComplete: boolean): boolean {
  if (hasCents(amount.amount)) return false;
  const depthWith = ({ box }: Token): number => commonBox(currency.box, box)?.depth ?? 0;
  const lead = depthWith(next) - depthWith(amount) || currency.start - amount.end - (next.start - currency.end);
  return lead === 0 ? hasCents(next.amount) && !isNextComplete : lead > 0;
}

/** Each amount that has a currency, with the span of both. */
function withCurrency(tokens: readonly Token[], text: string): Token[] {
  const arePair = (one?: Token, next?: Token): boolean =>
    !!one && !!next && !one.amount !== !next.amount && text.slice(one.end, next.start).trim() === '';
  const found: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const [one, next, third, fourth] = tokens.slice(index, index + 4);
    if (!one || !next || !arePair(one, next)) continue;
    const isThirdPrice = arePair(third, fourth) && third?.box === fourth?.box;
    if (one.amount && third && arePair(next, third) && belongsToNext(one, next, third, isThirdPrice)) continue;
    // "$40 USD" names its currency twice.
    const isRepeated = third && arePair(next, third) && /^ ?[A-Z]{3}$/.test(text.slice(next.end, third.end));
    const last = isRepeated && !one.amount && /[$€£]/.test(text.slice(one.start, one.end)) ? third : next;
    found.push({ ...(one.amount ? one : next), start: one.start, end: last.end });
    index += last === next ? 1 : 2;
  }
  return found;
}

/** Cents are often raised, with no decimal mark before them. */
function withDecimalMark({ text, box }: Run, before: Run | undefined): string {
  const isRaised = box.name === 'sup' || /cents|fraction|decimal/i.test(box.classes);
  return isRaised && /^\d\d\b/.test(text) && /\d$/.test(before?.text ?? '') ? `.${text}` : text;
}

/** Takes a page's lines in their order, and finds the prices of goods in them. */
export class PriceFinder {
  readonly prices: Price[] = [];
  private gap = '';
  /** The last words that stood in an element of their own. */
  private label = '';
  private amounts = 0;
  private characters = 0;

  get isFull(): boolean {
    return this.amounts >= MOST_AMOUNTS || this.characters >= MOST_CHARACTERS;
  }

  /** For text that holds no price. */
  skip(text: string): void {
    if (text.trim() === '') return;
    this.label = text.trim();
    if (this.gap.length < LONGEST_GAP) this.gap = `${this.gap} ${this.label}`.trim();
  }

  addLine(runs: readonly Run[]): void {
    let text = '';
    const spans = runs.map((run, index): Token => {
      const start = text.length;
      text += withDecimalMark(run, runs[index - 1]) + TAG;
      return { start, end: text.length, box: run.box };
    });
    const tokens = Array.from(text.matchAll(TOKEN), ({ 0: { length }, 1: amount, index }): Token => {
      const { box } = spans.find(({ end }) => end > index) as Token;
      return { start: index, end: index + length, box, amount };
    });
    const found = withCurrency(tokens, text).slice(0, MOST_AMOUNTS - this.amounts);
    this.amounts += found.length;
    this.characters += text.length;
    const skipText = (from: number, to?: number): void => {
      for (const piece of text.slice(from, to).split(TAG)) this.skip(piece);
    };
    let isGoods = true;
    found.forEach(({ start, end, box, amount = '' }, index) => {
      const from = found[index - 1]?.end ?? 0;
      const to = found[index + 1]?.start ?? text.length;
      skipText(from, start);
      // The sentence that a price stands in. A name or a badge beside it has an element of its own.
      const sentence = spans.filter((span) => commonBox(span.box, box) === span.box);
      const within = (first: number, last: number): string =>
        plain(sentence.map((span) => text.slice(Math.max(first, span.start), Math.min(last, span.end))).join(''));
      const endsRange = index > 0 && RANGE.test(plain(text.slice(from, start)).trim());
      isGoods =
        (isGoods || !endsRange) &&
        !NO_GOODS_LABEL.test(this.label) &&
        !NO_GOODS_NEXT.test(plain(text.slice(end, to))) &&
        !isMention(within(0, text.length), within(from, start), within(end, to)) &&
        !isFilter(box, plain(text));
      const value = hundredths(amount);
      const marks = box.marks + Number(FORMER.test(this.label));
      this.label = '';
      // An empty cart shows a total of nothing.
      if (!isGoods || !box.isShown || value === 0) return;
      this.prices.push({ value, box, marks, gap: this.gap });
      this.gap = '';
    });
    skipText(found.at(-1)?.end ?? 0);
  }
}
