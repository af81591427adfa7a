import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startNginx } from '../support/nginx.ts';
import { GPTBOT, OWN_PAGES, eachOwnHeader, expectPolicyInForce, generateFor, statusOf } from './owner.ts';
import { temporaryFolder } from './servers/process.ts';

const FILES = ['robots.txt', 'llmtag.txt', '.well-known/robots-trust.json', '.well-known/tdmrep.json'];
const OWN = eachOwnHeader((name, value) => `add_header ${name} "${value}" always;`);

test('nginx enforces the policy, and keeps the headers that its blocks inherit', async ({ onTestFinished }) => {
  const folder = temporaryFolder();
  const step = await generateFor('nginx', folder);
  const header = step('Header: each block that has add_header lines').code;
  const files = Object.fromEntries(FILES.map((path) => [path, readFileSync(join(folder, path))]));
  const nginx = await startNginx(
    { ...OWN_PAGES, ...files },
    `${step('Hard 403: nginx.conf').code}
    location / { try_files $uri /index.html; }
    location ~ [.]pdf$ { ${OWN} add_header X-Robots-Tag noindex; ${header} }`,
    OWN + header,
  );
  onTestFinished(nginx.stop);
  const server = { origin: new URL(nginx.url).origin };
  await expectPolicyInForce(server);
  expect(
    await statusOf(server, '/.well-known/security.txt', GPTBOT),
    'a policy file that the application answers',
  ).toBe(200);
});
