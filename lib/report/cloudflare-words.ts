/** Cloudflare's settings, by the names that its dashboard has for them. */

export const CLOUDFLARE_BLOCK_SETTING =
  'Bot Preference Sync (formerly the managed robots.txt) in Cloudflare’s dashboard';

export const CLOUDFLARE_SWITCHES =
  'No file shows Cloudflare’s AI bot policies for Search, Agent and Training, which are in its Security settings. There, Block for Training is reported to refuse Googlebot, Bingbot and Applebot too, and Disallow AI Training to keep search.';
