import { daysFromNow } from './authority.ts';
import { json, text, xml } from './replies.ts';
import type { DemoSite } from './site.ts';

/** One site for each format, and one that gets it wrong. */
export const PUBLISHERS: DemoSite[] = [
  {
    id: 'open',
    host: 'open-journal.test',
    title: 'Open Journal',
    shows: 'It welcomes every bot, and has llms.txt, security.txt and gpc.json.',
    files: {
      '/robots.txt': text(
        '# Everything but the office is public.',
        'User-agent: *',
        'Disallow: /office/',
        '',
        'Sitemap: https://open-journal.test/sitemap.xml',
      ),
      '/sitemap.xml': xml(
        '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"><url><loc>https://open-journal.test/blog/</loc></url></urlset>',
      ),
      '/llms.txt': text(
        '# Open Journal',
        '',
        '> Essays on gardens.',
        '',
        '## Pages',
        '- [Blog](https://open-journal.test/blog/): every essay',
      ),
      '/llms-full.txt': text('# Open Journal', '', 'Every essay, in full.'),
      '/.well-known/security.txt': text('Contact: mailto:security@open-journal.test', `Expires: ${daysFromNow(180)}`),
      '/.well-known/gpc.json': json({ gpc: true }),
    },
  },
  {
    id: 'no-training',
    host: 'daily-tide.test',
    title: 'The Daily Tide',
    shows: 'Search yes, training no: robots.txt, a noai tag and a header.',
    head: '<meta name="robots" content="noai, noimageai">',
    headers: { 'x-robots-tag': 'noai' },
    files: {
      '/robots.txt': text(
        'User-agent: *',
        'Disallow: /account/',
        '',
        '# No training',
        ...['GPTBot', 'ClaudeBot', 'CCBot', 'Google-Extended', 'Applebot-Extended', 'meta-externalagent'].map(
          (token) => `User-agent: ${token}`,
        ),
        'Disallow: /',
      ),
    },
  },
  {
    id: 'content-signal',
    host: 'edge-recipes.test',
    title: 'Edge Recipes',
    shows: 'Its CDN adds a Content-Signal that the publisher may not know of.',
    files: {
      '/robots.txt': text(
        '# BEGIN Cloudflare Managed content',
        'User-agent: *',
        'Content-Signal: search=yes,ai-train=no,use=reference',
        'Allow: /',
        '# END Cloudflare Managed Content',
        '',
        'User-agent: *',
        'Disallow: /drafts/',
      ),
    },
  },
  {
    id: 'content-usage',
    host: 'field-notes.test',
    title: 'Field Notes',
    shows: 'Two draft standards: Content-Usage and the shared training token.',
    headers: { 'content-usage': 'ai-use=y' },
    files: {
      '/robots.txt': text(
        'User-agent: *',
        'Allow: /',
        'Content-Usage: train-ai=n, search=y',
        '',
        'User-agent: __usage_ai-training',
        'Disallow: /',
      ),
    },
  },
  {
    id: 'rsl',
    host: 'market-wire.test',
    title: 'Market Wire',
    shows: 'An RSL licence: search is free, and AI answers cost money.',
    files: {
      '/robots.txt': text('License: https://market-wire.test/license.xml', '', 'User-agent: *', 'Allow: /'),
      '/license.xml': xml(`<rsl xmlns="https://rslstandard.org/rsl">
  <content url="/">
    <license>
      <permits type="usage">search</permits>
      <payment type="attribution"/>
    </license>
    <license>
      <permits type="usage">ai-input</permits>
      <payment type="use"><amount currency="USD">0.01</amount></payment>
    </license>
  </content>
</rsl>`),
    },
  },
  {
    id: 'tdmrep',
    host: 'civic-press.test',
    title: 'Civic Press',
    shows: 'It reserves its mining rights with TDMRep.',
    files: {
      '/.well-known/tdmrep.json': json([
        { location: '/', 'tdm-reservation': 1, 'tdm-policy': 'https://civic-press.test/mining' },
      ]),
    },
  },
  {
    id: 'llmtag',
    host: 'manual-hub.test',
    title: 'Manual Hub',
    shows: 'An llmtag.txt with a scope for one path.',
    files: {
      '/llmtag.txt': text(
        'spec_version: 3.0',
        'ai_training_data: disallow',
        'ai_use: search_indexing',
        '',
        'Path: /blog/',
        'ai_use: search_indexing, generative_synthesis',
        'attribution: required',
      ),
    },
  },
  {
    id: 'ai-txt',
    host: 'ink-gallery.test',
    title: 'Ink Gallery',
    shows: 'Both files named ai.txt, and the vendors’ own page rules.',
    head: '<meta name="robots" content="nosnippet, noarchive">',
    files: {
      '/ai.txt': text('User-Agent: *', 'Disallow: *.jpg', 'Disallow: /'),
      '/.well-known/ai.txt': text('Spec-Version: 1.0', 'Site-Name: Ink Gallery', 'Training: deny'),
    },
  },
  {
    id: 'robots-trust',
    host: 'parts-api.test',
    title: 'Parts API',
    shows: 'A robots-trust.json that allows training, but not commercially.',
    files: {
      '/.well-known/robots-trust.json': json({
        robot_trust_version: '1.0',
        site_identity: { site_name: 'Parts API', domain: 'parts-api.test' },
        trust_status: {
          certificate_status: 'self-declared',
          certificate_issuer: 'self',
          expires: daysFromNow(200).slice(0, 10),
        },
        ai_training: { training_allowed: true, commercial_training_allowed: false, attribution_required: true },
      }),
    },
  },
  {
    id: 'muddled',
    host: 'muddled-times.test',
    title: 'The Muddled Times',
    shows: 'It means to keep AI out, and makes the usual mistakes.',
    head: '<meta name="robots" content="noai">',
    files: {
      '/robots.txt': text(
        'User-agent: *',
        'Content-Signal: ai-train=yes',
        'Disallow: /admin/',
        'Dissallow: /drafts/',
        '',
        'User-agent: Claude-Bot',
        'Disallow: /',
        '',
        'User-agent: bingbot',
        'Crawl-delay: 5',
        '',
        'User-agent: GPTBot',
        'Disallow: /',
      ),
      '/.well-known/security.txt': text('Contact: mailto:security@muddled-times.test', 'Expires: 2024-01-01T00:00:00Z'),
    },
  },
];
