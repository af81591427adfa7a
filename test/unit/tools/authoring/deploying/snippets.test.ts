import { expect, test } from 'vitest';
import { PLATFORMS, PLATFORM_IDS } from '../../../../../lib/tools/authoring/deploying/snippets/index.ts';
import { layersOf } from '../../../../../lib/tools/authoring/deploying/snippets/layers.ts';

const stepsFor = (platform, tokens = ['GPTBot'], noai = 'noai, noimageai') =>
  PLATFORMS[platform].steps(layersOf('User-agent: GPTBot\nDisallow: /\n', tokens, noai));
const refusalOf = (platform) => stepsFor(platform).find(({ layer }) => layer.includes('403'));

test.each(PLATFORM_IDS)('%s speaks of the four layers, each once, and only of those that are due', (platform) => {
  const layers = stepsFor(platform).map(({ layer }) => layer);
  for (const layer of [/robots\.txt/, /meta/i, /header/i, /403/])
    expect(layers.filter((name) => layer.test(name))).toHaveLength(1);
  expect(JSON.stringify(PLATFORMS[platform].steps(layersOf('', [], null)))).not.toMatch(
    /status: 403|return 403|abort\(|Forbidden|RewriteRule|noai|null|undefined/,
  );
  expect(JSON.stringify(stepsFor(platform, ['GPTBot'], null))).not.toMatch(/noai|null|undefined/);
  expect(JSON.stringify(stepsFor(platform, []))).not.toMatch(/user.agent(?![:.])|null|undefined/i);
});

test.each(PLATFORM_IDS.filter((id) => id !== 'shopify' && id !== 'cloudflare'))('%s exempts robots.txt', (platform) => {
  expect(refusalOf(platform).code).toContain('^/(robots[.]txt$');
});

test('the Next.js snippet says where it goes in a src/ project', () => {
  expect(refusalOf('nextjs').file).toBe('proxy.ts or src/proxy.ts');
  expect(refusalOf('nextjs').note).toContain('beside your app or pages folder');
});

test.each(['nextjs', 'vercel', 'netlify', 'cloudflare-pages', 'bridgetown', 'supabase'])(
  '%s says that its function is billed for every request',
  (platform) => {
    expect(refusalOf(platform).note).toMatch(/every request/);
    expect(refusalOf(platform).note).toMatch(/\bbill/);
  },
);
