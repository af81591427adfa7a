import type { Severity } from '../vocabulary.ts';
import { TRSTD_SEVERITY_OF } from './trstd.ts';

/**
 * Every finding, by its stable id. It is at least a warning when something that the site or the
 * authority stated is lost. Advice on a deliberate choice is `info`.
 */
export const SEVERITY_OF = {
  'page-unreachable': 'error',
  'page-cut-short': 'warning',
  'page-too-many-tags': 'warning',
  'page-headers-joined': 'info',
  'page-script-shell': 'info',
  'page-scripts-hindered': 'info',
  'redirect-blocked': 'info',
  'canonical-not-public': 'warning',
  'canonical-other-site': 'info',
  'canonical-several': 'info',
  'too-many-agents': 'info',
  'too-many-findings': 'info',

  ...TRSTD_SEVERITY_OF,

  'file-unreachable': 'info',
  'file-too-large': 'warning',
  'file-invalid': 'warning',
  'file-media-type': 'warning',
  'file-under-base': 'warning',
  'linked-file-missing': 'warning',
  'invalid-value': 'warning',
  'statement-not-read': 'warning',
  'input-not-read': 'info',

  'robots-unreachable': 'error',
  'robots-refused': 'warning',
  'robots-html': 'warning',
  'robots-utf16': 'error',
  'robots-too-large': 'warning',
  'robots-rule-before-group': 'warning',
  'robots-misspelt-key': 'warning',
  'robots-missing-colon': 'warning',
  'robots-lines-run-together': 'warning',
  'robots-sitemap-private': 'warning',
  'robots-full-url': 'warning',
  'robots-relative-path': 'warning',
  'robots-invisible-character': 'warning',
  'robots-unknown-directive': 'info',
  'robots-misspelt-token': 'warning',
  'robots-several-tokens': 'warning',
  'robots-retired-token': 'info',
  'robots-private-paths-lost': 'warning',
  'robots-signal-lost': 'warning',
  'robots-line-in-last-group': 'warning',
  'robots-joined-groups': 'warning',
  'robots-parsers-disagree': 'warning',
  'robots-search-blocked': 'warning',
  'robots-training-bot-open': 'info',
  'robots-listed-bots-open': 'info',
  'robots-user-bot-blocked': 'info',
  'robots-fallback-uncertain': 'info',
  'robots-cloudflare-managed': 'info',
  'content-usage-group': 'warning',

  'robots-trust-wrong-domain': 'warning',
  'robots-trust-expired': 'warning',
  'robots-trust-revoked': 'warning',
  'rsl-outdated-syntax': 'warning',
  'rsl-offer-cancelled': 'warning',
  'rsl-search-not-permitted': 'warning',
  'rsl-too-many-licences': 'warning',
  'rsl-draft-unlinked': 'warning',
  'security-txt-expired': 'warning',
  'security-txt-no-expiry': 'info',
  'security-txt-canonical': 'info',
  'security-txt-field': 'info',
  'security-txt-serving': 'info',
  'vendor-rule-dated': 'info',

  'formats-contradict': 'warning',
  'noindex-never-seen': 'warning',
  'noai-never-seen': 'info',
  'noai-only-opt-out': 'info',

  'shop-caution': 'warning',

  'probe-refused': 'warning',
  'probe-robots-refused': 'warning',
  'probe-not-enforced': 'info',
  'probe-inconclusive': 'info',
  'tag-needs-javascript': 'warning',

  'sitemap-unreadable': 'warning',
  'sitemap-limit': 'warning',
  'sitemap-missing': 'info',
  'sitemap-noindex': 'warning',
  'sitemap-blocked': 'warning',
} as const satisfies Record<string, Severity>;

export type FindingId = keyof typeof SEVERITY_OF;
