import { parseWebUrl, requestedUrl } from '#lib/base/text/url.ts';
import type { PageElement } from './element.ts';

/** WHATWG HTML §4.2.5.3: a delay, and then an address that may be quoted. */
const REFRESH = /^\s*([\d.]+)[\s;,]+(?:url\s*=\s*)?(?:'([^']*)|"([^"]*)|(.*))/is;
/** Search engines take a refresh this soon for a redirect. */
const LONGEST_DELAY_SECONDS = 5;

/** Where a `Refresh` header or tag sends a visitor at once, if that is another page than the one at `url`. */
export function refreshTarget(content: string, url: string, baseUrl = url): string | undefined {
  const [, delay = '', ...spellings] = REFRESH.exec(content) ?? [];
  const written = spellings.join('').trim();
  const target = written && parseInt(`0${delay}`) <= LONGEST_DELAY_SECONDS ? parseWebUrl(written, baseUrl) : null;
  return target && requestedUrl(target) !== url ? requestedUrl(target) : undefined;
}

/** A browser obeys only the first such tag that gives a delay. */
export function refreshIn(elements: readonly PageElement[], url: string, baseUrl: string): string | undefined {
  const tag = elements.find(
    (element) =>
      element.attribute('http-equiv')?.trim().toLowerCase() === 'refresh' &&
      /^\s*[\d.]/.test(element.attribute('content') ?? ''),
  );
  return refreshTarget(tag?.attribute('content') ?? '', url, baseUrl);
}
