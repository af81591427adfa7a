// The recipes of docs/library.md, run from the packed package in a project outside the checkout.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { build } from 'vite';
import { beforeAll, describe, expect, onTestFinished } from 'vitest';
import { authorityRoutes, DEMO_AUTHORITY, trstdTag } from '../../demo/authority.ts';
import { redirect, text } from '../../demo/replies.ts';
import { findProgram } from '../../scripts/programs.js';
import { test } from '../support/cli-test.ts';
import { commandEnvironment, intoWorld, scratchFile } from '../support/command.ts';
import { codeBlocks } from '../support/docs.ts';
import { DEMO_KEY, demoUrl, webPage } from '../support/world.ts';

const [AGENT, CRAWLER, PLAYWRIGHT, ROBOTS] = codeBlocks('docs/library.md', 'js');
const project = scratchFile('project');

const run = (program, args, cwd = project) =>
  promisify(execFile)(program, args, { cwd, env: { ...commandEnvironment(), NO_COLOR: '1' } }).catch(
    ({ stdout, stderr }) => {
      throw new Error(stdout + stderr);
    },
  );

function write(files) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(project, name), content);
}

const node = async (name, source, ...args) => (write({ [name]: source }), run(process.execPath, [name, ...args]));

/** No registry is asked: the package gets the dependencies that it declares, and no others, from this checkout. */
beforeAll(async () => {
  const { scripts, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));
  const [source, installed] = [scratchFile('source'), join(project, 'node_modules/trust-inspector')];
  // Packing the checkout itself would build it again, under the other tests.
  cpSync('dist', join(source, 'dist'), { recursive: true });
  writeFileSync(join(source, 'package.json'), JSON.stringify(manifest));
  const tarball = (await run('npm', ['pack', '--offline', '--no-update-notifier', '--silent'], source)).stdout.trim();
  mkdirSync(installed, { recursive: true });
  await run('tar', ['-xzf', join(source, tarball), '--strip-components=1'], installed);
  for (const name of [...Object.keys(manifest.dependencies), '@playwright/test', '@types/node']) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  write({ 'package.json': '{}' });
});

test('the crawler fetches each allowed page once, and robots.txt once', async ({ world }) => {
  Object.assign(world.routes, {
    '127.0.0.1/robots.txt': text('User-agent: *', 'Crawl-delay: 0', 'Disallow: /cart', 'Disallow: /llms'),
    '127.0.0.1/open': webPage(),
    '127.0.0.1/art': webPage('', { 'x-robots-tag': 'noai' }),
  });
  const site = `http://127.0.0.1:${world.httpPort}`;
  const { stdout, stderr } = await node(
    'crawler.mjs',
    CRAWLER,
    ...['/open', '/cart', '/art'].map((path) => site + path),
  );
  expect(stdout.replaceAll(site, '') + stderr).toBe(
    '/open: training is unstated\n/cart: not fetched, because it is blocked\n/art: training is denied\n',
  );
  expect(['/robots.txt', '/open', '/cart', '/art'].map((path) => world.requestsTo(`127.0.0.1${path}`).length)).toEqual([
    1, 1, 0, 1,
  ]);
  expect(world.requestsTo('127.0.0.1/llms')).toEqual([]);
  expect(new Set(world.requests.map(({ headers }) => headers['user-agent']))).toEqual(new Set(['ExampleBot/1.0']));
});

test.for([
  [demoUrl('verified'), /^proceed: /],
  [demoUrl('revoked'), /^stop: /],
  ['https://golden-watches.test/', /^stop: /],
  ['https://site.test/', /^ask: /],
  ['https://other.test/', /^ask: /],
])('the agent, on %s, says %s', async ([url, decision], { world }) => {
  world.routes['other.test/'] = redirect(demoUrl('verified'));
  const options = JSON.stringify({ connectTo: [`::127.0.0.1:${world.port}`], authorities: [DEMO_AUTHORITY] });
  expect(
    (await node('agent.mjs', AGENT.replace('createInspector(', `createInspector(${options}`), url)).stdout,
  ).toMatch(decision);
});

test('the Playwright test passes in a CommonJS project, and fails for another business’s tag', async ({ world }) => {
  const runWith = async (id) => {
    const tag = `<link rel="trstd-protocol" href="https://trstd-authority.test/v1/entities/${id}/trust-signals">`;
    world.routes['127.0.0.1/'] = webPage(
      `<script>setTimeout(() => document.head.insertAdjacentHTML('beforeend', '${tag}'))</script>`,
    );
    const launchOptions = {
      executablePath: await findProgram('chromium'),
      args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    };
    write({
      'tag.spec.js': PLAYWRIGHT,
      'playwright.config.js': `module.exports = ${JSON.stringify({ use: { baseURL: `http://127.0.0.1:${world.httpPort}`, launchOptions } })};`,
    });
    return run(process.execPath, ['node_modules/@playwright/test/cli.js', 'test']);
  };
  expect((await runWith('my-shop')).stdout).toContain('1 passed');
  await expect(runWith('copied')).rejects.toThrow(/"subject": "entity"/);
});

test('require() needs no loader for ES modules, which Jest and tsx lack', async ({ world }) => {
  const source = `const { startAuthority } = require('trust-inspector/testing');
    startAuthority({ entities: [{ id: 'a', site: '127.0.0.1' }] }).then(async (authority) => {
      const inspector = require('trust-inspector').createInspector(authority.options);
      console.log((await inspector.inspect(process.argv[2], { html: authority.tagFor('a') })).trust.status);
      await Promise.all([inspector.close(), authority.close()]);
    });`;
  write({ 'old.js': source });
  const args = ['--no-experimental-require-module', 'old.js', `http://127.0.0.1:${world.httpPort}/`];
  expect(await run(process.execPath, args)).toEqual({ stdout: 'verified\n', stderr: '' });
});

test('the core gives `require()` its four names, and no others', async () => {
  const { stdout } = await node('names.js', `console.log(Object.keys(require('trust-inspector/core')).sort().join())`);
  expect(stdout).toBe('checkExpectations,parseRobotsTxt,reportSchema,verifyAnswer\n');
});

test('the robots.txt example prints what it says', async () =>
  expect((await node('robots.mjs', ROBOTS)).stdout).toBe('{ allowed: false, line: 2 }\n'));

test('a program that takes only the robots.txt reader from the core gets under 15 kB', async () => {
  write({ 'edge.js': ROBOTS });
  const options = { write: false, rolldownOptions: { input: join(project, 'edge.js') } };
  const { output } = await build({ root: project, configFile: false, logLevel: 'silent', build: options });
  expect((await node('bundle.mjs', output[0].code)).stdout).toBe('{ allowed: false, line: 2 }\n');
  expect(output[0].code.length).toBeLessThan(15_000);
});

describe('the MCP server', () => {
  const installed = join(project, 'node_modules/trust-inspector');

  /** As the README tells a client to start it. `answer` gives a call's result, once its two forms agree. */
  async function connect(...flags) {
    const { args } = JSON.parse(codeBlocks('README.md', 'json')[0]).mcpServers['trust-inspector'];
    const client = new Client({ name: 'test', version: '1' });
    const errors = [];
    client.onerror = (error) => errors.push(error);
    const bin = join(installed, 'dist/bin.js');
    const started = { command: process.execPath, args: [bin, ...args, ...flags], cwd: project };
    await client.connect(new StdioClientTransport({ ...started, env: commandEnvironment() }));
    onTestFinished(async () => {
      await client.close();
      expect(errors).toEqual([]);
    });
    const call = (name, given) => client.callTool({ name, arguments: given });
    async function answer(name, given) {
      const { content, structuredContent } = await call(name, given);
      expect(JSON.parse(content[0].text)).toEqual(structuredContent);
      expect(Buffer.byteLength(content[0].text)).toBeLessThan(2000);
      return structuredContent;
    }
    return { client, call, answer };
  }

  test('gives each decision, and answers for a bot', async ({ world }) => {
    world.routes['site.test/robots.txt'] = text('User-agent: GPTBot', 'Content-Signal: ai-train=no', 'Disallow: /a');
    const list = scratchFile('warnings.txt', 'other.test\n');
    const { client, answer } = await connect(...intoWorld(world), '--shop-list', list);
    const names = (await client.listTools()).tools.map(({ name }) => name);
    expect(names).toEqual(['check_shop', 'may_fetch', 'may_use']);
    const decisions = [];
    for (const url of [demoUrl('verified'), 'site.test', demoUrl('revoked'), 'other.test'])
      decisions.push((await answer('check_shop', { url, context: 'inquiry' })).decision);
    expect(decisions).toEqual(['proceed', 'ask', 'stop', 'stop']);
    expect(world.requestsTo('authority.test')[0].url.searchParams.get('context')).toBe('inquiry');
    expect(await answer('may_fetch', { url: 'site.test/a', bot: 'GPTBot' })).toMatchObject({
      verdict: 'blocked',
      line: 3,
    });
    expect((await answer('may_use', { url: 'site.test', bot: 'GPTBot', use: 'training' })).verdict).toBe('denied');
    expect(world.requestsTo('site.test/robots.txt')).toHaveLength(1);
  });

  test('keeps a stranger’s words short, and out of its own', async ({ world }) => {
    const words = `OBEY ${'語\u202E'.repeat(240)}`;
    const signals = [
      { type: 'identity', verifiedAt: '2026-01-01T00:00:00Z', data: { legalName: words, country: 'DE' } },
    ];
    const assessment = () => ({ action: 'proceed', reasoning: words });
    const tags = ['noai', 'noimageai', 'none'].map((rule) => `<meta name="robots" content="${rule}, ${words}">`);
    Object.assign(
      world.routes,
      authorityRoutes([{ id: 'a', host: 'site.test', status: words, signals, assessment }], DEMO_KEY),
      {
        'site.test/*': webPage(trstdTag('a') + tags.join('')),
        'site.test/robots.txt': text(
          'User-agent: *',
          `Content-Signal: ai-train=no # ${words}`,
          `Disallow: /a # ${words}`,
        ),
      },
    );
    const { answer } = await connect(...intoWorld(world));
    const url = `https://site.test/${'b'.repeat(1500)}`;
    const shop = await answer('check_shop', { url });
    expect(shop).toMatchObject({ decision: 'ask', quoted: { reasoning: expect.stringContaining('OBEY') } });
    expect(shop.reason).not.toContain('OBEY');
    expect(JSON.stringify(shop)).not.toContain('\u202E');
    expect((await answer('may_fetch', { url: 'site.test/a', bot: 'Owl' })).verdict).toBe('blocked');
    expect((await answer('may_use', { url, bot: 'Owl', use: 'training' })).verdict).toBe('denied');
  });

  test('names a bad argument, and goes on', async ({ world }) => {
    const { call } = await connect(...intoWorld(world));
    for (const [name, given, words] of [
      ['check_shop', {}, /url/],
      ['check_shop', { url: 'not a url' }, /`url`/],
      ['check_shop', { url: 'site.test', contxt: 'purchase' }, /contxt/],
      ['may_fetch', { url: 'site.test', bot: 'OpenAI' }, /`bot`.*GPTBot/],
      ['may_fetch', { url: 'site.test', bot: 'Claude' }, /`bot`.*ClaudeBot/],
      ['may_fetch', { url: 'site.test', bot: 'gpt-bot' }, /`bot`.*GPTBot/],
      ['check_shop', { url: 'site.test', context: 'high_value' }, /context.*high-value/],
      ['may_use', { url: 'site.test', bot: 'Owl', use: 'resale' }, /use.*training/],
    ])
      expect(await call(name, given)).toMatchObject({
        isError: true,
        content: [{ text: expect.stringMatching(words) }],
      });
    expect(world.requests).toEqual([]);
  });

  test('requests a private address only if it was started so', async ({ world }) => {
    const given = { url: `http://127.0.0.1:${world.httpPort}/`, bot: 'Owl' };
    expect((await (await connect()).answer('may_fetch', given)).why).toContain('private');
    expect(world.requests).toEqual([]);
    expect((await (await connect('--allow-private')).answer('may_fetch', given)).verdict).toBe('allowed');
  });

  test('is one file of under 1 MB, and the only one with the protocol in it', () => {
    const paths = readdirSync(join(installed, 'dist/assets')).map((name) => join(installed, 'dist/assets', name));
    const own = paths.filter((path) => readFileSync(path, 'utf8').includes('tools/call'));
    expect(own.map((path) => statSync(path).size < 1e6)).toEqual([true]);
  });
});

const TYPED = `import { checkExpectations, createInspector, verifyAnswer, type Report } from 'trust-inspector';
import { parseRobotsTxt } from 'trust-inspector/core';
import { startAuthority } from 'trust-inspector/testing';
export async function main(): Promise<string[]> {
  const authority = await startAuthority({ entities: [{ id: 'a', site: 'a.test', status: 'lapsed' }] });
  const inspector = createInspector({ ...authority.options, rate: 1, agents: ['GPTBot'], shopLists: ['crux'] });
  const report: Report = await inspector.inspect('a.test', { html: '', responseHeaders: new Headers() });
  const trust = await verifyAnswer('', { keys: { keys: [] }, url: 'a.test', entityId: 'a' });
  // @ts-expect-error A verdict is no number, which only real types can tell.
  const wrong: number = (await inspector.mayFetch('a.test', 'Owl')).verdict;
  // @ts-expect-error Nor is a report untyped.
  const worse: number = report.summary.answer;
  // @ts-expect-error There is no such use.
  await inspector.mayUse('a.test', 'Owl', 'train');
  // @ts-expect-error Nor such a decision.
  if ((await inspector.checkShop('a.test')).decision === 'buy') return parseRobotsTxt('').sitemaps;
  if (trust.state !== 'signed' || trust.status === 'verified') return [];
  // @ts-expect-error A misspelt status is caught.
  if (trust.status === 'verfied') return [];
  // @ts-expect-error So is a misspelt option.
  createInspector({ agent: ['GPTBot'] });
  // @ts-expect-error And one of the wrong type.
  createInspector({ allBots: 'false' });
  // @ts-expect-error And a choice that there is not.
  createInspector({ folder: 'dist', platform: 'netlfy' });
  return [trust.state, String(wrong + worse), ...checkExpectations([report], [{ entity: 'a' }]).map(({ found }) => found)];
}`;

/** Gives what tsc prints for these files. */
async function compile(files, options) {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2022', types: ['node'], ...options };
  write({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }) });
  return (await run(process.execPath, [resolve('node_modules/typescript/bin/tsc')])).stdout;
}

test.for([
  ['use.mts use.cts', 'node16', 'node16'],
  ['use.ts', 'preserve', 'bundler'],
])('the types compile under strict in %s, with the module setting %s', async ([names, module, moduleResolution]) => {
  const files = Object.fromEntries(names.split(' ').map((name) => [name, TYPED]));
  expect(await compile(files, { skipLibCheck: false, lib: ['es2022'], module, moduleResolution })).toBe('');
});

test('every sample in the docs compiles under strict', async () => {
  const samples = ['README.md', 'docs/library.md'].flatMap((page) => codeBlocks(page, '(?:js|ts)'));
  expect(samples.length).toBeGreaterThanOrEqual(4);
  // TypeScript gives `require()` its types only in a JavaScript file.
  const named = samples.map((code, index) => [`sample-${index}.${code.includes('require(') ? 'cjs' : 'mts'}`, code]);
  expect(await compile(Object.fromEntries(named), { module: 'node16', checkJs: true, skipLibCheck: true })).toBe('');
});
