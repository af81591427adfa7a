import { LIMITS, describeSize } from '#lib/base/limits.ts';
import { originAndPath, parseUrl } from '#lib/base/text/url.ts';
import { isSuccess } from '#lib/gather/artifact.ts';
import type { Page } from '#lib/gather/page/page.ts';
import type { Services } from '#lib/gather/services.ts';
import type { Finding } from '#lib/report/schema.ts';
import type { Trust } from '#lib/report/trust-schema.ts';
import type { Status } from '#lib/report/vocabulary.ts';
import type { Authority } from './authority.ts';
import { readContents } from './contents.ts';
import { KeyRing } from './keys.ts';
import { chooseLink, type UsableLink } from './link.ts';
import { disagree, isSignedBefore, keepIfNewest, newestAnswers, readKept, type KeptAnswer } from './newest.ts';
import { explainError, requestWithRetry } from './request.ts';
import { isWarning } from './tone.ts';
import { verifyResponse, type Question, type Verification } from './verify.ts';

export interface TrustOptions {
  authorities: readonly Authority[];
  context: string;
  /** Ask again although a valid answer is cached. */
  fresh?: boolean;
}

export interface TrustOutcome {
  trust: Trust;
  findings: Finding[];
  /** The answer before this one said something else of the business. */
  isChanged?: true;
}

const UNFAVOURABLE_STATUSES = ['revoked', 'lapsed'];

/** A report names the authority, without its key set's address. */
const named = ({ name, domain }: Authority): Pick<Authority, 'name' | 'domain'> => ({ name, domain });

export const TOO_LARGE = {
  reason: 'too-large',
  detail: `The answer is larger than ${describeSize(LIMITS.fileBytes)}.`,
} as const;

export function toOutcome(verification: Verification, authority: Pick<Authority, 'name' | 'domain'>): TrustOutcome {
  if (verification.state !== 'valid') return { trust: { ...verification, authority }, findings: [] };
  const { envelope, keyId } = verification;
  const { entityId, status, url, context, expires } = envelope.meta;
  const { contents, findings } = readContents(envelope);
  const meta = { entityId, status: status as Status, url, context: context ?? '', expires, keyId };
  return { trust: { state: 'signed', reason: null, authority, ...meta, ...contents }, findings };
}

async function consult(
  link: UsableLink,
  question: Question & { context: string },
  fresh: boolean,
  services: Services,
): Promise<TrustOutcome> {
  const { cache, now, maxAgeMs = Infinity } = services;
  const url = `${link.endpoint}?${new URLSearchParams({ url: question.url, context: question.context })}`;
  const cacheKey = `trust ${url}`;
  const keys = new KeyRing(link.authority.jwksUrl, services, fresh);

  // The cache holds bytes, not verdicts: an answer counts only while its key is still published.
  const reverify = async (body: Uint8Array, asked: Question): Promise<TrustOutcome | null> => {
    const verification = await verifyResponse(body, asked, () => keys.current(), now);
    return verification.state === 'valid' ? toOutcome(verification, named(link.authority)) : null;
  };

  const newest = (): ReturnType<typeof newestAnswers> => newestAnswers(link.endpoint, question.context, services);

  /** This page's cached answer, and whether the newest ones still say the same. */
  const fromCache = async (): Promise<{ outcome: TrustOutcome; isCurrent: boolean } | null> => {
    const [cached, { inContext, overall }] = await Promise.all([cache.get(cacheKey).then(readKept), newest()]);
    const outcome = cached && (await reverify(cached.body, question));
    if (!outcome) return null;
    return { outcome, isCurrent: [inContext, overall].every((other) => other && !disagree(cached, other)) };
  };

  /**
   * The newest answer, though it was signed for another page. A page that a valid answer ties to the business gets
   * whatever it says. Any other page gets only a warning, and only one that was signed for its own origin.
   */
  const fromNewest = async (isTied: boolean): Promise<TrustOutcome | null> => {
    const standIn = async ({ body, meta }: KeptAnswer, mayFavour: boolean): Promise<TrustOutcome | null> => {
      if (!isTied && parseUrl(meta.url)?.origin !== new URL(question.url).origin) return null;
      const outcome = await reverify(body, { ...question, url: meta.url, context: meta.context ?? null });
      return outcome && (mayFavour || isWarning(outcome.trust)) ? outcome : null;
    };
    const { inContext, overall } = await newest();
    if (!overall) return null;
    const { status } = overall.meta;
    const own =
      inContext?.meta.status === status && (await standIn(inContext, isTied && !disagree(inContext, overall)));
    return own || (UNFAVOURABLE_STATUSES.includes(status) ? standIn(overall, false) : null);
  };

  const known = fresh ? null : await fromCache();
  if (known?.isCurrent) return known.outcome;

  const artifact = await cache.share(`ask ${url}`, () => requestWithRetry(url, services));
  if (!isSuccess(artifact) || artifact.truncated) {
    const cached = await fromCache();
    if (cached?.isCurrent) return cached.outcome;
    const error = isSuccess(artifact) ? TOO_LARGE : explainError(artifact);
    const unknown = { state: 'unknown', ...error, authority: named(link.authority) } as const;
    return (await fromNewest(cached !== null)) ?? { trust: unknown, findings: [] };
  }

  const verification = await verifyResponse(artifact.body, question, (keyId) => keys.including(keyId), now);
  const outcome = toOutcome(verification, named(link.authority));
  if (verification.state !== 'valid') return cache.delete(cacheKey).then(() => outcome);

  const { envelope } = verification;
  const earlier = await newest();
  await cache.set(cacheKey, artifact, Math.min(Date.parse(envelope.meta.expires), now() + maxAgeMs));
  await keepIfNewest(link.endpoint, artifact, envelope, earlier, services);
  const { inContext, overall } = earlier;
  const isOutranked =
    (inContext && isSignedBefore(envelope, inContext) && disagree(envelope, inContext)) ||
    (isSignedBefore(envelope, overall) && overall?.meta.status !== envelope.meta.status);
  if (isOutranked) {
    const detail = 'The answer is older than one that says something else, so it may come from a cache on the way.';
    const outdated = { state: 'unknown', reason: 'unreachable', detail, authority: named(link.authority) } as const;
    return (await fromNewest(true)) ?? { trust: outdated, findings: [] };
  }
  const before = inContext ?? overall;
  return before && disagree(envelope, before) ? { ...outcome, isChanged: true } : outcome;
}

/** All that can be said without a request. While `link` is set, the authority has yet to be asked. */
export function trustBeforeAsking(page: Page, authorities: readonly Authority[]): TrustOutcome & { link?: UsableLink } {
  if (!page.reached) {
    const detail = `The page could not be read: ${page.why}.`;
    return { trust: { state: 'unknown', reason: 'page-unreachable', detail }, findings: [] };
  }
  const { link, findings } = chooseLink(page.tags, authorities);
  if (link.state !== 'usable') return { trust: link, findings };
  const authority = named(link.authority);
  const detail = `${authority.name} has not answered yet.`;
  return { trust: { state: 'unknown', reason: 'not-checked', detail, authority }, findings, link };
}

/** The whole trstd flow for one page: allowlist, request, signature, binding and expiry. */
export async function checkTrust(page: Page, options: TrustOptions, services: Services): Promise<TrustOutcome> {
  const { link, ...before } = trustBeforeAsking(page, options.authorities);
  if (!link) return before;
  const question = { entityId: link.entityId, url: originAndPath(page.url), context: options.context };
  const outcome = await consult(link, question, options.fresh ?? false, services);
  return { ...outcome, findings: [...before.findings, ...outcome.findings] };
}
