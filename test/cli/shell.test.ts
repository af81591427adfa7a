import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { html, text } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { checking, expecting, intoWorld, runCommand, scratchFile } from '../support/command.ts';
import { runTrusting } from '../support/in-process.ts';
import { meta } from '../support/site.ts';
import { QUIET, told, watching } from '../support/watching.ts';
import { webPage } from '../support/world.ts';

const { check, reportsFrom } = checking(runTrusting);
const shell = (head = '') => html(`<!doctype html>${head}<div id="root"></div><script src="/app.js"></script>`);
const ADVICE = expect.stringMatching(/--render.*--no-render/);

test('a shell hides whether it is indexable, and no bot’s verdict', async ({ world }) => {
  Object.assign(world.routes, { 'site.test/app': shell(), 'site.test/zoo': webPage() });
  const [before, app, after] = await reportsFrom(world, ['site.test', 'site.test/app', 'site.test/zoo']);
  expect(app).toMatchObject({
    unread: [{ source: 'meta', affects: ['indexable'] }],
    summary: {
      indexable: null,
      follow: null,
      crawl: { verdict: 'allowed' },
      asks: { search: { verdict: 'unstated' } },
    },
    aiUsageAllowed: true,
    trust: { state: 'absent' },
  });
  expect([before.unread, after.unread]).toEqual([[], []]);
});

test.for([
  ['a noindex', { 'site.test/': shell(meta('robots', 'noindex')) }],
  ['robots.txt', { 'site.test/': shell(), 'site.test/robots.txt': text('User-agent: *', 'Disallow: /') }],
])('a shell that %s keeps out of search is read in full', async ([, routes], { world }) => {
  Object.assign(world.routes, routes);
  expect(await reportsFrom(world, ['site.test'])).toMatchObject([{ unread: [], summary: { indexable: false } }]);
});

test.for([
  [{ indexable: true }, 1],
  [{ follow: true }, 1],
  [{ canonical: 'none' }, 1],
  [{ sources: { meta: 'absent' } }, 1],
  [{ bot: 'GPTBot', crawl: 'allowed', uses: { training: 'unstated' } }, 0],
  [{ trust: 'absent', sources: { trstd: 'absent', rsl: 'absent' } }, 0],
])('expecting %j of a shell exits %i, and 0 with --no-render', async ([entry, code], { world }) => {
  world.routes['site.test/'] = shell();
  expect(await check(world, ['site.test', ...expecting(entry)])).toMatchObject({ code, stderr: ADVICE });
  expect(await check(world, ['site.test', '--no-render', ...expecting(entry)])).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('render'),
  });
});

test('a baseline and --fail-on warning have not seen a shell', async ({ world }) => {
  world.routes['site.test/'] = shell();
  const path = scratchFile('shell-baseline.json');
  await check(world, ['site.test', '--no-render', '--output', path]);
  expect(await check(world, ['site.test', '--baseline', path])).toMatchObject({ code: 3, stderr: ADVICE });
  expect(await check(world, ['site.test', '--fail-on', 'warning'])).toMatchObject({ code: 3, stderr: ADVICE });
  expect(await check(world, ['site.test', '--baseline', path, '--no-render'])).toMatchObject({ code: 0 });
});

describe('init', () => {
  test('stores --no-render, and check then passes', async ({ world }) => {
    world.routes['site.test/'] = shell();
    const path = scratchFile('as-served.json');
    await runTrusting(['init', 'site.test', '--no-render', '--output', path, ...intoWorld(world)]);
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({
      check: { render: false },
    });
    expect(await check(world, ['--config', path])).toMatchObject({ code: 0 });
    world.routes['site.test/'] = webPage(meta('robots', 'noindex'));
    expect(await check(world, ['--config', path])).toMatchObject({ code: 1 });
  });

  test('writes no gate that is blind to a shell, when there is no browser', async ({ world }) => {
    world.routes['site.test/'] = shell();
    const path = scratchFile('blind.json');
    const env = { CHROME_PATH: '/no/chrome' };
    expect(await runCommand(['init', 'site.test', '--output', path, ...intoWorld(world)], { env })).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/needs Chrome.*--no-render/),
    });
    expect(existsSync(path)).toBe(false);
  });
});

describe('watch', () => {
  test('finds no change in a shell that release 0.2 recorded as indexable', async ({ world }) => {
    const { pass, state } = watching(world);
    const page = { canonical: 'none', indexable: true, said: {}, sources: {}, trust: { status: 'absent' } };
    const sites = { 'https://site.test': { files: {}, pages: [{ ...page, paths: ['/'] }] } };
    writeFileSync(state, JSON.stringify({ version: 1, toolVersion: '0.2.0', sites }));
    expect(await pass({ 'site.test/': shell(), 'site.test/robots.txt': { status: 404 } })).toMatchObject({
      ...QUIET,
      stderr: ADVICE,
    });
  });

  test('tells once that a page has become a shell, and goes on reading its served tags', async ({ world }) => {
    const { pass } = watching(world);
    await pass({ 'site.test/': webPage() });
    expect(await pass({ 'site.test/': shell() })).toMatchObject(told('1 change', 'Now an empty shell'));
    expect(await pass({ 'site.test/': shell() })).toMatchObject(QUIET);
    expect(await pass({ 'site.test/': shell(meta('robots', 'noai')) })).toMatchObject(told('Training is now denied'));
  });
});
