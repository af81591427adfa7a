import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { authorityRoutes, trstdTag } from '../../demo/authority.ts';
import { text, xml } from '../../demo/replies.ts';
import { test } from '../support/cli-test.ts';
import { commandEnvironment, intoWorld, scratchFile } from '../support/command.ts';
import { DOC_PAGES, codeBlocks } from '../support/docs.ts';
import { DEMO_KEY, webPage } from '../support/world.ts';

const ROBOTS = ['User-agent: GPTBot', 'Disallow: /'];

const commandsIn = (page) =>
  [...codeBlocks(page, 'sh'), ...codeBlocks(page, 'yaml')].flatMap(
    (block) => block.match(/(?<=^|run: )trust-inspector .*/gm) ?? [],
  );

test.for(DOC_PAGES.filter((page) => commandsIn(page).length > 0))(
  'the commands in %s work as they are written',
  async (page, { world }) => {
    Object.assign(
      world.routes,
      authorityRoutes([{ id: 'example', host: 'example.com', status: 'verified', signals: [] }], DEMO_KEY),
      {
        'example.com/': webPage(trstdTag('example')),
        'example.com/robots.txt': text(...ROBOTS),
        'example.com/sitemap.xml': xml('<urlset><url><loc>https://example.com/?a</loc></url></urlset>'),
      },
    );
    const folder = scratchFile(page.replace('/', '-'));
    mkdirSync(join(folder, 'public'), { recursive: true });
    writeFileSync(join(folder, 'public/robots.txt'), ROBOTS.join('\n'));
    writeFileSync(join(folder, 'sites.csv'), 'name,url\nExample,example.com\n');
    writeFileSync(join(folder, 'expect.json'), codeBlocks('docs/ci.md', 'json')[0]);
    // The built command, but that every host leads to the loopback server.
    const alias = `trust-inspector() { [ "$1" = check ] && set -- "$@" ${intoWorld(world).join(' ')}; "$NODE" "$BIN" "$@"; }`;
    const env = {
      ...commandEnvironment(),
      NODE: process.execPath,
      BIN: resolve('dist/bin.js'),
      SITE: 'https://example.com/',
      TOKEN: 'secret',
    };

    for (const command of commandsIn(page)) {
      const { stdout, stderr } = await promisify(execFile)('bash', ['-c', `${alias}; ${command}`], {
        cwd: folder,
        env,
      });
      const output = /--output (\S+)/.exec(command)?.[1];
      expect(output ? readFileSync(join(folder, output), 'utf8') : stdout, command + stderr).toMatch(
        /example\.com|robots\.txt/,
      );
    }
  },
);

test('the library example works through the package’s name', async ({ world }) => {
  world.routes['127.0.0.1/'] = webPage();
  mkdirSync(scratchFile('node_modules'));
  symlinkSync(resolve('.'), scratchFile('node_modules/trust-inspector'), 'junction');
  const example = codeBlocks('docs/report.md', 'js')[0].replace(
    "inspect('https://example.com/')",
    `inspect('http://127.0.0.1:${world.httpPort}/')`,
  );
  expect(example).toContain('127.0.0.1');
  const { stdout } = await promisify(execFile)(process.execPath, [scratchFile('example.mjs', example)], {
    env: { ...commandEnvironment(), NO_COLOR: '1' },
  });
  expect(stdout).toMatch(/^\{ allowed: false, line: 2 \}\nNo checking service vouches/);
});
