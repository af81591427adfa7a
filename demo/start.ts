import { mkdirSync } from 'node:fs';
import { ExtensionDriver, IS_HEADLESS, launchChromium, popupSettled, showIndex } from './chromium.ts';
import { DEMO_SITES, startDemoServer, urlOf } from './sites.ts';

const SCREENSHOTS = 'demo-screenshots';

async function tour(driver: ExtensionDriver): Promise<void> {
  mkdirSync(SCREENSHOTS, { recursive: true });
  const tab = await driver.browser.context.newPage();
  for (const site of DEMO_SITES) {
    await tab.goto(urlOf(site));
    const popup = await driver.openPopup();
    await popupSettled(popup.page);
    await popup.page.getByRole('tab').first().click();
    const askIssuer = popup.page.getByRole('button', { name: 'Ask Trusted Shops' });
    if (await askIssuer.isVisible()) await askIssuer.click().then(() => popupSettled(popup.page));
    const { mark } = await driver.toolbar();
    console.log(
      `\n[${mark || ' '}] ${urlOf(site)}  ${site.shows}\n    ${await popup.page.locator('.answer').innerText()}`,
    );
    for (const name of ['Trust', 'AI policy', 'Findings']) {
      await popup.page.getByRole('tab', { name }).click();
      await popup.page.screenshot({ path: `${SCREENSHOTS}/${site.id}-${name.toLowerCase().replace(' ', '-')}.png` });
      if (name === 'AI policy') console.log(`    ${await popup.page.locator('.answer').innerText()}`);
    }
    await popup.close();
  }
  console.log(`\nPopup screenshots are in ${SCREENSHOTS}/.`);
}

const server = await startDemoServer();
const browser = await launchChromium(server, { headless: IS_HEADLESS });
try {
  const driver = await ExtensionDriver.attach(browser);
  await driver.subscribe();
  await (IS_HEADLESS ? tour(driver) : showIndex(browser));
} finally {
  await browser.close();
  server.close();
}
