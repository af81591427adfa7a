import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { authorityRoutes, trstdTag } from '../../demo/authority.ts';
import { json, redirect, text, xml } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { intoWorld, runCommand, scratchFile } from '../support/command.ts';
import { canonical, meta } from '../support/site.ts';
import { DEMO_KEY, webPage } from '../support/world.ts';

const ROBOTS = ['User-agent: GPTBot', 'Disallow: /', '', 'User-agent: *', 'Disallow: /cart/'];
const robots = (...lines) => ({ 'site.test/robots.txt': text(...lines) });
const page = (head = '', headers = {}) => ({ 'site.test/': webPage(trstdTag('lamps') + head, headers) });
const identity = (legalName) => ({
  type: 'identity',
  verifiedAt: '2026-01-01T00:00:00Z',
  data: { legalName, country: 'DE' },
});
const authority = (more) =>
  authorityRoutes(
    [{ id: 'lamps', host: 'site.test', status: 'verified', signals: [identity('Lamps Ltd')], ...more }],
    DEMO_KEY,
  );
const SITE = () => ({ ...robots(...ROBOTS), ...page(), ...authority() });
const QUIET = { code: 0, stdout: '' };
const told = (...words) => ({ code: 1, stdout: expect.stringMatching(new RegExp(words.join('[^]*'))) });
let states = 0;

/** `pass` looks at the site as it first was, but for these routes. */
function watching(world, ...args) {
  const [state, first] = [scratchFile(`state-${states++}.json`), { ...world.routes }];
  const run = (...more) => runCommand(['watch', ...more, '--state', state, ...intoWorld(world)]);
  const pass = async (changes = {}, ...more) => {
    for (const name of Object.keys(world.routes)) delete world.routes[name];
    Object.assign(world.routes, first, SITE(), changes);
    const result = await run(...(args.length > 0 ? args : ['site.test']), ...more);
    return { ...result, stdout: result.stdout.replace(/\n +(?![-+ ])/g, ' ') };
  };
  return { state, run, pass, read: () => readFileSync(state, 'utf8') };
}

test.for([
  [
    'a path',
    robots(...ROBOTS, 'User-agent: ClaudeBot', 'Disallow: /blog/'),
    ['ClaudeBot may now fetch /cart/\\.', 'ClaudeBot may no longer fetch /blog/\\.', '\\+ Disallow: /blog/'],
  ],
  ['a crawl delay', robots(...ROBOTS, 'Crawl-delay: 5'), ['crawl delay for .* is now 5 s\\. It was none']],
  [
    'a use in a file, on a path that we do not visit',
    { 'site.test/.well-known/tdmrep.json': json([{ location: '/docs/', 'tdm-reservation': 1 }]) },
    ['TDMRep: new', 'Training on /docs/ is now denied'],
  ],
  ['a use in a header', page('', { 'x-robots-tag': 'noai' }), ['Training is now denied']],
  [
    'a use in a licence',
    {
      ...page('<link rel="license" type="application/rsl+xml" href="/rsl.xml">'),
      'site.test/rsl.xml': xml(
        '<rsl xmlns="https://rslstandard.org/rsl"><content url="/"><license><prohibits type="usage">ai-train</prohibits></license></content></rsl>',
      ),
    },
    ['Training is now denied'],
  ],
  [
    'indexable',
    page(meta('robots', 'noindex')),
    ['^1 change', 'now kept out of search: <meta name="robots"> says `noindex`'],
  ],
  [
    'the canonical',
    page(canonical('https://other.test/')),
    ['canonical address is now https://other.test/\\. It was missing'],
  ],
  ['the trust status', authority({ status: 'revoked' }), ['trust status is now revoked\\. It was verified']],
  ['the entity', { 'site.test/': webPage(trstdTag('pots')), ...authority({ id: 'pots' }) }, ['entity is now `pots`']],
  [
    'the legal name',
    authority({ signals: [identity('Pots Ltd')] }),
    ['legal name is now `Pots Ltd`\\. It was `Lamps Ltd`'],
  ],
  ['the address', { 'site.test/': redirect('https://other.test/') }, ['now redirects to other\\.test']],
])('a change in %s is told, once', async ([, changes, words], { world }) => {
  const { pass } = watching(world);
  expect(await pass()).toMatchObject(QUIET);
  expect(await pass(changes)).toMatchObject(told(...words));
  expect(await pass(changes)).toMatchObject(QUIET);
});

test('a listing is told, and a list that cannot be had clears nobody', async ({ world }) => {
  const { pass } = watching(world, 'site.test', '--shop-list', 'https://other.test/list.txt');
  await pass({ 'other.test/list.txt': text('pots.example') });
  expect(await pass({ 'other.test/list.txt': text('pots.example', 'site.test') })).toMatchObject(told('now lists it'));
  expect(await pass({ 'other.test/list.txt': { status: 500 } })).toMatchObject(QUIET);
});

test('comments, order and dates are no change, and comments leave the state as it is', async ({ world }) => {
  const { pass, read } = watching(world);
  const dated = (day) => ({
    'site.test/.well-known/robots-trust.json': json({ robot_trust_version: '1.0', update: { last_updated: day } }),
  });
  await pass(dated('2026-01-01'));
  const first = read();
  expect(
    await pass({ ...dated('2026-01-01'), ...robots('# Built on Monday', ...ROBOTS.map((line) => `${line} # ours`)) }),
  ).toMatchObject(QUIET);
  expect(read()).toBe(first);
  expect(await pass({ ...dated('2026-02-02'), ...robots(...ROBOTS.slice(3), ...ROBOTS.slice(0, 2)) })).toMatchObject(
    QUIET,
  );
});

describe('what cannot be read', () => {
  const everything = (reply) => ({ 'site.test/': reply, 'site.test/robots.txt': reply, 'site.test/*': reply });

  test.for([
    ['a bot check', everything({ status: 403, headers: { 'cf-mitigated': 'challenge' } })],
    ['a site that is all 404', everything({ status: 404 })],
    ['robots.txt alone', { 'site.test/robots.txt': { status: 403 } }],
    ['the authority', Object.fromEntries(Object.keys(authority()).map((name) => [name, { status: 400 }]))],
  ])('%s is told once, and the site is then compared with its last good state', async ([, outage], { world }) => {
    const { pass } = watching(world);
    await pass();
    expect(await pass(outage)).toMatchObject(told('^1 change', 'could not be read'));
    expect(await pass(outage)).toMatchObject(QUIET);
    expect(await pass()).toMatchObject(QUIET);
    await pass(outage);
    expect(await pass(robots(...ROBOTS.slice(3)))).toMatchObject(told('^1 change', 'GPTBot may now fetch the site'));
  });

  test('a first pass that reads nothing exits 3, and a site’s first reading is no change', async ({ world }) => {
    const { pass, state } = watching(world);
    const down = everything({ status: 500 });
    expect([(await pass(down)).code, existsSync(state)]).toEqual([3, false]);
    expect(await pass(down, 'other.test')).toMatchObject(QUIET);
    expect(await pass({}, 'other.test')).toMatchObject({
      ...QUIET,
      stderr: expect.stringContaining('first time, so not compared: https://site.test.'),
    });
  });
});

test('the same change on many pages is one change, also on a page that nothing lists any more', async ({ world }) => {
  const paths = Array.from({ length: 12 }, (_, index) => `/p/${index}`);
  const site = (listed, head) => ({
    'site.test/sitemap.xml': xml(
      `<urlset>${listed.map((path) => `<url><loc>https://site.test${path}</loc></url>`).join('')}</urlset>`,
    ),
    ...Object.fromEntries(paths.map((path) => [`site.test${path}`, webPage(head)])),
  });
  const { pass, read } = watching(world, 'site.test', '--crawl');
  await pass(site(paths, ''));
  expect(JSON.parse(read()).sites['https://site.test'].pages).toHaveLength(2);
  const { stdout } = await pass(site(paths.slice(2), meta('robots', 'noindex')), '--format', 'json');
  expect(JSON.parse(stdout).sites[0].changes.map(({ subject, to, pages }) => [subject, to, pages.length])).toEqual([
    ['indexable', false, 12],
  ]);
});

describe('the state file', () => {
  test('keeps the sites that a pass leaves out, in order, and no secret', async ({ world }) => {
    const { pass, run, read } = watching(
      world,
      'https://me:hunter2@site.test/?key=hunter2',
      '--header',
      'X-Key: hunter2',
    );
    await pass(page(canonical('/a?key=hunter2'), { 'set-cookie': 'a=hunter2' }));
    await run('other.test');
    expect([Object.keys(JSON.parse(read()).sites), read().includes('hunter2')]).toEqual([
      ['https://other.test', 'https://site.test'],
      false,
    ]);
    expect(await pass({ ...page(canonical('/a?key=hunter2')), ...robots() })).toMatchObject(told('GPTBot may now'));
  });

  test.for([
    ['', 'It is empty'],
    ['{ "version": 1,\n<<<<<<< ours', 'Line 2: it is not valid JSON'],
    ['{ "version": 1, "sites": { "https://site.test": { "pages": [] } } }', 'files` is missing'],
    ['{ "version": 2 }', 'a later release'],
    ['[]', 'not a state that watch wrote'],
  ])('as %j exits 2, and is left alone', async ([content, cause], { world }) => {
    const { pass, state, read } = watching(world);
    writeFileSync(state, content);
    expect(await pass()).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    expect(read()).toBe(content);
  });

  test('is not where the output goes', async ({ world }) => {
    const { pass, state } = watching(world);
    expect([(await pass({}, '--output', state)).code, existsSync(state)]).toEqual([2, false]);
  });
});

test('Markdown keeps a site’s text as text, and a quiet pass empties the last one’s', async ({ world }) => {
  const [{ pass }, output] = [watching(world), scratchFile('changes.md')];
  const changed = robots(...ROBOTS, 'Disallow: /```@team<img>');
  await pass();
  await pass(changed, '--output', output);
  const [words, lines] = readFileSync(output, 'utf8').split('````diff\n');
  expect([words, lines]).toEqual([
    expect.not.stringMatching(/@team|<img/),
    expect.stringContaining('+ Disallow: /```@team<img>\n````\n'),
  ]);
  await pass(changed, '--output', output);
  expect(readFileSync(output, 'utf8')).toBe('');
});
