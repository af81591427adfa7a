import { splitLines } from '#lib/base/text/lines.ts';
import type { Page } from '#lib/gather/page/page.ts';
import { isKeptHeader, POLICY_RELATIONS } from '#lib/gather/policy-names.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { isRobotsTag, pageHeader, pageMetas } from '#lib/policy/formats/page-channels.ts';
import { headerDirectives, metaDirectives, type Directive } from '#lib/policy/formats/page-rules/directives.ts';
import { ruleText } from '#lib/policy/formats/page-rules/spelling.ts';
import { liveText } from '../sources/live-text.ts';

/** The two sources that belong to one page, and not to the site. */
export type PageSource = 'meta' | 'headers';
export const isPageSource = (id: string): id is PageSource => id === 'meta' || id === 'headers';

const ROBOTS_HEADER = 'x-robots-tag';
/** As they are spelt, or misspelt, in a link that is meant to state a policy. */
const RELATIONS = [...POLICY_RELATIONS, 'licence', 'trstd'];
const named = ({ source, agent, ...rule }: Directive): string =>
  `${source}: ${agent ? `${agent}: ` : ''}${ruleText(rule)}`;

export const splitValues = (name: string, value: string): string[] => value.split(name === 'link' ? /,(?=\s*<)/ : ',');

/** Each value apart, because a browser joins repeated headers. A preload link states no policy. */
export function headerValuesIn(text: string): string[] {
  return splitLines(text).flatMap((line) => {
    const [, name = '', value = ''] = /^([^:]*):(.*)$/.exec(line.toLowerCase()) ?? [];
    if (!name) return [];
    return splitValues(name, value)
      .filter((part) => name !== 'link' || RELATIONS.some((relation) => part.includes(relation)))
      .map((part) => `${name}: ${part.trim()}`);
  });
}

/** What a page's tags or headers say, one rule each, however they are spelt, ordered or spread over lines. */
export function rulesIn(id: PageSource, site: Artifacts): Set<string> {
  const { page } = site;
  if (id === 'headers') {
    const robots = pageHeader(page, ROBOTS_HEADER).flatMap(headerDirectives);
    const others = headerValuesIn(liveText(id, site)).filter((value) => !value.startsWith(`${ROBOTS_HEADER}:`));
    return new Set([
      ...robots.map(named),
      ...others.map((value) => value.replace(/\s*([=;])\s*/g, '$1').replaceAll('"', '')),
    ]);
  }
  const robots = pageMetas(page).filter(isRobotsTag).flatMap(metaDirectives);
  const rest = page.tags && { ...page.tags, metas: page.tags.metas.filter((tag) => !isRobotsTag(tag)) };
  const others = splitLines(liveText(id, { ...site, page: { ...page, tags: rest } as Page })).map((line) =>
    line.trim(),
  );
  return new Set([...robots.map(named), ...others.filter(Boolean)]);
}

/** Where headers were joined, a rule after a bot's name may have had a line of its own, and so be for every bot. */
export function possibleRulesIn(id: PageSource, site: Artifacts): Set<string> {
  const { headers } = site.page;
  const pieces =
    id === 'headers' && headers?.seen && headers.joined ? pageHeader(site.page, ROBOTS_HEADER).join().split(',') : [];
  return new Set([...rulesIn(id, site), ...pieces.flatMap(headerDirectives).map(named)]);
}

/** The names of all the page's headers. Only a page that we requested ourselves has them. */
export function headerNamesOf(page: Page): readonly string[] | undefined {
  return page.reached && page.headers.seen ? page.headers.names : undefined;
}

/** These come and go with a cache, a connection or the body's size, whatever the site's configuration. */
const PASSING =
  /^(accept-ranges|age|alt-svc|connection|content-(encoding|length)|date|etag|expires|keep-alive|last-modified|server-timing|set-cookie|transfer-encoding|vary|via|cf-.*|(.*-)?cache(?!-control)(-.*)?|.*-(id|time|timer|hits))$/;

/** The page's headers by name, and those that state a policy rule by rule. No other value is kept, as it may be a secret. */
export function headersOf(site: Artifacts): string[] | undefined {
  const others = headerNamesOf(site.page)?.filter((name) => !PASSING.test(name) && !isKeptHeader(name));
  return others && [...others, ...rulesIn('headers', site)];
}

/** Less the rules that a draft takes out on purpose. */
export function headersToKeep(before: readonly string[], drafted: Artifacts): string[] {
  const wanted = rulesIn('headers', drafted);
  return before.filter((header) => !header.includes(':') || wanted.has(header));
}

/** `null` if the headers from before or those of now are not known. */
export function lostHeaders(before: readonly string[] | undefined, live: Artifacts): string[] | null {
  const names = headerNamesOf(live.page);
  if (!before || !names) return null;
  const present = new Set([...names, ...possibleRulesIn('headers', live)]);
  return before.filter((header) => !present.has(header));
}
