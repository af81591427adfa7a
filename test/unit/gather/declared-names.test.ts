import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { isKeptHeader, POLICY_RELATIONS } from '#lib/gather/policy-names.ts';
import { ALL_FORMATS } from '#lib/policy/formats/index.ts';

const FILE = 'lib/gather/declared-names.ts';
const declared = (key) => JSON.stringify([...new Set(ALL_FORMATS.flatMap((one) => one[key] ?? []))]);

test('gathering knows every name that a format declares, or else run this test with --update', async () => {
  const relations = Object.assign({}, ...ALL_FORMATS.map((one) => one.relations));
  const source = [
    '// Written by `npm run test:unit -- declared-names --update`, from what the formats declare. Do not edit it.',
    '// Gathering and the worker need these names, and may not load a format.',
    '',
    `export const DECLARED_HEADERS = ${declared('headers')} as const;`,
    `export const DECLARED_METAS = ${declared('metas')} as const;`,
    `export const DECLARED_RELATIONS = ${JSON.stringify(relations)} as const;`,
  ].join('\n');
  const written = await format(source, { ...(await resolveConfig(FILE)), filepath: FILE });
  await expect(written).toMatchFileSnapshot(`../../../${FILE}`);
});

test('tags and relations are declared in lower case, as they are gathered', () => {
  const names = ALL_FORMATS.flatMap(({ metas = [], relations = {} }) => [...metas, ...Object.keys(relations)]);
  expect(names.filter((name) => /[A-Z]/.test(name))).toEqual([]);
});

test.each(['set-cookie', 'cookie', 'authorization', 'x-ai-api-key', 'server'])('%s is never kept', (name) =>
  expect(isKeptHeader(name)).toBe(false),
);

// A snapshot keeps a page's licence links, and no link of another relation.
test('a new link relation is listed here once lib/tools/site keeps what it needs of it', () =>
  expect(POLICY_RELATIONS).toEqual(['robots-trust', 'license', 'describedby']));
