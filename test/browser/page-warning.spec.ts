import AxeBuilder from '@axe-core/playwright';
import { until } from '../../demo/chromium.ts';
import { html } from '../../demo/replies.ts';
import { expect, test } from '../support/browser-test.ts';
import { focused, heard, NOTICE, pressInNotice, SAYS, spoken } from '../support/notice.ts';
import { demoUrl } from '../support/world.ts';

const LISTED = demoUrl('listed');

/** Axe cannot enter a closed root either, so it is given a copy in an open one. */
async function expectAxeClean(tab) {
  const { session } = await spoken(tab);
  const { root } = await session.send('DOM.getDocument');
  const { nodeId } = await session.send('DOM.querySelector', { nodeId: root.nodeId, selector: NOTICE });
  const { node } = await session.send('DOM.describeNode', { nodeId, depth: 1, pierce: true });
  const { outerHTML } = await session.send('DOM.getOuterHTML', { backendNodeId: node.shadowRoots[0].backendNodeId });
  const copy = await tab.context().newPage();
  await copy.setContent(`<html lang="en"><title>Notice</title><main><h1>A page</h1></main>${outerHTML}`);
  await expect(copy.getByRole('alert')).toContainText('Trust Inspector');
  expect((await new AxeBuilder({ page: copy }).setLegacyMode().analyze()).violations).toEqual([]);
  await copy.close();
}

const GOODS = Array.from(
  { length: 30 },
  () => '<li style="padding:30px;background:#fc3">Sneaker <b>−70%</b></li>',
).join('');
const CROWDED = html(`<!doctype html><style>
  html { font-size: 4px; transform: translateZ(0) } * { color: #c0c !important; letter-spacing: 3px !important }
  div, [popover] { display: none !important; opacity: 0 !important } body { font-size: 16px }
  header, aside { position: fixed; z-index: 2147483647; inset: 0 0 auto; padding: 20px; background: #d00 }
  aside { inset: auto 0 0; background: #222 } ul { display: flex; flex-wrap: wrap; gap: 8px; margin-top: 90px }
  </style><header>SALE! Only today!</header><ul>${GOODS}</ul><aside>We use cookies.</aside>`);

for (const [language, says] of [
  ['en', SAYS],
  ['de', 'führt diese Website auf einer Warnliste'],
]) {
  test.describe(language, () => {
    test.use({ language });
    test('the notice is seen and heard on light, dark and crowded pages, and at 200%', async ({
      world,
      extension,
      tab,
    }) => {
      await extension.subscribe(['watchlist-internet']);
      world.routes['sneaker-clearance.test/sale'] = CROWDED;
      for (const [name, url, colorScheme, width] of [
        ['light', LISTED, 'light', 1280],
        ['dark', demoUrl('revoked'), 'dark', 1280],
        ['crowded', `${LISTED}sale`, 'light', 1280],
        ['zoomed', `${LISTED}sale`, 'light', 683],
        ['zoomed-dark', demoUrl('revoked'), 'dark', 683],
      ]) {
        await tab.bringToFront();
        await tab.emulateMedia({ colorScheme });
        await tab.setViewportSize({ width, height: Math.round((width * 9) / 16) });
        await tab.goto(url);
        await heard(tab).toMatch(new RegExp(`^alert[^]*${colorScheme === 'dark' ? 'Demo' : says}`, 'm'));
        await tab.screenshot({ path: `test-results/screens/notice-${language}-${name}.png` });
        const notice = await tab.locator(NOTICE).evaluate((frame) => ({
          isOnTop: document.elementFromPoint(innerWidth / 2, 20) === frame,
          isWhole: frame.scrollHeight <= frame.clientHeight && frame.scrollWidth <= innerWidth,
          isUnderHalf: frame.offsetHeight < innerHeight / 2,
          opacity: getComputedStyle(frame).opacity,
          focus: document.activeElement.localName,
        }));
        expect(notice).toEqual({ isOnTop: true, isWhole: true, isUnderHalf: true, opacity: '1', focus: 'body' });
        await expectAxeClean(tab);
      }
    });
  });
}

test('it survives a strict policy, a page that redraws itself and a dialogue, and takes no focus', async ({
  world,
  extension,
  tab,
}) => {
  await extension.subscribe(['watchlist-internet']);
  world.routes['sneaker-clearance.test/'] = html('<input autofocus><dialog>Subscribe!</dialog>', {
    'content-security-policy': "default-src 'none'; require-trusted-types-for 'script'",
  });
  await tab.bringToFront();
  await tab.goto(LISTED);
  await heard(tab).toContain(SAYS);
  await expect(tab.locator(NOTICE)).toHaveCSS('position', 'fixed');
  await expect(tab.locator('input')).toBeFocused();

  await tab.locator(NOTICE).evaluate((frame) => frame.remove());
  await heard(tab).toContain(SAYS);
  await tab.locator('dialog').evaluate((dialog) => dialog.showModal());
  await expect(tab.locator(`dialog ${NOTICE}`)).toBeVisible();
  await pressInNotice(tab, 'Leave this site');
  await until('the site to be left', async () => !(await extension.toolbar()).mark);
  expect(tab.url()).not.toContain('sneaker');
});

test.describe('on a listed page', () => {
  const LINK = 'link Watchlist Internet';

  async function open({ world, extension, tab }, body) {
    await extension.subscribe(['watchlist-internet']);
    world.routes['sneaker-clearance.test/'] = html(body);
    await tab.bringToFront();
    await tab.goto(LISTED);
    await heard(tab).toContain(SAYS);
  }

  async function stops(tab, count) {
    const names = [];
    while (names.length < count) names.push(await tab.keyboard.press('Tab').then(() => focused(tab)));
    return names;
  }

  test('Tab goes to the notice first, and then on to the page', async ({ world, extension, tab }) => {
    await open({ world, extension, tab }, '<a href="/a">Sale</a><input autofocus>');
    expect(await stops(tab, 4)).toEqual([LINK, 'button Leave this site', 'button Dismiss for this site', 'link Sale']);
  });

  test('someone who is typing gets the next field', async ({ world, extension, tab }) => {
    await open({ world, extension, tab }, '<input autofocus aria-label="Name"><input aria-label="Street">');
    await tab.keyboard.type('Ada');
    expect(await stops(tab, 1)).toEqual(['textbox Street']);
  });

  test('the link opens the list’s publisher, and names no referrer', async ({ world, extension, tab }) => {
    const publisher = 'www.watchlist-internet.at/liste-betruegerischer-shops/';
    world.routes[publisher] = html('<h1>The list</h1>');
    await open({ world, extension, tab }, '<meta name="referrer" content="unsafe-url"><base target="_self">');
    const opening = tab.context().waitForEvent('page');
    await pressInNotice(tab, 'Watchlist Internet', 'link');
    const opened = await opening;
    await expect(opened.getByRole('heading')).toHaveText('The list');
    expect(await opened.evaluate(() => [document.referrer, opener])).toEqual(['', null]);
  });

  test('in a very small view the words scroll, and the buttons stay', async ({ world, extension, tab }) => {
    await tab.setViewportSize({ width: 400, height: 240 });
    await open({ world, extension, tab }, '<p>Sale</p>');
    expect(await tab.locator(NOTICE).evaluate((frame) => frame.offsetHeight)).toBeLessThan(120);
    await pressInNotice(tab, 'Dismiss for this site');
    await expect(tab.locator(NOTICE)).toHaveCount(0);
  });

  const COOKIES = '<dialog><button>Accept cookies</button></dialog>';
  for (const [name, openDialogue] of Object.entries({
    'the upper of two dialogues': () => [...document.querySelectorAll('dialog')].reverse().map((it) => it.showModal()),
    'a dialogue in a closed shadow root': () => {
      const root = document.querySelector('div').attachShadow({ mode: 'closed' });
      root.appendChild(document.querySelector('dialog')).showModal();
    },
  })) {
    test(`it works above ${name}`, async ({ world, extension, tab }) => {
      await open({ world, extension, tab }, `${COOKIES}${COOKIES}<div></div>`);
      await tab.evaluate(openDialogue);
      await heard(tab).toContain(SAYS);
      expect(await stops(tab, 1)).toEqual([LINK]);
      await pressInNotice(tab, 'Dismiss for this site');
      await heard(tab).not.toContain(SAYS);
      await heard(tab).toContain('Accept cookies');
    });
  }
});
