import { text } from '../../demo/replies.ts';
import { expect, expectAccessible, test } from '../support/browser-test.ts';
import { download, openSite, press } from '../support/workbench.ts';
import { webPage } from '../support/world.ts';

const OWN = 'User-agent: *\nDisallow: /office/\n';

test('a company’s name offers its bots, and a later visit takes all of it out again', async ({ world, extension }) => {
  const serve = (body) => (world.routes['site.test/robots.txt'] = { ...text(''), body });
  world.routes['site.test/'] = webPage();
  serve(OWN);
  const page = await openSite(extension, 'site.test');
  const firstChange = page.getByRole('list', { name: 'Verdicts that change' }).getByRole('listitem').first();
  await page.getByLabel('Bot', { exact: true }).fill('OpenAI');
  await press(page, 'Always block');
  await expect(page.locator('main')).toContainText('Nothing changes');
  await expectAccessible(page, 'workbench-company');
  await press(page, 'GPTBot (AI training)');
  await press(page, 'All 3');
  await expect(firstChange).toHaveText('Blocked: GPTBot, OAI-SearchBot, ChatGPT-User and OAI-AdsBot');

  serve(await download(page, 'Download robots.txt'));
  await press(page, 'Undo my choices');
  await press(page, 'Reload live site');
  await press(page, 'Take out everything that Trust Inspector added');
  await expect(firstChange).toContainText('Let in: GPTBot');
  expect(await download(page, 'Download robots.txt')).toBe(OWN);
});
