import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OWN_PAGES, eachOwnHeader, expectPolicyInForce, generateFor, statusOf } from './owner.ts';
import { serve } from './servers/packages.ts';
import { freePort, temporaryFolder, writeFiles } from './servers/process.ts';

const HEADERS = `/*.pdf\n  X-Robots-Tag: noindex\n\n/*\n${eachOwnHeader((name, value) => `  ${name}: ${value}`)}\n`;

/** Wrangler runs Cloudflare's own asset server and runtime. Bridgetown is not run: its build only copies these files. */
async function deploy(platform, folder, middlewareFrom) {
  const project = temporaryFolder();
  const source = writeFiles(join(project, folder), { ...OWN_PAGES, _headers: HEADERS });
  const step = await generateFor(platform, source);
  writeFiles(project, {
    [`${folder}/_headers`]: step(`Header: ${folder}/_headers`).code,
    'functions/_middleware.ts': middlewareFrom(step('Hard 403: functions/_middleware.ts')),
  });
  cpSync(source, join(project, 'output'), { recursive: true });
  return serve(project, 'wrangler', async (port) => [
    ...['pages', 'dev', 'output', '--compatibility-date', '2026-01-01'],
    ...['--ip', '127.0.0.1', '--port', port, '--inspector-port', String(await freePort())],
  ]);
}

test('Cloudflare Pages enforces the policy, and keeps the owner’s headers and middleware', async () => {
  const own = `const yourMiddleware = ({ request, next }) => request.url.endsWith('/members') ? new Response('', { status: 401 }) : next();`;
  const server = await deploy('cloudflare-pages', 'public', ({ code, told }) =>
    [code.trimEnd().replace(/.*$/, ''), own, told('export const onRequest')].join('\n'),
  );
  await expectPolicyInForce(server);
  expect(await statusOf(server, '/members')).toBe(401);
});

test('Bridgetown’s steps enforce the policy on Cloudflare Pages', async () =>
  expectPolicyInForce(await deploy('bridgetown', 'src', ({ code }) => code)));
