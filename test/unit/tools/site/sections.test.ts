import { expect, test } from 'vitest';
import { Sections } from '#lib/tools/site/sections.ts';

const pagesIn = (sizes) =>
  Object.entries(sizes).flatMap(([folder, size]) => Array.from({ length: size }, (_, index) => `${folder}${index}`));

test.each([
  [{ '/': 9, '/a/': 4 }, { '/': 9 }, []],
  [{ '/': 9, '/a/': 6 }, { '/': 9, '/a/': 3 }, []],
  [{ '/': 9, '/a/': 5 }, { '/': 9, '/a/': 2 }, ['/a/']],
  [{ '/': 2, '/a/b/': 20, '/a/': 1 }, { '/': 2, '/a/': 1 }, ['/a/b/']],
  [{ '/': 5, '/a/': 23, '/b/': 7 }, { '/': 1 }, ['/']],
  [{ '/': 9, '/a/': 5 }, { '/': 1 }, ['/']],
  [{ '/': 1, '/a/': 5, '/b/': 5, '/c/': 5, '/d/': 5 }, { '/': 1 }, ['/']],
])('from %j to %j, the lost sections are %j', (before, after, lost) => {
  const sections = new Sections();
  for (const path of pagesIn(before)) sections.had(path);
  for (const path of pagesIn(after)) sections.has([path]);
  expect(sections.lost().map(({ folder }) => folder)).toEqual(lost);
});
