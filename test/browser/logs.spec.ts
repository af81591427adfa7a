import { appendFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { combinedLine, demoLog } from '../../demo/access-log.ts';
import { expect, expectAccessible, expectShown } from '../support/browser-test.ts';
import { test } from '../support/shared-browser.ts';
import { dropLog, openEmpty, openSite, press, view } from '../support/workbench.ts';
import { demoUrl } from '../support/world.ts';

const GPT = 'Mozilla/5.0 (compatible; GPTBot/1.4)';
const line = (path, address = '192.0.2.5') => combinedLine(address, Date.parse('2026-11-03T12:00Z'), path, 200, GPT);

async function load(page, url) {
  await page.getByLabel('Site address').fill(url);
  await press(page, 'Load site');
}

function countReadings(page) {
  const count = { readings: 0 };
  page.on('worker', (worker) => worker.url().includes('logs') && count.readings++);
  return count;
}

test('a long read can be cancelled, and a file that is no log says so', async ({ extension }) => {
  const page = await openSite(extension, demoUrl('no-training'));
  await view(page, 'Logs');
  await dropLog(page, 'year.log.gz', gzipSync(demoLog()), 10_000);
  await expect.poll(() => page.locator('progress').evaluate(({ value }) => value)).toBeGreaterThan(0);
  await press(page, 'Cancel');
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('logs')).length).toBe(0);
  await dropLog(page, 'notes.txt', Buffer.from('Buy milk'));
  await expectShown(page, 'notes.txt is in no format that we read');
});

test('the result outlasts another view, and a new draft is tried though the file has grown since', async ({
  extension,
}, testInfo) => {
  const page = await openSite(extension, demoUrl('no-training'));
  const count = countReadings(page);
  const path = testInfo.outputPath('access.log');
  writeFileSync(path, line('/a').replace(GPT, 'PerplexityBot/1.0').repeat(3));
  await view(page, 'Logs');
  await page.locator('input[type=file]').setInputFiles(path);
  await expectShown(page, '3 requests on 2026-11-03', 'How we read the log', 'an IPv4 address (hidden)');
  await view(page, 'Verify');
  await view(page, 'Logs');
  await expectShown(page, '3 requests on 2026-11-03');
  expect(count.readings).toBe(1);

  appendFileSync(path, line('/later'));
  await view(page, 'Write');
  await press(page, 'No AI');
  await view(page, 'Logs');
  await expectShown(page, 'Your draft would newly block 3 requests');
  await page.locator('input[type=file]').setInputFiles(path);
  await expectShown(page, '4 requests on 2026-11-03', 'Each is counted once');
});

test('a second drop adds to the first, and a file can be taken out again', async ({ extension }) => {
  const page = await openSite(extension, demoUrl('no-training'));
  await view(page, 'Logs');
  await dropLog(page, 'monday.log', Buffer.from(line('/a') + line('/b')));
  await expectShown(page, '2 requests on');
  await dropLog(page, 'tuesday.log', Buffer.from(line('/c')));
  await expectShown(page, '3 requests on');
  await press(page, 'Remove monday.log');
  await expectShown(page, '1 request on');
});

test('another site’s rules judge a log only when the user says so', async ({ extension }) => {
  const page = await openEmpty(extension);
  const count = countReadings(page);
  await view(page, 'Logs');
  await dropLog(page, 'access.log', Buffer.from(line('/a')));
  await expectShown(page, 'access.log');
  await load(page, demoUrl('no-training'));
  await expectShown(page, 'The rules are https://daily-tide.test/robots.txt');

  await load(page, demoUrl('verified'));
  await expectShown(page, 'You gave access.log for https://daily-tide.test');
  await expect(page.getByText('The rules are')).toHaveCount(0);
  expect(count.readings).toBe(1);
  await press(page, 'Judge by this site’s rules');
  await expectShown(page, `The rules are ${new URL(demoUrl('verified')).origin}/robots.txt`);
});

test('with only a draft, no bot is said to have broken a rule', async ({ extension }) => {
  const page = await openEmpty(extension);
  await press(page, 'No AI');
  await view(page, 'Logs');
  await dropLog(page, 'access.log', Buffer.from(line('/a') + line('/b')));
  await expectShown(page, 'Your draft would block 2 requests', 'Draft would block');
  await expect(page.getByText(/robots\.txt blocks|kept to/)).toHaveCount(0);
});

test('trusted proxies and the server’s format can be given, and a slip in either is named', async ({ extension }) => {
  const page = await openSite(extension, demoUrl('no-training'));
  await view(page, 'Logs');
  await dropLog(page, 'access.log', Buffer.from(line('/a', '10.0.0.2').replace('\n', ' "198.51.100.7"\n')));
  await expectShown(page, 'came from private addresses');
  await page.getByText('Trusted proxies and log format').click();
  await page.getByLabel('Trusted proxies', { exact: true }).fill('10.0.0/8');
  await page.getByLabel('Log format', { exact: true }).fill('$remote_addr $status');
  await press(page, 'Read with these');
  await expectShown(page, 'is no address', 'It has no variable for the time');

  await page.getByLabel('Trusted proxies', { exact: true }).fill('private');
  await page
    .getByLabel('Log format', { exact: true })
    .fill('%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i" "%{X-Forwarded-For}i"');
  await press(page, 'Read with these');
  await expectShown(page, 'the format that you gave', 'list not downloaded');
  await expect(page.getByText('came from private addresses')).toHaveCount(0);
  await expectAccessible(page, 'logs-choices');
});

test('one click blocks a bot that we do not know, and its requests are counted', async ({ extension }) => {
  const page = await openSite(extension, demoUrl('no-training'));
  await view(page, 'Logs');
  await dropLog(page, 'access.log', Buffer.from(demoLog()));
  await expectShown(page, 'HarbourSpider');
  await expectAccessible(page, 'logs-unknown-bots');
  await press(page, 'Block HarbourSpider');
  await expectShown(page, 'Your draft would newly block 42 requests (HarbourSpider)', 'once you deploy it');
  await expectAccessible(page, 'logs-blocked');
  await press(page, 'Deploy or undo it');
  await expectShown(page, 'HarbourSpider is always blocked');
});

test('a log that names another site is judged only after a question', async ({ extension }) => {
  const page = await openSite(extension, demoUrl('no-training'));
  await view(page, 'Logs');
  await dropLog(page, 'access.log', Buffer.from(`other.test:443 ${line('/a')}`));
  await expectShown(page, 'only host is other.test');
  await expect(page.getByText('robots.txt blocks')).toHaveCount(0);
  await press(page, 'Judge it by these rules anyway');
  await expectShown(page, '1 request on');
});

test('a CDN is named, and can be trusted by its name', async ({ extension }) => {
  const page = await openSite(extension, demoUrl('no-training'));
  await view(page, 'Logs');
  await dropLog(page, 'access.log', Buffer.from(line('/a', '198.18.0.7').replace('\n', ' "192.0.2.5"\n')));
  await press(page, 'Check the addresses');
  await expectShown(page, 'addresses of Cloudflare');
  await page.getByText('Trusted proxies and log format').click();
  await page.getByLabel('Trusted proxies', { exact: true }).fill('cloudflare');
  await press(page, 'Read with these');
  await expectShown(page, 'from addresses that OpenAI lists');
});

test('the first of many files can be removed, and a reload comes back to Logs', async ({ extension }) => {
  const page = await openSite(extension, demoUrl('no-training'));
  await view(page, 'Logs');
  const fileAt = (_, index) => ({
    name: `part-${index}.log`,
    mimeType: 'text/plain',
    buffer: Buffer.from(line(`/${index}`)),
  });
  await page.locator('input[type=file]').setInputFiles(Array.from({ length: 60 }, fileAt));
  await expectShown(page, '60 requests on');
  await expectAccessible(page, 'logs-files');
  await press(page, 'Remove part-0.log');
  await expectShown(page, '59 requests on');
  await page.reload();
  await expectShown(page, 'Did the bots obey?');
});
