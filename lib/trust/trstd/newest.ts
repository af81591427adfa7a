import canonicalize from 'canonicalize';
import { isRecord } from '#lib/base/collections.ts';
import { decodeText } from '#lib/base/text/decode.ts';
import { jsonValue } from '#lib/base/text/json.ts';
import { DAY, parseDate } from '#lib/base/text/time.ts';
import { isSuccess, type Answer, type Artifact } from '#lib/gather/artifact.ts';
import type { Services } from '#lib/gather/services.ts';
import { envelopeSchema, type Envelope } from './schemas.ts';

/** The newest answer has to outlast every cached answer that it outranks, however soon it expires itself. */
const NEWEST_KEPT_MS = 365 * DAY;

/** An answer that passed its checks when it arrived. */
export interface KeptAnswer extends Envelope {
  body: Uint8Array;
}

/** The newest answers about a business, for whichever page. Advice is given for a context, so each has its own. */
export interface Newest {
  inContext?: KeptAnswer;
  overall?: KeptAnswer;
}

export function readKept(artifact: Artifact | undefined): KeptAnswer | undefined {
  if (!isSuccess(artifact)) return undefined;
  const envelope = envelopeSchema.safeParse(jsonValue(decodeText(artifact.body))).data;
  return envelope && { ...envelope, body: artifact.body };
}

const keyOf = (endpoint: string, context = ''): string => `trust newest ${endpoint} ${context}`;

export async function newestAnswers(endpoint: string, context: string, { cache }: Services): Promise<Newest> {
  const [inContext, overall] = await Promise.all([cache.get(keyOf(endpoint, context)), cache.get(keyOf(endpoint))]);
  return { inContext: readKept(inContext), overall: readKept(overall) };
}

const signedAt = ({ meta }: Envelope): number =>
  (typeof meta.timestamp === 'string' && parseDate(meta.timestamp)) || NaN;

/** False unless both say when they were signed. The one that arrived last then counts as the newer. */
export const isSignedBefore = (one: Envelope, other?: Envelope): boolean => !!other && signedAt(one) < signedAt(other);

export async function keepIfNewest(
  endpoint: string,
  artifact: Answer,
  answer: Envelope,
  { inContext, overall }: Newest,
  { cache, now }: Services,
): Promise<void> {
  const keep = (context?: string): Promise<void> =>
    cache.set(keyOf(endpoint, context), artifact, now() + NEWEST_KEPT_MS);
  if (!isSignedBefore(answer, inContext)) await keep(answer.meta.context ?? '');
  if (!isSignedBefore(answer, overall)) await keep();
}

/** By type, and without the date: a signal that was only confirmed again says nothing new. */
const signalsOf = ({ signals }: Envelope): Record<string, unknown> =>
  Object.fromEntries(signals.filter(isRecord).map(({ type, data }) => [String(type), data]));

/** Another context has its own advice, and may be sent other kinds of signal. */
export function disagree(one: Envelope, other: Envelope): boolean {
  if (one.meta.status !== other.meta.status) return true;
  const ours = signalsOf(one);
  const theirs = signalsOf(other);
  if (one.meta.context === other.meta.context)
    return canonicalize([ours, one.assessment]) !== canonicalize([theirs, other.assessment]);
  return Object.keys(ours).some((type) => type in theirs && canonicalize(ours[type]) !== canonicalize(theirs[type]));
}
