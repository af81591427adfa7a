import { analyseLogs } from '#lib/tools/logs/analyse.ts';
import { combinedLine } from '../../demo/access-log.ts';
import { answerFromText } from './site.ts';

export const GPT = 'Mozilla/5.0 (compatible; GPTBot/1.4)';
export const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
export const NOON = Date.parse('2026-11-03T12:00:00Z');
/** In every operator's list, and in none. */
export const [IN, OUT] = ['192.0.2.5', '198.51.100.5'];

export const robots = (text) =>
  answerFromText('https://site.test/robots.txt', text.replaceAll('|', '\n'), 'text/plain');
export const line = (path, { agent = GPT, address = IN, status = 200, time = NOON } = {}) =>
  combinedLine(address, time, path, status, agent);

/** The report on files with these contents, which are named log0, log1 and so on. Meta has no address list. */
export function analyse(contents, { chunkSize = 1 << 16, ...options } = {}) {
  async function* chunks(bytes) {
    for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
  }
  return analyseLogs(
    [contents].flat().map((content, index) => ({ name: `log${index}`, chunks: chunks(Buffer.from(content)) })),
    {
      robots: robots('User-agent: *|Disallow: /x?secret|Disallow: /kä'),
      rulesName: 'robots.txt',
      listFor: async ({ operator }) =>
        operator === 'Meta' ? undefined : { prefixes: ['192.0.2.0/28', '2001:db8::/32'], date: '2026-11-20' },
      cdnListFor: async () => undefined,
      ...options,
    },
  );
}
