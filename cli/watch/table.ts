import { visible } from '../../lib/base/text/visible.ts';
import type { SiteChanges } from '../../lib/tools/watch/change.ts';
import { headlineOf, placeOf, someChanges } from '../../lib/tools/watch/show.ts';
import type { Terminal } from '../output/terminal.ts';

function siteLines(site: SiteChanges, terminal: Terminal): string[] {
  const { paint } = terminal;
  const { shown, rest } = someChanges(site);
  const changes = shown.flatMap((change) => {
    const place = placeOf(change, site);
    return [
      ...terminal.wrapped(`- ${change.sentence}`, 2, 2),
      ...(place ? terminal.wrapped(place, 4).map(paint.dim) : []),
    ];
  });
  const tones: Record<string, (line: string) => string> = { '+': paint.green, '-': paint.red };
  const lines = (site.robotsTxt ?? []).map((line) => `    ${(tones[line.charAt(0)] ?? paint.dim)(visible(line))}`);
  return [
    '',
    ...terminal.heading(site.site),
    ...changes,
    ...rest.flatMap((text) => terminal.wrapped(text, 2)),
    ...(lines.length > 0 ? ['  In robots.txt:', ...lines] : []),
  ];
}

export function changesTable(sites: readonly SiteChanges[], terminal: Terminal): string {
  return [...terminal.heading(headlineOf(sites)), ...sites.flatMap((site) => siteLines(site, terminal)), ''].join('\n');
}
