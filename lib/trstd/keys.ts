import { describeTrouble, isSuccess, type Artifact } from '../gather/artifact.ts';
import type { Services } from '../gather/services.ts';
import { LIMITS, describeSize } from '../limits.ts';
import { decodeText } from '../text/decode.ts';
import { parseJson } from '../text/json.ts';
import { HOUR, MINUTE } from '../text/time.ts';
import { requestWithRetry } from './request.ts';
import { ed25519KeySchema, keySetSchema } from './schemas.ts';
import { decodeBase64Url } from './signature.ts';

export type KeySet = { ok: true; keys: { id: string; bytes: Uint8Array }[] } | { ok: false; problem: string };

/** RFC 7517 §5: keys of a kind that we do not know are skipped. */
export function readKeySet(artifact: Artifact): KeySet {
  if (!isSuccess(artifact)) return { ok: false, problem: describeTrouble(artifact) };
  if (artifact.truncated) return { ok: false, problem: `it is larger than ${describeSize(LIMITS.fileBytes)}` };
  const json = parseJson(decodeText(artifact.body));
  if (!json.ok) return json;
  const set = keySetSchema.safeParse(json.value);
  if (!set.success) return { ok: false, problem: 'it has no list of keys' };
  const keys = set.data.keys.flatMap((candidate) => {
    const key = ed25519KeySchema.safeParse(candidate).data;
    const bytes = key && decodeBase64Url(key.x, 32);
    return bytes ? [{ id: key.kid, bytes }] : [];
  });
  return { ok: true, keys };
}

/** One inspection's view of an authority's keys. */
export class KeyRing {
  private loaded?: Promise<KeySet>;

  constructor(
    private readonly url: string,
    private readonly services: Services,
    private readonly fresh: boolean,
  ) {}

  /** Kept for an hour at most, so that a withdrawn key stops counting. */
  current(): Promise<KeySet> {
    this.loaded ??= this.fetch(`keys ${this.url}`, this.fresh, HOUR).then(readKeySet);
    return this.loaded;
  }

  /** Keys rotate, so an unknown id earns one more request. Another for the same id waits five minutes. */
  async including(keyId: string): Promise<KeySet> {
    const set = await this.current();
    if (!set.ok || set.keys.some(({ id }) => id === keyId)) return set;
    const again = (): Promise<Artifact> => this.fetch(`keys ${this.url}`, true, HOUR);
    const key = `keys-again ${this.url} ${keyId.slice(0, 200)}`;
    return readKeySet(
      await this.services.cache.load(key, again, { lifetime: whenUsable(5 * MINUTE), fresh: this.fresh }),
    );
  }

  private fetch(key: string, fresh: boolean, keepFor: number): Promise<Artifact> {
    const request = (): Promise<Artifact> => requestWithRetry(this.url, this.services);
    return this.services.cache.load(key, request, { lifetime: whenUsable(keepFor), fresh });
  }
}

function whenUsable(keepFor: number): (artifact: Artifact) => number {
  return (artifact) => (readKeySet(artifact).ok ? keepFor : 0);
}
