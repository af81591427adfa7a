import { RDAP_BOOTSTRAP } from '#lib/trust/shop/domain-age.ts';
import { createKey } from '../../demo/authority.ts';
import { html } from '../../demo/replies.ts';
import { createCertificate, hostsOf, startServer } from '../../demo/server.ts';
import { pageHtml } from '../../demo/site.ts';
import { DEMO_SITES, demoRoutes, urlOf } from '../../demo/sites.ts';

export const DEMO_KEY = createKey('demo-key');
export const IANA = RDAP_BOOTSTRAP.replace('https://', '');
export const certificate = await createCertificate([
  ...hostsOf(demoRoutes(DEMO_KEY)),
  'site.test',
  'other.test',
  'example.com',
  'www.example.com',
  '*.many.test',
  'localhost',
  'lamps.myshopify.com',
  'lamps.de',
]);

export const demoUrl = (id) => urlOf(DEMO_SITES.find((site) => site.id === id));
export const webPage = (head = '', headers = {}, body = '') => html(pageHtml('A page', head, body), headers);

/** The demo sites on loopback, with more routes laid over them. */
export const startWorld = (routes = {}) =>
  startServer({ ...demoRoutes(DEMO_KEY), 'site.test/': webPage(), 'other.test/': webPage(), ...routes }, certificate);

/** A reply that waits until the test lets it go. */
export function held(route) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  return { release, route: (request) => released.then(() => (typeof route === 'function' ? route(request) : route)) };
}
