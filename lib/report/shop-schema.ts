import * as z from 'zod/mini';
import { SHOP_LINKS } from './vocabulary.ts';

const optionalText = z.optional(z.string());

const domainAgeSchema = z.discriminatedUnion('state', [
  z.object({ state: z.literal('found'), registered: z.string(), days: z.int(), registry: z.string() }),
  z.object({
    state: z.enum(['not-checked', 'no-domain', 'platform', 'no-registry', 'no-date', 'rate-limited', 'failed']),
    detail: z.string(),
  }),
]);

const warningListSchema = z.object({
  /** One of ours, or the address or file that the user gave. */
  id: z.string(),
  name: z.string(),
  state: z.enum(['listed', 'not-listed', 'unavailable']),
  entries: z.int(),
  /** When the list last changed, as far as we know. `null` without a copy. */
  updated: z.nullable(z.string()),
  /** The copy is over 30 days old. */
  isStale: z.optional(z.literal(true)),
  /** What the list says of this site, in its own words. */
  category: optionalText,
  date: optionalText,
  /** The publisher's page. */
  link: optionalText,
  /** Why the last update failed. */
  detail: optionalText,
});

const longUseSchema = z.object({
  state: z.enum(['long-used', 'not-known', 'not-checked', 'unavailable']),
  updated: optionalText,
  detail: optionalText,
});

/** The issuer's answer is not signed. */
const sealSchema = z.object({
  state: z.enum(['valid', 'not-valid', 'other-site', 'not-checked', 'unavailable']),
  issuer: z.string(),
  id: z.string(),
  /** The host that the issuer has for this seal. */
  site: optionalText,
  detail: optionalText,
});

/** From the page's schema.org JSON-LD and microdata. The shop wrote all of it itself. */
const claimsSchema = z.object({
  name: optionalText,
  legalName: optionalText,
  address: optionalText,
  telephone: optionalText,
  vatId: optionalText,
  returns: z.optional(
    z.object({
      window: z.optional(z.union([z.number(), z.enum(['none', 'unlimited'])])),
      isFree: z.optional(z.boolean()),
    }),
  ),
  rating: z.optional(
    z.object({
      value: z.number(),
      worst: z.number(),
      best: z.number(),
      count: z.optional(z.number()),
      of: z.enum(['shop', 'product']),
    }),
  ),
});

const signsSchema = z.object({
  isShop: z.boolean(),
  /** An item's old and new price count as one. */
  prices: z.int(),
  reduced: z.int(),
  socialProfiles: z.int(),
  /**
   * Nearly all is reduced, no link leads to a social profile or an imprint, no payment provider or review service is loaded,
   * and the shop is neither verified nor long in use. It is no caution.
   */
  isUnusual: z.boolean(),
});

/** What the shop says of who it is. Nobody has checked any of it. */
const sellerSchema = z.object({
  /** ISO 3166-1, from the shop's platform or its structured data. */
  country: z.nullable(z.string()),
  /** Each text stands so on the page at `url`, with its white space collapsed. */
  quotes: z.array(z.object({ about: z.enum(['seller', 'returns']), text: z.string(), url: z.string() })),
  /** Others sell here, so the site's own age, country and imprint tell nothing of the seller. */
  isMarketplace: z.boolean(),
  /** Present once the shop's pages were asked for. `whyUnread` is a clause. */
  pages: z.optional(z.array(z.object({ url: z.string(), kind: z.enum(SHOP_LINKS), whyUnread: optionalText }))),
});

export const shopSchema = z.object({
  https: z.boolean(),
  /** With international names decoded, unless they are look-alikes. */
  host: z.string(),
  /** The part of the host that someone registered; `null` for an IP address or a bare name. */
  domain: z.nullable(z.string()),
  /** The shared domain whose subdomain this is. */
  platform: z.nullable(z.string()),
  /** `null` until the page's body is read. A link is `null` when this page has none. */
  links: z.nullable(z.record(z.enum(SHOP_LINKS), z.nullable(z.string()))),
  /** False when the page is in a language whose labels we don't know, so that a missing link means nothing. */
  isLanguageCovered: z.optional(z.boolean()),
  domainAge: domainAgeSchema,
  lists: z.array(warningListSchema),
  standing: longUseSchema,
  /** Present when the page shows a seal. */
  seal: z.optional(sealSchema),
  /** Present when the page's body was read. */
  signs: z.optional(signsSchema),
  /** Only a report of an earlier release lacks it. */
  seller: z.optional(sellerSchema),
  /** A stored report keeps the claims that we no longer write. */
  claims: z.nullable(z.catchall(claimsSchema, z.unknown()) as typeof claimsSchema),
  cautions: z.array(
    z.object({
      id: z.enum([
        'listed',
        'seal-of-another-site',
        'other-site',
        'look-alike-name',
        'borrowed-name',
        'young-domain',
        'other-legal-name',
        'better-rating',
        'no-https',
      ]),
      message: z.string(),
      /** The names and numbers in the message, for wording it in another language. */
      values: z.optional(z.record(z.string(), z.union([z.string(), z.number()]))),
    }),
  ),
});

export type Shop = z.infer<typeof shopSchema>;
export type DomainAge = z.infer<typeof domainAgeSchema>;
export type WarningList = z.infer<typeof warningListSchema>;
export type LongUse = z.infer<typeof longUseSchema>;
export type Seal = z.infer<typeof sealSchema>;
export type Signs = z.infer<typeof signsSchema>;
export type Seller = z.infer<typeof sellerSchema>;
export type SellerLookup = Required<Pick<Seller, 'quotes' | 'pages'>>;
export type Claims = z.infer<typeof claimsSchema>;
export type Caution = Shop['cautions'][number];
