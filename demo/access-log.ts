import { DAY } from '#lib/base/text/time.ts';
import { findBot } from '#lib/policy/bots/registry.ts';
import { CDNS } from '#lib/tools/logs/addresses/cdns.ts';
import { addressListsOf } from '#lib/tools/logs/addresses/sources.ts';
import { json, typed, type Routes } from './replies.ts';

const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
const agentOf = (token: string): string => findBot(token)?.userAgent ?? `Mozilla/5.0 (compatible; ${token}/1.0)`;

/** Made-up ranges, from the addresses that are kept for documentation. */
const RANGES = {
  GPTBot: '192.0.2.0/26',
  'ChatGPT-User': '192.0.2.64/26',
  Googlebot: '192.0.2.128/26',
  PerplexityBot: '192.0.2.192/26',
  CCBot: '198.51.100.64/28',
};

/** Who comes, from where, for what, how often a day, and with what answer. Nothing here says how a real bot behaves. */
const VISITORS: [agent: string, address: string, path: string, perDay: number, status?: number][] = [
  [BROWSER, '203.0.113.7', '/blog/', 120],
  [agentOf('GPTBot'), '192.0.2.9', '/robots.txt', 3],
  [agentOf('GPTBot'), '198.51.100.4', '/blog/storm-season', 9],
  [agentOf('Googlebot'), '192.0.2.130', '/blog/', 40],
  [agentOf('ChatGPT-User'), '192.0.2.70', '/blog/tide-tables', 14],
  [agentOf('PerplexityBot'), '192.0.2.200', '/blog/tide-tables', 6, 403],
  [agentOf('CCBot'), '198.51.100.77', '/robots.txt', 1],
  [agentOf('meta-externalagent'), '198.51.100.90', '/blog/storm-season', 2],
  ['HarbourSpider/0.3 (+https://harbour-spider.test/)', '198.51.100.200', '/', 5],
];

export function combinedLine(address: string, time: number, path: string, status: number, agent: string): string {
  const written = new Date(time).toUTCString().replace(/^\w+, (\d+) (\w+) (\d+) (\S+) GMT/, '$1/$2/$3:$4 +0000');
  return `${address} - - [${written}] "GET ${path} HTTP/1.1" ${status} 5120 "-" "${agent}"\n`;
}

/** Two weeks of the Daily Tide, as nginx would log them. */
export function demoLog(): string {
  const today = Math.floor(Date.now() / DAY) * DAY;
  const dayOf = (day: number): string[] =>
    VISITORS.flatMap(([agent, address, path, perDay, status = 200], visitor) =>
      Array.from({ length: Math.ceil((perDay * (3 + ((day * (visitor + 2)) % 5))) / 5) }, (_, index) =>
        combinedLine(address, today - (14 - day) * DAY + index * 60_000, path, status, agent),
      ),
    );
  return Array.from({ length: 14 }, (_, day) => dayOf(day).join('')).join('');
}

/** The log, and stand-ins for the operators' and CDNs' address lists. */
export function logRoutes(): Routes {
  const lists = Object.entries(RANGES).map(([token, ipv4Prefix]) => [
    addressListsOf(token)[0]?.replace('https://', ''),
    json({ prefixes: [{ ipv4Prefix }] }),
  ]);
  const cdnLists = [
    ...CDNS.Cloudflare.urls.map((url) => [url, typed('text/plain')('198.18.0.0/24\n')] as const),
    [CDNS.Fastly.urls[0], json({ addresses: ['198.18.1.0/24'], ipv6_addresses: [] })] as const,
    [CDNS.CloudFront.urls[0], json({ prefixes: [{ ip_prefix: '198.18.2.0/24', service: 'CLOUDFRONT' }] })] as const,
  ].map(([url, reply]) => [url?.replace('https://', ''), reply]);
  return {
    'demo.test/access.log': () => typed('application/octet-stream')(demoLog()),
    ...Object.fromEntries([...lists, ...cdnLists]),
  };
}
