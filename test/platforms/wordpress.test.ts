import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eachOwnHeader, expectPolicyInForce, generateFor, GPTBOT, NO_TRAINING, request, statusOf } from './owner.ts';
import { writeFiles } from './servers/process.ts';
import { startWordpress } from './servers/wordpress.ts';

const PLUGINS = { 'Meta tag': 'noai-tag', Header: 'noai-header', 'Hard 403': 'ai-policy' };
const OWN_PLUGIN = {
  'wp-content/mu-plugins/seo.php': `<?php add_action('template_redirect', function () {
    ${eachOwnHeader((name, value) => `header('${name}: ${value}');`)}
    if (is_single()) header('X-Robots-Tag: bingbot: noarchive');
  });
  add_action('template_redirect', function () {
    if ($_SERVER['REQUEST_URI'] !== '/guide.pdf') return;
    status_header(200);
    header('X-Robots-Tag: noindex');
    remove_action('template_redirect', 'redirect_canonical');
  }, 1);`,
};

test('the must-use plugins enforce the policy, and keep what WordPress and other plugins say', async () => {
  const site = await startWordpress();
  expect(await statusOf(site, '/hello-world/', GPTBOT)).toBe(200);
  const step = await generateFor('wordpress', site.root, [...NO_TRAINING, '--merge', `${site.origin}/robots.txt`]);
  writeFiles(site.root, OWN_PLUGIN);
  for (const [layer, name] of Object.entries(PLUGINS)) {
    const file = `wp-content/mu-plugins/${name}.php`;
    writeFiles(site.root, { [file]: step(`${layer}: ${file}`).code });
  }

  await expectPolicyInForce(site);
  const post = await request(site, '/hello-world/');
  expect(post.robotsTags).toEqual(['bingbot: noarchive', 'noai, noimageai']);
  expect(post.body).toContain("<meta name='robots' content='max-image-preview:large, noai, noimageai' />");
  const { body: robots } = await request(site, '/robots.txt');
  for (const line of ['Disallow: /wp-admin/', `Sitemap: ${site.origin}/wp-sitemap.xml`, 'User-agent: GPTBot'])
    expect(robots.split('\n')).toContain(line);

  for (const path of ['/hello-world/', '/feed/', '/wp-json/wp/v2/posts'])
    expect([await statusOf(site, path), await statusOf(site, path, GPTBOT)], path).toEqual([200, 403]);
  expect((await request(site, '/', GPTBOT)).headers['cache-control']).toContain('no-store');

  rmSync(join(site.root, 'robots.txt'));
  expect(await statusOf(site, '/robots.txt?v=2', GPTBOT)).toBe(200);
});

test('the Apache snippet works beside WordPress’s rewrite rules', async () => {
  const site = await startWordpress();
  const ownRules = readFileSync(join(site.root, '.htaccess'), 'utf8');
  expect(ownRules).toContain('RewriteRule . /index.php [L]');
  const step = await generateFor('apache', site.root);
  writeFiles(site.root, {
    ...OWN_PLUGIN,
    '.htaccess': [ownRules, step('Hard 403: .htaccess').code, step('Header: .htaccess').code].join('\n'),
  });

  await expectPolicyInForce(site);
  expect(await request(site, '/hello-world/')).toMatchObject({
    status: 200,
    robotsTags: ['bingbot: noarchive', 'noai, noimageai'],
  });
  for (const path of ['/hello-world/', '/wp-content/themes/plain/style.css'])
    expect(await statusOf(site, path, GPTBOT), path).toBe(403);

  // Without a file, the request is rewritten to index.php and passes the rules a second time.
  rmSync(join(site.root, 'robots.txt'));
  expect(await statusOf(site, '/robots.txt', GPTBOT)).toBe(200);
});
