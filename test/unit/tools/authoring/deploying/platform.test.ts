import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { deploymentOf, stepsFor } from '#lib/tools/authoring/deploying/plan.ts';
import { findPlatform } from '#lib/tools/authoring/deploying/platform.ts';
import { PLATFORM_IDS } from '#lib/tools/authoring/deploying/snippets/platform-ids.ts';
import { verdictOn } from '#lib/tools/authoring/deploying/verdict.ts';
import { verify } from '#lib/tools/authoring/deploying/verification.ts';
import { EXTRAS } from '#lib/tools/authoring/drafts/extras.ts';
import { draftsOf, NO_WORK, withEdit, withForm } from '#lib/tools/authoring/drafts/work.ts';
import { afterRuns, preset, siteWith } from '../../../../support/authoring.ts';
import { gatherSite, meta, NOW } from '../../../../support/site.ts';

const WORDPRESS = 'User-agent: *\nDisallow: /wp-admin/\n\nSitemap: https://site.test/sitemap.xml\n';
const siteOf = async ({ robots, robotsHeaders, ...page }) => {
  const reply = { body: robots, headers: { 'content-type': 'text/plain', ...robotsHeaders } };
  return (await gatherSite({ ...page, files: robots ? { '/robots.txt': reply } : {} })).artifacts;
};
const signed = (name) => `<script type="application/ld+json" class="${name}">{}</script>`;

test.each([
  ['WordPress by its generator tag', { head: meta('generator', 'WordPress 6.8') }, 'wordpress', 'page'],
  ['WordPress by its API', { headers: { link: '</wp-json/>; rel="https://api.w.org/"' } }, 'wordpress', 'headers'],
  ['WordPress by its rules', { robots: WORDPRESS }, 'wordpress', 'robots.txt'],
  [
    'Yoast before WordPress',
    { head: meta('generator', 'WordPress'), robots: '# START YOAST BLOCK\n' },
    'wordpress-yoast',
    'robots.txt',
  ],
  [
    'Rank Math, where Yoast left its file',
    { head: signed('rank-math-schema-pro'), robots: '# START YOAST BLOCK\n' },
    'wordpress-rank-math',
    'page',
  ],
  ['Shopify', { headers: { 'x-shopid': '1' } }, 'shopify', 'headers'],
  ['Wix', { head: meta('generator', 'Wix.com Website Builder') }, 'wix', 'page'],
  ['Webflow, with rules from WordPress', { headers: { 'x-wf-region': 'a' }, robots: WORDPRESS }, 'webflow', 'headers'],
  [
    'the host of an exported site',
    { head: meta('generator', 'Webflow'), headers: { 'x-vercel-id': 'a' } },
    'vercel',
    'headers',
  ],
])('finds %s', async (_, site, platform, clue) => expect(findPlatform(await siteOf(site))).toEqual({ platform, clue }));

test('a page that only speaks of WordPress shows no platform', async () =>
  expect(findPlatform(await siteOf({ head: meta('description', 'WordPress tips') }))).toBeUndefined());

function stepsOf(work, live) {
  return stepsFor(work, deploymentOf(work, draftsOf(work, live, NOW).drafts, live), live);
}
const chosen = (setup, live, name = 'no-training') => withForm({ ...NO_WORK, ...setup }, preset(name), live, NOW);

describe.each(PLATFORM_IDS)('on %s', (platform) => {
  test('the defaults have no step but for robots.txt', async () => {
    const live = await siteOf({ robots: WORDPRESS });
    expect([...new Set(stepsOf(chosen({ platform }, live), live).map(({ layer }) => layer))]).toEqual(['robots.txt']);
  });

  test('no step names a flag, or something that cannot be done', async () => {
    const live = await siteOf({ robots: WORDPRESS });
    const words = stepsOf(chosen({ platform, extras: EXTRAS }, live), live).map(({ file, note }) => `${file} ${note}`);
    expect(words.join()).not.toMatch(/--[a-z]|nothing that/);
  });
});

describe('WordPress', () => {
  const UPLOAD = /^Put robots\.txt in the folder that holds wp-admin/;
  const A_FILE = { robots: WORDPRESS, robotsHeaders: { etag: '"1"' } };

  test.each([
    ['a file would hide a plugin', 'wordpress', A_FILE, 'no-training'],
    ['a file would hide Rank Math’s setting', 'wordpress-rank-math', A_FILE, 'no-training'],
    ['it serves no robots.txt', 'wordpress', {}, 'no-training'],
    ['a line of its own must go', 'wordpress', { robots: 'User-agent: GPTBot\nDisallow: /\n' }, 'open'],
    [
      'Yoast would drop an escape',
      'wordpress-yoast',
      { ...A_FILE, robots: 'User-agent: *\nDisallow: /a%2Bb\n' },
      'no-training',
    ],
  ])('gets a file where %s', async (_, platform, site, name) => {
    const live = await siteOf(site);
    expect(stepsOf(chosen({ platform }, live, name), live)[0].note).toMatch(UPLOAD);
  });

  test('gets a file for an edit by hand, which a plugin would lose', async () => {
    const live = await siteOf({ robots: WORDPRESS });
    const edited = withEdit(NO_WORK, 'robots.txt', `${WORDPRESS}Disallow: /mine/\n`, live, NOW);
    expect(stepsOf(chosen(edited, live), live)[0].note).toMatch(UPLOAD);
  });

  test('a quote in a private path stays inside the plugin’s text', async () => {
    const live = await siteOf({ robots: WORDPRESS });
    const work = withForm(NO_WORK, preset('no-training', { privatePaths: ["/a'.b/"] }), live, NOW);
    const [php] = Object.values(unzipSync(stepsOf(work, live)[0].download.content())).map((one) => strFromU8(one));
    expect(php).toContain(String.raw`Disallow: /a\'.b/`);
  });
});

test('what is pasted into Webflow is deployed, though Webflow adds its Sitemap line again', async () => {
  const live = await siteOf({ robots: WORDPRESS });
  const work = chosen({ platform: 'webflow' }, live);
  const served = await siteOf({ robots: `${stepsOf(work, live)[0].code}\nSitemap: https://site.test/sitemap.xml` });
  expect(verdictOn(verify(work, served, NOW)).isConfirmed).toBe(true);
});

test('a ticked file that the new choices no longer need gets a step to delete it', () => {
  const live = siteWith(afterRuns({}, preset('no-training')).texts);
  const steps = stepsOf(chosen({ extras: ['tdmrep'] }, live, 'open'), live);
  expect(steps.slice(1).map(({ note }) => note)).toEqual(['Delete /.well-known/tdmrep.json from your site.']);
});
