import { count, listOf } from '#lib/base/text/english.ts';
import { quote } from '#lib/base/text/visible.ts';
import { finding, type Finding } from '#lib/report/findings/finding.ts';
import type { Destination } from './destinations.ts';

/** An address that a page names as its own, or as a translation's. */
export interface Reference {
  kind: 'canonical' | 'hreflang';
  url: string;
  /** `x-default` may well be a front page that redirects by language. */
  mayRedirect?: boolean;
}

const source = 'page';
const SUBJECTS = { canonical: 'The canonical address', hreflang: 'The `hreflang` address' };
const UNPUBLISHED = 'which looks like a private, staging or preview host';

/** Search engines look at no tag of a page that `isKeptOut` itself, so its translations may be kept out too. */
export function referenceFault(
  { kind, url, mayRedirect }: Reference,
  destination: Destination | undefined,
  isKeptOut: boolean,
): Finding[] {
  const subject = `${SUBJECTS[kind]} ${url}`;
  const fault = (id: 'gone' | 'redirects' | 'noindex', words: string, fix: string): Finding[] => [
    finding(`${kind}-${id}`, { source, message: `${subject} ${words}.`, fix }),
  ];
  if (destination?.kind === 'gone') return fault('gone', 'is gone', 'Name a page that is there, or restore that one.');
  if (destination?.kind === 'redirect' && !mayRedirect)
    return fault('redirects', `redirects to ${destination.url}`, 'Name the address at which the page answers.');
  return destination?.kind === 'page' && destination.isKeptOut && !isKeptOut
    ? fault('noindex', 'is kept out of search', 'Let that page be indexed, or stop naming it.')
    : [];
}

export function unpublishedTranslation({ host }: URL): Finding {
  const message = `An \`hreflang\` address is on ${quote(host)}, ${UNPUBLISHED}.`;
  return finding('hreflang-not-public', { source, message, fix: 'Set the site’s address in its build.' });
}

export function unpublishedRedirect({ host }: URL): Finding {
  const message = `It redirects to ${quote(host)}, ${UNPUBLISHED}.`;
  return finding('redirect-not-public', { source, message, fix: 'Correct the redirect, or remove it.' });
}

export function listedRedirect(target: string): Finding {
  const message = `The sitemap lists this address, which redirects to ${target}.`;
  return finding('sitemap-redirects', { source, message, fix: 'List the address at which the page answers.' });
}

export function listedGone(status: number | null): Finding {
  const message = `The sitemap lists this address, which is gone (HTTP ${status}).`;
  return finding('sitemap-gone', { source, message, fix: 'Restore the page, or take it out of the sitemap.' });
}

export function deadLink(status: number | null, holders: readonly string[]): Finding {
  const pages = holders.length > 1 ? `${count(holders.length, 'page')}: ${listOf(holders, 5)}` : holders[0];
  const message = `This address is gone (HTTP ${status}), and is linked from ${pages}.`;
  return finding('dead-link', { source, message, fix: 'Correct the link, or redirect the address.' });
}

export function softNotFound(): Finding {
  const message = 'The site answers 200 for an address that we made up, so a missing page looks like a real one.';
  return finding('soft-404', { source, message, fix: 'Answer 404 where there is no page.' });
}
