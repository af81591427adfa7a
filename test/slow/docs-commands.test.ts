import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { combinedLine } from '../../demo/access-log.ts';
import { authorityRoutes, trstdTag } from '../../demo/authority.ts';
import { text, xml } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { commandEnvironment, intoWorld, scratchFile, scratchProject } from '../support/command.ts';
import { DOC_PAGES, codeBlocks } from '../support/docs.ts';
import { DEMO_KEY, webPage } from '../support/world.ts';

const ROBOTS = ['User-agent: GPTBot', 'Disallow: /'];

const commandsIn = (page) =>
  [...codeBlocks(page, 'sh'), ...codeBlocks(page, 'yaml')].flatMap(
    (block) => block.match(/(?<=^|run: )trust-inspector .*/gm) ?? [],
  );

const SITEMAP = '<urlset><url><loc>https://example.com/about</loc></url></urlset>';

/** A project with a built folder, a preview and a live site. It returns a way to run a command there. */
function project(name, world, headOfAbout = '', more = {}) {
  Object.assign(
    world.routes,
    authorityRoutes([{ id: 'example', host: 'example.com', status: 'verified', signals: [] }], DEMO_KEY),
    {
      'example.com/': webPage(trstdTag('example')),
      'example.com/about': webPage(),
      'other.test/': webPage(),
      'other.test/about': webPage(headOfAbout),
    },
    ...['example.com', 'other.test'].map((host) => ({
      [`${host}/robots.txt`]: text(...ROBOTS),
      [`${host}/sitemap.xml`]: xml(SITEMAP),
    })),
  );
  const folder = scratchFile(name.replaceAll(/\W/g, '-'));
  const files = {
    'public/robots.txt': ROBOTS.join('\n'),
    'dist/robots.txt': ROBOTS.join('\n'),
    'dist/index.html': webPage().body,
    'dist/about.html': webPage(headOfAbout).body,
    'dist/sitemap.xml': SITEMAP,
    'access.log': combinedLine('192.0.2.1', Date.UTC(2026, 10), '/about', 200, 'GPTBot/1.2'),
    'custom.log': '192.0.2.1 [01/Nov/2026:00:00:00 +0000] 200 /about GPTBot/1.2 (like Gecko)\n',
    'sites.csv': 'name,url\nExample,example.com\n',
    'expect.json': codeBlocks('docs/ci.md', 'json')[0],
    ...more,
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  // The built command, but that every host leads to the loopback server.
  const alias = `trust-inspector() { [[ "$1" =~ check|init|watch ]] && set -- "$@" ${intoWorld(world).join(' ')}; [ "$1" = logs ] && set -- "$@" ${intoWorld(world).slice(0, 2).join(' ')}; "$NODE" "$BIN" "$@"; }`;
  const env = {
    ...commandEnvironment(),
    NODE: process.execPath,
    BIN: resolve('dist/bin.js'),
    SITE: 'https://other.test',
    TOKEN: 'secret',
    GITHUB_STEP_SUMMARY: 'summary',
  };
  return async (command) => {
    const typed = command.replace('localhost:3000', `127.0.0.1:${world.httpPort}`);
    const { stdout, stderr } = await promisify(execFile)('bash', ['-c', `${alias}; ${typed}`], { cwd: folder, env });
    const output = /--output (\S+)/.exec(command)?.[1].replace(/"\$(\w+)"/, (_, variable) => env[variable]);
    return output ? readFileSync(join(folder, output), 'utf8') : stdout || (command.includes('--accept') ? stderr : '');
  };
}

test.for(DOC_PAGES.filter((page) => commandsIn(page).length > 0 && !/watch|README/.test(page)))(
  'the commands in %s work as they are written',
  async (page, { world }) => {
    const run = project(page, world);
    const runBesideServer = project(`${page} with a server`, world);
    for (const command of commandsIn(page))
      expect(await (command.includes('localhost:3000') ? runBesideServer : run)(command), command).toMatch(
        /example\.com|other\.test|robots\.txt|records 2 pages|has not changed/,
      );
  },
);

test.for([
  ['markdown', (shown) => shown.split('\n', 2).join('\n')],
  ['--alias', (shown) => shown.split('\n', 1)[0]],
])('the pipeline with %s fails on a noindex that production lacks', async ([flag, partOf], { world }) => {
  const noindex = '<meta name="robots" content="noindex">';
  const run = project(flag, world, noindex);
  const commands = commandsIn('docs/ci.md');
  await run(
    `echo '<h1>About</h1>' > dist/about.html; ${commands[0]}\necho '${noindex}<h1>About</h1>' > dist/about.html`,
  );
  const failed = await run(commands.find((command) => command.includes(flag))).catch((error) => error);
  const shown = partOf(codeBlocks('docs/ci.md', 'text')[0]).trim().split('\n');
  expect([failed.code, shown.filter((line) => !failed.stderr.includes(line))], failed.stderr).toEqual([1, []]);
});

test('the commands that watch are quiet at first, and then print what the guide shows', async ({ world }) => {
  const [byHand, weekly] = commandsIn('docs/watch.md');
  const [run, runWeekly] = [project('watch', world), project('weekly', world)];
  expect([await run(byHand), await runWeekly(weekly)]).toEqual(['', '']);
  world.routes['example.com/'] = webPage(trstdTag('example') + '<meta name="robots" content="noindex">');
  world.routes['example.com/robots.txt'] = text(...ROBOTS, 'User-agent: ClaudeBot', 'Disallow: /blog/');
  await expect(run(byHand)).rejects.toMatchObject({ code: 1, stdout: codeBlocks('docs/watch.md', 'text')[0] });
  expect(await runWeekly(weekly)).toContain('- ClaudeBot may no longer fetch /blog/.');
});

test('the README’s first steps, pasted in order, print what it shows', async () => {
  // Installing would build again under the other tests, so a link and a function stand in for npm.
  const steps = codeBlocks('README.md', 'sh').slice(2);
  const folder = scratchProject({ 'node_modules/.keep': '' });
  symlinkSync(resolve('.'), join(folder, 'node_modules/trust-inspector'));
  const prelude = 'exec 2>&1; npm() { :; }; trust-inspector() { node node_modules/trust-inspector/dist/bin.js "$@"; }';
  const options = { cwd: folder, env: commandEnvironment() };
  const samples = codeBlocks('README.md', 'text');
  expect([steps.length, samples.length]).toEqual([3, 3]);
  for (const [index, step] of steps.entries()) {
    const { stdout, code = 0 } = await promisify(execFile)('bash', ['-c', `${prelude}\n${step}`], options).catch(
      (error) => error,
    );
    const missing = samples[index].split('\n').filter((line) => !stdout.split('\n').includes(line));
    expect([code, missing], stdout).toEqual([[0, 1, 0][index], []]);
  }
});
