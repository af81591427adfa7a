import { join } from 'node:path';
import { test } from 'vitest';
import { eachOwnHeader, expectPolicyInForce, generateFor } from './owner.ts';
import { build, projectFolder, serve } from './servers/packages.ts';
import { writeFiles } from './servers/process.ts';

test('SvelteKit enforces the policy, and keeps the owner’s handle and headers', async () => {
  const project = projectFolder();
  const step = await generateFor('sveltekit', join(project, 'static'));
  const refusal = step('Hard 403: src/refuse-bots.ts');
  writeFiles(project, {
    'package.json': '{ "type": "module" }',
    'svelte.config.js':
      "import adapter from '@sveltejs/adapter-node';\nexport default { kit: { adapter: adapter() } };",
    'vite.config.js': "import { sveltekit } from '@sveltejs/kit/vite';\nexport default { plugins: [sveltekit()] };",
    'tsconfig.json': '{ "extends": "./.svelte-kit/tsconfig.json" }',
    'src/app.html': `<html><head>${step('Meta tag: src/app.html').code}%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>`,
    'src/routes/+page.svelte': '<h1>Hello</h1>',
    'src/routes/guide.pdf/+server.ts':
      "export const GET = () => new Response('%PDF', { headers: { 'X-Robots-Tag': 'noindex' } });",
    'src/noai.ts': step('Header: src/noai.ts').code,
    'src/refuse-bots.ts': refusal.code,
    'src/hooks.server.ts': `import { sequence } from '@sveltejs/kit/hooks';
      import { noai } from './noai';
      import { refusal } from './refuse-bots';
      async function yourHandle({ event, resolve }: any) {
        const response = await resolve(event);
        ${eachOwnHeader((name, value) => `response.headers.set('${name}', '${value}');`)}
        return response;
      }
      ${refusal.told('export const handle').replace('yourHandle', 'noai, yourHandle')}`,
  });
  await build(project, 'vite', 'build');
  await build(project, 'tsc', '--noEmit', '--strict', '--skipLibCheck');
  await expectPolicyInForce(await serve(project, 'node', () => ['build']));
}, 240_000);
