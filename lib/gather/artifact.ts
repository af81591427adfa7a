import { LIMITS } from '#lib/base/limits.ts';
import { originAndPath } from '#lib/base/text/url.ts';
import type { Wall } from '#lib/report/schema.ts';
import { nameWall } from '#lib/report/vendor-words.ts';

/** A lower-case name and its value. A repeated header is several lines, where the runtime keeps them apart. */
export type HeaderLine = readonly [name: string, value: string];

export interface Answer {
  kind: 'answer';
  /** After redirects. */
  url: string;
  status: number;
  /** That of the first redirect, where the runtime shows it. */
  redirectStatus?: number;
  headers: readonly HeaderLine[];
  /** For a page and for robots.txt: the names of all its headers, also those that are not kept. */
  headerNames?: readonly string[];
  /** Only for a browser: all its headers, and the redirects that led to it. */
  allHeaders?: readonly HeaderLine[];
  redirects?: readonly Pick<Answer, 'url' | 'status' | 'headers'>[];
  /** A folder's host may send other headers than these. */
  whyHeadersUnknown?: string;
  body: Uint8Array;
  /** The body went on past the limit, and only its start is here. */
  truncated: boolean;
  /** It came from a private or loopback address, so the URLs that it names may be private too. */
  isPrivate: boolean;
  /** This answer is not the thing that was asked for, whatever its status. */
  wall?: Wall;
  /** Its body is a password form and little else. */
  isLoginForm?: true;
  /** Set on a site's file, which may be shown long after. */
  fetchedAt?: number;
  /** The host gives this same body for any path. */
  isStray?: true;
  /** With the page's other policy files, it is more than is read. */
  isOverBudget?: true;
}

export type FailureCause = keyof typeof FAILURES;

export interface FetchFailure {
  kind: 'failure';
  url: string;
  cause: FailureCause;
  detail?: string;
}

/** What came of one request. A failure is data like any other. */
export type Artifact = Answer | FetchFailure;

/** The brand keeps the other branch of this test from losing `Answer` too. */
export type Success = Answer & { readonly brand: 'success' };

export function isSuccess(artifact: Artifact | undefined): artifact is Success {
  return artifact?.kind === 'answer' && !artifact.wall && artifact.status >= 200 && artifact.status < 300;
}

export function meansMissing(status: number): boolean {
  return status === 404 || status === 410;
}

export function isMissing(artifact: Artifact): boolean {
  return artifact.kind === 'answer' && !artifact.wall && meansMissing(artifact.status);
}

export function isRateLimit(artifact: Artifact): artifact is Answer & { status: 429 } {
  return artifact.kind === 'answer' && !artifact.wall && artifact.status === 429;
}

export function isPaused(artifact: Artifact): boolean {
  return artifact.kind === 'failure' && artifact.cause === 'paused';
}

/** That holds only for the bot that asked. */
export function isDisallowed(artifact: Artifact): boolean {
  return artifact.kind === 'failure' && artifact.cause === 'disallowed';
}

/** A built folder cannot show the answer, which is no fault of the site. */
export function isHostOnly(artifact: Artifact): boolean {
  return artifact.kind === 'failure' && artifact.cause === 'host-only';
}

export function meansTryLater(status: number): boolean {
  return status === 429 || status >= 500;
}

/** Asking again later may give another result. */
export function isTransient(artifact: Artifact): boolean {
  return artifact.kind === 'failure' || artifact.wall !== undefined || meansTryLater(artifact.status);
}

/** A 4xx that is no wall, and no request to try later. */
export function isPlainRefusal(artifact: Artifact): boolean {
  return artifact.kind === 'answer' && artifact.status >= 400 && !isTransient(artifact);
}

export function headerValues(headers: readonly HeaderLine[] | null, name: string): string[] {
  return (headers ?? []).filter(([key]) => key === name).map(([, value]) => value);
}

export function mediaType(headers: readonly HeaderLine[]): string {
  return (headerValues(headers, 'content-type')[0]?.split(';')[0] ?? '').trim().toLowerCase();
}

const FAILURES = {
  timeout: `no complete answer came within the time limit`,
  network: 'the connection failed',
  certificate: 'the connection failed',
  reset: 'the connection failed (the server closed it)',
  'broken-body': 'its compressed body breaks off or is damaged',
  'redirect-loop': `it redirects in a loop or more than ${LIMITS.redirects} times`,
  'redirect-refused': 'it answers with a redirect, which is not followed here',
  'private-address': 'it leads to a private or loopback address, which is not requested',
  disallowed: 'it was not requested',
  paused: 'it was not requested, because the site asked for a pause',
  'host-only': 'only its host can tell',
};

function describeWalled(wall: Wall, { status, url, isLoginForm }: Answer): string {
  const signIn = `${isLoginForm ? 'a password form at' : 'a redirect to'} ${originAndPath(url)}`;
  return `it is behind ${nameWall(wall)} (${wall.kind === 'login' && status !== 401 ? signIn : `HTTP ${status}`})`;
}

/** What a source's state says of an answer that could not be used. */
export function troubleFields(artifact: Artifact): { status?: number; wall?: Wall } {
  return artifact.kind === 'answer' ? { status: artifact.status, ...(artifact.wall && { wall: artifact.wall }) } : {};
}

/** Why a request gave no usable body, as a clause. */
export function describeTrouble(artifact: Artifact): string {
  if (artifact.kind === 'answer')
    return artifact.wall ? describeWalled(artifact.wall, artifact) : `the server answered HTTP ${artifact.status}`;
  return FAILURES[artifact.cause] + (artifact.detail ? ` (${artifact.detail})` : '');
}

/** Text that stands in for a served file, as a draft does. */
export function answerFromText(url: string, content: string | Uint8Array, type: string): Answer {
  const body = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return {
    kind: 'answer',
    url,
    status: 200,
    headers: [['content-type', type]],
    body,
    truncated: false,
    isPrivate: false,
  };
}
