import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readSavedDraft } from '#lib/extension/saved-draft.ts';
import { refusalTestOf } from '#lib/tools/authoring/deploying/refusal-test.ts';
import { afterCheck, verdictOn } from '#lib/tools/authoring/deploying/verdict.ts';
import { verify } from '#lib/tools/authoring/deploying/verification.ts';
import { fingerprintOf, standingOf } from '#lib/tools/authoring/drafts/live-state.ts';
import { draftsOf, holdsWork, NO_WORK, withEdit, withForm } from '#lib/tools/authoring/drafts/work.ts';
import { afterRuns, ask, preset } from '../../../../support/authoring.ts';
import { NOW, canonical, gatherSite, meta, text } from '../../../../support/site.ts';

const OWN = 'User-agent: *\nDisallow: /office/\n';
const DRAFT = `${OWN}\nUser-agent: CCBot\nDisallow: /\n`;
const CLOUDFLARE =
  '# BEGIN Cloudflare Managed content\nUser-agent: GPTBot\nDisallow: /\n# END Cloudflare Managed Content\n\n';
const serving = async (robots, more) =>
  (
    await gatherSite({
      files: { '/robots.txt': typeof robots === 'string' ? text(robots) : robots },
      keepsSource: true,
      ...more,
    })
  ).artifacts;
const edited = async (id, draft, more) => withEdit(NO_WORK, id, draft, await serving(OWN, more), NOW);
function checked(work, live, test) {
  const compared = verify(work, live, NOW);
  const check = test
    ? { ...compared, refusal: { ...compared.refusal, test: test(compared.refusal.expected) } }
    : compared;
  return { ...check, ...verdictOn(check), state: check.sources[0]?.state, rest: afterCheck(work, check, live) };
}

describe('a draft of a file', () => {
  test.each([
    ['the old file', OWN, 'not-deployed', false],
    ['the draft', DRAFT, 'deployed', true],
    ['the draft with other line ends', DRAFT.replaceAll('\n', '\r\n'), 'deployed', true],
    ['the draft behind a CDN’s block', CLOUDFLARE + DRAFT, 'deployed', false],
    ['the old file behind a CDN’s block', CLOUDFLARE + OWN, 'not-deployed', false],
    ['the draft in UTF-16', { body: Buffer.from(`\uFEFF${DRAFT}`, 'utf16le') }, 'differs', false],
    ['a third file', `${DRAFT}Allow: /free/`, 'differs', false],
    ['an error', { status: 503 }, 'unread', false],
  ])('against %s', async (_, robots, state, isConfirmed) => {
    const result = checked(await edited('robots.txt', DRAFT), await serving(robots));
    expect([result.state, result.isConfirmed, holdsWork(result.rest)]).toEqual([state, isConfirmed, !isConfirmed]);
  });

  test('a CDN’s block is named by the verdicts that it changes', async () =>
    expect(checked(await edited('robots.txt', DRAFT), await serving(CLOUDFLARE + DRAFT)).differences).toEqual([
      { aspect: 'crawl', from: 'allowed', to: 'blocked', tokens: ['GPTBot'], who: 'GPTBot', paths: [] },
    ]));

  test('a form’s draft is not live in a file that has our lines and has lost the owner’s', async () => {
    const form = ask({}, { privatePaths: ['/hr/'] });
    const [live, empty] = [await serving(OWN), await serving('')];
    const fromNothing = draftsOf(withForm(NO_WORK, form, empty, NOW), empty, NOW).drafts['robots.txt'];
    expect(checked(withForm(NO_WORK, form, live, NOW), await serving(fromNothing)).state).toBe('differs');
  });
});

describe('a draft that changes only layout', () => {
  const SPACED = OWN.replace('\n', '\n\n');
  const crlf = (lines) => lines.replaceAll('\n', '\r\n');

  test.each([
    ['blank lines', OWN, SPACED, SPACED],
    ['blank lines, served with other line ends', OWN, SPACED, crlf(SPACED)],
    ['blank lines, served without the last line end', OWN, SPACED, SPACED.trim()],
    ['blank lines, served behind a CDN’s block', CLOUDFLARE + OWN, SPACED, CLOUDFLARE + SPACED],
    ['a blank line at the end', OWN, `${OWN}\n`, `${OWN}\n`],
    ['indentation', OWN, OWN.replace('Dis', '  Dis'), OWN.replace('Dis', '  Dis')],
    ['line ends', crlf(OWN), OWN, OWN],
  ])('%s: it stays until the file is served that way', async (_, old, draft, next) => {
    const work = withEdit(NO_WORK, 'robots.txt', draft, await serving({ body: old }), NOW);
    const waiting = checked(work, await serving({ body: old }));
    expect([waiting.sentence, waiting.rest.edits]).toEqual(['Needs no deploy: robots.txt.', { 'robots.txt': draft }]);
    expect(checked(waiting.rest, await serving({ body: next })).state).toBe('deployed');
  });

  test('the layout of JSON', async () => {
    const site = (body) => ({ files: { '/.well-known/tdmrep.json': { body } } });
    const [old, draft] = [
      '[{"location":"/","tdm-reservation":1}]',
      '[\n  { "location": "/", "tdm-reservation": 1 }\n]',
    ];
    const work = await edited('tdmrep', draft, site(old));
    expect(checked(work, await serving(OWN, site(old))).state).toBe('layout');
    expect(checked(work, await serving(OWN, site(draft))).isConfirmed).toBe(true);
  });

  test.each([
    ['llms.txt', '\n', {}],
    ['headers', '\nX-Robots-Tag:  noai\n', { headers: { 'x-robots-tag': 'noai' } }],
    ['meta', `\n${meta('robots', 'noai')}`, { head: meta('robots', 'noai') }],
  ])('%s %j, whose layout no site can show, needs no deploy', async (id, draft, site) =>
    expect(checked(await edited(id, draft, site), await serving(OWN, site)).state).toBe('layout'),
  );

  test('the same words do need a deploy where the live file is UTF-16', async () => {
    const live = await serving({ body: Buffer.from(`\uFEFF${OWN}`, 'utf16le') });
    expect(checked(withEdit(NO_WORK, 'robots.txt', OWN, live, NOW), live).state).toBe('not-deployed');
  });
});

describe('a draft of tags or headers', () => {
  const robotsTag = (value) => ({ headers: { 'x-robots-tag': value } });

  test.each([
    [
      'headers',
      'X-Robots-Tag: noai\nX-Robots-Tag: noarchive\n',
      { headers: { 'x-robots-tag': 'NoArchive,noai', link: '</a.js>; rel=preload' } },
    ],
    [
      'headers',
      'X-Robots-Tag: max-snippet: 0\nContent-Usage: train-ai=n, search=y\n',
      { headers: { 'x-robots-tag': 'max-snippet:0', 'content-usage': 'search=y,train-ai=n' } },
    ],
    [
      'meta',
      `${meta('robots', 'noai')}\n${meta('robots', 'noarchive')}`,
      { head: "<META content='noarchive,NOAI' name=robots />" },
    ],
  ])('%s %j is live when its rules are', async (id, draft, now) =>
    expect(checked(await edited(id, draft), await serving(OWN, now))).toMatchObject({
      state: 'deployed',
      isConfirmed: true,
    }),
  );

  test.each([
    ['headers', 'X-Robots-Tag noai\n', {}],
    ['headers', 'X-Robots-Tag noai\nX-Robots-Tag: noarchive\n', robotsTag('noarchive')],
    ['headers', 'X-Rbots-Tag: noai\nX-Robots-Tag: noarchive\n', robotsTag('noarchive')],
    ['headers', 'X-Robots-Tag: noai\n', robotsTag('bingbot: noai')],
    ['meta', '<mta name="robots" content="noai">', {}],
    ['meta', '<mta name="robots" content="noai">', { head: meta('robots', 'noarchive') }],
  ])('%s %j stays a draft against %j, also from a release that stored no base', async (id, draft, now) => {
    for (const work of [await edited(id, draft), readSavedDraft({ version: 1, drafts: { [id]: draft } })]) {
      const { isConfirmed, rest } = checked(work, await serving(OWN, now));
      expect([isConfirmed, rest.edits]).toEqual([false, { [id]: draft }]);
      expect(checked(rest, await serving(OWN, now)).rest.edits).toEqual({ [id]: draft });
    }
  });

  test('a rule that the draft took out must be gone', async () => {
    const work = await edited('headers', 'X-Robots-Tag: noai\n', robotsTag('noindex'));
    expect(checked(work, await serving(OWN, robotsTag('noindex, noai'))).state).toBe('differs');
    expect(checked(work, await serving(OWN, robotsTag('noai'))).isConfirmed).toBe(true);
  });

  test('a rule that came along unasked is named', async () =>
    expect(
      checked(await edited('headers', 'X-Robots-Tag: noai\n'), await serving(OWN, robotsTag('noai, nofollow'))),
    ).toMatchObject({
      isConfirmed: false,
      sentence: expect.stringContaining('nofollow'),
    }));

  test('another page that has those rules does not end it', async () => {
    const other = await serving(OWN, robotsTag('noai'));
    const result = checked(await edited('headers', 'X-Robots-Tag: noai\n'), {
      ...other,
      page: { ...other.page, url: 'https://site.test/other' },
    });
    expect([result.state, result.rest.edits]).toEqual(['elsewhere', { headers: 'X-Robots-Tag: noai\n' }]);
  });
});

describe('every line of a draft', () => {
  const HEADER = 'X-Robots-Tag: noai\n';
  const TAG = `${meta('robots', 'noai')}\n`;
  const sending = (headers) => ({ headers: { 'x-robots-tag': 'noai', ...headers } });
  const showing = (head, body) => ({ head: TAG + head, body });
  const LINK = '<https://site.test/Lamp>; rel="canonical"';
  const ADDRESS = canonical('https://site.test/lamp');
  const ABOUT = meta('description', 'Lamps');
  const withLine = (line) => (line.startsWith('<') ? ['meta', TAG + line] : ['headers', HEADER + line]);

  test.each([
    ['X-Frame-Options: DENY', sending({})],
    ['X-Frame-Options: DENY', sending({ 'x-frame-options': 'SAMEORIGIN' })],
    ['X-Frame-Options: DENY', sending({ 'x-frame-options': ['SAMEORIGIN', 'DENY'] })],
    ['X-Frame-Options: DENY', { ...sending({ 'x-frame-options': 'DENY' }), keepsSource: false }],
    ['Content-Type: text/html; charset=utf-8', sending({})],
    ['X-Robots-Tag noarchive', sending({})],
    ['X-Robots-Tag: noarchive', sending({})],
    ['TDM-Reservation:', sending({})],
    [`Link: ${LINK}`, sending({})],
    [`Link: ${LINK}`, sending({ link: LINK.toLowerCase() })],
    ['Link: </a.js>; rel=preload', sending({})],
    [ADDRESS, showing('')],
    [ADDRESS, showing(canonical('/old'))],
    [ADDRESS, showing(canonical('/old') + ADDRESS)],
    [ADDRESS, showing('', `<p>Text</p>${ADDRESS}`)],
    ['<mta name="robots" content="noarchive">', showing('')],
    ['<meta nme="robots" content="noarchive">', showing('')],
    ['<meta name="robots" content="noarchive"', showing('')],
    ['<meta name="robots" content="noarchive>', showing('')],
    [ABOUT, showing(meta('description', 'Chairs'))],
    [ABOUT, showing(`<!-- ${ABOUT} -->`)],
    [ABOUT, showing(`<template>${ABOUT}</template>`)],
    ['<title>Lamps</title>', showing('<title>Chairs</title>')],
  ])('%s is named, and keeps its draft, against %j', async (line, now) => {
    const [id, draft] = withLine(line);
    const { isConfirmed, rest, sources } = checked(await edited(id, draft), await serving(OWN, now));
    expect([isConfirmed, rest.edits, sources[0].missing]).toEqual([false, { [id]: draft }, [line]]);
  });

  test('words that are no tag are named', async () => {
    const work = await edited('meta', `${TAG}meta name="robots" content="noarchive">`);
    expect(checked(work, await serving(OWN, showing(''))).sources[0].missing).toEqual([
      'meta name="robots" content="noarchive">',
    ]);
  });

  test.each([
    ['X-Frame-Options: DENY', sending({ 'x-frame-options': 'deny' })],
    ['Vary: Accept\nVary: Origin', sending({ vary: 'Origin,Accept' })],
    [`Link: ${LINK}`, sending({ link: '</a.js>; rel=preload, <https://site.test/Lamp>;rel=canonical' })],
    ['# A comment', sending({})],
    [ADDRESS, showing(canonical('/lamp'))],
    ['<meta\n  name="description"\n  content="Lamps" />', showing('<META content=Lamps data-head name=description>')],
    ['<title>Lamps</title><!-- A comment -->', showing('<title>\n Lamps </title>')],
  ])('%j is confirmed by %j', async (line, now) =>
    expect(checked(await edited(...withLine(line)), await serving(OWN, now)).isConfirmed).toBe(true),
  );

  test('a draft that adds only a line which no reader knows is confirmed', async () => {
    const live = await serving(OWN, { headers: { 'x-frame-options': 'DENY' } });
    expect(checked(await edited('headers', 'X-Frame-Options: DENY'), live).isConfirmed).toBe(true);
  });

  test('a link that the draft took out must be gone', async () => {
    const work = await edited('headers', HEADER, { headers: { link: LINK } });
    const { isConfirmed, sources } = checked(work, await serving(OWN, sending({ link: LINK })));
    expect([isConfirmed, sources[0].surplus]).toEqual([false, ['link: <https://site.test/Lamp>;rel=canonical']]);
    expect(checked(work, await serving(OWN, sending({}))).state).toBe('deployed');
  });

  test('a preload hint that the draft only carried along may change with the build', async () => {
    const work = await edited('headers', `Link: </1.js>; rel=preload\n${HEADER}`, {
      headers: { link: '</1.js>; rel=preload' },
    });
    expect(checked(work, await serving(OWN, sending({ link: '</2.js>; rel=preload' }))).isConfirmed).toBe(true);
  });

  test('joined headers that have not changed do not confirm a rule for every bot', async () => {
    const site = { headers: { 'x-robots-tag': 'bingbot: noindex, noai' }, joinsHeaders: true };
    const work = await edited('headers', `X-Robots-Tag: bingbot: noindex, noai\n${HEADER}`, site);
    expect(checked(work, await serving(OWN, site)).state).toBe('not-deployed');
  });

  test('the live value of another header is neither shown nor stored', async () => {
    const live = await serving(OWN, sending({ 'x-api-key': 'secret' }));
    expect(JSON.stringify(checked(await edited('headers', `${HEADER}X-Api-Key: mine`), live))).not.toContain('secret');
  });

  test.each([
    ['a part of the draft', 'noai', false],
    ['a rule that the draft lacks', 'noai, noindex', true],
  ])('a page that has gained %s: would deploying undo a change?', async (_, value, expected) => {
    const { edits, bases } = await edited('headers', `${HEADER}X-Frame-Options: DENY`);
    const live = await serving(OWN, sending({ 'x-robots-tag': value }));
    expect(standingOf('headers', edits.headers, bases.headers, live).undoesChange).toBe(expected);
  });
});

test('what the form takes out stays a draft when robots.txt goes live first', async () => {
  const { texts } = afterRuns({ 'robots.txt': OWN }, preset('no-training'));
  const site = { headers: { 'x-robots-tag': 'noai, noimageai' } };
  const live = await serving(texts['robots.txt'], site);
  const form = ask({}, { exceptions: [{ token: 'GPTBot', choice: 'allow' }] });
  const work = withForm({ ...NO_WORK, extras: ['headers'] }, form, live, NOW);
  const half = await serving(draftsOf(work, live, NOW).drafts['robots.txt'], site);
  expect(draftsOf(checked(work, half).rest, half, NOW).drafts.headers).toBe('');
});

describe('the page’s own headers', () => {
  const BEFORE = {
    headers: {
      'x-frame-options': 'DENY',
      'x-api-key': 'secret',
      'x-robots-tag': 'noarchive',
      etag: '"1"',
      'x-cache': 'HIT',
    },
  };

  test('those that are lost are named, and the work waits until they are back', async () => {
    const lost = checked(
      await edited('robots.txt', DRAFT, BEFORE),
      await serving(DRAFT, { headers: { 'x-api-key': 'other' } }),
    );
    expect([lost.isConfirmed, lost.lostHeaders]).toEqual([false, ['x-frame-options', 'x-robots-tag: noarchive']]);
    const back = checked(lost.rest, await serving(DRAFT, BEFORE));
    expect([back.isConfirmed, holdsWork(back.rest)]).toEqual([true, false]);
  });

  test('no header without a name is stored', async () =>
    expect((await edited('robots.txt', DRAFT)).before.headers).not.toContain(': '));

  test('their values are not stored', async () =>
    expect(JSON.stringify(await edited('robots.txt', DRAFT, BEFORE))).not.toMatch(/secret|DENY/));

  test('where those from before were never seen, nothing is confirmed and nothing waits', async () => {
    const result = checked(readSavedDraft({ version: 1, drafts: { 'robots.txt': DRAFT } }), await serving(DRAFT));
    expect([result.state, result.isConfirmed, holdsWork(result.rest)]).toEqual(['deployed', false, false]);
  });
});

describe('the hard 403', () => {
  async function deployed(more) {
    const live = await serving(OWN);
    const work = {
      ...withForm(NO_WORK, ask({}, { exceptions: [{ token: 'CCBot', choice: 'block' }] }), live, NOW),
      extras: ['refusal'],
      ...more,
    };
    return [work, await serving(draftsOf(work, live, NOW).drafts['robots.txt'])];
  }
  const answering =
    (status, robotsStatus = 200, browser = 200) =>
    (expected) =>
      refusalTestOf(expected, {
        browser: { status: browser, robotsStatus: 200 },
        bots: new Map([['CCBot', { status, robotsStatus }]]),
      });

  test.each([
    ['untested', undefined, /not been tested/],
    ['missing', answering(200), /still serves CCBot/],
    ['in front of robots.txt too', answering(403, 403), /robots.txt itself to CCBot/],
    ['hidden by a rate limit', answering(429), /could not tell/],
    ['given to browsers too', answering(403, 200, 403), /could not tell/],
  ])('is not confirmed while it is %s', async (_, test, sentence) => {
    const result = checked(...(await deployed()), test);
    expect([result.isConfirmed, result.sentence, holdsWork(result.rest)]).toEqual([
      false,
      expect.stringMatching(sentence),
      true,
    ]);
  });

  test('is confirmed by a later check, when the drafts have gone', async () => {
    const [work, live] = await deployed();
    const later = checked(checked(work, live).rest, live, answering(403));
    expect([later.isConfirmed, holdsWork(later.rest)]).toEqual([true, false]);
  });

  test('is not confirmed once robots.txt has been rolled back, and the draft returns', async () => {
    const [work, live] = await deployed();
    const later = checked(checked(work, live).rest, await serving(OWN));
    expect([later.isConfirmed, later.state]).toEqual([false, 'not-deployed']);
    expect(later.rest.edits['robots.txt']).toContain('User-agent: CCBot');
  });

  test('is looked for in three bots that are let in, though it is not ticked', async () => {
    const live = await serving(afterRuns({ 'robots.txt': OWN }, preset('no-training')).texts['robots.txt']);
    const { expected } = checked(withForm(NO_WORK, preset('open'), live, NOW), live).refusal;
    expect(expected).toEqual({ served: ['GPTBot', 'ClaudeBot', 'meta-externalagent'], refused: [] });
  });

  test('is not asked of a publisher who has not ticked it', async () =>
    expect(checked(...(await deployed({ extras: undefined }))).isConfirmed).toBe(true));
});

describe('a released draft', () => {
  const released = (version) => JSON.parse(readFileSync(`test/released/${version}/draft.json`, 'utf8'));

  test('keeps every text that was edited by hand', () =>
    expect(readSavedDraft(released('version-1'))).toMatchObject({
      edits: released('version-1').drafts,
      paths: '/\n/blog/',
    }));

  test('keeps its form and platform, and makes its drafts from them again', async () => {
    const { form, beforeForm, platform } = released('version-2');
    const saved = readSavedDraft(released('version-2'));
    const { leftOut, ...choices } = form;
    expect(saved).toMatchObject({ form: choices, edits: beforeForm, platform });
    expect(saved.extras).toEqual(expect.not.arrayContaining(leftOut));
    expect(draftsOf(saved, await serving(OWN), NOW).drafts['robots.txt']).toMatch(/Disallow: \/hr\/[^]*ClaudeBot/);
  });

  test('its form goes once it is live', async () => {
    const [live, form] = [await serving(OWN), ask({}, { privatePaths: ['/hr/'] })];
    const { drafts } = draftsOf(withForm(NO_WORK, form, live, NOW), live, NOW);
    const saved = readSavedDraft({
      version: 1,
      drafts,
      form,
      beforeForm: {},
      bases: { 'robots.txt': fingerprintOf('robots.txt', live) },
    });
    expect(checked(saved, live).rest.form).toEqual(form);
    expect(holdsWork(checked(saved, await serving(drafts['robots.txt'])).rest)).toBe(false);
  });
});
