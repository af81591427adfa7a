import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { asServed, nameChange, verdictChanges } from '#lib/tools/authoring/differences/verdict-changes.ts';
import { checkResult } from '#lib/tools/authoring/generating/check-result.ts';
import { generate } from '#lib/tools/authoring/generating/generate.ts';
import { NO_CHOICES } from '#lib/tools/authoring/generating/intent.ts';
import { earlierChoices } from '#lib/tools/authoring/generating/robots/choices.ts';
import { afterRuns, ask, deployed, preset, siteWith } from '../../../../support/authoring.ts';
import { NOW, gatherSite, meta } from '../../../../support/site.ts';

const robots = (lines) => ({ 'robots.txt': `${lines.replaceAll('|', '\n')}\n` });
const except = (token, choice) => ({ exceptions: [{ token, choice }] });
const crawl = (texts, ...cases) => cases.map((one) => deployed(texts, one.split(' ')[1]).crawl(one.split(' ')[0]));

describe('robots.txt', () => {
  test('with no choice, nothing changes', () =>
    expect(afterRuns(robots('User-agent: *|Disallow: /'), ask()).changed).toEqual({}));

  test('"no training" says so in every format, and grants no other use', () => {
    const site = deployed(afterRuns({}, preset('no-training')).texts);
    expect([site.crawl('GPTBot'), site.crawl('Google-Extended'), site.crawl('OAI-SearchBot')]).toEqual([
      'blocked',
      'blocked',
      'allowed',
    ]);
    expect([site.uses('OAI-SearchBot'), site.problems]).toEqual([['denied', 'unstated', 'unstated'], []]);
    expect(new Set(site.evidence('OAI-SearchBot').map(({ format }) => format))).toEqual(
      new Set(['shared-token', 'content-signal', 'noai', 'robots-trust', 'tdmrep', 'llmtag']),
    );
  });

  test('"open" undoes "closed" in every format', () => {
    const site = deployed(afterRuns({}, preset('closed'), preset('open')).texts);
    expect([site.crawl('GPTBot'), site.uses('GPTBot'), site.problems]).toEqual([
      'allowed',
      ['allowed', 'allowed', 'allowed'],
      [],
    ]);
  });

  test('a milder preset undoes our own stricter statements, and not the owner’s', () => {
    const ours = afterRuns({}, preset('closed'), preset('no-training')).texts;
    expect([deployed(ours).uses('bingbot'), JSON.parse(ours['robots-trust.json']).ai_policy.agents]).toEqual([
      ['denied', 'unstated', 'unstated'],
      undefined,
    ]);
    const own = {
      ...robots('User-agent: *|Content-Signal: ai-input=no, ai-train=yes|Allow: /'),
      'robots-trust.json': '{"robot_trust_version": "1.0", "ai_policy": {"agents": "denied"}}',
    };
    const { texts } = afterRuns(own, preset('no-training'));
    expect([deployed(texts).uses('bingbot'), JSON.parse(texts['robots-trust.json']).ai_policy.agents]).toEqual([
      ['denied', 'denied', 'unstated'],
      'denied',
    ]);
  });

  test('a last group with no rule is ended without an Allow', () =>
    expect(
      crawl(
        afterRuns(robots('User-agent: GPTBot|User-agent: bingbot|Crawl-delay: 5'), preset('no-training')).texts,
        'GPTBot /',
        'bingbot /',
      ),
    ).toEqual(['blocked', 'allowed']));

  test('a bot that is let in again has the rules that it had before we blocked it', () => {
    const own = robots('User-agent: *|Disallow: /cart/||User-agent: GPTBot|Allow: /a|Disallow: /secret');
    const { texts } = afterRuns(own, ask({ training: 'block' }), ask({ training: 'allow' }));
    expect(crawl(texts, 'GPTBot /', 'GPTBot /cart/', 'GPTBot /secret')).toEqual(['allowed', 'allowed', 'blocked']);
  });

  test('blocking Googlebot does not block those that fall back on its group', () =>
    expect(crawl(afterRuns({}, ask({}, except('Googlebot', 'block'))).texts, 'Googlebot /', 'Applebot /')).toEqual([
      'blocked',
      'allowed',
    ]));

  test.each([
    ['/*.pdf$', '/hr/', '/hr/pay.pdf', '/menu.pdf'],
    ['/*/files/', '/hr/', '/hr/files/a', '/shop/files/a'],
    ['/downloads/', '/*.xls$', '/downloads/pay.xls', '/downloads/a'],
    ['/hr/jobs/', '/hr/', '/hr/jobs/a', null],
  ])('`Allow: %s` does not open the private path %s', (allowed, path, hidden, open) => {
    const { texts } = afterRuns(
      robots(`User-agent: *|Disallow: /|Allow: ${allowed}`),
      ask({}, { privatePaths: [path] }),
    );
    expect(crawl(texts, `bingbot ${hidden}`, `bingbot ${open ?? '/'}`)).toEqual([
      'blocked',
      open ? 'allowed' : 'blocked',
    ]);
  });

  test('a private path lasts until it is taken back', () => {
    const { texts } = afterRuns(
      robots('User-agent: *|Allow: /*.pdf$|Disallow: /old/'),
      ask({}, { privatePaths: ['/drafts/'] }),
      ask({ user: 'block' }),
    );
    expect([crawl(texts, 'bingbot /drafts/'), earlierChoices(texts['robots.txt']).privatePaths]).toEqual([
      ['blocked'],
      ['/drafts/'],
    ]);
    expect(crawl(afterRuns(texts, preset('open')).texts, 'bingbot /drafts/')).toEqual(['blocked']);
    const reopened = afterRuns(texts, ask({}, { reopenedPaths: ['/drafts/', '/old/'] })).texts;
    expect(crawl(reopened, 'bingbot /drafts/a.pdf', 'bingbot /old/', 'ChatGPT-User /')).toEqual([
      'allowed',
      'blocked',
      'blocked',
    ]);
  });

  test('a shared-token group that says both yes and no is replaced', () =>
    expect(
      deployed(afterRuns(robots('User-agent: __usage_ai-training|Allow: /|Disallow: /*'), preset('open')).texts).use(
        'GPTBot',
      ),
    ).toBe('allowed'));

  test.each(['\r\n', '\r'])('lines that end in %j stay so, and new ones follow them', (ending) => {
    const { texts } = afterRuns({ 'robots.txt': `User-agent: *${ending}Disallow: /old/` }, preset('closed'));
    expect(new Set(texts['robots.txt'].match(/\r\n|\r|\n/g))).toEqual(new Set([ending]));
  });

  test('a start marker whose end was deleted takes none of the owner’s lines', () => {
    const own = robots('# BEGIN Trust Inspector (rewritten on each run)|User-agent: *|Disallow: /old/');
    expect(crawl(afterRuns(own, preset('closed'), preset('open')).texts, 'bingbot /old/')).toEqual(['blocked']);
  });

  test('the blocks of the first release are kept by a later choice, and end with an undo', () => {
    const released = (name) => readFileSync(`test/released/version-1/generated/${name}`, 'utf8');
    const before = { 'robots.txt': released('robots.txt'), 'llmtag.txt': released('llmtag.txt') };
    const cases = ['GPTBot /', 'CCBot /', 'bingbot /hr/', 'bingbot /old/', 'ChatGPT-User /'];
    expect(crawl(afterRuns(before, ask({ user: 'block' })).texts, ...cases)).toEqual([
      'blocked',
      'allowed',
      'blocked',
      'blocked',
      'blocked',
    ]);
    const { texts } = afterRuns(before, preset('no-training', { undo: true }));
    expect([crawl(texts, ...cases), deployed(texts).uses('CCBot')[0]]).toEqual([
      ['blocked', 'blocked', 'allowed', 'blocked', 'allowed'],
      'denied',
    ]);
    expect(texts['llmtag.txt']).not.toMatch(/CCBot|ai_use/);
  });

  test('blocking Google-Extended is said to stop Gemini’s grounding', () =>
    expect(afterRuns({}, preset('no-training')).notes.join()).toMatch(/Google-Extended also stops Gemini/));
});

describe('the other formats', () => {
  test('a site-wide format stays silent on an exception, and a note says why', () => {
    const { texts, notes } = afterRuns({}, preset('no-training', except('CCBot', 'allow')));
    const site = deployed(texts);
    expect([texts.tdmrep, texts.meta, texts.headers, site.use('CCBot'), site.use('bingbot'), site.problems]).toEqual([
      undefined,
      undefined,
      undefined,
      'allowed',
      'denied',
      [],
    ]);
    expect(notes.join()).toContain('cannot make an exception for CCBot');
  });

  test('an exception leaves a reservation of rights, and says that it still stands', () => {
    const tdmrep = '[{"location":"/","tdm-reservation":1,"tdm-policy":"https://site.test/t"}]';
    const { texts, notes } = afterRuns({ tdmrep }, preset('no-training', except('CCBot', 'allow')));
    expect([texts.tdmrep, notes[0]]).toEqual([tdmrep, expect.stringMatching(/^CCBot may fetch, but .* TDMRep\.$/)]);
  });

  test('JSON is edited in place', () => {
    const file = (value) =>
      `[\r\n\t{"location": "/paid/", "tdm-reservation": 1, "id": 12345678901234567890},\r\n\t{"location": "/*", "tdm-reservation": ${value}}\r\n]`;
    expect(afterRuns({ tdmrep: file(0) }, ask({ training: 'block' })).texts.tdmrep).toContain(file(1).slice(0, -4));
    const trust = afterRuns(
      { 'robots-trust.json': '{"trust_status": {"certificate_issuer": "x.test"}}' },
      preset('no-training'),
    ).texts;
    expect([deployed(trust).certificateClaim.issuer, deployed(trust).certificateClaim.status]).toEqual([
      'x.test',
      undefined,
    ]);
  });

  test('the owner’s llmtag.txt keeps its scopes, and a preset gives its own lines back', () => {
    const own =
      'spec_version: 3.0\nai_training_data: disallow\nai_use: search_indexing, research\n\nPath: /paid/\nai_use: none\n';
    const { texts } = afterRuns({ 'llmtag.txt': own }, ask({ search: 'block' }));
    expect(texts['llmtag.txt']).toMatch(/^ai_use: research\n\nPath: \/paid\/\nai_use: none\n$/m);
    expect(afterRuns(texts, preset('no-training')).texts['llmtag.txt']).toBe(own);
  });

  test.each([
    [
      'headers',
      'X-Robots-Tag: noai\nLink: </noai-license.xml>; rel="license"\n',
      'Link: </noai-license.xml>; rel="license"\n',
    ],
    ['headers', 'X-Robots-Tag: bingbot: noai, nocache\n', 'X-Robots-Tag: bingbot: nocache\n'],
    [
      'meta',
      `${meta('robots', 'noai, nosnippet, noimageai')}\n<link rel="license" type="application/rsl+xml" href="https://site.test/noai.xml">\n`,
      `${meta('robots', 'nosnippet')}\n<link rel="license" type="application/rsl+xml" href="https://site.test/noai.xml">\n`,
    ],
  ])('allowing training takes only noai out of the %s', (id, before, after) =>
    expect(afterRuns({ [id]: before }, preset('open')).texts[id]).toBe(after),
  );
});

describe('guards', () => {
  test.each([
    [
      'robots-trust.json',
      '{"robot_trust_version": "1.0",\n"trust_status": {"certificate_issuer": "x.test"},\n}',
      /not valid JSON.*line 3/,
    ],
    ['robots-trust.json', '{"ai_policy": "see our terms"}', /`ai_policy` is not an object/],
    ['robots-trust.json', '{"a": 1, "a": 2}', /same key twice/],
    ['tdmrep', '{"location": "/", "tdm-reservation": 1}', /not a JSON array/],
    ['llmtag.txt', 'ai_training_data: allow', /no spec_version/],
    ['robots.txt', '<!doctype html><p>Terms', /web page/],
  ])('%s is not replaced when it holds %j, unless that is asked for', (id, text, why) => {
    const run = (replace) => generate(preset('no-training'), siteWith({ [id]: text }), { now: NOW, replace });
    expect([run([]).changed[id], run([]).withheld]).toEqual([undefined, [{ id, why: expect.stringMatching(why) }]]);
    expect([run([id]).withheld, run([id]).changed[id]]).toEqual([[], expect.stringMatching(/train|tdm/)]);
  });

  test('a broken file that the choices do not touch is no obstacle', () =>
    expect(afterRuns({ tdmrep: '[,' }, ask({ user: 'block' })).withheld).toEqual([]));

  test('nothing is offered for a robots.txt that could not be read', async () => {
    const { artifacts } = await gatherSite({ files: { '/robots.txt': { status: 403 } } });
    expect(generate(preset('no-training'), artifacts, { now: NOW })).toMatchObject({
      changed: {},
      withheld: [{ id: 'robots.txt', why: expect.stringContaining('HTTP 403') }],
    });
  });

  test.each([
    [
      'User-agent: GPTBot|Disallow: /',
      'User-agent: *|Allow: /',
      ask(),
      /^GPTBot would go from blocked to allowed .* nobody asked for/,
    ],
    [
      'User-agent: *|Allow: /',
      'User-agent: *|Allow: /|User-agent: Lark|Allow: /|Disallow: /',
      ask({}, except('Lark', 'block')),
      /^Lark would be allowed .* not blocked as asked, because of `Allow: \/`/,
    ],
    [
      'User-agent: *|Allow: /*.pdf$',
      'User-agent: *|Allow: /*.pdf$|Disallow: /hr/',
      ask({}, { privatePaths: ['/hr/'] }),
      /on `\/hr\/x\.pdf`.*`Allow: \/\*\.pdf\$`/,
    ],
    [
      'User-agent: *|Disallow: /cart/|User-agent: CCBot|Disallow: /',
      'User-agent: *|Disallow: /cart/|User-agent: CCBot|Allow: /',
      ask({}, except('CCBot', 'allow')),
      /^CCBot would be allowed on `\/cart\/`/,
    ],
    [
      'User-agent: *|Content-Signal: /paid/ ai-input=no|Allow: /',
      'User-agent: *|Allow: /',
      ask(),
      /AI answers would go from denied to unstated on `\/paid\/`/,
    ],
    [
      'User-agent: *|Allow: /',
      'User-agent: *|Allow: /',
      ask({ search: 'allow' }),
      /search would be unstated, not as asked/,
    ],
  ])('the check finds the fault in going from %j to %j', (before, after, intent, fault) =>
    expect(checkResult(siteWith(robots(before)), siteWith(robots(after)), { ...NO_CHOICES, ...intent }, NOW)).toEqual([
      expect.stringMatching(fault),
    ]),
  );

  test('a result that fails the check is not offered', () => {
    const nearlyFull = `User-agent: *\nDisallow: /a\n${'#'.repeat(500 * 1024 - 100)}\n`;
    expect(afterRuns({ 'robots.txt': nearlyFull }, preset('closed'))).toMatchObject({
      changed: {},
      faults: [expect.stringContaining('500 KiB')],
    });
  });
});

describe('the list of changes', () => {
  const listed = (before, intent) => {
    const [old, next] = [siteWith(before), siteWith(afterRuns(before, intent).texts)];
    return verdictChanges(old, asServed(next, old), NOW)
      .map(nameChange)
      .map(({ name, who }) => `${name}: ${who}`);
  };

  test('names those that are let in first', () =>
    expect(
      listed(
        robots('User-agent: *|Allow: /|User-agent: CCBot|Disallow: /'),
        ask(
          {},
          {
            privatePaths: ['/hr/'],
            exceptions: [
              { token: 'Lark', choice: 'block' },
              { token: 'CCBot', choice: 'allow' },
            ],
          },
        ),
      ),
    ).toEqual(['Let in: CCBot', 'Blocked: Lark', 'Blocked on /hr/: every bot that may fetch except CCBot']));

  test('does not call a bot let in that Cloudflare goes on blocking', () => {
    const served = robots(
      '# BEGIN Cloudflare Managed content|User-agent: Owl|Disallow: /|# END Cloudflare Managed content|User-agent: *|Allow: /',
    );
    expect(listed(served, ask({}, except('Lark', 'block')))).toEqual(['Blocked: Lark']);
  });
});
