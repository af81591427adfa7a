import { expect, test } from 'vitest';
import { judge } from '#lib/inspect/judge.ts';
import { canonicalsElsewhere } from '#lib/report/queries.ts';
import { asking, canonical, DOWN, gatherSite, inspectSite, json, meta, NOW, PAGE } from '../../../support/site.ts';

async function judgedWith(site, more) {
  const { artifacts } = await gatherSite(site);
  return asking(judge({ ...artifacts, ...more }, { now: NOW }).report);
}

test.each([
  ['a relative tag', { head: canonical('../lamps#top') }, 'https://site.test/lamps'],
  ['a Link header', { headers: { link: '</a.css>; rel=preload, </lamp>; rel="canonical"' } }, 'https://site.test/lamp'],
  ['a tag in the body', { body: `<p>Lamp</p>${canonical('/other')}` }, 'https://site.test/other'],
  ['the head, beside one in the body', { head: canonical('/a'), body: canonical('/b') }, 'https://site.test/a'],
  ['an address that is not on the web', { head: canonical('javascript:void(0)') }, null],
  ['no tag', {}, null],
])('the canonical from %s', async (_, site, address) => {
  const { page, summary } = await inspectSite(site);
  expect([page.canonical, summary.indexable]).toEqual([address, true]);
});

test.each([
  ['https://www.site.test/', []],
  ['https://staging.site.test/', ['canonical-not-public']],
  ['https://shop-qa2.agency.test/', ['canonical-not-public']],
  ['https://dev.site.test/', ['canonical-not-public']],
  ['http://localhost:4321/', ['canonical-not-public']],
  ['http://10.0.0.7/', ['canonical-not-public']],
  ['https://deploy-7--lamps.netlify.app/', ['canonical-not-public']],
  ['https://dev.partner.test/', ['canonical-other-site']],
  ['https://backstage.site.test/', ['canonical-other-site']],
  ['https://staging.test/', ['canonical-other-site']],
])('on a public site, a canonical at %s gives %j', async (address, ids) =>
  expect((await inspectSite({ head: canonical(address) })).ids).toEqual(ids),
);

test.each([
  [{ body: canonical('https://staging.site.test/') }, ['canonical-not-public', 'canonical-in-body']],
  [{ head: canonical(PAGE), body: canonical('/other') }, ['canonical-in-body']],
  [{ head: canonical(PAGE), body: canonical(PAGE) }, []],
])('a canonical in the body, as in %j, gives %j', async (site, problems) =>
  expect((await inspectSite(site)).problems).toEqual(problems),
);

test('a staging site may name another staging host, unless it stands in for production', async () => {
  const site = { url: 'https://preview.site.test/', head: canonical('https://staging.site.test/') };
  expect((await judgedWith(site)).problems).toEqual([]);
  expect((await judgedWith(site, { standsFor: ['site.test'] })).problems).toEqual(['canonical-not-public']);
});

test('a second canonical is kept and judged too', async () => {
  const { page, ids } = await inspectSite({ head: canonical(PAGE) + canonical('https://staging.site.test/') });
  expect([page.canonical, page.otherCanonicals]).toEqual([PAGE, ['https://staging.site.test/']]);
  expect(ids).toEqual(['canonical-not-public', 'canonical-several']);
});

test.each([
  [`${PAGE}/`, {}, true],
  ['https://site.test/shop/%6Camp', {}, true],
  ['http://site.test/shop/lamp', {}, false],
  ['https://www.site.test/shop/lamp', {}, false],
  [`${PAGE}?colour=red`, {}, false],
  ['https://www.site.test/shop/lamp.html', { isFromFolder: true }, true],
  ['http://site.test/shop/lamp', { isFromFolder: true }, false],
  ['https://www.real.test/shop/lamp', { standsFor: ['real.test'] }, true],
  ['https://real.test/shop/', { standsFor: ['real.test'] }, false],
])('%s, with %j, is the page’s own address: %s', async (address, more, isOwn) =>
  expect(canonicalsElsewhere(await judgedWith({ head: canonical(address) }, more))).toEqual(isOwn ? [] : [address]),
);

test('production’s robots-trust.json is at home on a host that stands in for it', async () => {
  const file = json({ robot_trust_version: '1.0', site_identity: { domain: 'real.test' } });
  const site = { files: { '/.well-known/robots-trust.json': file } };
  expect((await judgedWith(site, { standsFor: ['real.test'] })).problems).toEqual([]);
  expect((await judgedWith(site, { standsFor: ['other.test'] })).ids).toEqual(['robots-trust-wrong-domain']);
});

test.each([
  [{}, true],
  [{ head: meta('robots', 'noindex') }, true],
  [{ head: meta('robots', 'index, nofollow') }, false],
  [{ head: meta('bingbot', 'none') }, false],
  [{ head: meta('GPTBot', 'nofollow') }, true],
  [{ headers: { 'x-robots-tag': 'googlebot: nofollow' } }, false],
  [{ files: { '/robots.txt': DOWN } }, true],
  [{ routes: { [PAGE]: DOWN } }, null],
])('with %j, follow is %s', async (site, follow) => expect((await inspectSite(site)).summary.follow).toBe(follow));

test.each([
  ['bingbot', true, ['sitemap-blocked:2']],
  ['bingbot', false, []],
  ['GPTBot', true, []],
])('a page that is blocked to %s, and in the sitemap (%s), gives %j', async (token, isInSitemap, problems) => {
  const site = { robots: [`User-agent: ${token}`, 'Disallow: /shop/'] };
  expect((await judgedWith(site, { isInSitemap })).problems).toEqual(problems);
});
