import { getBOMEncoding } from '@exodus/bytes/encoding-browser.js';
import { SaxesParser } from 'saxes';
import { table } from '#lib/base/collections.ts';
import { describeSize, LIMITS, SITE_LIMITS, TOO_DEEP } from '#lib/base/limits.ts';
import { looksLikeHtml } from '#lib/base/text/html.ts';
import { splitLines } from '#lib/base/text/lines.ts';
import { CutGzip, gunzipped, withOpening } from '#lib/base/text/stream.ts';
import { BARE_AMPERSAND, linesToBareAmpersand, localName, xmlFault } from '#lib/base/text/xml.ts';

export interface SitemapEntry {
  kind: 'page' | 'sitemap';
  location: string;
}

/** The rest of the file cannot be read. What came before it stands. */
export class SitemapError extends Error {
  constructor(
    message: string,
    readonly kind: 'limit' | 'invalid' | 'web-page' = 'invalid',
    readonly line?: number,
  ) {
    super(message);
  }
}

/** No URL, tag or line is anywhere near this long, so nothing longer is ever held. */
const LONGEST_PIECE = 1_000_000;

async function* decoded(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncIterable<string> {
  const decoder = new TextDecoder(encoding);
  let size = 0;
  try {
    for await (const chunk of chunks) {
      const room = SITE_LIMITS.sitemapBytes - size;
      size += chunk.length;
      yield decoder.decode(chunk.subarray(0, room), { stream: true });
      if (size > SITE_LIMITS.sitemapBytes)
        throw new SitemapError(`it is larger than the limit of ${describeSize(SITE_LIMITS.sitemapBytes)}`, 'limit');
    }
  } catch (error) {
    throw error instanceof CutGzip ? new SitemapError('its gzip breaks off or is damaged') : error;
  }
}

async function* textEntries(texts: AsyncIterable<string>): AsyncIterable<SitemapEntry> {
  let rest = '';
  for await (const text of texts) {
    const lines = splitLines(rest + text);
    rest = (lines.pop() ?? '').trimStart();
    if (rest.length > LONGEST_PIECE) throw new SitemapError('it has a line far longer than any URL');
    for (const line of lines) if (line.trim()) yield { kind: 'page', location: line.trim() };
  }
  if (rest.trim()) yield { kind: 'page', location: rest.trim() };
}

/** Where each kind of document keeps its addresses. sitemaps.org accepts RSS and Atom feeds too. An image's `loc` lies deeper. */
const LOCATIONS = table<{ path: RegExp; kind: SitemapEntry['kind'] }>({
  urlset: { path: /^\w+ \w+ loc$/, kind: 'page' },
  sitemapindex: { path: /^\w+ \w+ loc$/, kind: 'sitemap' },
  rss: { path: /^rss channel item link$/, kind: 'page' },
  RDF: { path: /^RDF item link$/, kind: 'page' },
  feed: { path: /^feed entry link$/, kind: 'page' },
});

/** The parser expands no entity that a document declares. */
async function* xmlEntries(texts: AsyncIterable<string>): AsyncIterable<SitemapEntry> {
  const parser = new SaxesParser();
  const open: string[] = [];
  const found: SitemapEntry[] = [];
  let location = '';
  let lastTag = { position: 0, line: 1 };
  /** The text since the last tag, and where it starts. */
  let unparsed = { text: '', position: 0 };
  let linesSkipped = 0;
  const kindHere = (): SitemapEntry['kind'] | undefined => {
    const place = LOCATIONS.get(open[0] ?? '');
    return open.length <= 4 && place?.path.test(open.join(' ')) ? place.kind : undefined;
  };
  const notWellFormed = (fault: { line: number | null; cause: string }): SitemapError => {
    const lines = linesToBareAmpersand(
      unparsed.text.slice(lastTag.position - unparsed.position, parser.position - unparsed.position),
    );
    const { line, cause } = lines === undefined ? fault : { line: lastTag.line + lines, cause: BARE_AMPERSAND };
    const at = (line ?? lastTag.line) + linesSkipped;
    return new SitemapError(`it is not well-formed XML (line ${at}: ${cause})`, 'invalid', at);
  };

  parser.on('opentag', ({ name, attributes: { href, rel = 'alternate' } }) => {
    lastTag = { position: parser.position, line: parser.line };
    open.push(localName(name));
    if (!LOCATIONS.has(open[0] ?? '')) throw new SitemapError('it is neither a sitemap, a sitemap index nor a feed');
    if (open.length > LIMITS.nesting) throw new SitemapError(TOO_DEEP, 'limit');
    location = href !== undefined && rel === 'alternate' ? href : '';
  });
  for (const event of ['text', 'cdata'] as const)
    parser.on(event, (text: string) => void (location += kindHere() ? text : ''));
  parser.on('closetag', ({ attributes }) => {
    lastTag = { position: parser.position, line: parser.line };
    const kind = kindHere();
    // Atom's other links lead to comments or media.
    if (kind && (location !== '' || !('href' in attributes))) found.push({ kind, location: location.trim() });
    location = '';
    open.pop();
  });
  parser.on('error', (error) => {
    throw notWellFormed(xmlFault(error));
  });

  let hasStarted = false;
  for await (const text of texts) {
    // White space before the declaration is a template's doing, and an error to a strict parser.
    const piece: string = hasStarted ? text : text.trimStart();
    linesSkipped += splitLines(text.slice(0, text.length - piece.length)).length - 1;
    hasStarted ||= piece !== '';
    unparsed = { text: unparsed.text.slice(lastTag.position - unparsed.position) + piece, position: lastTag.position };
    try {
      parser.write(piece);
    } finally {
      yield* found.splice(0);
    }
    // Between writes, the parser's own `position` counts the last piece twice.
    if (unparsed.position + unparsed.text.length - lastTag.position > LONGEST_PIECE)
      throw notWellFormed({ line: lastTag.line, cause: 'a megabyte of text without a tag' });
  }
  parser.close();
}

/** Streams the entries of a sitemap: XML or text, gzipped or not. */
export async function* sitemapEntries(chunks: AsyncIterable<Uint8Array>): AsyncIterable<SitemapEntry> {
  const { opening, all } = await withOpening(gunzipped(chunks), 512);
  const encoding = getBOMEncoding(opening) ?? 'utf-8';
  const start = new TextDecoder(encoding).decode(opening.subarray(0, 4096));
  if (looksLikeHtml(start)) throw new SitemapError('it is a web page', 'web-page');
  let count = 0;
  for await (const entry of (start.trimStart().startsWith('<') ? xmlEntries : textEntries)(decoded(all, encoding))) {
    if (++count > SITE_LIMITS.sitemapUrls)
      throw new SitemapError(
        `it lists more than the limit of ${SITE_LIMITS.sitemapUrls.toLocaleString('en')} URLs`,
        'limit',
      );
    yield entry;
  }
}
