import fc from 'fast-check';

const NAMED = [
  'GPTBot',
  'ClaudeBot',
  'Google-Extended',
  'PerplexityBot',
  'ChatGPT-User',
  'Googlebot',
  'Applebot',
  'ImagesiftBot',
  'anthropic-ai',
  'Lark',
];

export const choice = fc.constantFrom('allow', 'block');
export const intents = fc.record({
  purposes: fc.record({ training: choice, 'ai-search': choice, user: choice, search: choice }, { requiredKeys: [] }),
  exceptions: fc.uniqueArray(
    fc.record({ token: fc.constantFrom('GPTBot', 'Googlebot', 'Google-Extended', 'Applebot', 'Lark'), choice }),
    { maxLength: 2, selector: ({ token }) => token },
  ),
  privatePaths: fc.subarray(['/hr/', '/*.xls$']),
});

const group = fc.tuple(
  fc.uniqueArray(fc.constantFrom('*', '*', 'googlebot', '__usage_ai-training', ...NAMED), {
    minLength: 1,
    maxLength: 3,
  }),
  fc.subarray(['Crawl-delay: 3', 'Content-Signal: ai-train=yes, ai-input=no', 'Content-Usage: train-ai=n'], {
    maxLength: 2,
  }),
  fc.shuffledSubarray(
    [
      'Disallow: /',
      'Disallow: /*',
      'Allow: /',
      'Disallow:',
      'Disallow: /old/ # gone',
      'Allow: /open/',
      'Allow: /*.pdf$',
      'Allow: /hr/jobs/',
    ],
    { maxLength: 3 },
  ),
);
export const files = fc
  .array(group, { maxLength: 4 })
  .map((groups) =>
    [
      '# ours',
      ...groups.flatMap(([agents, ...lines]) => [
        ...agents.map((agent) => `User-agent: ${agent}`),
        ...lines.flat(),
        '',
      ]),
    ].join('\n'),
  );
