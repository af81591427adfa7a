import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { findProgram } from '../../scripts/programs.js';
import { removeScratch, runCommand } from '../support/command.ts';
import { build, projectFolder } from './servers/packages.ts';
import { writeFiles } from './servers/process.ts';

afterAll(removeScratch);

const env = { CHROME_PATH: await findProgram('chromium') };
const ROBOTS = 'User-agent: GPTBot\nDisallow: /\n\nUser-agent: *\nDisallow: /cart/\n';

/** Builds the project and runs init. `after` rebuilds it with some files changed, and runs the gate. */
async function setUp(tool, files) {
  const cwd = projectFolder();
  // No page of these sites names another host. If one came to, this rule would keep the request on loopback.
  const run = (...args) => runCommand([...args, '--connect-to', '::127.0.0.1:1'], { cwd, env });
  const rebuild = async (changes) => build(writeFiles(cwd, { ...files, ...changes }), tool, 'build');
  await rebuild({});
  const init = await run('init', 'site.test', '--folder', 'dist');
  expect(init).toMatchObject({ code: 0 });
  const after = (changes) => rebuild(changes).then(() => run('check'));
  return { init, text: readFileSync(join(cwd, 'trust-inspector.json'), 'utf8'), after };
}

const failing = (...words) => ({ code: 1, stderr: expect.stringMatching(new RegExp(words.join('[^]*'))) });

test('on an Astro site for Netlify, the two commands catch each fault and let a new post pass', async () => {
  const config = (site, hidden = 'thanks') => `import sitemap from '@astrojs/sitemap';
export default { site: '${site}', integrations: [sitemap({ filter: (url) => !/${hidden}/.test(url) })] };`;
  const posts = (count, hidden) => `---
import Page from '../../Page.astro';
export const getStaticPaths = () => Array.from({ length: ${count} }, (_, index) => ({ params: { slug: 'post-' + index } }));
---
<Page isHidden={Astro.params.slug === '${hidden}'} />`;
  const page = (attributes = '') => `---\nimport Page from '../Page.astro';\n---\n<Page ${attributes} />`;
  const toml = (...paths) =>
    paths.map((path) => `[[headers]]\nfor = "${path}"\n[headers.values]\nX-Robots-Tag = "noindex"\n`).join('');
  const { init, text, after } = await setUp('astro', {
    'astro.config.mjs': config('https://site.test'),
    'netlify.toml': toml('/*.pdf'),
    'public/robots.txt': `${ROBOTS}Sitemap: https://site.test/sitemap-index.xml\n`,
    'public/files/prices.pdf': '%PDF-1.4',
    'src/Page.astro': `<html lang="en"><head><title>Lamps</title>
<link rel="canonical" href={new URL(Astro.url.pathname, Astro.site)} />
{Astro.props.isHidden && <meta name="robots" content="noindex" />}
</head><body><h1>Lamps</h1><a href="/">Home</a></body></html>`,
    'src/pages/index.astro': page(),
    'src/pages/404.astro': page('isHidden'),
    'src/pages/thanks.astro': page('isHidden'),
    'src/pages/blog/[slug].astro': posts(11),
  });
  expect(init.stdout).toContain('records 14 pages');
  expect(text.split('\n').length).toBeLessThan(25);

  expect(await after({ 'src/pages/blog/[slug].astro': posts(12) })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('15 pages checked'),
  });
  const unlisted = {
    'src/pages/blog/[slug].astro': posts(11, 'post-3'),
    'astro.config.mjs': config('https://site.test', 'thanks|post-3'),
  };
  expect(await after(unlisted)).toMatchObject(failing('Now kept out of search', 'dist/blog/post-3/index.html'));
  expect(await after({ 'astro.config.mjs': config('https://staging.site.test') })).toMatchObject(
    failing('canonical address is on `staging.site.test`'),
  );
  expect(await after({ 'netlify.toml': toml('/*.pdf', '/blog/*') })).toMatchObject(
    failing('11 pages', 'X-Robots-Tag says `noindex`'),
  );
  expect(await after({ 'public/robots.txt': 'User-agent: *\nDisallow: /\n' })).toMatchObject(failing('Disallow: /'));
}, 240_000);

test('on a Vite single-page app for Vercel, they catch a noindex from a script or from vercel.json', async () => {
  const app = (
    hidden,
  ) => `document.querySelector('main').innerHTML = '<h1>Lamps</h1><a href="/prices">Prices</a><a href="/thanks">Thanks</a>';
if (/${hidden}/.test(location.pathname)) import('./hide.js');`;
  const settings = (more) => JSON.stringify({ rewrites: [{ source: '/(.*)', destination: '/index.html' }], ...more });
  const { text, after } = await setUp('vite', {
    'index.html': '<!doctype html><title>Lamps</title><main></main><script type="module" src="/app.js"></script>',
    'app.js': app('thanks'),
    'hide.js': `document.head.append(Object.assign(document.createElement('meta'), { name: 'robots', content: 'noindex' }));`,
    'public/robots.txt': ROBOTS,
    'vercel.json': settings(),
  });
  expect(JSON.parse(text).check).toMatchObject({ folder: 'dist', crawl: true, render: true });

  expect(await after({})).toMatchObject({ code: 0, stderr: expect.stringContaining('3 pages checked') });
  expect(await after({ 'app.js': app('thanks|prices') })).toMatchObject(failing('/prices', 'Now kept out of search'));
  const headers = [{ source: '/(.*)', headers: [{ key: 'X-Robots-Tag', value: 'noindex' }] }];
  expect(await after({ 'vercel.json': settings({ headers }) })).toMatchObject(failing('X-Robots-Tag says `noindex`'));
}, 240_000);
