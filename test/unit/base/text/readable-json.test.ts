import { expect, test } from 'vitest';
import { readableJson } from '../../../../lib/base/text/readable-json.ts';

test('what fits stands on one line, and each entry of a list on its own', () => {
  expect(readableJson({ none: {}, pair: { a: [1, 2], b: undefined }, entries: [{ c: 1 }, { d: [] }] })).toBe(
    '{\n  "none": {},\n  "pair": { "a": [1, 2] },\n  "entries": [\n    { "c": 1 },\n    { "d": [] }\n  ]\n}\n',
  );
});
