import type { HeaderLine } from './artifact.ts';
import { DECLARED_HEADERS, DECLARED_METAS, DECLARED_RELATIONS } from './declared-names.ts';

export type PolicyHeader = Lowercase<(typeof DECLARED_HEADERS)[number]>;
export type PolicyRelation = keyof typeof DECLARED_RELATIONS;

export const POLICY_RELATIONS = Object.keys(DECLARED_RELATIONS) as PolicyRelation[];
const POLICY_HEADERS = new Set(DECLARED_HEADERS.map((name) => name.toLowerCase()));
/** The engine itself reads these. */
const ENGINE_HEADERS = new Set(['content-type', 'retry-after', 'link', 'refresh']);
const POLICY_NAME =
  /robot|(^|[^a-z])(no-?(image-?)?(ai|index|follow|snippet|archive|train)|(gen)?ai([^a-z]|$)|llms?([^a-z]|$)|tdm|content.?(signal|usage))/;

/** Every name here and below is in lower case. */
export const isPolicyHeader = (name: string): boolean => POLICY_HEADERS.has(name);
export const isReadHeader = (name: string): boolean => isPolicyHeader(name) || ENGINE_HEADERS.has(name);
export const isDeclaredMeta = (name: string): boolean => DECLARED_METAS.some((declared) => declared === name);

/** The media type that a link must have to count as one of this relation. */
export function requiredType(relation: string): string | undefined {
  const relations: Partial<Record<string, { type?: string }>> = DECLARED_RELATIONS;
  return relations[relation]?.type;
}

/** Whether the name of a tag or a header may be an attempt at a crawl or AI policy, right or wrong. */
export function soundsLikePolicy(name: string): boolean {
  return isPolicyHeader(name) || isDeclaredMeta(name) || POLICY_NAME.test(name);
}

/** Those that are read, and those named like a policy header. Others, cookies above all, are never kept. */
export function isKeptHeader(name: string): boolean {
  return isReadHeader(name) || (soundsLikePolicy(name) && !/key|token|auth|session/.test(name));
}

export function keptHeaders(headers: Iterable<HeaderLine>): HeaderLine[] {
  return [...headers]
    .map(([name, value]): HeaderLine => [name.toLowerCase(), value])
    .filter(([name]) => isKeptHeader(name));
}
