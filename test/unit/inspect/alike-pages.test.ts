import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readHtml } from '#lib/gather/page/html.ts';
import { linksIn } from '#lib/gather/page/links.ts';
import { parseHtml } from '#lib/gather/page/parse-html.ts';
import { AlikePages } from '#lib/inspect/alike-pages.ts';
import { judge } from '#lib/inspect/judge.ts';
import { gatherUrl } from '#lib/inspect/pipeline.ts';
import { holds } from '../../support/property.ts';
import { canonical, fakeServices, json, meta, page, text } from '../../support/site.ts';

const OPTIONS = { authorities: [], context: 'purchase' };
const inspectUrl = async (url, options, services) =>
  judge(await gatherUrl(url, options, services), { ...options, now: services.now() }).report;
const licence = (path) =>
  text(
    `<rsl xmlns="https://rslstandard.org/rsl"><content url="${path}"><license><prohibits type="usage">ai-train</prohibits></license></content></rsl>`,
  );

/** Each file treats one folder in its own way. */
const FILES = {
  '/robots.txt': text(
    ...['License: https://site.test/rsl.xml', 'User-agent: *', 'Disallow: /a/', 'Content-Signal: /b/ ai-train=no'],
    ...[
      'Content-Usage: /c/ train-ai=n',
      'User-agent: Google-Extended',
      'Disallow: /d/',
      'User-agent: CCBot',
      'Disallow: /%7Ee/',
    ],
  ),
  '/rsl.xml': licence('/f/'),
  '/own.xml': licence('/'),
  '/llmtag.txt': text('spec_version: 3.0', 'Path: /g/', 'ai_training_data: disallow'),
  '/ai.txt': text('User-agent: *', 'Disallow: /h/'),
  '/.well-known/ai.txt': text('Spec-Version: 1.0', 'Training: conditional', 'Training-Deny: /i/*'),
  '/.well-known/tdmrep.json': json([{ location: '/j/', 'tdm-reservation': 1 }]),
};
const PAGES = [
  ...['/', '/z/', ...'a b c d ~e %7Ee f g h i j'.split(' ').map((name) => `/${name}/x`)].map((path) => [path, page()]),
  ['/meta', page(meta('robots', 'noai'))],
  ['/near', page('<meta property="robots" content="noindex">')],
  ['/header', page('', { 'x-robots-tag': 'noindex' })],
  ['/own/', page('<link rel="license" type="application/rsl+xml" href="/own.xml">')],
  ['/canonical', page(canonical('https://staging.site.test/'))],
  ['/tag', page('<link rel="trstd-protocol" href="https://unknown.test/v1/entities/a/trust-signals">')],
  ['/gone', { status: 404 }],
];

test('a page gets the same report among others as it does alone', () =>
  holds(
    fc.asyncProperty(
      fc.subarray(Object.entries(FILES)),
      fc.shuffledSubarray(PAGES, { minLength: 15 }),
      async (files, pages) => {
        const services = fakeServices(
          Object.fromEntries([...files, ...pages].map(([path, reply]) => [`https://site.test${path}`, reply])),
        );
        const alike = new AlikePages();
        for (const url of pages.map(([path]) => `https://site.test${path}`))
          expect(await inspectUrl(url, { ...OPTIONS, alike }, services)).toEqual(
            await inspectUrl(url, OPTIONS, services),
          );
      },
    ),
    15,
  ));

test('pages of one kind are judged once', async () => {
  const services = fakeServices({ 'https://site.test/robots.txt': FILES['/robots.txt'], '*': page() });
  const options = { ...OPTIONS, alike: new AlikePages() };
  const rows = [];
  for (const path of ['/x', '/b/x', '/y', '/b/y'])
    rows.push((await inspectUrl(`https://site.test${path}`, options, services)).bots);
  expect(rows.map((bots) => rows.indexOf(bots))).toEqual([0, 1, 0, 1]);
});

const markup = (...more) =>
  fc
    .array(
      fc.constantFrom(
        ...[
          '<head>',
          '</head>',
          '<body>',
          '<p>',
          '<h1>',
          '</p>',
          'a few words of text ',
          ' '.repeat(300),
          '<a href="/a">',
          '</a>',
        ],
        ...[
          '<A title="a > b" HREF=/b>',
          "<a data-href='/no' href='/c?d&amp;e'>",
          '<!-- <a href="/no"> -->',
          '<abbr href="/no">',
        ],
        ...[
          '<script>"<a href=/no>"</script>',
          '<textarea><a href="/no"></textarea>',
          '<template><a href="/no"></a></template>',
          ...more,
        ],
      ),
      { maxLength: 40, size: 'max' },
    )
    .map((pieces) => pieces.join(''));

test('skipping the rest of a body loses no tag', () =>
  holds(
    fc.property(
      markup(
        meta('robots', 'noindex'),
        `<meta title="<${'<b> '.repeat(99)}" name=GPTBot content=noai>`,
        canonical('a'),
        '<base href="/z/">',
        '<!--',
        '-->',
        '<table>',
        '<noscript>',
      ),
      (html) => {
        const [{ tags, isShell }, whole] = [true, false].map((skipsShop) =>
          readHtml(html, 'https://site.test/', { skipsShop }),
        );
        expect({ tags, isShell }).toEqual({ tags: whole.tags, isShell: whole.isShell });
      },
    ),
    1000,
  ));

test('the links of a crawl are those that an HTML parser finds', () =>
  holds(
    fc.property(markup(), (html) => {
      expect(new Set(linksIn(html).hrefs)).toEqual(
        new Set(parseHtml(html).anchors.map((anchor) => anchor.attribute('href'))),
      );
    }),
    500,
  ));
