import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listOf } from '#lib/base/text/english.ts';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { visible } from '#lib/base/text/visible.ts';
import type { Invocation } from '../../node/options/table.ts';
import { startAuthority } from '../../node/testing/index.ts';
import { endpointPath } from '../../node/testing/signing.ts';
import { UsageError } from '../../node/usage-error.ts';
import { stopOnSignals } from '../process.ts';

/** Double quotes work in every shell, but a Unix one still reads some signs inside them. */
function forShell(word: string): string {
  if (/[$`!]/.test(word)) return `'${word.replaceAll("'", "'\\''")}'`;
  return /[\s&;()'[\]*?|]/.test(word) ? `"${word}"` : word;
}

export async function run({ flags: given }: Invocation<'authority serve'>): Promise<void> {
  const { entity: id, site = ['localhost', '127.0.0.1'], port, ...rest } = given;
  const authority = await startAuthority({ entities: [{ id, site, ...rest }], port }).catch(
    ({ code, message }: NodeJS.ErrnoException) => {
      throw new UsageError(code === 'EADDRINUSE' ? `Cannot listen on port ${port}: it is in use.` : message);
    },
  );
  const folder = mkdtempSync(join(tmpdir(), 'trust-inspector-authority-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const certificate = join(folder, 'certificate.pem');
  writeFileSync(certificate, authority.certificate);
  const { authorities, connectTo } = authority.options;
  const allowlisted = authorities.map(({ domain, jwksUrl }) => `--authority ${domain}=${jwksUrl}`);
  const endpoint = authorities.map(({ domain, jwksUrl }) => `https://${domain}${endpointPath(id)} --keys ${jwksUrl}`);
  const page = parseAddress(site[0] ?? '')?.href ?? '';
  const connection = [...connectTo.map((rule) => `--connect-to ${rule}`), `--cacert ${forShell(certificate)}`];
  const { signal } = stopOnSignals();
  console.log(`A test authority is signing "${rest.status}" for ${visible(listOf(site, 10))}. Its key lasts until you press Ctrl-C.

Put this tag in your page's <head>:

  ${authority.tagFor(id)}

Then give trust-inspector check your page's address, and these flags:

  ${[...allowlisted, ...connection].join(' ')}

To hold this authority itself to the protocol, run:

  trust-inspector authority check ${[...endpoint, `--url ${forShell(page)}`, ...connection].join(' ')}`);
  await once(signal, 'abort');
  await authority.close();
}
