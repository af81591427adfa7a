import { expect, test } from 'vitest';
import { inspectSite, PAGE } from '../../support/site.ts';

const refresh = (content) => `<meta http-equiv="Refresh" content="${content}">`;

test.each([
  [{ head: refresh('0; url=/new') }, 'https://site.test/new'],
  [{ head: refresh("5;URL='shade?size=2#top'") }, 'https://site.test/shop/shade?size=2'],
  [{ head: `<base href="/docs/">${refresh('0.5, new')}` }, 'https://site.test/docs/new'],
  [{ headers: { refresh: '0;url=https://other.test/' } }, 'https://other.test/'],
  [{ head: refresh('6; url=/new') }, null],
  [{ head: refresh('3') }, null],
  [{ head: refresh(`0; url=${PAGE}#top`) }, null],
  [{ head: refresh('0; url=mailto:shop@site.test') }, null],
  [{ head: `<noscript>${refresh('0; url=/no-scripts')}</noscript>` }, null],
])('with %j, the page refreshes to %s', async (site, target) =>
  expect((await inspectSite(site)).page.refresh).toBe(target),
);
