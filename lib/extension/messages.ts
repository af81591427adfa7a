import * as z from 'zod/mini';
import { LIMITS } from '#lib/base/limits.ts';
import { DECLARED_METAS } from '#lib/gather/declared-names.ts';
import { MOST_DATA_BLOCKS } from '#lib/gather/page/body.ts';
import { MOST_LINK_CANDIDATES } from '#lib/gather/page/shop-links.ts';
import { LINK_RELATIONS, NAMING_ATTRIBUTES, VALUE_ATTRIBUTES } from '#lib/gather/page/tags.ts';
import { CONTEXTS, SHOP_LINKS } from '#lib/report/vocabulary.ts';
import type { ListAttempt, ListHead } from '#lib/trust/shop/lists/store.ts';

/** The messages between the extension's parts, but for the popup's `TabReport`. Pages import only the types, so zod stays in the worker. */

const textUpTo = (length: number): z.ZodMiniString<string> => z.string().check(z.maxLength(length));
const tagText = textUpTo(LIMITS.tagCharacters);
/** The tags for all bots and those for one bot are two kinds, and each declared name is another. */
const MOST_METAS = LIMITS.pageTags * (2 + DECLARED_METAS.length);

const tagsSchema = z.object({
  metas: z.array(z.object({ name: tagText, content: tagText })).check(z.maxLength(MOST_METAS)),
  nearMisses: z.optional(
    z
      .array(
        z.object({
          naming: z.enum(NAMING_ATTRIBUTES),
          name: tagText,
          valuing: z.enum(VALUE_ATTRIBUTES),
          content: tagText,
        }),
      )
      .check(z.maxLength(LIMITS.pageTags)),
  ),
  links: z
    .array(z.object({ rel: z.enum(LINK_RELATIONS), href: tagText, inHead: z.boolean() }))
    .check(z.maxLength(LIMITS.pageTags * LINK_RELATIONS.length)),
  inlineLicences: z.array(textUpTo(LIMITS.largeFileBytes)).check(z.maxLength(LIMITS.licences)),
  isPaywalled: z.optional(z.boolean()),
  omitted: z.int(),
});

/** It only picks among the responses that the browser reported for the same path. */
const loadedAs = z.optional(z.string());

/** What the script on every page sends. The page's URL is not in it: the browser supplies that. */
export const pageMessageSchema = z.object({
  type: z.literal('page'),
  tags: tagsSchema,
  /** When the document was created, which tells a reloaded page from the one before it. */
  documentId: z.number(),
  loadedAs,
});

export type PageMessage = z.infer<typeof pageMessageSchema>;

export interface PageReply {
  /** When the verdict runs out. */
  recheckAt: number | null;
  /** Something could not be reached. */
  recheckWhenOnline: boolean;
}

/** From the worker to a content script. A recheck that falls due in a hidden tab waits until it is looked at. */
export type TabMessage = { type: 'report-now' } | { type: 'warning-over' } | ({ type: 'recheck' } & PageReply);

/** From the script that shows a warning on the page. */
export const warningMessageSchema = z.object({
  type: z.literal('warning'),
  choice: z.optional(z.enum(['leave', 'dismiss'])),
});

export type WarningMessage = z.infer<typeof warningMessageSchema>;
export type WarningChoice = NonNullable<WarningMessage['choice']>;

/** In the user's language, with a label for each choice. */
export interface PageWarning extends Record<WarningChoice, string> {
  tone: 'alarm' | 'caution';
  language: string;
  title: string;
  /** Who warns, and why. */
  answers: string[];
  notes: string[];
}

/** What the script that the popup has injected returns. */
export const pageReadingSchema = z.object({
  /** Only compared with the browser's URL, to notice a navigation in between. */
  href: z.string(),
  tags: tagsSchema,
  body: z.object({
    links: z.array(z.object({ kind: z.enum(SHOP_LINKS), href: z.string() })).check(z.maxLength(MOST_LINK_CANDIDATES)),
    isLanguageCovered: z.boolean(),
    structuredData: z.array(textUpTo(LIMITS.fileBytes)).check(z.maxLength(MOST_DATA_BLOCKS)),
    sealId: z.nullable(z.string().check(z.regex(/^X[\dA-F]{32}$/))),
    loadsShopService: z.boolean(),
    merchantCountry: z.nullable(z.string().check(z.regex(/^[A-Z]{2}$/))),
    signs: z.object({ isShop: z.boolean(), prices: z.int(), reduced: z.int(), socialProfiles: z.int() }),
  }),
  wallMarkup: z.object({ vendor: z.optional(textUpTo(50)), isLoginForm: z.optional(z.boolean()) }),
  /** When the document was created, if the site's service worker handled its request. */
  handledByServiceWorkerAt: z.nullable(z.number()),
  /** The parser has not reached the end of the page. */
  isLoading: z.boolean(),
  /** No trstd tag can be still to come. */
  isHeadKnown: z.boolean(),
  loadedAs,
  /** When the document was created, and whether by a reload. */
  loadedAt: z.number(),
  isReload: z.boolean(),
});

export type PageReading = z.infer<typeof pageReadingSchema>;

/** Over the port named `popup`. */
export const popupRequestSchema = z.object({
  type: z.enum(['inspect', 'reload']),
  tabId: z.int(),
  context: z.optional(z.enum(CONTEXTS)),
  /** The host whose registry the user agreed to ask. The tab may have moved to another since. */
  domainAgeOf: z.optional(z.string()),
  /** The same for the issuer of a seal. */
  sealOf: z.optional(z.string()),
  /** The origin to which the user agreed to send their login. */
  loginAt: z.optional(z.string()),
});

export type PopupRequest = z.infer<typeof popupRequestSchema>;

/** From the workbench, which gets the tab's `Page`, or `null` if it cannot be read. */
export const readTabMessageSchema = z.object({ type: z.literal('read-tab'), tabId: z.int() });

export type ReadTabMessage = z.infer<typeof readTabMessageSchema>;

/** From the settings page. It names a list that is subscribed to, so the worker fetches no address that it is sent. */
export const updateListMessageSchema = z.object({
  type: z.literal('update-list'),
  id: z.string(),
  acceptsShorter: z.optional(z.boolean()),
});

export type UpdateListMessage = z.infer<typeof updateListMessageSchema>;

/** From a page that shows the lists, which gets a `ListStatus` for each id. */
export const listStatusMessageSchema = z.object({ type: z.literal('list-status'), ids: z.array(z.string()) });

export type ListStatusMessage = z.infer<typeof listStatusMessageSchema>;

export interface ListStatus {
  head?: Pick<ListHead, 'entries' | 'skipped' | 'skippedLines' | 'updatedAt'>;
  attempt?: ListAttempt;
  /** Set while it is being updated. */
  receivedBytes?: number;
  isOutdated: boolean;
  /** Its copy had gone from the database. */
  wasLost?: boolean;
}
