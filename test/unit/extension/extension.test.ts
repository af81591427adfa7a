import { describe, expect, test } from 'vitest';
import { pageMessageSchema } from '#lib/extension/messages.ts';
import { mergeSaved, readSavedDraft } from '#lib/extension/saved-draft.ts';
import { readSettings, settingsToStore } from '#lib/extension/settings.ts';
import { PageLoad } from '#lib/extension/tabs/page-load.ts';
import { isOwnPage, sendingTab } from '#lib/extension/worker/senders.ts';
import { noTags } from '#lib/gather/page/tags.ts';
import { DEFAULT_AUTHORITIES } from '#lib/trust/trstd/authority.ts';

const DEFAULTS = {
  version: 2,
  authorities: DEFAULT_AUTHORITIES,
  context: 'purchase',
  checking: 'automatic',
  shopLists: [],
  asksDomainAge: false,
  warnsOnPage: true,
};
const OWN = { name: 'Own', domain: 'own.test', jwksUrl: 'https://own.test/keys' };

describe('settings', () => {
  test.each([undefined, null, 'text', [], {}])('%j gives the defaults', (stored) =>
    expect(readSettings(stored)).toEqual(DEFAULTS),
  );

  test('version 1 opens whole, with or without its number', () => {
    const stored = { authorities: [OWN], context: 'high-value', checking: 'on-click' };
    for (const version of [undefined, 1])
      expect(readSettings({ ...stored, version })).toEqual({
        ...stored,
        version: 2,
        shopLists: [],
        asksDomainAge: false,
        warnsOnPage: true,
      });
  });

  test('a damaged field or entry loses no other', () => {
    expect(readSettings({ authorities: 7, context: 'inquiry', checking: {} })).toEqual({
      ...DEFAULTS,
      context: 'inquiry',
    });
    expect(readSettings({ authorities: [null, OWN, { ...OWN, jwksUrl: 'http://own.test/' }] }).authorities).toEqual([
      OWN,
    ]);
    expect(readSettings({ authorities: [] }).authorities).toEqual([]);
  });

  test('migrations run in order, from the stored version on', () => {
    const migrations = [
      ({ intent, ...rest }) => ({ ...rest, purpose: intent }),
      ({ purpose, ...rest }) => ({ ...rest, context: purpose }),
    ];
    for (const stored of [
      { intent: 'inquiry' },
      { version: 2, purpose: 'inquiry' },
      { version: 3, context: 'inquiry' },
    ]) {
      expect(readSettings(stored, migrations)).toEqual({ ...DEFAULTS, version: 3, context: 'inquiry' });
    }
  });

  const SHIPPED = { name: 'Trusted Shops', domain: 'trstd-protocol.trustedshops.com' };
  const FROZEN = {
    domain: SHIPPED.domain,
    jwksUrl: `https://${SHIPPED.domain}/.well-known/jwks.json`,
    name: SHIPPED.name,
  };
  const RELEASED = {
    version: 1,
    authorities: [FROZEN],
    context: 'purchase',
    checking: 'on-click',
    shopLists: [],
    asksDomainAge: false,
  };

  test('only what the user changed is stored', () => {
    const stored = settingsToStore(undefined, { warnsOnPage: false });
    expect(stored).toStrictEqual({ version: 2, warnsOnPage: false });
    expect(settingsToStore(stored, { warnsOnPage: true })).toStrictEqual({ version: 2 });
    expect(settingsToStore({}, { authorities: [...DEFAULT_AUTHORITIES, OWN] }).authorities).toEqual([SHIPPED, OWN]);
  });

  test('a stored copy of our key address is dropped, and the user’s own is kept', () => {
    expect(settingsToStore(RELEASED, {})).toStrictEqual({ version: 2, checking: 'on-click' });
    const corrected = { ...FROZEN, jwksUrl: 'https://keys.test/' };
    for (const [authorities, kept] of [
      [
        [FROZEN, OWN],
        [SHIPPED, OWN],
      ],
      [[corrected], [corrected]],
      [[], []],
    ]) {
      const stored = settingsToStore({ ...RELEASED, authorities }, {});
      expect([stored.authorities, readSettings(stored).authorities]).toEqual([kept, authorities]);
    }
  });

  test('what a newer release stored is kept', () => {
    expect(readSettings({ version: 9, theme: 'dark' })).toEqual({ ...DEFAULTS, version: 9, theme: 'dark' });
  });
});

test('a saved draft of version 1 opens whole, and a damaged part loses no other', () => {
  const stored = { version: 1, drafts: { 'robots.txt': 'User-agent: *\n', tdmrep: '' }, paths: '/\n/blog/' };

  const opened = { version: 3, edits: stored.drafts, paths: stored.paths, extras: ['refusal'] };
  expect(readSavedDraft(stored)).toEqual(opened);
  expect(readSavedDraft({ drafts: { ...stored.drafts, meta: 4 }, paths: 4, before: 4 })).toEqual({
    ...opened,
    paths: '',
  });
});

test('what two tabs changed in one site’s drafts is merged', () => {
  const saved = (edits, paths = '/') => ({ version: 2, edits, paths });
  const merged = mergeSaved(
    saved({ meta: 'a', rsl: 'a' }),
    saved({ meta: 'mine', rsl: 'a' }),
    saved({ meta: 'a', tdmrep: 'new' }, '/b'),
  );
  expect(merged).toEqual({ ...saved({ meta: 'mine', tdmrep: 'new' }, '/b'), bases: {} });
});

describe('messages', () => {
  const sender = {
    id: 'us',
    frameId: 0,
    url: 'https://a.test/old',
    tab: { id: 3, url: 'https://a.test/new', incognito: false },
  };

  test('a page’s URL is its tab’s', () =>
    expect(sendingTab(sender, 'us')).toEqual({ id: 3, url: 'https://a.test/new', isIncognito: false }));

  test.each([
    { id: 'them' },
    { frameId: 4 },
    { url: 'https://left.test/' },
    { tab: undefined },
    { url: 'file:///a', tab: { id: 3, url: 'file:///a' } },
  ])('a sender with %j speaks for no tab', (change) => expect(sendingTab({ ...sender, ...change }, 'us')).toBeNull());

  test('a content script is not one of our pages', () => {
    expect([sender, { id: 'us', url: 'ext://us/popup.html' }].map((one) => isOwnPage(one, 'us', 'ext://us/'))).toEqual([
      false,
      true,
    ]);
  });

  test('a content script cannot name a URL, or send tags past the limits', () => {
    const message = { type: 'page', tags: noTags(), documentId: 1 };
    expect(pageMessageSchema.parse({ ...message, url: 'https://other.test/' })).toEqual(message);
    expect(
      pageMessageSchema.safeParse({
        ...message,
        tags: { ...noTags(), metas: [{ name: 'robots', content: 'x'.repeat(4001) }] },
      }).success,
    ).toBe(false);
  });
});

describe('work for a page that is loading', () => {
  const loading = () => {
    const load = new PageLoad();
    load.start('https://a.test/');
    return load;
  };

  test('waits for the load to end, and keeps its order', () => {
    const [load, done] = [loading(), []];
    for (const name of ['headers', 'toolbar']) load.after('https://a.test/', () => done.push(name));
    expect(done).toEqual([]);
    load.end();
    expect(done).toEqual(['headers', 'toolbar']);
  });

  test('does not hold up a change to another address', () => {
    const [load, done] = [loading(), []];
    load.after('https://a.test/', () => done.push('headers'));
    load.after('https://a.test/route', () => done.push('route'));
    expect(done).toEqual(['headers', 'route']);
  });

  test('is done even if the page never reports', async () => {
    await expect(new Promise((resolve) => loading().after('https://a.test/', () => resolve('done')))).resolves.toBe(
      'done',
    );
  });
});
