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

/** From the page's schema.org JSON-LD. The shop wrote all of it itself. */
const claimsSchema = z.object({
  name: optionalText,
  legalName: optionalText,
  address: optionalText,
  telephone: optionalText,
  vatId: optionalText,
  returnPolicy: optionalText,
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

export const shopSchema = z.object({
  https: z.boolean(),
  /** With international names decoded, unless they are look-alikes. */
  host: z.string(),
  /** The part of the host that someone registered; `null` for an IP address or a bare name. */
  domain: z.nullable(z.string()),
  /** The hosting platform whose subdomain this is. */
  platform: z.nullable(z.string()),
  /** `null` until the page's body is read. A link is `null` when this page has none. */
  links: z.nullable(z.record(z.enum(SHOP_LINKS), z.nullable(z.string()))),
  domainAge: domainAgeSchema,
  claims: z.nullable(claimsSchema),
  cautions: z.array(
    z.object({
      id: z.enum(['look-alike-name', 'borrowed-name', 'young-domain', 'other-legal-name', 'better-rating', 'no-https']),
      message: z.string(),
    }),
  ),
});

export type Shop = z.infer<typeof shopSchema>;
export type DomainAge = z.infer<typeof domainAgeSchema>;
export type Claims = z.infer<typeof claimsSchema>;
export type Caution = Shop['cautions'][number];
