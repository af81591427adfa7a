import { apache } from './apache.ts';
import { caddy } from './caddy.ts';
import { cloudflare } from './cloudflare.ts';
import { bridgetown, cloudflarePages, hono, netlify, nextjs, supabase, sveltekit, vercel } from './javascript.ts';
import type { Layers, Step } from './layers.ts';
import { flask, nginx, rails } from './servers.ts';
import { shopify } from './shopify.ts';
import { wordpress } from './wordpress.ts';

/** The most common come first. */
export const PLATFORMS = {
  wordpress: { label: 'WordPress', steps: wordpress },
  shopify: { label: 'Shopify', steps: shopify },
  cloudflare: { label: 'Cloudflare', steps: cloudflare },
  apache: { label: 'Apache', steps: apache },
  nginx: { label: 'nginx', steps: nginx },
  caddy: { label: 'Caddy', steps: caddy },
  hono: { label: 'Bun and Hono', steps: hono },
  bridgetown: { label: 'Bridgetown', steps: bridgetown },
  'cloudflare-pages': { label: 'Cloudflare Pages', steps: cloudflarePages },
  flask: { label: 'Flask', steps: flask },
  netlify: { label: 'Netlify', steps: netlify },
  nextjs: { label: 'Next.js and Payload', steps: nextjs },
  rails: { label: 'Rails', steps: rails },
  supabase: { label: 'Supabase Edge', steps: supabase },
  sveltekit: { label: 'SvelteKit', steps: sveltekit },
  vercel: { label: 'Vercel', steps: vercel },
} satisfies Record<string, { label: string; steps(layers: Layers): Step[] }>;

export type Platform = keyof typeof PLATFORMS;
export const PLATFORM_IDS = Object.keys(PLATFORMS) as Platform[];
