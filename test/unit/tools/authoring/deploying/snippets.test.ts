import { describe, expect, test } from 'vitest';
import { MAJOR_BOTS } from '#lib/policy/bots/registry.ts';
import { deploymentSteps, refusedBy } from '#lib/tools/authoring/deploying/deployment.ts';
import { agentPattern } from '#lib/tools/authoring/deploying/snippets/layers.ts';
import { PLATFORM_IDS } from '#lib/tools/authoring/deploying/snippets/platform-ids.ts';
import { afterRuns, ask, preset } from '../../../../support/authoring.ts';

const NOTHING = { refused: [], meta: false, header: false };
const ALL = { refused: ['GPTBot'], meta: true, header: true };
const stepsFor = (platform, more) =>
  deploymentSteps(platform, {
    files: ['robots.txt'],
    robotsTxt: 'User-agent: GPTBot\nDisallow: /\n',
    earlier: NOTHING,
    next: ALL,
    ...more,
  });
const layersOf = (steps) => [...new Set(steps.map(({ layer }) => layer))];
const stepOf = (platform, layer, more) => stepsFor(platform, more).find((step) => step.layer === layer);
const REFUSING = PLATFORM_IDS.filter((id) => !['shopify', 'wix', 'squarespace', 'webflow'].includes(id));

describe.each(PLATFORM_IDS)('%s', (platform) => {
  test('each of the four layers is a step of its own', () =>
    expect(layersOf(stepsFor(platform))).toEqual(['robots.txt', 'Meta tag', 'Header', 'Hard 403']));

  test('what is left out is in no step', () => {
    const steps = stepsFor(platform, { earlier: ALL, next: { refused: ['GPTBot'] } });
    expect(JSON.stringify(steps)).not.toMatch(/noai|X-Robots-Tag|llmtag\.txt"/i);
    expect(layersOf(stepsFor(platform, { next: { meta: true } }))).not.toContain('Hard 403');
    const withoutRobots = stepsFor(platform, { files: ['llmtag.txt'], robotsTxt: null, next: {} });
    expect(layersOf(withoutRobots)).toEqual(['Other files']);
    expect(JSON.stringify(withoutRobots)).not.toMatch(/GPTBot|"\/robots\.txt/);
  });
});

describe.each(REFUSING)('the hard 403 on %s', (platform) => {
  test('is said to be optional, and spares robots.txt', () =>
    expect(stepOf(platform, 'Hard 403')).toMatchObject({
      note: expect.stringMatching(/^This step is optional/),
      code: expect.stringMatching(/\(robots\|llmtag\)|"\/robots.txt"/),
    }));

  test('is to be taken out when the site opens, and so are the tag and the header', () =>
    expect(stepsFor(platform, { earlier: ALL, next: NOTHING }).filter(({ isUndoing }) => isUndoing)).toMatchObject([
      { layer: 'Meta tag' },
      { layer: 'Header' },
      { layer: 'Hard 403', note: expect.stringMatching(/take it out.*GPTBot/) },
    ]));
});

test.each(['nextjs', 'vercel', 'netlify', 'cloudflare-pages', 'bridgetown', 'supabase'])(
  '%s says that its function is billed for every request',
  (platform) => expect(stepOf(platform, 'Hard 403').note).toMatch(/every request.*\bbill|\bbill.*every request/),
);

describe('a _headers file', () => {
  const merged = (platform, own) =>
    stepOf(platform, 'Header', { headersFile: own.replaceAll('|', '\r\n') })
      .code.trimEnd()
      .replaceAll('\n', '|');

  test.each(['netlify', 'cloudflare-pages'])('on %s, our value is joined to the owner’s, once', (platform) => {
    const joined = '/*|  X-Frame-Options: DENY|  x-robots-tag: noai, noimageai, bingbot: nocache';
    expect(merged(platform, '/*|  X-Frame-Options: DENY|  x-robots-tag: bingbot: nocache')).toBe(joined);
    expect(merged(platform, joined)).toBe(joined);
  });

  test('on Cloudflare Pages, our line goes into the last /* block, which is the one that counts', () =>
    expect(merged('cloudflare-pages', '/*|  A: 1|/*|  B: 2')).toBe(
      '/*|  A: 1|/*|  X-Robots-Tag: noai, noimageai|  B: 2',
    ));

  test('on Netlify, our line does not come after a narrower value, which it would replace', () =>
    expect(merged('netlify', '/a/*|  X-Robots-Tag: noindex|/*|  B: 2')).toBe(
      '/*|  X-Robots-Tag: noai, noimageai||/a/*|  X-Robots-Tag: noai, noimageai, noindex|/*|  B: 2',
    ));
});

describe('what a server is to refuse', () => {
  const TRAINING = ['GPTBot', 'ClaudeBot', 'meta-externalagent', 'Amazonbot', 'CCBot'];
  const refusedAfter = (own, ...runs) => refusedBy(afterRuns({ 'robots.txt': own }, ...runs).texts['robots.txt']);
  const prominent = (tokens) =>
    MAJOR_BOTS.filter((bot) => bot.prominent && bot.userAgent && tokens.includes(bot.token)).map(({ token }) => token);
  const except = (token, choice) => ask({}, { exceptions: [{ token, choice }] });

  test('is what this run and earlier ones blocked, and neither the owner’s blocks nor a control token', () =>
    expect(
      prominent(
        refusedAfter('User-agent: bingbot\nDisallow: /\n', preset('no-training'), except('PerplexityBot', 'block')),
      ),
    ).toEqual([...TRAINING, 'PerplexityBot']));

  test('still has a bot that a run chose to block, and that the owner had blocked already', () => {
    const own = 'User-agent: CCBot\nUser-agent: PerplexityBot\nDisallow: /\n';
    const later = ask({}, { privatePaths: ['/members/'] });
    expect(prominent(refusedAfter(own, preset('no-training'), later))).toEqual(TRAINING);
    expect(refusedAfter(own, except('PerplexityBot', 'block'), later)).toEqual(['PerplexityBot']);
  });

  test('is read from a released file, also where the owner had blocked every such bot already', () => {
    const own = `${MAJOR_BOTS.filter(({ purpose, controls }) => purpose === 'training' || controls?.use === 'training')
      .map(({ token }) => `User-agent: ${token}\n`)
      .join('')}Disallow: /\n`;
    const released = afterRuns({ 'robots.txt': own }, preset('no-training')).texts['robots.txt'].replace(
      /^# Choices.*/m,
      '',
    );
    expect(prominent(refusedBy(released))).toEqual(TRAINING);
  });

  test('loses a bot that is let in, and all when the site opens', () => {
    expect(prominent(refusedAfter('', preset('no-training'), except('CCBot', 'allow')))).toEqual(TRAINING.slice(0, -1));
    expect(refusedAfter('', preset('no-training'), preset('open'))).toEqual([]);
  });

  test('matches whole tokens only', () => {
    const pattern = new RegExp(agentPattern({ tokens: ['Googlebot'] }), 'i');
    const agents = ['Googlebot/2.1', 'Googlebot-Image/1.0', 'Owl (+https://a.test/googlebot)'];
    expect(agents.map((agent) => pattern.test(agent))).toEqual([true, false, false]);
  });
});

test('Next.js gets Content-Signal through `disallow`, since versions before 16.3 drop `other`', () => {
  const robotsTxt = afterRuns({}, preset('no-training')).texts['robots.txt'];
  const { code } = stepsFor('nextjs', { robotsTxt }).find(({ file }) => file === 'app/robots.ts');
  const rules = new Function(`${code} return AI_RULES;`)();
  const written = rules.flatMap(({ disallow }) => disallow.map((path) => `Disallow: ${path}`)).join('\n');
  expect(written).toMatch(/^Content-Signal: .*ai-train=no/m);
});

test.each(['Header', 'Hard 403'])('SvelteKit’s %s imports no `Handle`, which version 3 has moved', (layer) =>
  expect(stepOf('sveltekit', layer).code).not.toMatch(/import .*\bHandle\b/),
);
