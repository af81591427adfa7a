import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { answerTo, KEY } from '../support/trust.ts';
import { NOW, PAGE } from '../support/site.ts';
import { serve, serveWithDeno } from './servers/packages.ts';
import { freePort, temporaryFolder, writeFiles } from './servers/process.ts';

const ANSWER = KEY.sign(answerTo({ url: new URL(`https://authority.test/?url=${PAGE}&context=purchase`) }));
const OPTIONS = { keys: { keys: [KEY.jwk] }, url: PAGE, entityId: 'lamps', now: NOW };

const handlerFrom = (entry) => `import { parseRobotsTxt, verifyAnswer } from '${entry}';
const handle = async (request) => Response.json({
  robots: parseRobotsTxt(new TextEncoder().encode('User-agent: Owl\\nDisallow: /kä')).check('Owl', '/k%C3%A4se'),
  trust: await verifyAnswer(await request.text(), ${JSON.stringify(OPTIONS)}),
});`;

/** Only the core is installed, so it can lean on no other file and no dependency. */
function projectWith(files) {
  const project = writeFiles(temporaryFolder(), files);
  for (const path of ['package.json', 'dist/core'])
    cpSync(path, join(project, 'node_modules/trust-inspector', path), { recursive: true });
  return project;
}

const RUNTIMES = {
  'a Worker with no Node compatibility': () =>
    serve(
      projectWith({ 'worker.js': `${handlerFrom('trust-inspector/core')}\nexport default { fetch: handle };` }),
      'wrangler',
      async (port) => [
        ...['dev', 'worker.js', '--compatibility-date', '2026-01-01'],
        ...['--ip', '127.0.0.1', '--port', port, '--inspector-port', String(await freePort())],
      ],
    ),
  Deno: () => {
    const listen = `Deno.serve({ hostname: '127.0.0.1', port: Number(Deno.env.get('PORT')) }, handle);`;
    const source = `${handlerFrom('./node_modules/trust-inspector/dist/core/index.js')}\n${listen}`;
    return serveWithDeno(projectWith({ 'main.js': source }), 'main.js');
  },
};

test.for(Object.keys(RUNTIMES))('the core reads robots.txt and checks a signature in %s', async (name) => {
  const { origin } = await RUNTIMES[name]();
  const ask = async (answer) => (await fetch(origin, { method: 'POST', body: JSON.stringify(answer) })).json();
  expect(await ask(ANSWER)).toMatchObject({ robots: { allowed: false, line: 2 }, trust: { status: 'verified' } });
  expect((await ask({ ...ANSWER, signals: [] })).trust.reason).toBe('bad-signature');
});
