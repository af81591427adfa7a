import { expect, test } from 'vitest';
import { linksIn } from '#lib/gather/page/links.ts';

test.each([
  ['a named entity', '<a href="/k&oslash;b">', ['/køb']],
  ['numeric entities', '<a href="/&#107;&#xF8;b">', ['/køb']],
  ['a parameter that is named like an entity', '<a href="?a=1&copy=2&amp;b=3">', ['?a=1&copy=2&b=3']],
  ['the first of two addresses', '<a href=/a href=/b><a href href=/c>', ['/a']],
  ['an area of a map', '<map><AREA HREF=" /a "/></map>', ['/a']],
  ['a link after an icon with an empty title', '<svg><title/></svg><a href=/a>', ['/a']],
  ['a link after nested templates', '<template><template></template><a href=/no></template><a href=/a>', ['/a']],
  ['a link after a stray end of a template', '</template><a href=/a>', ['/a']],
  ['a link below 100,000 open elements', `${'<div>'.repeat(100_000)}<a href=/a>`, ['/a']],
])('%s is read as a browser reads it', (_, html, hrefs) => {
  expect(linksIn(html).hrefs).toEqual(hrefs);
});

test('a link that says nofollow stands apart, wherever its rel is', () => {
  expect(linksIn('<a rel="noopener NoFollow" href=/a><a href=/b rel=nofollow><a href=/c rel=next>')).toEqual({
    hrefs: ['/c'],
    nofollowHrefs: ['/a', '/b'],
  });
});
