import punycode from 'punycode/punycode.js';
import { parse } from 'tldts';

export interface DomainParts {
  /** In ASCII, as a registry knows it. `null` for an IP address or a bare name. */
  domain: string | null;
  subdomain: string;
  /** The domain of a service that gives a subdomain to each of its customers. */
  sharedDomain: string | null;
}

/** Private suffixes count, or a shop under a shared domain would inherit that domain's name and age. */
export function splitHost(hostname: string): DomainParts {
  const {
    domain,
    subdomain,
    publicSuffix,
    isPrivate: isShared,
  } = parse(hostname, {
    allowPrivateDomains: true,
    validateHostname: false,
  });
  return { domain, subdomain: subdomain ?? '', sharedDomain: isShared && domain ? publicSuffix : null };
}

/** `URL.hostname` is Punycode. */
export function readableHost(hostname: string): string {
  try {
    return punycode.toUnicode(hostname);
  } catch {
    return hostname;
  }
}

/** The other site's address that a host starts with: `brand.com` in `brand.com.deals.example`. */
export function borrowedName({ subdomain }: DomainParts): string | null {
  // Country codes and newer endings are left out, because `de.` and `shop.` are everyday subdomains.
  return /(?:^|\.)(?!www\.)([\w-]{3,}\.(?:com|net|org|co\.uk))(?:\.|$)/.exec(subdomain)?.[1] ?? null;
}
