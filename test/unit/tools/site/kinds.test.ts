import { expect, test } from 'vitest';
import { Kinds } from '#lib/tools/site/kinds.ts';

function kindsOf(plain, hidden) {
  const kinds = new Kinds();
  for (const path of plain) kinds.add(path, []);
  for (const path of hidden) kinds.add(path, ['noindex']);
  return kinds;
}

const PLAIN = [
  '/',
  '/about/',
  '/blog/a/',
  '/blog/b/',
  '/blog/c/',
  '/docs/latest/a',
  '/docs/next/a',
  '/tags/a/',
  '/shop/',
];
const HIDDEN = ['/blog/draft/', '/docs/1.8/a', '/tags/a/page/2/', '/shop/?colour=red', '/%ED%83%9C/%EA%B0%80/'];

test.each([
  ['/blog/d/', { kind: '/blog/*', size: 4, having: 1 }],
  ['/docs/0.10.2/a', undefined],
  ['/docs/0.10.2/b', undefined],
  ['/docs/beta/a', { kind: '/docs/*/a', size: 3, having: 1 }],
  ['/tags/b/page/13/', undefined],
  ['/shop/?size=m', undefined],
  ['/about/?colour=blue', undefined],
  ['/%ED%83%9C/%EB%82%98/', undefined],
  ['/%ED%84%9C/%EA%B1%80/', { kind: undefined, size: 14, having: 5 }],
])('a new page at %s that is kept out of search is unlike %j', (path, likeness) =>
  expect(kindsOf(PLAIN, HIDDEN).unlike(path, 'noindex')).toEqual(likeness),
);

test('half of a kind is enough', () => expect(kindsOf(['/a/b'], ['/a/c']).unlike('/a/d', 'noindex')).toBeUndefined());
