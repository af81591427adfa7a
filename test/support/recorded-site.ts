import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { text, xml } from '../../demo/replies.ts';
import { intoWorld, scratchProject } from './command.ts';
import { runTrusting } from './in-process.ts';
import { canonical } from './site.ts';
import { webPage } from './world.ts';

export const postsUnder = (folder) =>
  ['brass', 'cloth', 'glass', 'oak', 'paper', 'steel'].map((name) => `${folder}${name}/`);
export const PAGES = ['/', '/about/', '/prices/', '/team/', '/jobs/', '/help/', '/press/', ...postsUnder('/blog/')];
export const own = (path, head = '') => webPage(canonical(`https://site.test${path}`) + head);
export const each = (paths, reply) => Object.fromEntries(paths.map((path) => [path, reply(path)]));

/** A site, by path. Its front page links to every page, and its sitemap has those that are `listed`. */
export function siteOf(paths, listed = paths) {
  const links = paths.map((path) => `<a href="${path}">More</a>`).join('');
  return {
    ...each(paths, own),
    '/': webPage(canonical('https://site.test/'), {}, links),
    '/robots.txt': text('User-agent: *', 'Disallow: /cart/', 'Sitemap: https://site.test/sitemap.xml'),
    '/sitemap.xml': xml(
      `<urlset>${listed.map((path) => `<url><loc>https://site.test${path}</loc></url>`).join('')}</urlset>`,
    ),
  };
}

/** Runs `init` on a site. `deploy` puts another in its place. */
export async function recorded(world, site, ...flags) {
  const config = join(scratchProject({ 'README.md': '' }), 'gate.json');
  const snapshot = config.replace(/json$/, 'snapshot.json');
  function deploy(next) {
    for (const name of Object.keys(world.routes)) if (name.startsWith('site.test/')) delete world.routes[name];
    for (const [path, reply] of Object.entries(next)) world.routes[`site.test${path}`] = reply;
  }
  const run = (...args) => runTrusting([...args, '--retries', '0', ...intoWorld(world)]);
  deploy(site);
  expect(await run('init', 'site.test', '--output', config, ...flags)).toMatchObject({ code: 0 });
  const check = (...more) => run('check', '--config', config, ...more);
  return { config, snapshot, deploy, run, check, read: () => readFileSync(snapshot, 'utf8') };
}
