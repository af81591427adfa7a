import { LIMITS } from '../../base/limits.ts';
import { typeOf, type PageElement } from './element.ts';
import { MOST_MICRODATA_ITEMS, readMicrodata } from './microdata.ts';
import { coversLanguage, findShopLinks, type LinkCandidate } from './shop-links.ts';

const JSON_LD_TYPE = 'application/ld+json';
export const BODY_SELECTOR = `a[href], script[type^="${JSON_LD_TYPE}" i], script[src], script[data-src], [itemscope], [itemprop]`;
const MOST_JSON_LD_BLOCKS = 50;
export const MOST_DATA_BLOCKS = MOST_JSON_LD_BLOCKS + MOST_MICRODATA_ITEMS;

/** What a shopper's checks need from the whole page. */
export interface BodyFacts {
  links: LinkCandidate[];
  isLanguageCovered: boolean;
  /** The JSON-LD blocks, and then the microdata in the same shape. */
  structuredData: string[];
  sealId: string | null;
}

export interface BodySource {
  elements: readonly PageElement[];
  /** Those with `itemscope` or `itemprop`, in the page's order. */
  microdata: readonly PageElement[];
  baseUrl: string;
  /** The `lang` of `<html>`. */
  language: string;
  /** The page as it was served, where no script has run. */
  html?: string;
}

const fits = ({ length }: string): boolean => length <= LIMITS.fileBytes;

/** Blocks up to 1 MiB in all, in the page's order. A shop describes itself in a small one, so the largest are left out. */
function withinBudget(blocks: readonly string[]): string[] {
  let room = LIMITS.largeFileBytes;
  const kept = new Set(
    [...new Set(blocks)].sort((a, b) => a.length - b.length).filter(({ length }) => (room -= length) >= 0),
  );
  return blocks.filter((block) => kept.delete(block));
}

const ID = '(X[\\dA-F]{32})';
const IN_SCRIPT = new RegExp(`^(?:https?:)?//widgets\\.trustedshops\\.com/js/${ID}\\.js`, 'i');
const IN_LINK = new RegExp(`^(?:https?:)?//(?:www\\.)?trustedshops\\.(?:[a-z]{2,3}|co\\.uk)/[^?#]*_${ID}\\.html`, 'i');
/** The older snippet builds the script's address when it runs. */
const IN_SNIPPET = new RegExp(`\\b_tsid\\s{0,9}=\\s{0,9}['"]${ID}['"]`, 'i');

/** The id of the Trusted Shops seal that the page shows. A page that links to several shops' profiles shows none of its own. */
function findSealId(elements: readonly PageElement[], html = ''): string | null {
  const idsIn = (name: string, attributes: readonly string[], pattern: RegExp): string[] =>
    elements
      .filter((element) => element.name === name)
      .flatMap((element) =>
        attributes.flatMap(
          (attribute) => pattern.exec(element.attribute(attribute)?.trim() ?? '')?.[1]?.toUpperCase() ?? [],
        ),
      );
  // A consent manager keeps the address in data-src until the visitor agrees.
  const loaded = idsIn('script', ['src', 'data-src'], IN_SCRIPT)[0] ?? IN_SNIPPET.exec(html)?.[1]?.toUpperCase();
  const [linked, another] = new Set(idsIn('a', ['href'], IN_LINK));
  return loaded ?? (another ? null : (linked ?? null));
}

export function readBody({ elements, microdata, baseUrl, language, html }: BodySource): BodyFacts {
  const anchors = elements.filter(({ name }) => name === 'a');
  const jsonLd = elements
    .filter((element) => element.name === 'script' && typeOf(element) === JSON_LD_TYPE)
    .slice(0, MOST_JSON_LD_BLOCKS)
    .map((element) => element.text())
    .filter(fits);
  return {
    links: findShopLinks(anchors, baseUrl),
    isLanguageCovered: coversLanguage(language, anchors),
    structuredData: [...withinBudget(jsonLd), ...readMicrodata(microdata).filter(fits)],
    sealId: findSealId(elements, html),
  };
}
