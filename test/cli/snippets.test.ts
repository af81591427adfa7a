import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serve } from '@hono/node-server';
import ts from 'typescript';
import { expect } from 'vitest';
import { PLATFORMS, PLATFORM_IDS } from '../../lib/tools/authoring/deploying/snippets/index.ts';
import { layersOf } from '../../lib/tools/authoring/deploying/snippets/layers.ts';
import { test } from '../support/cli-test.ts';
import { runCommand, scratchFile } from '../support/command.ts';
import { startNginx } from '../support/nginx.ts';
import { asking } from '../support/site.ts';

const REFUSED = ['GPTBot', 'ClaudeBot', 'meta-externalagent', 'Amazonbot', 'CCBot', 'PerplexityBot'];
const ROBOTS_TXT = [
  '# "; throw 1; // </script> \\u{ `${x}`',
  'User-agent: *',
  'Disallow: /a\'"`${process.exit(1)}\\',
  ...REFUSED.map((token) => `User-agent: ${token}`),
  'Disallow: /\n',
].join('\n');
const stepsFor = (platform) => PLATFORMS[platform].steps(layersOf(ROBOTS_TXT, REFUSED, 'noai, noimageai'));
const codeFor = (platform) => stepsFor(platform).find(({ layer }) => layer.includes('403')).code;

/** Inspects a running server with the command, as its owner would. */
async function expectFourLayers(port) {
  const { stdout } = await runCommand(['check', `http://127.0.0.1:${port}/`, '--probe', '--format', 'json']);
  const site = asking(JSON.parse(stdout)[0]);
  const probed = site.bots.filter(({ probe }) => probe);
  expect(probed.filter(({ probe }) => probe.status === 403).map(({ token }) => token)).toEqual([
    'GPTBot',
    'ClaudeBot',
    'meta-externalagent',
    'Amazonbot',
    'CCBot',
    'PerplexityBot',
  ]);
  expect(probed.map(({ probe }) => probe.robotsStatus)).toEqual(Array(12).fill(200));
  expect([site.state('x-robots-tag'), site.findings.filter(({ source }) => source === 'probe')]).toEqual(['found', []]);
  expect(await (await fetch(`http://127.0.0.1:${port}/robots.txt`)).text()).toBe(ROBOTS_TXT);
}

test('the nginx snippet works in real nginx', async ({ onTestFinished }) => {
  const nginx = await startNginx({ 'index.html': '<h1>Hello</h1>', 'robots.txt': ROBOTS_TXT }, codeFor('nginx'));
  onTestFinished(nginx.stop);
  await expectFourLayers(nginx.port);
});

test('the Hono snippet works in real Hono, and what was typed stays text', async ({ onTestFinished }) => {
  symlinkSync(resolve('node_modules'), scratchFile('node_modules'), 'junction');
  const { outputText } = ts.transpileModule(codeFor('hono'), {
    compilerOptions: { module: 'esnext', target: 'es2022' },
  });
  const { default: app } = await import(pathToFileURL(scratchFile('app.mjs', outputText)).href);
  app.get('/', (c) => c.html('<h1>Hello</h1>'));
  const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  await expectFourLayers(server.address().port);
});

test('every TypeScript snippet parses', () => {
  const snippets = PLATFORM_IDS.flatMap(stepsFor).filter(({ file }) => /\.tsx?$/.test(file));
  expect(snippets.length).toBeGreaterThan(8);
  expect(snippets.flatMap(({ code }) => ts.transpileModule(code, { reportDiagnostics: true }).diagnostics)).toEqual([]);
});
