import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readXml } from '#lib/base/text/xml.ts';
import { sitemapEntries } from '#lib/tools/site/crawl/sitemap-entries.ts';

async function read(text, chunkSize = Infinity) {
  const bytes = Buffer.from(text);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
  }
  const found = [];
  try {
    for await (const { location } of sitemapEntries(chunks())) found.push(location);
    return { found };
  } catch ({ line, message }) {
    return { found, line, message };
  }
}

test.each([
  [
    'RSS 2.0',
    '<rss><channel><link>/home</link><item><link>/a</link><atom:link href="/x" rel="self"/></item></channel></rss>',
  ],
  ['RSS 1.0', '<rdf:RDF><channel><link>/home</link></channel><item><link>/a</link></item></rdf:RDF>'],
  ['Atom', '<feed><link href="/home"/><entry><link rel="enclosure" href="/a.mp3"/><link href="/a"/></entry></feed>'],
])('an %s feed lists its entries, not its own address or their media', async (_, feed) => {
  expect(await read(feed)).toEqual({ found: ['/a'] });
});

const entry = (address) => `<url><loc>${address}</loc></url>\n`;

test.each([
  ['no semicolon follows', entry('/c')],
  ['a later entity follows', entry('/c') + entry('/d?e&amp;f')],
  ['a megabyte follows', entry('/c').repeat(60_000)],
])('a bare & is named at its line when %s', async (_, rest) => {
  const text = `\n<urlset>\n${entry('<![CDATA[/a?b&c]]>').repeat(30)}${entry('/b?x&y')}${rest}</urlset>`;
  const { found, line, message } = await read(text, 700);
  expect([found.length, line, message]).toEqual([30, 33, expect.stringContaining('&amp;')]);
  expect(readXml(text)).toMatchObject({ line: 33, problem: expect.stringContaining('&amp;') });
});

test('another fault is named at its own line, although an & comes later', async () => {
  const text = `<urlset>\n<url></loc>\n${entry('/b?x&y')}</urlset>`;
  expect([(await read(text)).line, readXml(text).line]).toEqual([2, 2]);
});

const LARGE = `<urlset>${entry(`https://shop.test/${'a'.repeat(60)}`).repeat(25_000)}</urlset>`;

test.each([
  ['whole', LARGE, Infinity],
  ['in chunks of a mebibyte', LARGE, 2 ** 20],
  ['in small chunks', LARGE, 5000],
  ['well compressed', gzipSync(LARGE), Infinity],
])('a large sitemap is read to its end when it comes %s', async (_, file, chunkSize) => {
  const { found, message } = await read(file, chunkSize);
  expect([found.length, message]).toEqual([25_000, undefined]);
});

test('a closing tag is a tag too', async () => {
  const gap = ' '.repeat(600_000);
  expect(await read(`<urlset><url><loc>/a</loc>${gap}</url>${gap}</urlset>`, 5000)).toEqual({ found: ['/a'] });
});

test.each([5000, Infinity])('endless text is refused in chunks of %d', async (chunkSize) =>
  expect(await read(`<urlset>${entry('/a')}<url><loc>${'a'.repeat(1_100_000)}`, chunkSize)).toMatchObject({
    found: ['/a'],
    message: expect.stringContaining('a megabyte of text without a tag'),
  }),
);
