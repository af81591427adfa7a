import { expect, test } from 'vitest';
import { checkToken } from '#lib/tools/authoring/generating/typed-choices.ts';
import { checkPrivatePath } from '#lib/tools/authoring/generating/typed-path.ts';

test.each(['a|b', "x'); rm", 'Claude-Bot', 'anthropic-ai', '__usage_ai-training', '*'])(
  '%s is refused as a token',
  (token) => expect(checkToken(token)).toHaveProperty('problem'),
);
test.each(['/', '/*', '/a\nAllow: /'])('%j is refused as a private path', (path) =>
  expect(checkPrivatePath(path)).toHaveProperty('problem'),
);

const SITE = new URL('https://shop.test/');
test.each([
  ['shop.test/account/', '/account/'],
  ['www.shop.test/account/', '/account/'],
  ['//shop.test/account/', '/account/'],
  ['HTTP://Shop.test/a?b=1', '/a?b=1'],
  ['shop.test/*.pdf$', '/*.pdf$'],
  ['index.php/admin/', '/index.php/admin/'],
  ['backup.zip', '/backup.zip'],
  ['/other.com/a', '/other.com/a'],
])('on shop.test, the private path %s is %s', (typed, value) =>
  expect(checkPrivatePath(typed, SITE)).toEqual({ value }),
);

test.each(['https://other.test/a', 'example.com/private/', 'blog.shop.test/a'])('%s is on another site', (typed) =>
  expect(checkPrivatePath(typed, SITE).problem).toContain('not on shop.test'),
);
test('the site’s own name is the whole site', () =>
  expect(checkPrivatePath('shop.test', SITE).problem).toContain('whole site'));
test('with no site given, a host is still no part of the path', () =>
  expect(checkPrivatePath('example.com/private/')).toEqual({ value: '/private/' }));

test.each([
  ['OpenAI', /GPTBot \(AI training\), OAI-SearchBot .*ChatGPT-User/],
  ['open ai', /GPTBot/],
  ['Google', /Googlebot \(Search engines\)/],
  ['Mistral AI', /MistralAI-Training/],
  ['Facebook', /meta-externalagent/],
  ['you.com', /YouBot/],
])('the company %s is refused, and its bots are named', (name, bots) => expect(checkToken(name).problem).toMatch(bots));

test.each(['Diffbot', 'Awario', 'Unknown', 'Lark'])('%s is a token', (token) =>
  expect(checkToken(token)).toEqual({ value: token }),
);
