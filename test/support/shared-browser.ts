import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { ExtensionDriver, launchChromium, until } from '../../demo/chromium.ts';
import { test as withOwnBrowser, expect } from './browser-test.ts';
import { certificate } from './world.ts';

/** A browser is told its ports once, and each test has a new server. So this port passes each connection on to `relay.target`. */
async function startRelay() {
  const server = createServer({ noDelay: true }, (socket) => {
    if (!relay.target) return socket.destroy();
    pipeline(socket, connect({ port: relay.target, host: '127.0.0.1', noDelay: true }), socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay = { port: server.address().port, target: undefined, close: () => server.close() };
  return relay;
}

/**
 * Like the `test` of browser-test.ts, in one browser for all of a worker's tests. Each test installs a copy of the extension from
 * a folder of its own. That gives it a new id, and so storage and a worker that no late work of an earlier test can reach.
 * Tabs, cookies and the HTTP cache are emptied too. A test that changes anything else in the browser needs its own.
 */
export const test = withOwnBrowser.extend({
  shared: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const secure = await startRelay();
      const plain = await startRelay();
      const browser = await launchChromium(
        { port: secure.port, httpPort: plain.port, certificate },
        { extension: null, args: ['--enable-unsafe-extension-debugging'] },
      );
      const { context } = browser;
      const firstTab = await until('the first tab', () => context.pages()[0]);
      const session = await context.browser().newBrowserCDPSession();
      const tabSession = await context.newCDPSession(firstTab);
      await use({
        browser,
        async install(path, world) {
          secure.target = world.port;
          plain.target = world.httpPort;
          return (await session.send('Extensions.loadUnpacked', { path })).id;
        },
        async reset(id) {
          secure.target = undefined;
          plain.target = undefined;
          for (const page of context.pages()) if (page !== firstTab) await page.close();
          await session.send('Extensions.uninstall', { id });
          await until('the worker to end', () => context.serviceWorkers().length === 0);
          await context.clearCookies();
          await tabSession.send('Network.clearBrowserCache');
        },
      });
      await browser.close();
      secure.close();
      plain.close();
    },
    { scope: 'worker' },
  ],
  async extension({ shared, world, isUntouched }, use, testInfo) {
    const { browser } = shared;
    const errors = [];
    const note = (error) => errors.push(error.error().message);
    browser.context.on('weberror', note);
    const folder = testInfo.outputPath('extension');
    cpSync('.output/chrome-mv3', folder, { recursive: true });
    const id = await shared.install(folder, world);
    const driver = await ExtensionDriver.attach(browser, isUntouched);
    // Those of the first run's downloads.
    if (!isUntouched) world.requests.length = 0;
    await use(driver);
    await shared.reset(id);
    browser.context.off('weberror', note);
    rmSync(folder, { recursive: true });
    expect(errors).toEqual([]);
  },
});
