import { expect, test } from 'vitest';
import { checkPrivatePath, checkToken } from '../../../../../lib/tools/authoring/generating/typed-choices.ts';

test.each(['a|b', "x'); rm", 'Claude-Bot', 'anthropic-ai', '__usage_ai-training', '*'])(
  '%s is refused as a token',
  (token) => expect(checkToken(token)).toHaveProperty('problem'),
);
test.each(['/', '/*', '/a\nAllow: /'])('%j is refused as a private path', (path) =>
  expect(checkPrivatePath(path)).toHaveProperty('problem'),
);
