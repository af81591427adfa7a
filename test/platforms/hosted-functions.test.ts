// Netlify, Vercel and Supabase cannot be run here. Their functions run in Deno, behind a stand-in for the host.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OWN_HEADERS, OWN_PAGES, eachOwnHeader, expectPolicyInForce, generateFor, request } from './owner.ts';
import { fromPackages, serveWithDeno } from './servers/packages.ts';
import { temporaryFolder, writeFiles } from './servers/process.ts';

const LISTEN = "{ hostname: '127.0.0.1', port: Number(Deno.env.get('PORT')) }";

/** Serves public/ with each rule that matches, a later value of a header in place of an earlier one. */
const staticFiles = (rules) => `const RULES = ${JSON.stringify(rules)};
async function staticFile(request) {
  const { pathname } = new URL(request.url);
  const body = await Deno.readFile('public' + (pathname === '/' ? '/index.html' : pathname)).catch(() => null);
  const type = { txt: 'text/plain', json: 'application/json', pdf: 'application/pdf' }[pathname.split('.').pop()];
  const headers = new Headers({ 'content-type': type ?? 'text/html' });
  for (const { pattern, values } of RULES)
    if (new RegExp(pattern).test(pathname)) for (const name in values) headers.set(name, values[name]);
  return new Response(body, { status: body ? 200 : 404, headers });
}`;

/** A function that returns nothing lets the request go on. */
const hostFor = (file, rules) => `import run from './${file}';
${staticFiles(rules)}
Deno.serve(${LISTEN}, async (request) => (await run(request, {})) ?? staticFile(request));`;

const SITE_WIDE = `/*\n${eachOwnHeader((name, value) => `  ${name}: ${value}`)}\n`;
const FOR_PDFS = '/*.pdf\n  X-Robots-Tag: noindex\n';

test.each([
  ['first', SITE_WIDE + FOR_PDFS],
  ['last', FOR_PDFS + SITE_WIDE],
])('Netlify enforces the policy, and keeps a _headers file whose /* block is %s', async (_, own) => {
  const project = temporaryFolder();
  const step = await generateFor('netlify', writeFiles(join(project, 'public'), { ...OWN_PAGES, _headers: own }));
  const file = 'netlify/edge-functions/ai-policy.ts';
  writeFiles(project, {
    'public/_headers': step('Header: public/_headers').code,
    [file]: step(`Hard 403: ${file}`).code,
  });
  const { parseAllHeaders } = await import(fromPackages.resolve('@netlify/headers-parser'));
  const { headers, errors } = await parseAllHeaders({
    headersFiles: [join(project, 'public/_headers')],
    minimal: true,
  });
  expect(errors).toEqual([]);
  const rules = headers.map((rule) => ({ pattern: `^${rule.for.replaceAll('*', '.*')}$`, values: rule.values }));
  await expectPolicyInForce(await serveWithDeno(writeFiles(project, { 'host.ts': hostFor(file, rules) }), 'host.ts'));
});

test('Vercel enforces the policy, and keeps the headers of vercel.json', async () => {
  const project = temporaryFolder();
  const step = await generateFor('vercel', writeFiles(join(project, 'public'), OWN_PAGES));
  const [header, refusal] = ['Header: vercel.json', 'Hard 403: refuse-bots.ts'].map(step);
  const { routes, error } = fromPackages('@vercel/routing-utils').getTransformedRoutes({
    headers: [
      JSON.parse(header.code),
      { source: '/(.*)', headers: OWN_HEADERS.map(([key, value]) => ({ key, value })) },
      { source: '/(.*).pdf', headers: [{ key: 'X-Robots-Tag', value: `${header.told('noai')} noindex` }] },
    ],
  });
  expect(error).toBeNull();
  writeFiles(project, {
    'refuse-bots.ts': refusal.code,
    'middleware.ts': refusal.told('export {'),
    'host.ts': hostFor(
      'middleware.ts',
      routes.map(({ src, headers }) => ({ pattern: src, values: headers })),
    ),
  });
  await expectPolicyInForce(await serveWithDeno(project, 'host.ts'));
});

test('Supabase’s functions enforce the policy, and keep the owner’s headers', async () => {
  const project = temporaryFolder();
  const own = { ...OWN_PAGES, 'robots.txt': '# \u200Fשלום `${a}` \\\nUser-agent: *\nDisallow: /office/\n' };
  const step = await generateFor('supabase', writeFiles(join(project, 'public'), own));
  const rules = [
    { pattern: '', values: Object.fromEntries(OWN_HEADERS) },
    { pattern: '[.]pdf$', values: { 'X-Robots-Tag': 'noindex' } },
  ];
  writeFiles(project, {
    'robots.ts': step('robots.txt: supabase/functions/robots/index.ts').code,
    'noai.ts': step('Header: supabase/functions/_shared/noai.ts').code,
    'ai-policy.ts': step('Hard 403: supabase/functions/_shared/ai-policy.ts').code,
    'host.ts': `import { withAiPolicy } from './ai-policy.ts';
      import { noai } from './noai.ts';
      ${staticFiles(rules)}
      const { serve } = Deno;
      let robots;
      Deno.serve = (handler) => (robots = handler);
      await import('./robots.ts');
      const site = withAiPolicy(noai(staticFile));
      serve(${LISTEN}, (request) => (new URL(request.url).pathname === '/robots.txt' ? robots : site)(request));`,
  });
  const server = await serveWithDeno(project, 'host.ts');
  await expectPolicyInForce(server);
  expect((await request(server, '/robots.txt')).body).toContain('# \u200Fשלום `${a}` \\\n');
});
