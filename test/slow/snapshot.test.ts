import fc from 'fast-check';
import { expect } from 'vitest';
import { redirect } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { holds } from '../support/property.ts';
import { own, recorded, siteOf } from '../support/recorded-site.ts';
import { canonical, meta } from '../support/site.ts';
import { webPage } from '../support/world.ts';

/** What a template can make of a page, rightly or wrongly. */
const TEMPLATES = {
  plain: own,
  bare: () => webPage(),
  hidden: (path) => own(path, meta('robots', 'noindex, nofollow')),
  copy: () => own('/'),
  broken: (path) => own(`${path}none`),
  staging: (path) => webPage(canonical(`https://staging.site.test${path}`)),
  streamed: (path) => webPage('', {}, canonical(path)),
  noai: (path) => own(path, meta('robots', 'noai')),
  stub: () => webPage('<meta http-equiv="refresh" content="0;url=/">'),
  moved: () => redirect('/'),
  gone: () => ({ status: 404 }),
};
const KINDS = [
  (name) => `/blog/${name}/`,
  (name) => `/tags/${name}/page/${name.length}/`,
  (name) => `/docs/${name.length}.0/${name}`,
  (name) => `/files/2026/manuals/${name}.html`,
];

const names = (minLength) =>
  fc.uniqueArray(fc.constantFrom('oak', 'iron', 'brass', 'copper', 'crystal', 'öl', 'a', 'porcelain').map(encodeURI), {
    minLength,
  });
const section = (minLength) =>
  fc.record({ template: fc.constantFrom(...Object.keys(TEMPLATES)), isListed: fc.boolean(), names: names(minLength) });
const sections = (minLength) => fc.tuple(...KINDS.map(() => section(minLength)));

function siteWith(all) {
  const pages = all.flatMap(({ names: ownNames, ...rest }, kind) =>
    ownNames.map((name) => ({ path: KINDS[kind](name), ...rest })),
  );
  const pathsOf = (some) => ['/', ...some.map(({ path }) => path)];
  return {
    ...siteOf(pathsOf(pages), pathsOf(pages.filter(({ isListed }) => isListed))),
    ...Object.fromEntries(pages.map(({ path, template }) => [path, TEMPLATES[template](path)])),
  };
}

test('adding pages of a known kind never fails', { timeout: 120_000 }, ({ world }) =>
  holds(
    fc.asyncProperty(sections(1), fc.tuple(...KINDS.map(() => names(0))), async (before, added) => {
      const { deploy, check } = await recorded(world, siteWith(before));
      deploy(siteWith(before.map((one, kind) => ({ ...one, names: [...new Set([...one.names, ...added[kind]])] }))));
      expect(await check()).toMatchObject({ code: 0 });
    }),
    40,
  ),
);

test('check passes straight after --accept, whatever has changed', { timeout: 120_000 }, ({ world }) =>
  holds(
    fc.asyncProperty(sections(0), sections(0), async (before, after) => {
      const { deploy, check } = await recorded(world, siteWith(before));
      deploy(siteWith(after));
      expect(await check('--accept')).toMatchObject({ code: 0 });
      expect(await check()).toMatchObject({ code: 0 });
    }),
    40,
  ),
);
