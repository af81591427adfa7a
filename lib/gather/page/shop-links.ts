import { parseUrl, withoutWww } from '#lib/base/text/url.ts';
import { SHOP_LINKS, type ShopLink } from '#lib/report/vocabulary.ts';
import type { PageElement } from './element.ts';

/** Phrases that name such a page whatever words stand around them. English, German, French, Spanish, Italian and Dutch, without accents. */
// prettier-ignore
const PLAIN: Record<ShopLink, string[]> = {
  imprint: ['legal notices?', 'legal information', 'legal disclosure', 'company (information|details)', 'impressum', 'anbieterkennzeichnung', 'mentions? legales?', 'informations legales', 'avisos? legal(es)?', 'informacion legal', 'note legali', 'dati (societari|aziendali)', 'informazioni legali', 'colofon', 'bedrijfsgegevens', 'bedrijfsinformatie', 'juridische informatie'],
  contact: ['contact (us|form)', 'get in touch', 'kontaktformular', 'kontaktiere(n sie)? uns', 'contactez nous', 'nous contacter', 'contactanos', 'contactenos', 'contattaci', 'contact opnemen', 'neem contact( met ons)? op'],
  returns: ['(returns?|refunds?|exchanges?|cancellation) polic(y|ies)', 'returns? (and |or )?(exchanges?|refunds?)', '(start|make|request) a return', 'how to return', 'right (of|to) (withdrawal|cancel|return)', 'widerrufs(rechte?|belehrung(en)?|formulare?)', 'rue?ckgabe(recht|bedingungen|richtlinien?)', 'rue?cksendung(en)?', 'politiques? de (retours?|remboursements?)', 'retractation', 'devolucion(es)?', 'desistimiento', 'diritto di recesso', 'politica di (res[oi]|rimborso)', 'retourneren', 'retour(beleid|voorwaarden)', 'herroepingsrecht'],
  terms: ['terms (and )?conditions', 'terms of (service|use|sale|purchase)', 'conditions of (use|sale)', '(user|customer) agreement', 'agbs?', 'gescha(e)?ftsbedingungen', 'nutzungsbedingungen', 'cg[vu]', 'conditions (generales|de vente|d utilisation)', 'terminos y condiciones', 'condiciones (generales|de (compra|venta|uso))', 'termini e condizioni', 'condizioni (generali|di vendita|d uso)', '(algemene |gebruiks|leverings)voorwaarden'],
  privacy: ['privacy (polic(y|ies)|notices?|statements?)', 'privacy(beleid|verklaring)', 'data protection (policy|notice)', 'datenschutz(erkla(e)?rung(en)?|hinweise?|bestimmungen|richtlinien?|informationen)', 'politiques? de confidentialite', 'protection des? donnees', 'donnees personnelles', 'politicas? de privacidad', 'proteccion de datos', 'informativa (sulla )?privacy'],
};

/** These are also ordinary words, as in "contact lenses", so they count only among filler words. */
// prettier-ignore
const AMBIGUOUS: Record<ShopLink, string[]> = {
  imprint: ['imprint'],
  contact: ['contacts?', 'customer (service|care)', 'kontakte?', 'kunden(service|dienst)', 'service clients?', 'contactos?', 'contactar?', 'atencion al cliente', 'contatt[io]', 'servizio clienti', 'klantenservice'],
  returns: ['returns', 'refunds?', 'exchanges', '(free|easy|days?|and) return', 'widerruf', 'rue?ckgaben?', 'retouren?', 'umtausch', 'retours', 'retour (et|echanges?|gratuit|en)', '(et|en) retour', 'remboursements?', 'reembolsos?', 'res[io]', 'rimborsi', 'recesso'],
  terms: ['terms', 't cs?', 'terminos', 'condiciones', 'termini', 'condizioni', 'voorwaarden'],
  privacy: ['privacy', 'data protection', 'datenschutz', 'confidentialite', 'vie privee', 'protection donnees', 'privacidad', 'riservatezza'],
};

const FILLER = new Set(
  `our your the and of policy policies notice notices statement statements info information details page pages shop shipping delivery help faq faqs legal cookie cookies use sale html htm php aspx
   free easy hassle day days order orders warranty cancellations security support center centre complaints
   und unsere versand lieferung zahlung hilfe kundeninformationen kundeninformation reklamation reklamationen erstattung sicherheit tage kostenlose kostenloser gratis service garantie
   et de des d la politique politiques vente livraison livraisons utilisation echange echanges protection generales jours gratuit gratuits aide
   y politica politicas compra venta uso envios cambios ayuda generali e di sulla informativa vendita spedizioni cambi giorni gratuiti en ruilen verzenden dagen`.split(
    /\s+/,
  ),
);

const LANGUAGES = /^(en|de|fr|es|it|nl)\b/i;

const anyOf = (phrases: readonly string[]): RegExp =>
  new RegExp(`\\b(${phrases.toSorted((a, b) => b.length - a.length).join('|')})\\b`, 'g');
const PATTERNS = SHOP_LINKS.map((kind) => ({
  kind,
  plain: anyOf(PLAIN[kind]),
  any: anyOf([...PLAIN[kind], ...AMBIGUOUS[kind]]),
}));
/** Rules out nearly every link at once. */
const ANY_KIND = anyOf(SHOP_LINKS.flatMap((kind) => [...PLAIN[kind], ...AMBIGUOUS[kind]]));
const NO_KINDS = new Map<ShopLink, number>();
/** A logged-in customer's own "contact details" are not the shop's. */
const ACCOUNT = /\b(account|konto|compte|login|signin)\b/i;
const GOODS_OR_ARTICLES = /\b(products?|produkte?|collections|blogs?|news)\b/i;
const LONGEST_LABEL = 80;
const MOST_WORDS = 8;
const LONGEST_HREF = 2000;
export const MOST_LINK_CANDIDATES = 100;

/** Most labels are ASCII, and are spared the slower patterns for all of Unicode. */
function wordsOf(label: string): string {
  const text = label.toLowerCase().replaceAll('&', ' and ');
  const spaced = /^[ -~]*$/.test(text)
    ? text.replace(/[^a-z\d]+/g, ' ')
    : text
        .normalize('NFD')
        .replace(/[\p{M}\u00AD]/gu, '')
        .replace(/[^\p{L}\d]+/gu, ' ');
  return spaced.replace(/\bt and c/, 't c').trim();
}

/** How surely a text names each kind: 2 if it says nothing else, and 1 if a plain phrase stands among other words. */
function kindsNamedBy(label: string): ReadonlyMap<ShopLink, number> {
  const words = label.length > LONGEST_LABEL ? '' : wordsOf(label);
  if (words.search(ANY_KIND) === -1) return NO_KINDS;
  const named = PATTERNS.filter(({ any }) => words.search(any) !== -1);
  const rest = named.reduce((text, { any }) => text.replace(any, ''), words).split(' ');
  if (rest.every((word) => /^(\D?\d+)?$/.test(word) || FILLER.has(word)))
    return new Map(named.map(({ kind }) => [kind, 2]));
  return new Map(
    rest.length > MOST_WORDS ? [] : named.flatMap(({ kind, plain }) => (words.search(plain) === -1 ? [] : [[kind, 1]])),
  );
}

/** In "Returns & Replacements" one half names the kind. In "Glasses & Contacts" both halves are goods. */
function kindsInLabel(label: string): ReadonlyMap<ShopLink, number> {
  const whole = kindsNamedBy(label);
  const halves = whole === NO_KINDS || whole.size > 0 ? [] : label.split(/[&+/|]| (?:and|und|et|y|e|en) /i);
  if (halves.length !== 2) return whole;
  const named = halves.flatMap((half) => (/^\s*contacts\s*$/i.test(half) ? [] : [...kindsNamedBy(half)]));
  return new Map(named.map(([kind]) => [kind, 1]));
}

/** The word that names a kind, in a label of any other words, and the senses of that word that name something else. */
const KEY_WORDS: { kind: ShopLink; word: RegExp; otherSense: RegExp }[] = [
  {
    kind: 'returns',
    word: /\b(returns|returning|refunds?|retours|retourner|renvoyer|rembours\w+|(widerruf|rue?ckgabe|rue?cksend|zurue?cks(end|chick)|retoure)\w*)\b|^(return|retour) |\b(an?|my|your|to|un|de|mon|votre) (return|retour)\b/,
    otherSense:
      /\breturn\w* (to|of|on|from|home|back|top|customers?)\b|\bretour\w* (a|aux?|en|vers|sur|d experiences?|clients?|accueil|boutique|page|liste)\b|\b(tax|vat|investment|einwilligung)/,
  },
  {
    kind: 'terms',
    word: /\b(terms|termes|(verkaufs|vertrags|kauf)bedingungen)\b|\b(sales?|general|trading|purchase|booking|our|nos) conditions\b|^conditions( d achat)?$/,
    otherSense:
      /\b(search|glossary|key|technical|common|recherche|sms|offer|promo\w*|rewards?|gift|program|membership|licen[cs]e|incentive|billing)\b/,
  },
];
const MOST_WORDS_AROUND_KEY = 7;
/** A title can have the word too, as in "The Mummy Returns". */
const ONE_ITEM = /\/(p|dp|itm|item|produits?|artikel|articles?|app|wiki)\//i;
/** Below a plain phrase, so that it never displaces one. */
const BY_KEY_WORD = 0.5;

function kindsByKeyWord(label: string, url: URL): [ShopLink, number][] {
  if (label.length > LONGEST_LABEL || /[$€£]/.test(label) || ONE_ITEM.test(url.pathname)) return [];
  const words = wordsOf(label);
  return KEY_WORDS.filter(
    ({ word, otherSense }) =>
      word.test(words) && !otherSense.test(words) && words.split(' ').length <= MOST_WORDS_AROUND_KEY,
  ).map(({ kind }) => [kind, BY_KEY_WORD]);
}

const EMPTY_FRAGMENT = /^(#([!/\d]*|none|null|top))?$/;

/** Fake shops often have the labels with nothing behind them: the front page, or a fragment that names no place. */
function leadsNowhere(href: string, url: URL, baseUrl: string): boolean {
  if (!EMPTY_FRAGMENT.test(url.hash)) return false;
  if (href === '' || href.startsWith('#')) return true;
  const isFrontPage = url.search === '' && /^\/(index\.\w+)?$/.test(url.pathname);
  return isFrontPage && withoutWww(url.hostname) === withoutWww(parseUrl(baseUrl)?.hostname ?? '');
}

export interface LinkCandidate {
  kind: ShopLink;
  href: string;
}

/** For each kind and host, the link that names the kind most surely, best first. Among equals the last wins: footers come last. */
export function findShopLinks(anchors: readonly PageElement[], baseUrl: string): LinkCandidate[] {
  const best = new Map<string, LinkCandidate & { score: number }>();
  for (const [index, anchor] of anchors.entries()) {
    const href = (anchor.attribute('href') ?? '').trim();
    const url = href.length > LONGEST_HREF ? null : parseUrl(href, baseUrl);
    if (!url || !/^(https?|mailto|tel):$/.test(url.protocol)) continue;
    const text =
      anchor.text().trim().replace(/\s+/g, ' ') || (anchor.attribute('aria-label') ?? anchor.attribute('title') ?? '');
    const byLabel = new Map([...kindsByKeyWord(text, url), ...kindsInLabel(text)]);
    const byPath = kindsNamedBy(
      url.host && !href.startsWith('#') ? (url.pathname.split('/').findLast(Boolean) ?? '') : '',
    );
    if (byLabel.size + byPath.size === 0 || leadsNowhere(href, url, baseUrl)) continue;
    for (const kind of new Set([...byLabel.keys(), ...byPath.keys()])) {
      const [label = 0, path = 0] = [byLabel.get(kind), byPath.get(kind)];
      const isAccount = ACCOUNT.test(url.pathname.replaceAll('_', ' '));
      const isElsewhere = isAccount || GOODS_OR_ARTICLES.test(url.pathname);
      if (isElsewhere ? label < 2 || (isAccount && kind === 'contact') : label === 0 && path < 2) continue;
      const score = (isElsewhere || !url.host ? 1 : 3 * label + path) + index / anchors.length;
      const key = `${kind} ${url.host}`;
      if (score > (best.get(key)?.score ?? 0)) best.set(key, { kind, href: url.href, score });
    }
  }
  return [...best.values()]
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_LINK_CANDIDATES)
    .map(({ kind, href }) => ({ kind, href }));
}

/** Whether we know the labels of the page's language. Themes often declare English whatever they show, so the links' letters count too. */
export function coversLanguage(declared: string, anchors: readonly PageElement[]): boolean {
  const text = anchors
    .slice(-200)
    .map((anchor) => anchor.text().slice(0, LONGEST_LABEL))
    .join('');
  const others = !/[\u0250-\uFFFF]/.test(text) ? 0 : (text.match(/[^\P{L}\p{Script=Latin}]/gu)?.length ?? 0);
  const isLatin = others === 0 || others <= (text.match(/\p{L}/gu)?.length ?? 0) * 0.3;
  return (declared.trim() === '' || LANGUAGES.test(declared.trim().replace('_', '-'))) && isLatin;
}
