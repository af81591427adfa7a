import { expect, test } from 'vitest';
import { expectLogIsRead } from '../support/bot-visits.ts';
import { eachOwnHeader, expectPolicyInForce, generateFor, GPTBOT, OWN_PAGES, request, statusOf } from './owner.ts';
import { startApache } from './servers/apache.ts';
import { temporaryFolder, writeFiles } from './servers/process.ts';

const OWN = `${eachOwnHeader((name, value) => `Header always set ${name} "${value}"`)}
<Files *.pdf>
  Header set X-Robots-Tag noindex
</Files>`;

async function deploy(ownRules = '', options = {}) {
  const root = temporaryFolder();
  const step = await generateFor('apache', root);
  writeFiles(root, {
    ...OWN_PAGES,
    'sorry.html': 'Sorry.',
    'shop/lamp.html': '<h1>Lamp</h1>',
    'shop/.htaccess': '<IfModule mod_rewrite.c>\nRewriteEngine On\nRewriteRule ^light$ lamp.html\n</IfModule>',
    '.htaccess': [ownRules, step('Hard 403: .htaccess').code, step('Header: .htaccess').code].join('\n'),
  });
  return startApache(root, options);
}

test('Apache enforces the policy, also in a folder with rewrite rules of its own', async () => {
  const server = await deploy(OWN);
  expect([await statusOf(server, '/shop/light'), await statusOf(server, '/shop/light', GPTBOT)]).toEqual([200, 403]);
  await expectPolicyInForce(server);
  expect(await statusOf(server, '/shop/lamp.html', GPTBOT)).toBe(403);
  expect(await statusOf(server, '/robots.txt.bak', GPTBOT)).toBe(403);
});

test('the rewrite rules that the folder inherits from the server’s configuration stay', async () => {
  const server = await deploy('', {
    config: 'Options +FollowSymLinks\nRewriteEngine On\nRewriteRule ^old$ index.html',
  });
  expect([await statusOf(server, '/old'), await statusOf(server, '/old', GPTBOT)]).toEqual([200, 403]);
});

test('a refused bot gets the owner’s error document', async () => {
  const server = await deploy('ErrorDocument 403 /sorry.html');
  expect(await request(server, '/', GPTBOT)).toMatchObject({ status: 403, body: 'Sorry.' });
  expect(await statusOf(server, '/sorry.html', GPTBOT)).toBe(403);
});

test('a policy file that a fallback resource answers is not refused', async () => {
  const server = await deploy('', { config: 'FallbackResource /index.html' });
  expect(await statusOf(server, '/.well-known/security.txt', GPTBOT)).toBe(200);
  expect(await statusOf(server, '/anything', GPTBOT)).toBe(403);
});

test('the owner’s X-Robots-Tag stays, on a line of its own', async () => {
  const server = await deploy('Header set X-Robots-Tag "bingbot: noarchive"');
  expect((await request(server, '/')).robotsTags).toEqual(['bingbot: noarchive', 'noai, noimageai']);
});

test('without mod_headers and mod_alias the site stays up', async () => {
  expect(await statusOf(await deploy('', { modules: [] }), '/')).toBe(200);
});

test('the access log that it writes is read', async () => {
  const { origin, accessLog } = await startApache(writeFiles(temporaryFolder(), { 'index.html': 'Hello' }));
  await expectLogIsRead(origin, accessLog);
});
