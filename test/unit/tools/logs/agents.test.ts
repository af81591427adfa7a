import { expect, test } from 'vitest';
import { addressListsOf } from '#lib/tools/logs/addresses/sources.ts';
import { senderOf } from '#lib/tools/logs/agents.ts';

test.each([
  ['Mozilla/5.0 (compatible; googlebot/2.1)', 'Googlebot'],
  ['Googlebot-Image/1.0', 'Googlebot-Image'],
  ['Mozilla/5.0 (compatible; PanguBot;pangubot@huawei.com)', 'PanguBot'],
  ["'DuckDuckBot-Https/1.1; (+https://duckduckgo.com/duckduckbot)'", 'DuckDuckBot'],
  ['Mozilla/5.0 (compatible; Baiduspider-render/2.0; +http://www.baidu.com/search/spider.html)', 'Baiduspider'],
  ['Mozilla/5.0+(compatible;+bingbot/2.0;++http://www.bing.com/bingbot.htm)', 'bingbot'],
  ['Mozilla/5.0%2520(compatible;%2520GPTBot/1.4)', 'GPTBot'],
  ['CCBot%2F2.0', 'CCBot'],
])('%s is the known bot %s', (agent, token) => expect(senderOf(agent).bot?.token).toBe(token));

test.each([
  ['Reader/2 (+https://reader.test/gptbot; like Googlebot)', 'Reader'],
  ['NotGPTBot/1.0', 'NotGPTBot'],
  ['Mozilla/5.0 (compatible; Linux x86_64; Mail.RU_Bot/2.0; +https://mail.test/robots)', 'Mail.RU_Bot'],
  ['Mozilla/5.0 (compatible; archive.org_bot +http://archive.test/details)', 'archive.org_bot'],
  ['Mozilla/5.0 (Windows NT 10.0) Chrome/90.0 Safari/537.36; 360Spider', '360Spider'],
  ['Harbour web spider/4.0(+http://harbour.test/help)', 'Harbour web spider'],
  ['Mozilla/5.0 Chrome/140 Safari/537.36 TideBot/1.0', 'TideBot'],
  ['Mozilla/5.0 (compatible; Link Checker; +https://links.test)', 'Link Checker'],
])('%s is an unknown bot, with the whole name %s', (agent, name) =>
  expect(senderOf(agent)).toEqual({ kind: 'unknown-bot', name }),
);

test.each([
  ['Mozilla/5.0 (Linux; Android 12; CUBOT_X70) Chrome/140', 'browser'],
  ['curl/8.5.0', 'program'],
  ['-', 'nameless'],
  ['Google-Extended', 'unclear'],
  ['https://site.test/about/GPTBot', 'unclear'],
  ['GET /?q=GPTBot HTTP/1.1', 'unclear'],
  ['HTTP/1.1', 'unclear'],
  ['Mozilla/5.0', 'unclear'],
])('%s is no bot, but %s', (agent, kind) => expect(senderOf(agent).kind).toBe(kind));

test('a coding tool fetches from its user’s machine, and the chat’s fetcher does not', () => {
  const agents = ['Claude-User (claude-code/2.1; +https://support.test/)', 'Mozilla/5.0 (compatible; Claude-User/1.0)'];
  expect(agents.map((agent) => senderOf(agent).runsOnUsersMachine)).toEqual([true, false]);
});

test.each([
  ['ShapBot', 'https://docs.parallel.ai/resources/shapbot.json'],
  ['Kimi-SearchBot', 'https://www.kimi.com/policies/kimi-searchbot.json'],
  ['Yeti', 'https://searchadvisor.naver.com/doc/naverbot.json'],
])('%s has an address list', (token, url) => expect(addressListsOf(token)).toEqual([url]));
