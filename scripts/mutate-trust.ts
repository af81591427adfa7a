// Switches off each trstd check in turn, in memory, and fails unless a test notices.
import { Writable } from 'node:stream';
import { startVitest } from 'vitest/node';

const MUTATIONS: [check: string, file: string, original: string, replacement: string][] = [
  ['allowlist', 'link.ts', 'domain === url.host)', 'true)'],
  ['HTTPS only', 'link.ts', "url.protocol !== 'https:'", 'false'],
  ['head only', 'link.ts', '=> inHead)', '=> true)'],
  ['signature', 'verify.ts', '!matches.includes(true)', 'false'],
  ['small-order keys', 'signature.ts', 'zip215: false', 'zip215: true'],
  ['key id', 'verify.ts', 'id === keyId', 'true'],
  ['withdrawn key', 'keys.ts', 'authority.keptMs', 'authority.keptMs * 24'],
  ['expiry', 'verify.ts', 'now > Date.parse(meta.expires) + CLOCK_SKEW_MS', 'false'],
  ['entity binding', 'verify.ts', 'meta.entityId !== question.entityId', 'false'],
  ['host binding', 'verify.ts', 'signed?.hostname !== asked.hostname', 'false'],
  ['origin binding', 'verify.ts', 'signed.origin !== asked.origin', 'false'],
  ['path binding', 'verify.ts', 'normaliseEscapes(signed.pathname) !== normaliseEscapes(asked.pathname)', 'false'],
  ['context binding', 'verify.ts', '(meta.context ?? null) !== question.context', 'false'],
  ['repeated members', 'verify.ts', 'json.hasDuplicateKeys()', 'false'],
];

let survivors = 0;
for (const [check, file, original, replacement] of MUTATIONS) {
  let wasApplied = false;
  const transform = (source: string, id: string): string | undefined => {
    if (!id.endsWith(`/lib/trust/trstd/${file}`) || !source.includes(original)) return undefined;
    wasApplied = true;
    return source.replace(original, replacement);
  };
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const vitest = await startVitest(
    'test',
    ['test/unit/trust/trstd/trstd.test.ts'],
    { watch: false, bail: 1 },
    { plugins: [{ name: 'mutation', enforce: 'pre', transform }] },
    { stdout: silence, stderr: silence },
  );
  const [failed] = vitest.state.getTestModules().flatMap((module) => [...module.children.allTests('failed')]);
  await vitest.close();
  if (!wasApplied || !failed) survivors++;
  console.log(
    `${check}: ${!wasApplied ? `NOT APPLIED, since ${file} has changed` : failed ? `caught by "${failed.name}"` : 'NOT CAUGHT'}`,
  );
}
process.exit(survivors === 0 ? 0 : 1);
