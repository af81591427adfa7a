import { describe, expect, test } from 'vitest';
import { holdsWork } from '../../../../../lib/extension/saved-draft.ts';
import { verdictOn, verify } from '../../../../../lib/tools/authoring/deploying/verification.ts';
import { withChoice, withPreset } from '../../../../../lib/tools/authoring/drafts/form.ts';
import { todayOn } from '../../../../../lib/tools/authoring/drafts/today.ts';
import { NO_WORK, withEdit, withForm } from '../../../../../lib/tools/authoring/drafts/work.ts';
import { afterRuns, ask, deployed, siteWith } from '../../../../support/authoring.ts';
import { NOW, gatherSite, text } from '../../../../support/site.ts';

const OWN = 'User-agent: *\nDisallow: /office/\n';
const DRAFT = `${OWN}\nUser-agent: CCBot\nDisallow: /\n`;
const CLOUDFLARE =
  '# BEGIN Cloudflare Managed content\nUser-agent: GPTBot\nDisallow: /\n# END Cloudflare Managed Content\n\n';
const serving = async (robots, more) =>
  (await gatherSite({ files: { '/robots.txt': typeof robots === 'string' ? text(robots) : robots }, ...more }))
    .artifacts;

describe('the form', () => {
  test('it is filled in from what the site says of an ordinary page', () => {
    const robots =
      'User-agent: *\nDisallow: /news/\nContent-Signal: ai-train=no\n\nUser-agent: Claude-User\nDisallow: /\n';
    const { purposes } = todayOn(siteWith({ 'robots.txt': robots }), NOW);
    expect(Object.values(purposes).map(({ choice }) => choice)).toEqual([undefined, 'allow', undefined, 'allow']);
    expect(purposes.training.words).toContain('objects to training');
  });

  test('choosing what is so already makes no draft', () => {
    const live = siteWith({ 'robots.txt': OWN });
    const { training } = todayOn(live, NOW).purposes;
    const blocked = withForm(NO_WORK, withChoice(ask(), 'training', 'block', training), live, NOW);
    expect(blocked.drafts['robots.txt']).toContain('GPTBot');
    expect(holdsWork(withForm(blocked, withChoice(blocked.form, 'training', 'allow', training), live, NOW))).toBe(
      false,
    );
  });

  test('a preset keeps the private paths that the form shows', () => {
    const live = siteWith(afterRuns({ 'robots.txt': OWN }, ask({}, { privatePaths: ['/hr/'] })).texts);
    const { drafts } = withForm(NO_WORK, withPreset(ask(), 'no-training', todayOn(live, NOW)), live, NOW);
    expect(deployed(drafts, '/hr/pay').crawl('Googlebot')).toBe('blocked');
  });

  test('undoing the choices gives back the text that was edited by hand', () => {
    const live = siteWith({ 'robots.txt': OWN });
    const chosen = withForm(withEdit(NO_WORK, 'robots.txt', DRAFT, live), ask({ search: 'block' }), live, NOW);
    expect(withForm(chosen, ask(), live, NOW).drafts).toEqual({ 'robots.txt': DRAFT });
  });
});

describe('comparing a draft with the live site', () => {
  const compared = async (now, id = 'robots.txt', draft = DRAFT) =>
    verify(withEdit(NO_WORK, id, draft, await serving(OWN)), await now, NOW);

  test.each([
    ['the old file', OWN, 'not-deployed', false],
    ['the draft', DRAFT, 'deployed', true],
    ['the draft with other line ends', DRAFT.replaceAll('\n', '\r\n'), 'deployed', true],
    ['the draft behind a CDN’s block', CLOUDFLARE + DRAFT, 'deployed', false],
    ['the old file behind a CDN’s block', CLOUDFLARE + OWN, 'not-deployed', false],
    ['the draft in UTF-16', { body: Buffer.from(`\uFEFF${DRAFT}`, 'utf16le') }, 'differs', false],
    ['a third file', `${DRAFT}Allow: /free/`, 'differs', false],
    ['an error', { status: 503 }, 'unread', false],
  ])('%s', async (_, robots, state, isConfirmed) => {
    const result = await compared(serving(robots));
    expect([result.sources[0].state, verdictOn(result).isConfirmed]).toEqual([state, isConfirmed]);
  });

  test('a CDN’s block is named by the verdicts that it changes', async () => {
    const { differences } = await compared(serving(CLOUDFLARE + DRAFT));
    expect(differences).toEqual([{ aspect: 'crawl', from: 'allowed', to: 'blocked', who: 'GPTBot', paths: [] }]);
  });

  test('headers count whether they are joined or apart, and whatever else is preloaded', async () => {
    const headers = { 'x-robots-tag': 'noarchive, noai', link: '</app.3f.js>; rel=preload' };
    const result = await compared(
      serving(OWN, { headers }),
      'headers',
      'X-Robots-Tag: noai\nX-Robots-Tag: noarchive\n',
    );
    expect(result.sources[0].state).toBe('deployed');
  });
});
