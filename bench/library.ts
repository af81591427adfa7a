import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { authorityRoutes, createKey, DEMO_AUTHORITY, trstdTag } from '../demo/authority.ts';
import { html, text } from '../demo/replies.ts';
import { createCertificate, startServer } from '../demo/server.ts';
import { median, megabytes, seconds, takeTurns, type Figure } from './figures.ts';
import { listingPage, times, TYPICAL_ROBOTS } from './inputs.ts';
import { runCheck, runNode, type Cost } from './process.ts';

const PAGES = 200;
const MOST_REQUESTS = 420;

/** One signed shop, through the library and through the command. Then the library's memory over many sites. */
export async function* libraryFigures(scratch: string): AsyncGenerator<Figure> {
  const shop = { id: 'shop', host: 'shop.many.test', status: 'verified', signals: [] };
  const page = html(listingPage(500).replace('</head>', `${trstdTag(shop.id)}</head>`));
  let requests = 0;
  const routes = {
    ...authorityRoutes([shop], createKey('bench')),
    '*': ({ url }: { url: URL }) =>
      url.pathname.startsWith('/p/') ? page : url.pathname === '/robots.txt' ? text(TYPICAL_ROBOTS) : { status: 404 },
  };
  const certificate = await createCertificate(['*.many.test', DEMO_AUTHORITY.domain, 'keys.test']);
  const server = await startServer(routes, certificate);
  const list = join(scratch, 'pages.txt');
  const library = (method: string): Promise<Cost> =>
    runNode(server, scratch, [
      'bench/use-library.js',
      list,
      String(server.port),
      JSON.stringify(DEMO_AUTHORITY),
      method,
    ]);

  writeFileSync(
    list,
    times(PAGES, (index) => `https://${shop.host}/p/${index}\n`),
  );
  const flags = ['--input', list, '--authority', `${DEMO_AUTHORITY.domain}=${DEMO_AUTHORITY.jwksUrl}`];
  const counted = async (): Promise<Cost> => {
    server.requests.length = 0;
    const cost = await library('verified');
    requests = Math.max(requests, server.requests.length);
    return cost;
  };
  const [ours = NaN, command = NaN] = (
    await takeTurns(7, counted, () => runCheck(server, scratch, flags, 'jsonl'))
  ).map((costs) => median(costs.map(({ time }) => time)));
  const work = `${PAGES} pages of one signed shop, through the library`;
  yield {
    work,
    ratio: requests / MOST_REQUESTS,
    detail: `the budget of ${MOST_REQUESTS} requests (${requests})`,
    goal: { atMost: 1 },
  };
  yield {
    work,
    ratio: ours / command,
    detail: `the command’s time (${seconds(ours)} against ${seconds(command)})`,
    goal: { atMost: 1.1 },
  };

  const overSites = (sites: number): Promise<Cost> => {
    writeFileSync(
      list,
      times(sites, (index) => `https://s${index}.many.test/p/1\n`),
    );
    return library('mayFetch');
  };
  const [few, many] = [await overSites(5000), await overSites(25_000)];
  server.close();
  yield {
    work: 'mayFetch on 25,000 sites with one inspector',
    ratio: many.megabytes / few.megabytes,
    detail: `the peak memory of 5,000 (${megabytes(many.megabytes)} against ${megabytes(few.megabytes)})`,
    goal: { atMost: 1.5 },
  };
}
