import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readSavedDraft } from '#lib/extension/saved-draft.ts';
import { refusalTestOf } from '#lib/tools/authoring/deploying/refusal-test.ts';
import { afterCheck, verdictOn } from '#lib/tools/authoring/deploying/verdict.ts';
import { verify } from '#lib/tools/authoring/deploying/verification.ts';
import { fingerprintOf } from '#lib/tools/authoring/drafts/live-state.ts';
import { draftsOf, holdsWork, NO_WORK, withEdit, withForm } from '#lib/tools/authoring/drafts/work.ts';
import { afterRuns, ask, preset } from '../../../../support/authoring.ts';
import { NOW, gatherSite, meta, text } from '../../../../support/site.ts';

const OWN = 'User-agent: *\nDisallow: /office/\n';
const DRAFT = `${OWN}\nUser-agent: CCBot\nDisallow: /\n`;
const CLOUDFLARE =
  '# BEGIN Cloudflare Managed content\nUser-agent: GPTBot\nDisallow: /\n# END Cloudflare Managed Content\n\n';
const serving = async (robots, more) =>
  (await gatherSite({ files: { '/robots.txt': typeof robots === 'string' ? text(robots) : robots }, ...more }))
    .artifacts;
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
    expect([result.state, result.isConfirmed, holdsWork(result.rest)]).toEqual([
      state,
      isConfirmed,
      state !== 'deployed',
    ]);
  });

  test('a CDN’s block is named by the verdicts that it changes', async () =>
    expect(checked(await edited('robots.txt', DRAFT), await serving(CLOUDFLARE + DRAFT)).differences).toEqual([
      { aspect: 'crawl', from: 'allowed', to: 'blocked', tokens: ['GPTBot'], who: 'GPTBot', paths: [] },
    ]));

  test('one that only spaces the lines differently stays while the site has not changed', async () =>
    expect(checked(await edited('robots.txt', `\n${OWN}`), await serving(OWN)).state).toBe('not-deployed'));

  test('a form’s draft is not live in a file that has our lines and has lost the owner’s', async () => {
    const form = ask({}, { privatePaths: ['/hr/'] });
    const [live, empty] = [await serving(OWN), await serving('')];
    const fromNothing = draftsOf(withForm(NO_WORK, form, empty, NOW), empty, NOW).drafts['robots.txt'];
    expect(checked(withForm(NO_WORK, form, live, NOW), await serving(fromNothing)).state).toBe('differs');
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
