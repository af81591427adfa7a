import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OWN_HEADERS, expectPolicyInForce, generateFor, request, statusOf } from './owner.ts';
import { build, projectFolder, serve } from './servers/packages.ts';
import { writeFiles } from './servers/process.ts';

const HEADERS = [
  { source: '/(.*)', headers: OWN_HEADERS.map(([key, value]) => ({ key, value })) },
  { source: '/(.*).pdf', headers: [{ key: 'X-Robots-Tag', value: 'noindex' }] },
];
const robotsRoute = (pasted = '', added = '') => `import type { MetadataRoute } from 'next';
${pasted}
export default function robots(): MetadataRoute.Robots {
  return { rules: [{ userAgent: '*', disallow: '/office/' }, ${added}], sitemap: 'https://site.test/sitemap.xml' };
}`;

test('Next.js enforces the policy, and keeps app/robots.ts, the metadata, the proxy and every header', async () => {
  const project = writeFiles(projectFolder(), { 'app/robots.ts': robotsRoute(), 'public/guide.pdf': '%PDF-1.4' });
  const step = await generateFor('nextjs', join(project, 'public'));
  expect(existsSync(join(project, 'public/robots.txt'))).toBe(false);
  const [rules, header, refusal] = ['robots.txt: app/robots.ts', 'Header: noai.mjs', 'Hard 403: refuse-bots.ts'].map(
    step,
  );
  writeFiles(project, {
    'app/robots.ts': robotsRoute(rules.code, rules.told('...')),
    'app/page.tsx': 'export default function Page() { return <h1>Hello</h1>; }',
    'app/layout.tsx': `export const metadata = { title: 'Lamps', robots: 'noarchive' };
      export default function Layout({ children }: { children: React.ReactNode }) {
        return <html><head>${step('Meta tag: app/layout.tsx').code}</head><body>{children}</body></html>;
      }`,
    'app/api/feed/route.ts': "export const GET = () => new Response('', { headers: { 'X-Robots-Tag': 'noindex' } });",
    'noai.mjs': header.code,
    'next.config.ts': `${header.told('import')}
      const nextConfig = { turbopack: { root: ${JSON.stringify(join(project, '../..'))} }, headers: async () => ${JSON.stringify(HEADERS)} };
      export default ${header.told('withNoai(nextConfig, ')};`,
    'refuse-bots.ts': refusal.code,
    'proxy.ts': `import { refuseBots } from './refuse-bots';
      export function proxy(request: Request) {
        ${refusal.told('const refusal')}
        if (request.url.endsWith('/members')) return new Response('', { status: 401 });
      }`,
  });
  await build(project, 'next', 'build');
  const server = await serve(project, 'next', (port) => ['start', '--hostname', '127.0.0.1', '--port', port]);

  await expectPolicyInForce(server);
  expect((await request(server, '/robots.txt')).body).toMatch(/Disallow: \/office\/[^]*ai-train=no[^]*Sitemap: /);
  const { body } = await request(server, '/');
  for (const kept of ['<title>Lamps', 'content="noarchive"', 'content="noai, noimageai"']) expect(body).toContain(kept);
  expect((await request(server, '/api/feed')).robotsTags).toEqual(['noindex']);
  expect(await statusOf(server, '/members')).toBe(401);
}, 240_000);
