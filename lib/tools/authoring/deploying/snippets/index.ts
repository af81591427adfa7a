import { apache } from './apache.ts';
import { caddy } from './caddy.ts';
import { cloudflare } from './cloudflare.ts';
import { flask } from './flask.ts';
import { hono, supabase, sveltekit } from './frameworks.ts';
import type { Recipe } from './layers.ts';
import { nextjs } from './nextjs.ts';
import { nginx } from './nginx.ts';
import type { Platform } from './platform-ids.ts';
import { rails } from './rails.ts';
import { shopify } from './shopify.ts';
import { bridgetown, cloudflarePages, netlify, vercel } from './static-hosts.ts';
import { wordpress } from './wordpress.ts';

export const PLATFORMS = {
  wordpress,
  shopify,
  cloudflare,
  apache,
  nginx,
  caddy,
  hono,
  bridgetown,
  'cloudflare-pages': cloudflarePages,
  flask,
  netlify,
  nextjs,
  rails,
  supabase,
  sveltekit,
  vercel,
} satisfies Record<Platform, Recipe>;
