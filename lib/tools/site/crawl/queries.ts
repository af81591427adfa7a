import { SITE_LIMITS } from '#lib/base/limits.ts';

/** They say where a visitor came from, or who it is, and do not change the page. */
const TRACKING =
  /^((utm|mtm|pk|mc|hsa|gad)_.*|_?_hs\w+|_ga|_gl|(g|gb|d|fb|ms|tw|tt|y)cl(k?id)|[gw]braid|srsltid|igshid|mkt_tok|ref(_|_src|errer)?|_(pos|sid|ss|fid|psq)|pr_\w+|sid|(php|j)?sess(ion)?_?id)$/i;
/** Requesting one of these fills a cart, ends a session or the like. */
const ACTING =
  /^(add|remove|delete|undo|empty|clear)($|[-_]|to)|cart|basket|wishlist|compare|(log|sign)[-_]?out|nonce|token|csrf|subscribe|^(action|act|do|cmd|op|task|vote|like|share|replytocom)$/i;
/** It only numbers a page, as `?page=2` and `?p=174` do. */
const NUMBERING = /^\?[^&=]+=\d+$/;

export const parametersOf = ({ search }: URL): string[] => search.slice(1).split('&').filter(Boolean);

const nameOf = (parameter: string): string => parameter.split('=', 1)[0] ?? '';

/** What is left of an address's query without the parameters that only track, and without those in `leftOut`. */
export function tellingQuery(url: URL, leftOut?: ReadonlySet<string>): string {
  const kept = parametersOf(url).filter((parameter) => !TRACKING.test(nameOf(parameter)) && !leftOut?.has(parameter));
  return kept.length > 0 ? `?${kept.join('&')}` : '';
}

export const acts = (url: URL): boolean => parametersOf(url).some((parameter) => ACTING.test(nameOf(parameter)));

/** A shop's filters combine without end. Numbered pages are counted apart, so that the filters cannot crowd them out. */
export class QueryLimit {
  private readonly taken = new Map<string, number>();

  /** Counts the address, and says whether its path still had room for it. */
  admits({ pathname, search }: URL): boolean {
    const key = `${NUMBERING.test(search)} ${pathname}`;
    const taken = (this.taken.get(key) ?? 0) + 1;
    this.taken.set(key, taken);
    return taken <= SITE_LIMITS.queriesOfPath;
  }
}
