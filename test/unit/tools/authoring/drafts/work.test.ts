import { describe, expect, test } from 'vitest';
import { refusedBy } from '#lib/tools/authoring/deploying/deployment.ts';
import { withChoice, withExceptions, withPreset } from '#lib/tools/authoring/drafts/form.ts';
import { todayOn } from '#lib/tools/authoring/drafts/today.ts';
import { draftsOf, holdsWork, NO_WORK, withEdit, withForm } from '#lib/tools/authoring/drafts/work.ts';
import { earlierChoices } from '#lib/tools/authoring/generating/robots/choices.ts';
import { afterRuns, ask, deployed, preset, siteWith } from '../../../../support/authoring.ts';
import { NOW } from '../../../../support/site.ts';

const OWN = 'User-agent: *\nDisallow: /office/\n';
const DRAFT = `${OWN}\nUser-agent: CCBot\nDisallow: /\n`;
const draftsFor = (form, live, work = NO_WORK) => draftsOf(withForm(work, form, live, NOW), live, NOW).drafts;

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
    expect(draftsOf(blocked, live, NOW).drafts['robots.txt']).toContain('GPTBot');
    expect(holdsWork(withForm(blocked, withChoice(blocked.form, 'training', 'allow', training), live, NOW))).toBe(
      false,
    );
  });

  test('only the edits by hand, the form and the bases are stored', () => {
    const work = withForm(NO_WORK, ask({ training: 'block' }), siteWith({ 'robots.txt': OWN }), NOW);
    expect([work.edits, work.bases['robots.txt'].text]).toEqual([{}, OWN]);
    expect(JSON.stringify(work)).not.toContain('GPTBot');
  });

  test('undoing the choices gives back the text that was edited by hand', () => {
    const live = siteWith({ 'robots.txt': OWN });
    const chosen = withForm(withEdit(NO_WORK, 'robots.txt', DRAFT, live, NOW), ask({ search: 'block' }), live, NOW);
    expect(draftsFor(ask(), live, chosen)).toEqual({ 'robots.txt': DRAFT });
  });
});

describe('the form, a month later', () => {
  const EXCEPTIONS = [
    { token: 'CCBot', choice: 'allow' },
    { token: 'PerplexityBot', choice: 'block' },
  ];
  const runs = [preset('no-training', { allBots: true }), ask({}, { exceptions: EXCEPTIONS, privatePaths: ['/hr/'] })];
  const { texts } = afterRuns({ 'robots.txt': OWN }, ...runs);
  const [live, earlier] = [siteWith(texts), earlierChoices(texts['robots.txt'])];
  const verdicts = (form) => {
    const after = { ...texts, ...draftsFor(form, live) };
    const named = ['GPTBot', 'CCBot', 'PerplexityBot'].map(deployed(after).crawl);
    return [...named, deployed(after, '/hr/pay').crawl('Googlebot'), refusedBy(after['robots.txt']).length > 20];
  };

  test.each(['no-training', 'search-only'])('the preset %s keeps the exceptions and private paths', (id) =>
    expect(verdicts(withPreset(ask(), id))).toEqual(['blocked', 'allowed', 'blocked', 'blocked', true]),
  );

  test.each([
    ['CCBot', ['blocked', 'blocked', 'blocked', 'blocked', true]],
    ['PerplexityBot', ['blocked', 'allowed', 'allowed', 'blocked', true]],
  ])('removing the exception for %s changes that bot alone', (token, expected) =>
    expect(
      verdicts(
        withExceptions(
          ask(),
          EXCEPTIONS.filter((one) => one.token !== token),
          earlier,
        ),
      ),
    ).toEqual(expected),
  );

  test('unticking the lesser-known bots lets those in alone', () =>
    expect(verdicts(ask({}, { allBots: false }))).toEqual(['blocked', 'allowed', 'blocked', 'blocked', false]));
});
