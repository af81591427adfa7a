import { expect, test } from 'vitest';
import { expectLogIsRead } from '../support/bot-visits.ts';
import { eachOwnHeader, expectPolicyInForce, generateFor, GPTBOT, OWN_PAGES, request, statusOf } from './owner.ts';
import { startCaddy } from './servers/caddy.ts';
import { temporaryFolder, writeFiles } from './servers/process.ts';

async function deploy(ownDirectives) {
  const root = writeFiles(temporaryFolder(), OWN_PAGES);
  const step = await generateFor('caddy', root);
  return startCaddy(root, step('Header: Caddyfile').code + step('Hard 403: Caddyfile').code + ownDirectives);
}

test('Caddy enforces the policy', async () => {
  const own = eachOwnHeader((name, value) => `header ${name} "${value}"`);
  await expectPolicyInForce(await deploy(`${own}\nheader /*.pdf X-Robots-Tag noindex\nfile_server`));
});

test('the owner’s handle blocks do not get ahead of the refusal', async () => {
  const server = await deploy(`
    handle /api/* {
      respond "API"
    }
    handle_path /old/* {
      respond "Old"
    }
    @feed path /feed /rss
    handle @feed {
      respond "Feed"
    }
    handle {
      file_server
    }`);
  for (const path of ['/', '/api/lamps', '/old/lamps', '/feed'])
    expect([await statusOf(server, path), await statusOf(server, path, GPTBOT)], path).toEqual([200, 403]);
});

test('a policy file is known by the path that was asked for, whatever it is rewritten to', async () => {
  const server = await deploy('try_files {path} /index.html\nfile_server');
  expect(await statusOf(server, '/.well-known/security.txt', GPTBOT)).toBe(200);
  expect(await statusOf(server, '/anything', GPTBOT)).toBe(403);
});

test('the owner’s X-Robots-Tag stays, on a line of its own', async () => {
  const server = await deploy('header X-Robots-Tag "bingbot: noarchive"\nfile_server');
  expect((await request(server, '/')).robotsTags).toEqual(['bingbot: noarchive', 'noai, noimageai']);
});

test('the access log that it writes is read', async () => {
  const { origin, accessLog } = await startCaddy(writeFiles(temporaryFolder(), { 'index.html': 'Hello' }));
  await expectLogIsRead(origin, accessLog);
});
