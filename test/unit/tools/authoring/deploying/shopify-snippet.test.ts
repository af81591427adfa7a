import { Liquid } from 'liquidjs';
import { expect, test } from 'vitest';
import { PLATFORMS } from '../../../../../lib/tools/authoring/deploying/snippets/index.ts';
import { layersOf } from '../../../../../lib/tools/authoring/deploying/snippets/layers.ts';

const SITEMAP = 'Sitemap: https://shop.test/sitemap.xml';
const group = (value, sitemap, ...rules) => ({
  user_agent: { directive: 'User-agent', value },
  rules: rules.map((rule) => ({ directive: rule.split(': ')[0], value: rule.split(': ')[1] })),
  sitemap,
});
/** In the shape of https://shopify.dev/docs/api/liquid/objects/robots */
const DEFAULTS = [
  group('*', SITEMAP, 'Disallow: /cart', 'Allow: /pages/help'),
  group('Nutch', null, 'Disallow: /'),
  group('Pinterest', null, 'Crawl-delay: 1'),
];
const STAR = ['Disallow: /cart', 'Allow: /pages/help'];
const OTHERS = ['User-agent: Nutch', 'Disallow: /', 'User-agent: Pinterest', 'Crawl-delay: 1'];

const ours = (...lines) => ['# BEGIN Trust Inspector (rewritten on each run)', ...lines, '# END Trust Inspector'];
const stepsFor = (lines) => PLATFORMS.shopify.steps(layersOf(`${lines.join('\n')}\n`, ['GPTBot'], 'noai, noimageai'));
const render = (lines, groups = DEFAULTS) =>
  new Liquid({ strictVariables: true, strictFilters: true }).parseAndRenderSync(stepsFor(lines)[0].code, {
    robots: { default_groups: groups },
  });
/** Without blank lines and comment lines. */
const served = (lines) =>
  render(lines)
    .split('\n')
    .filter((line) => /^[^#]/.test(line));

test('Shopify’s groups and sitemap are served beside ours', () => {
  expect(served(ours('User-agent: GPTBot', 'Disallow: /'))).toEqual([
    ...['User-agent: GPTBot', 'Disallow: /'],
    ...['User-agent: *', ...STAR, SITEMAP],
    ...OTHERS,
  ]);
});

test('a bot that we let in still gets Shopify’s rules, and not Shopify’s block', () => {
  expect(served(ours('User-agent: nutch', 'Allow: /', 'User-agent: *', 'Allow: /'))).toEqual([
    ...['User-agent: nutch', ...STAR, 'Allow: /'],
    ...['User-agent: *', ...STAR, 'Allow: /', SITEMAP],
    ...['User-agent: Pinterest', 'Crawl-delay: 1'],
  ]);
});

test('what we tell every bot also reaches those with a group of Shopify’s', () => {
  expect(served(ours('User-agent: *', 'Content-Signal: ai-train=no', 'Disallow: /vip/')).slice(-4)).toEqual([
    'User-agent: Pinterest',
    'Content-Signal: ai-train=no',
    'Disallow: /vip/',
    'Crawl-delay: 1',
  ]);
});

test('Shopify’s Allow does not open a closed site', () => {
  expect(served(['User-agent: *', 'Disallow: /'])).toEqual(['User-agent: *', 'Disallow: /', SITEMAP, ...OTHERS]);
});

test('a merged default is not repeated, and one that we switched off stays off', () => {
  expect(served(['User-agent: *', 'Disallow: /cart', '# Disabled by Trust Inspector: Allow: /pages/help'])).toEqual([
    ...['User-agent: *', 'Disallow: /cart', SITEMAP],
    ...OTHERS,
  ]);
});

test('a last group with no rule does not run on into Shopify’s', () => {
  expect(served(['User-agent: Slurp', 'Crawl-delay: 5']).slice(0, 4)).toEqual([
    'User-agent: Slurp',
    'Crawl-delay: 5',
    'Disallow:',
    'User-agent: *',
  ]);
});

test('Liquid in the owner’s file stays text', () => {
  const lines = [
    '# {% endraw %}{{ shop.name }} {%- comment -%} {{{',
    'User-agent: *',
    "Disallow: /{{'a'}}{% endcapture %}\"|{",
    'Disallow: /{%x # added by Trust Inspector',
  ];
  expect(render(lines, []).trim()).toBe(lines.join('\n'));
  expect(served(lines).slice(-2)).toEqual(['Disallow: /{%x', 'Crawl-delay: 1']);
});

test('what Shopify does not allow is said, and has no code', () => {
  const [robots, , server] = stepsFor([]);
  expect(robots.note).toContain('no files at /.well-known/');
  expect(server.note).toMatch(/no response header.*403/);
  expect(server.code).toBeUndefined();
});
