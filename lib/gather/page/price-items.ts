import { commonBox, RANGE, type Box, type Price } from './price-text.ts';

/** An old price, a new one, the saving, and copies of them for screen readers. */
const MOST_PRICES_OF_AN_ITEM = 6;
/** How far below the element that holds them an item's prices lie. */
const MOST_LEVELS = 12;
const LONGEST_LABEL = 60;
/** If more of the items than this may or may not be reduced, the count says too little. */
const MOST_UNCLEAR = 0.2;
const LABEL = /pri[cxj]|preis|^\W*(from|ab|now|was|list|rrp|uvp|statt)?\W*$/i;

const isCut = (old: Price, now: Price): boolean => old.marks > now.marks && old.value > now.value;
const arePair = (one: Price, other: Price): boolean => isCut(one, other) || isCut(other, one);
const isReduced = (item: readonly Price[]): boolean => item.some((old) => item.some((now) => isCut(old, now)));

/** A style sheet may strike one of them through. */
const hasRivals = ([first, ...rest]: readonly Price[]): boolean =>
  rest.some(({ value }) => value !== first?.value) &&
  rest.every(({ marks, gap }) => marks === first?.marks && !RANGE.test(gap));
const isUnclear = (item: readonly Price[]): boolean =>
  !isReduced(item) && (hasRivals(item) || item.every(({ box }) => box.isStruck));

function branchOf(box: Box, common: Box): Box {
  while (box.parent && box.depth > common.depth + 1) box = box.parent;
  return box;
}

/** The cards of a list are elements of one kind. */
function areCards(one: Box, other: Box): boolean {
  if (one === other || one.name !== other.name || /^(span|td|b|strong|i|font)$/.test(one.name)) return false;
  return /^(li|article|tr)$/.test(one.name) || one.classes.split(' ')[0] === other.classes.split(' ')[0];
}

function continues(item: readonly Price[], price: Price, next: Price | undefined): boolean {
  const last = item.at(-1) as Price;
  const common = commonBox(last.box, price.box);
  if (!common || item.length >= MOST_PRICES_OF_AN_ITEM || price.gap.length > LONGEST_LABEL) return false;
  if (Math.max(last.box.depth, price.box.depth) - common.depth > MOST_LEVELS) return false;
  const completesCut = !isReduced(item) && arePair(last, price);
  const isCloserTo = (one: Price, other?: Price): boolean =>
    (commonBox(one.box, other?.box)?.depth ?? 0) > common.depth;
  if (areCards(branchOf(last.box, common), branchOf(price.box, common)) && last.box !== common && price.box !== common)
    return completesCut && !isCloserTo(last, item.at(-2)) && !isCloserTo(price, next);
  const isNew = item.every(({ value }) => value !== price.value);
  const isPairWithNext = !!next && arePair(price, next) && LABEL.test(next.gap);
  const isApart = isReduced(item) || !LABEL.test(price.gap) || (isCloserTo(price, next) && next?.value !== last.value);
  if (isNew && isPairWithNext && isApart) return false;
  return completesCut || RANGE.test(price.gap) || LABEL.test(price.gap) || /price/i.test(common.classes);
}

/** A product's page repeats its price in a bar or a button. A list's cards can cost the same, but they look alike. */
function repeats(item: readonly Price[], before: readonly Price[] = []): boolean {
  const common = commonBox(item[0]?.box, before[0]?.box);
  const hasValuesOf = (one: readonly Price[], other: readonly Price[]): boolean =>
    other.every(({ value }) => one.some((price) => price.value === value));
  if (!common || !hasValuesOf(item, before) || !hasValuesOf(before, item)) return false;
  const [one, other] = [item, before].map(([first]) => branchOf((first as Price).box, common)) as [Box, Box];
  const shareClass = one.classes.split(' ').some((name) => other.classes.split(' ').includes(name));
  return !areCards(one, other) && !(one.name === other.name && shareClass);
}

/** An item's prices count as one. Where too many items are unclear, none is counted. */
export function countItems(prices: readonly Price[]): Record<'prices' | 'reduced', number> {
  const groups: Price[][] = [];
  prices.forEach((price, index) => {
    const item = groups.at(-1);
    if (item && continues(item, price, prices[index + 1])) item.push(price);
    else groups.push([price]);
  });
  const items = groups.filter((item, index) => !repeats(item, groups[index - 1]));
  if (items.filter(isUnclear).length > MOST_UNCLEAR * items.length) return { prices: 0, reduced: 0 };
  return { prices: items.length, reduced: items.filter(isReduced).length };
}
