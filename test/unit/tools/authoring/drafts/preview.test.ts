import { describe, expect, test } from 'vitest';
import { previewer } from '../../../../../lib/tools/authoring/drafts/preview.ts';
import { liveText } from '../../../../../lib/tools/authoring/sources/live-text.ts';
import { deployed } from '../../../../support/authoring.ts';
import { NOW, gatherSite, meta } from '../../../../support/site.ts';

describe('preview', () => {
  const site = {
    head: meta('robots', 'noimageai'),
    headers: { 'x-robots-tag': 'bingbot: nocache', 'set-cookie': 'a=1' },
    robots: ['User-agent: *', 'Allow: /'],
  };

  test('lists what would change, and leaves the live artifacts alone', async () => {
    const { artifacts } = await gatherSite(site);
    const before = structuredClone(artifacts);
    const preview = previewer(artifacts, NOW)(
      { 'robots.txt': 'User-agent: GPTBot\nUser-agent: Owl\nDisallow: /blog/', meta: '' },
      '/\nsite.test/blog/\nhttps://else.test/',
    );
    expect(preview.changes).toEqual([
      expect.stringMatching(/training restricted → not mentioned on \/ and \/blog\/$/),
      'GPTBot and Owl: allowed → blocked on /blog/',
    ]);
    expect([preview.problems.length, artifacts]).toEqual([1, before]);
  });

  test('a draft that is the live text changes nothing', async () => {
    const { artifacts } = await gatherSite(site);
    const drafts = Object.fromEntries(
      ['robots.txt', 'meta', 'headers', 'tdmrep', 'rsl'].map((id) => [id, liveText(id, artifacts)]),
    );
    expect([drafts.headers, previewer(artifacts, NOW)(drafts, '/').changes]).toEqual([
      'X-Robots-Tag: bingbot: nocache\n',
      [],
    ]);
  });

  test('a licence that nothing points to is applied, with a warning', () => {
    const drafted = deployed({
      rsl: '<rsl xmlns="https://rslstandard.org/rsl"><content url="/"><license><prohibits type="usage">all</prohibits></license></content></rsl>',
    });
    expect([drafted.use('GPTBot'), drafted.problems, drafted.drafts]).toEqual([
      'denied',
      ['rsl-draft-unlinked'],
      ['rsl'],
    ]);
  });
});
