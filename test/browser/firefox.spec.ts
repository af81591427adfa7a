/* global browser */
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import puppeteer from 'puppeteer-core';
import { DEMO_AUTHORITY } from '../../demo/authority.ts';
import { LIST_ROUTES } from '../../demo/lists.ts';
import { redirect, text } from '../../demo/replies.ts';
import { findProgram } from '../../scripts/programs.js';
import { meta } from '../support/site.ts';
import { demoUrl, startWorld, webPage } from '../support/world.ts';

const BUILD = resolve('.output/firefox-mv3');

test('in real Firefox: a verified shop, a forged one, a bot verdict, a list, a draft, the probe and an audit', async () => {
  const world = await startWorld({
    'site.test/': ({ headers }) => (headers['user-agent'].includes('GPTBot') ? { status: 403 } : webPage()),
    'site.test/robots.txt': redirect('/rules.txt'),
    'site.test/.well-known/robots-trust.json': redirect('http://localhost/inward'),
    'site.test/rules.txt': ({ url }) =>
      text('User-agent: CCBot', url.protocol === 'http:' ? 'Disallow: /' : 'Allow: /'),
  });
  const { id } = JSON.parse(readFileSync(`${BUILD}/manifest.json`, 'utf8')).browser_specific_settings.gecko;
  const uuid = randomUUID();
  const firefox = await puppeteer.launch({
    browser: 'firefox',
    executablePath: await findProgram('firefox'),
    acceptInsecureCerts: true,
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: {
      'extensions.webextensions.uuids': JSON.stringify({ [id]: uuid }),
      // Every host name leads to the loopback server.
      'network.dns.forceResolve': '127.0.0.1',
      'network.socket.forcePort': `443=${world.port};80=${world.httpPort}`,
      'network.proxy.type': 0,
      'network.trr.mode': 5,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'dom.security.https_first': false,
    },
  });
  try {
    await firefox.installExtension(BUILD);
    const [tab, page] = [await firefox.newPage(), await firefox.newPage()];
    const shown = () => expect.poll(() => page.evaluate(() => document.body?.innerText).catch(() => ''));
    const click = (label) =>
      page.evaluate(
        (name) => [...document.querySelectorAll('button')].find((button) => button.innerText.startsWith(name)).click(),
        label,
      );
    // Firefox loads an extension's page, but never tells the driver that it has.
    const open = (path) => page.goto(`moz-extension://${uuid}/${path}`, { timeout: 1500 }).catch(() => {});
    const visit = async (url, badge) => {
      await tab.goto(url);
      const tabId = await page.evaluate(
        async (address) => (await browser.tabs.query({})).find((other) => other.url === address).id,
        url,
      );
      await expect.poll(() => page.evaluate((of) => browser.action.getBadgeText({ tabId: of }), tabId)).toBe(badge);
      await open(`popup.html?tab=${tabId}`);
      return tabId;
    };

    await open('options.html');
    await shown().toMatch(/Watchlist Internet[^]*2 entries[^]*Trusted Shops/);
    await page.evaluate(async (authority) => {
      const { settings } = await browser.storage.local.get('settings');
      await browser.storage.local.set({ settings: { ...settings, authorities: [authority] } });
    }, DEMO_AUTHORITY);

    await visit(demoUrl('verified'), '✓');
    await shown().toMatch(/Verified business[^]*Lantern Goods GmbH[^]*Imprint, Contact/);
    await page.screenshot({ path: test.info().outputPath('verified.png') }).catch(() => {});
    await visit(demoUrl('forged'), '✕');
    await shown().toMatch(/^(?![^]*Watches GmbH)[^]*Proof not genuine/);
    await visit(demoUrl('no-training'), '');
    await shown().toContain('daily-tide.test');
    await click('AI policy');
    await shown().toMatch(/GPTBot OpenAI\s+Blocked[^]*X-Robots-Tag\s+Found/);
    await click('Trust');

    const updateList = async (reply, words) => {
      await open('options.html');
      await shown().toContain('Watchlist Internet');
      world.routes[LIST_ROUTES.watchlist] = reply;
      await click('Update');
      await shown().toContain(words);
    };
    await visit(demoUrl('listed'), '!');
    await shown().toContain('Betrügerische Shops');
    const noticeHeight = () => tab.evaluate(() => document.querySelector(':popover-open')?.offsetHeight ?? 0);
    await expect.poll(noticeHeight).toBeGreaterThan(80);
    await tab.bringToFront();
    await tab.screenshot({ path: test.info().outputPath('notice.png') });
    await page.bringToFront();
    await updateList(text('other.test'), '1 entry');
    await updateList({ status: 503 }, 'keep the last good copy');
    await visit('https://other.test/', '!');

    await open(`workbench.html#tab=${await visit('http://site.test/', '')}`);
    await shown().toContain('Blocks some AI training bots: Common Crawl’s');
    await click('Edit files');
    await shown().toMatch(/CCBot\s+Blocked\s+line 2/);
    await click('Verify');
    await shown().toContain('Test as a crawler');
    await click('Test as a crawler');
    await shown().toContain('robots.txt allows GPTBot, but the server refuses');
    expect(world.requestsTo('localhost')).toEqual([]);

    // The page that is kept out of search is found only by following a link's redirect.
    Object.assign(world.routes, {
      'other.test/': webPage('', {}, '<a href="/old">More</a>'),
      'other.test/old': redirect('/new'),
      'other.test/new': webPage(meta('robots', 'noindex')),
    });
    await click('Audit');
    await shown().toContain('Pages to audit');
    await page.evaluate(() => {
      document.querySelector('textarea[placeholder="example.com"]').focus();
      document.execCommand('insertText', false, 'other.test');
    });
    await click('Start audit');
    await shown().toMatch(/The audit has ended[^]*2 pages checked[^]*other.test\/new\s+Kept out of search/);
  } finally {
    await firefox.close();
    world.close();
  }
});
