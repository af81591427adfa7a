// What a site's owner has, and does: generate a policy, and check the running site.
import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect } from 'vitest';
import { removeScratch, runCommand } from '../support/command.ts';
import { asking } from '../support/site.ts';

afterAll(removeScratch);

export const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
export const GPTBOT = 'Mozilla/5.0 (compatible; GPTBot/1.3; +https://openai.com/gptbot)';
export const NO_TRAINING = ['--preset', 'no-training', '--block', 'Diffbot'];

/** Every test site sends these with each page, and `X-Robots-Tag: noindex` with /guide.pdf. */
export const OWN_HEADERS = Object.entries({
  'Strict-Transport-Security': 'max-age=600',
  'Content-Security-Policy': 'frame-ancestors none',
  'X-Frame-Options': 'DENY',
});
export const eachOwnHeader = (line) => OWN_HEADERS.map(([name, value]) => line(name, value)).join('\n');
export const OWN_PAGES = { 'index.html': '<h1>Hello</h1>', 'guide.pdf': '%PDF-1.4' };

/** Writes the policy files into `folder`. Returns a way to get each printed step, as its code and the code in its note. */
export async function generateFor(platform, folder, choices = NO_TRAINING) {
  const { code, stdout, stderr } = await runCommand(['generate', ...choices, '--out', folder, '--platform', platform]);
  expect(code, stderr).toBe(0);
  const sections = [...stdout.matchAll(/^==> (.*) <==\n([^]*?)(?=^==> |(?![^]))/gm)];
  const printed = Object.fromEntries(sections.map(([, title, body]) => [title, body]));
  return (title) => {
    expect(Object.keys(printed)).toContain(title);
    const [note, ...rest] = printed[title].split('\n\n');
    const told = (start) => {
      const found = [...note.matchAll(/`([^`]+)`/g)].map(([, inner]) => inner).find((inner) => inner.startsWith(start));
      expect(found, `${start} in: ${note}`).toBeDefined();
      return found;
    };
    return { code: rest.join('\n\n'), told };
  };
}

/** Not `fetch`, which joins repeated headers: a bot's name in one X-Robots-Tag line covers that line alone. */
export async function request({ origin }, path, agent = BROWSER) {
  const [response] = await once(get(origin + path, { agent: false, headers: { 'user-agent': agent } }), 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    robotsTags: (response.headersDistinct['x-robots-tag'] ?? []).toSorted(),
    body: await text(response),
  };
}

export const statusOf = async (server, path, agent) => (await request(server, path, agent)).status;

/** The owner's headers are all still there, with ours beside them. */
export async function expectOwnHeadersKept(server) {
  for (const [path, rules] of [
    ['/', ['noai', 'noimageai']],
    ['/guide.pdf', ['noai', 'noimageai', 'noindex']],
  ]) {
    const { status, headers, robotsTags } = await request(server, path);
    expect(status, path).toBe(200);
    expect(
      OWN_HEADERS.map(([name]) => [name, headers[name.toLowerCase()]]),
      path,
    ).toEqual(OWN_HEADERS);
    expect(robotsTags.flatMap((line) => line.split(', ')).toSorted(), path).toEqual(rules);
  }
}

/** What every platform owes after NO_TRAINING. */
export async function expectPolicyInForce(server) {
  const { stdout } = await runCommand(['check', `${server.origin}/`, '--probe', '--format', 'json']);
  const site = asking(JSON.parse(stdout)[0]);
  const probed = site.bots.filter(({ probe }) => probe);
  const answered = (status) => probed.filter(({ probe }) => probe.status === status).map(({ token }) => token);
  expect(answered(403)).toEqual(['GPTBot', 'ClaudeBot', 'meta-externalagent', 'Amazonbot', 'CCBot']);
  expect(answered(200)).toHaveLength(7);
  expect(probed.map(({ probe }) => probe.robotsStatus)).toEqual(Array(12).fill(200));
  expect([site.crawl('GPTBot'), site.crawl('Googlebot')]).toEqual(['blocked', 'allowed']);
  expect([site.state('x-robots-tag'), site.findings.filter(({ source }) => source === 'probe')]).toEqual(['found', []]);

  for (const path of ['/robots.txt?v=2', '/llmtag.txt', '/.well-known/robots-trust.json', '/.well-known/tdmrep.json'])
    expect(await statusOf(server, path, GPTBOT), path).toBe(200);
  for (const [agent, status] of [
    ['gptbot', 403],
    ['Diffbot/0.1', 403],
    ['Diffbot-User/1.0', 200],
    ['NotGPTBot/1.0', 200],
    ['Reader/1.0 (+https://reader.test/gptbot)', 200],
    ['', 200],
  ])
    expect(await statusOf(server, '/', agent), agent).toBe(status);
  await expectOwnHeadersKept(server);
}
