/** The most common come first. They stand apart from the snippets, so that the command's help need not load those. */
export const PLATFORM_IDS = [
  'wordpress',
  'shopify',
  'cloudflare',
  'apache',
  'nginx',
  'caddy',
  'hono',
  'bridgetown',
  'cloudflare-pages',
  'flask',
  'netlify',
  'nextjs',
  'rails',
  'supabase',
  'sveltekit',
  'vercel',
] as const;
export type Platform = (typeof PLATFORM_IDS)[number];
