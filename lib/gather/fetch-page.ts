import sniffEncoding from 'html-encoding-sniffer';
import { LIMITS, describeSize } from '#lib/base/limits.ts';
import { decodeText } from '#lib/base/text/decode.ts';
import { looksLikeHtml } from '#lib/base/text/html.ts';
import { guessEncoding } from '#lib/base/text/saved-text.ts';
import { isSamePage, isSameSite, originAndPath, requestedUrl } from '#lib/base/text/url.ts';
import type { Wall } from '#lib/report/schema.ts';
import { describeTrouble, headerValues, isSuccess, mediaType, type Answer, type Artifact } from './artifact.ts';
import type { FetchRequest } from './fetcher.ts';
import { readHtml, type HtmlOptions } from './page/html.ts';
import type { Page, UnreadPage } from './page/page.ts';
import { refreshTarget } from './page/refresh.ts';
import { endedAtSignIn } from './sign-in.ts';

const CHARSET = /charset\s*=\s*["']?([\w.:-]+)/i;

/** The order of WHATWG HTML §13.2.3.2: byte-order mark, header, `<meta>`, and then a guess from the bytes. */
export function decodeHtml({ body, headers, truncated }: Answer): string {
  const transportLayerEncodingLabel = CHARSET.exec(headerValues(headers, 'content-type')[0] ?? '')?.[1];
  const declared = sniffEncoding(body, { transportLayerEncodingLabel, defaultEncoding: '' });
  // A page that was cut can end inside a character, which would mislead a guess.
  return decodeText(body, declared || (truncated ? 'utf-8' : guessEncoding(body)));
}

/** False for a file that is no HTML, and for HTML with no program in it, which a browser would leave as it is. */
export function mayRunScripts(answer: Answer): boolean {
  return (
    /html|^$/.test(mediaType(answer.headers)) &&
    /<script(?![^<>]*json["'\s>])|\son[a-z]+\s*=|<iframe/i.test(decodeHtml(answer))
  );
}

export function pageRequest(url: string): FetchRequest {
  return {
    to: 'site',
    url: requestedUrl(url),
    maxBytes: LIMITS.pageBytes,
    isPage: true,
    accept: 'text/html,*/*;q=0.8',
  };
}

/** The site's files are still read, so the address must stay on the site and not follow the wall's redirect. */
function walledPage(askedFor: string, answer: Answer, wall: Wall, joined: boolean): UnreadPage {
  const [asked, reached] = [new URL(askedFor), new URL(answer.url)];
  const hasLeft =
    !isSameSite(asked, reached) || endedAtSignIn(asked, reached) || (answer.isLoginForm && !isSamePage(asked, reached));
  // A price or a licence often comes with the refusal. Another host's sign-in page does not speak for this site.
  const statesPolicy = answer.status === 402 || (answer.status === 401 && !hasLeft);
  return {
    url: hasLeft ? askedFor : requestedUrl(reached),
    requestedUrl: askedFor,
    status: answer.status,
    redirectStatus: answer.redirectStatus,
    reached: false,
    why: describeTrouble(answer),
    wall,
    ...(hasLeft && { redirectedTo: originAndPath(reached) }),
    ...(statesPolicy && { headers: { seen: true, lines: answer.headers, joined } }),
  };
}

export interface PageOptions extends HtmlOptions {
  /** True of `fetch`, which cannot keep repeated headers apart. */
  joinsHeaders?: boolean;
  /** For comparing a draft with the tags and headers that no reader knows. */
  keepsSource?: boolean;
}

/** A page as a crawler gets it. */
export function pageFromArtifact(askedFor: string, artifact: Artifact, options: PageOptions = {}): Page {
  const { joinsHeaders = false } = options;
  const { status = null, redirectStatus } = artifact.kind === 'answer' ? artifact : {};
  const address = { url: requestedUrl(artifact.url), requestedUrl: requestedUrl(askedFor), status, redirectStatus };
  if (artifact.kind === 'answer' && artifact.wall)
    return walledPage(address.requestedUrl, artifact, artifact.wall, joinsHeaders);
  if (!isSuccess(artifact))
    return {
      ...address,
      reached: false,
      why: describeTrouble(artifact),
      ...(artifact.kind === 'failure' && { cause: artifact.cause }),
    };

  const type = mediaType(artifact.headers);
  const text = type === '' || type.includes('html') ? decodeHtml(artifact) : '';
  const isHtml = type.includes('html') || looksLikeHtml(text);
  const facts = readHtml(isHtml ? text : '', address.url, options);
  const { tags, body, links, cutShort, isShell, hasText, refresh, madeWith } = facts;
  const tooLarge = isHtml && artifact.truncated ? `it is larger than ${describeSize(LIMITS.pageBytes)}` : null;
  return {
    ...address,
    reached: true,
    tags,
    body,
    ...(links && { links: { ...links, isWhole: !tooLarge } }),
    headers: artifact.whyHeadersUnknown
      ? { seen: false, why: artifact.whyHeadersUnknown }
      : { seen: true, lines: artifact.headers, joined: joinsHeaders, names: artifact.headerNames },
    cutShort: cutShort ?? tooLarge,
    isShell,
    madeWith,
    ...(isHtml && { hasText }),
    refresh: refreshTarget(headerValues(artifact.headers, 'refresh')[0] ?? '', address.url) ?? refresh ?? null,
    isLoginForm: artifact.isLoginForm,
    ...(options.keepsSource && { source: { html: isHtml ? text : '', headers: artifact.allHeaders } }),
    isPrivate: artifact.isPrivate,
  };
}
