import { apache } from './apache.ts';
import { caddy } from './caddy.ts';
import { cloudflare } from './cloudflare.ts';
import { flask } from './flask.ts';
import { hono, supabase, sveltekit } from './frameworks.ts';
import type { Recipe } from './layers.ts';
import { nextjs } from './nextjs.ts';
import { nginx } from './nginx.ts';
import { other } from './other.ts';
import type { Platform } from './platform-ids.ts';
import { rails } from './rails.ts';
import { shopify } from './shopify.ts';
import { webflow, wix } from './site-builders.ts';
import { squarespace } from './squarespace.ts';
import { bridgetown, cloudflarePages, netlify, vercel } from './static-hosts.ts';
import { rankMath, wordpress, yoast } from './wordpress.ts';

export const PLATFORMS: Record<Platform, Recipe> = {
  wordpress,
  'wordpress-yoast': yoast,
  'wordpress-rank-math': rankMath,
  shopify,
  wix,
  squarespace,
  webflow,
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
  other,
};
