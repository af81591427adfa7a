import type { PageElement } from './element.ts';

const ID = '(X[\\dA-F]{32})';
const IN_SCRIPT = new RegExp(`^(?:https?:)?//widgets\\.trustedshops\\.com/js/${ID}\\.js`, 'i');
const IN_LINK = new RegExp(
  `^(?:https?:)?//(?:www\\.)?trustedshops\\.(?:[a-z]{2,3}|co\\.uk)/[^?#]*(?:_${ID}\\.html|certificate\\.php\\?(?:[^#]*&)?shop_id=${ID})`,
  'i',
);
/** The older snippet builds the script's address when it runs. */
const IN_SNIPPET = new RegExp(`\\b_tsid\\s{0,9}=\\s{0,9}['"]${ID}['"]`, 'i');
/** A consent manager keeps the address in an attribute of its own until the visitor agrees. */
const SOURCE = /^(data-([\w-]+-)?)?src$/;

const idIn = (pattern: RegExp, text: string | null): string[] =>
  (pattern.exec(text?.trim() ?? '') ?? []).slice(1).flatMap((id) => id?.toUpperCase() ?? []);

/** An article about a shop links to its profile in words. A badge is a picture, or stands apart from the text. */
const isMention = (anchor: PageElement): boolean => anchor.isInArticle() && anchor.text().trim() !== '';

/** The id of the Trusted Shops seal that the page shows. A page that links to several shops' profiles shows none of its own. */
export function findSealId(elements: readonly PageElement[], html = ''): string | null {
  const named = (name: string): PageElement[] => elements.filter((element) => element.name === name);
  const [loaded = idIn(IN_SNIPPET, html)[0]] = named('script').flatMap((script) =>
    script.attributeNames().flatMap((name) => (SOURCE.test(name) ? idIn(IN_SCRIPT, script.attribute(name)) : [])),
  );
  const [linked, another] = new Set(
    named('a').flatMap((anchor) => idIn(IN_LINK, anchor.attribute('href')).filter(() => !isMention(anchor))),
  );
  return loaded ?? (another ? null : (linked ?? null));
}
