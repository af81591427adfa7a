import punycode from 'punycode/punycode.js';
import { parse } from 'tldts';
import { withoutWww } from '#lib/base/text/url.ts';

export interface DomainParts {
  /** In ASCII, as a registry knows it. `null` for an IP address or a bare name. */
  domain: string | null;
  subdomain: string;
  /** The domain of a service that gives a subdomain to each of its customers. */
  sharedDomain: string | null;
}

/** Services that give each shop a subdomain, and are not on the public suffix list. */
const FURTHER_SHARED_DOMAINS = new Set(
  `mybigcommerce.com myshoplaza.com myshopline.com bigcartel.com jimdofree.com jimdosite.com company.site sumupstore.com weebly.com
   wordpress.com squarespace.com godaddysites.com storenvy.com webshopapp.com shoplineapp.com mystrikingly.com
   mitiendanube.com lojavirtualnuvem.com.br myshoptet.com`.split(/\s+/),
);

/** Private suffixes count, or a shop under a shared domain would inherit that domain's name and age. */
export function splitHost(hostname: string): DomainParts {
  const parsed = parse(hostname, { allowPrivateDomains: true, validateHostname: false });
  const { domain, subdomain, publicSuffix, isPrivate: isShared } = parsed;
  const labels = subdomain?.split('.') ?? [];
  const customer = labels.pop();
  if (domain && FURTHER_SHARED_DOMAINS.has(domain) && customer && customer !== 'www')
    return { domain: `${customer}.${domain}`, subdomain: labels.join('.'), sharedDomain: domain };
  return { domain, subdomain: subdomain ?? '', sharedDomain: isShared && domain ? publicSuffix : null };
}

/** The registered name that a host is under, or the host itself if there is none. */
export const ownerOf = (host: string): string => splitHost(host).domain ?? host;

/** False for an ending or a shared domain, under which are many owners' sites. */
export const isOneSite = (host: string): boolean =>
  splitHost(host).domain !== null && !FURTHER_SHARED_DOMAINS.has(host);

/** Each is under many endings, and a name alone would take in whoever registered it under another. */
const MARKETPLACES = new Set(
  Object.entries({
    amazon: 'com ca com.mx com.br co.uk ie de fr it es nl com.be se pl com.tr ae sa eg in co.jp sg com.au co.za',
    ebay: 'com ca co.uk ie de at ch fr it es nl be pl com.au com.hk com.sg com.my ph',
    aliexpress: 'com us ru',
    kaufland: 'de at cz sk pl fr it',
    vinted: 'com co.uk ie de at fr it es pt nl be lu pl cz sk lt se dk fi',
    allegro: 'pl cz sk hu',
    rakuten: 'co.jp',
    backmarket: 'com co.uk de at fr it es nl be',
    manomano: 'co.uk de fr it es',
  })
    .flatMap(([name, endings]) => endings.split(' ').map((ending) => `${name}.${ending}`))
    .concat(
      `etsy.com temu.com wish.com joom.com alibaba.com dhgate.com taobao.com tmall.com walmart.com mercari.com depop.com poshmark.com
       onbuy.com fruugo.com bol.com cdiscount.com leboncoin.fr marktplaats.nl otto.de hood.de kleinanzeigen.de willhaben.at ricardo.ch`.split(
        /\s+/,
      ),
    ),
);

/** A well-known site on which others sell. The public suffix list lacks `com.be`, so the host itself counts too. */
export const isMarketplace = (host: string): boolean =>
  [ownerOf(host), withoutWww(host)].some((name) => MARKETPLACES.has(name));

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
