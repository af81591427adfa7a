import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { serve } from '@hono/node-server';
import { expect, test } from 'vitest';
import { eachOwnHeader, expectPolicyInForce, generateFor, request } from './owner.ts';
import { temporaryFolder, writeFiles } from './servers/process.ts';

const OWN = '# "; throw 1; // </script> \\u{ `${x}` \u200F\nUser-agent: *\nDisallow: /a\'"`$\\\n';

test('Hono enforces the policy, keeps the owner’s headers, and serves robots.txt exactly', async ({
  onTestFinished,
}) => {
  const project = temporaryFolder();
  const files = writeFiles(join(project, 'public'), { 'robots.txt': OWN });
  const step = await generateFor('hono', files);
  const [header, refusal] = ['Header: src/noai.ts', 'Hard 403: src/refuse-bots.ts'].map(step);
  symlinkSync(resolve('node_modules'), join(project, 'node_modules'));
  writeFiles(project, {
    'src/noai.ts': header.code,
    'src/refuse-bots.ts': refusal.code,
    'src/index.ts': `import { serveStatic } from '@hono/node-server/serve-static';
      import { Hono } from 'hono';
      import { noai } from './noai';
      import { refuseBots } from './refuse-bots';
      const app = new Hono();
      ${header.told('app.use')}
      app.use(async (c, next) => {
        await next();
        ${eachOwnHeader((name, value) => `c.header('${name}', '${value}');`)}
      });
      ${refusal.told('app.use')}
      ${step('robots.txt: src/index.ts').code}
      app.get('/', (c) => c.html('<h1>Hello</h1>'));
      app.get('/guide.pdf', (c) => c.body('%PDF', 200, { 'X-Robots-Tag': 'noindex' }));
      app.use(serveStatic({ root: ${JSON.stringify(files)} }));
      export default app;`,
  });
  const { default: app } = await import(join(project, 'src/index.ts'));
  const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const site = { origin: `http://127.0.0.1:${server.address().port}` };
  await expectPolicyInForce(site);
  expect((await request(site, '/robots.txt')).body).toBe(readFileSync(join(files, 'robots.txt'), 'utf8'));
});
