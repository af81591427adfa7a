import { createCertificate, hostsOf, startServer, type LoopbackServer } from '../demo/server.ts';
import { demoRoutes } from '../demo/sites.ts';

export const SHOP = 'https://lantern-goods.test/';
/** Lets one browser's work end before the other's begins. */
export const QUIET_MS = 300;

export async function startDemoServer(): Promise<LoopbackServer> {
  const routes = demoRoutes();
  return startServer(routes, await createCertificate(hostsOf(routes)), { keepsLog: false });
}
