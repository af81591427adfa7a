import { decodeText } from '#lib/base/text/decode.ts';
import { splitLines } from '#lib/base/text/lines.ts';
import { answerFromText, type Artifact } from '#lib/gather/artifact.ts';
import type { ReadPage } from '#lib/gather/page/page.ts';
import { noTags } from '#lib/gather/page/tags.ts';
import { isPolicyHeader } from '#lib/gather/policy-names.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { isPublished, whyFileUnread } from '#lib/policy/formats/file.ts';
import { ALL_FORMATS, SITE_FILES } from '#lib/policy/formats/index.ts';
import { pageLinks } from '#lib/policy/formats/page-channels.ts';
import { siteRobots, type SiteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { markStrayAnswers } from '#lib/policy/formats/stray-answers.ts';
import { blankPage, blankSite } from '../authoring/sources/blank-site.ts';
import type { Files, Said } from './snapshot.ts';

/** What one run saw of a site's files. A file is in `files` only if it says something. */
export interface FilesSeen {
  files: Files;
  /** Why each of the others could not be read, as a clause. */
  unread: Record<string, string>;
}

/** The files at fixed paths that can state a policy. */
export const STATING_FILES = [
  'robots.txt',
  ...ALL_FORMATS.flatMap(({ statements, files = {} }) => (statements ? Object.keys(files) : [])),
];
const TELLING_RECORDS = /^(crawl-delay|content-signal|content-usage|license)$/;

/** Only the lines that a verdict rests on, without their comments. */
function tellingLines({ file }: SiteRobots): string[] {
  const { preamble, groups } = file.syntax;
  const lines = [{ ...preamble, agents: [] }, ...groups].flatMap(({ agents, rules, records }) => [
    ...agents,
    ...rules,
    ...records.filter(({ key }) => TELLING_RECORDS.test(key)),
  ]);
  return [...new Set(lines.map(({ line }) => line))]
    .sort((a, b) => a - b)
    .map((line) => file.lineText(line).replace(/\s*#.*/s, ''));
}

export function filesSeenIn({ files, linked }: Artifacts): FilesSeen {
  const seen: FilesSeen = { files: {}, unread: {} };
  const robots = siteRobots(files['robots.txt']);
  const note = (name: string, why: string | undefined, lines: () => string[]): void => {
    const own = why === undefined ? lines() : [];
    if (why !== undefined) seen.unread[name] = why;
    if (own.length > 0) seen.files[name] = own;
  };
  const linesOf = (file: Artifact): string[] =>
    isPublished(file)
      ? splitLines(decodeText(file.body))
          .map((line) => line.trimEnd())
          .filter((line) => !/^\s*(#|$)/.test(line))
      : [];
  note('robots.txt', robots.whyUnread, () => tellingLines(robots));
  const own = markStrayAnswers(files);
  for (const [name, file] of STATING_FILES.slice(1).map((id) => [id, own[id]] as const))
    if (file) note(name, whyFileUnread(file), () => linesOf(file));
  for (const [url, file] of Object.entries(linked))
    if (!url.endsWith('/llms.txt')) note(url, whyFileUnread(file, { isLinked: true }), () => linesOf(file));
  return seen;
}

const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

export function saidBy(page: ReadPage): Said {
  const headers = page.headers.seen ? page.headers.lines : [];
  return {
    metas: unlessEmpty(page.tags.metas.map(({ name, content }): [string, string] => [name, content]).sort()),
    headers: unlessEmpty(
      headers.flatMap(([name, value]): [string, string][] => (isPolicyHeader(name) ? [[name, value]] : [])).sort(),
    ),
    licences: unlessEmpty(pageLinks(page, 'license').sort()),
    inline: unlessEmpty(page.tags.inlineLicences),
    isPaywalled: page.tags.isPaywalled ?? false,
  };
}

/** A site with these files and one page that says this, as the comparison takes it. */
export function siteFrom(
  { origin, standsFor }: { origin: string; standsFor?: string[] },
  files: Files,
  { metas = [], headers = [], licences = [], inline = [], isPaywalled }: Said = {},
): Artifacts {
  const site = blankSite(`${origin}/`);
  for (const [name, lines] of Object.entries(files)) {
    const path = Object.hasOwn(SITE_FILES, name) && SITE_FILES[name]?.path;
    const answer = answerFromText(
      path ? origin + path : name,
      lines.join('\n'),
      name.endsWith('.json') ? 'application/json' : 'text/plain',
    );
    if (path) site.files[name] = answer;
    else site.linked[name] = answer;
  }
  const tags = {
    ...noTags(),
    metas: metas.map(([name, content]) => ({ name, content })),
    links: licences.map((href) => ({ rel: 'license' as const, href, inHead: true })),
    inlineLicences: inline,
    isPaywalled,
  };
  return {
    ...site,
    standsFor,
    page: { ...blankPage(`${origin}/`), tags, headers: { seen: true, lines: headers, joined: false } },
  };
}
