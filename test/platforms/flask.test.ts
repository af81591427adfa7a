import { join } from 'node:path';
import { test } from 'vitest';
import { eachOwnHeader, expectPolicyInForce, generateFor } from './owner.ts';
import { startFlask } from './servers/flask.ts';
import { temporaryFolder } from './servers/process.ts';

const OWN = `
@app.get("/")
def home():
    return "<h1>Hello</h1>"

@app.get("/guide.pdf")
def guide():
    return "%PDF", {"X-Robots-Tag": "noindex"}

@app.after_request
def secure(response):
${eachOwnHeader((name, value) => `    response.headers["${name}"] = "${value}"`)}
    return response
`;

test('Flask enforces the policy, and keeps the owner’s headers', async () => {
  const project = temporaryFolder();
  const step = await generateFor('flask', join(project, 'static'));
  const snippets = ['robots.txt', 'Header', 'Hard 403'].map((layer) => step(`${layer}: app.py`).code);
  await expectPolicyInForce(await startFlask(project, snippets.join('\n') + OWN));
});
