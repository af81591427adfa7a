import type { ReactNode } from 'react';
import type { WorkbenchSite } from '../../lib/extension/workbench-site.ts';
import { mayNeedLogin } from '../../lib/gather/artifact.ts';
import { siteRobots } from '../../lib/policy/formats/robots-txt/site-robots.ts';
import { whereToChange } from '../../lib/report/wall-words.ts';
import { Notice } from '../ui/Notice.tsx';
import { Text } from '../ui/Text.tsx';

/** What could not be read of the live site, and the way past a login. */
export function SiteTrouble({ site, onLogin }: { site: WorkbenchSite; onLogin(): void }): ReactNode {
  const { page } = site.artifacts;
  const { source: robots, whyUnread: robotsWhy } = siteRobots(site.artifacts.files['robots.txt']);
  const refusals = [...(page.reached ? [] : [page]), ...(robotsWhy ? [robots] : [])];
  const wall = refusals.find((refusal) => refusal.wall)?.wall;
  const { host } = new URL(page.url);
  if (refusals.length === 0) {
    if (page.url !== page.requestedUrl)
      return (
        <Notice>
          <Text>{`${page.requestedUrl} redirects to ${page.url}, so that is the page shown here.`}</Text>
        </Notice>
      );
    return site.withLogin && <Notice>Read with your login. A bot has none, and meets the wall instead.</Notice>;
  }
  const needsLogin = refusals.some(mayNeedLogin);
  const sentences = [
    !page.reached && `The live page could not be read: ${page.why}. Its tags and headers are unknown.`,
    robotsWhy &&
      (!page.reached && page.why === robotsWhy
        ? 'The same goes for robots.txt.'
        : `robots.txt could not be read: ${robotsWhy}.`),
    wall && whereToChange(wall),
    needsLogin &&
      site.withLogin &&
      `Your login did not get us in. Open ${host} in a tab, sign in there, and try again.`,
  ];
  return (
    <Notice tone="caution">
      <div className="row wrap">
        <p className="grow">
          <Text>{sentences.filter(Boolean).join(' ')}</Text>
        </p>
        {needsLogin && (
          <button
            type="button"
            className="button"
            title={`Sends your cookies to ${host}, and to no other host`}
            onClick={onLogin}
          >
            Read with my login
          </button>
        )}
      </div>
    </Notice>
  );
}
