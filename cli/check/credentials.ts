import type { Credentials } from '../http/client.ts';
import type { CheckFlags } from './flags.ts';

/** `--header` for each named origin. A password in a URL becomes a header too, so that it stays out of the report. */
export function credentialsFor(urls: readonly string[], { header = [] }: CheckFlags): Map<string, Credentials> {
  const headers = Object.fromEntries(header);
  const credentials = new Map<string, Credentials>();
  for (const { origin, username, password } of urls.map((url) => new URL(url))) {
    const basic = (): string =>
      `Basic ${Buffer.from(unescape(`${username}:${password}`), 'latin1').toString('base64')}`;
    if (username || password) credentials.set(origin, { authorization: basic(), ...headers });
    else if (header.length > 0 && !credentials.has(origin)) credentials.set(origin, headers);
  }
  return credentials;
}
