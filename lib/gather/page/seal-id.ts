import type { PageElement } from './element.ts';

const ID = '(X[\\dA-F]{32})';
const IN_SCRIPT = new RegExp(`^(?:https?:)?//widgets\\.trustedshops\\.com/js/${ID}\\.js`, 'i');
const IN_LINK = new RegExp(`^(?:https?:)?//(?:www\\.)?trustedshops\\.(?:[a-z]{2,3}|co\\.uk)/[^?#]*_${ID}\\.html`, 'i');
/** The older snippet builds the script's address when it runs. */
const IN_SNIPPET = new RegExp(`\\b_tsid\\s{0,9}=\\s{0,9}['"]${ID}['"]`, 'i');

/** The id of the Trusted Shops seal that the page shows. A page that links to several shops' profiles shows none of its own. */
export function findSealId(elements: readonly PageElement[], html = ''): string | null {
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
