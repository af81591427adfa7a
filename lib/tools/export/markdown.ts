import { count } from '#lib/base/text/english.ts';
import { visible } from '#lib/base/text/visible.ts';
import { describePlace } from '#lib/policy/formats/labels.ts';
import { namePages } from '../gates/failure-log.ts';
import { addressesOf, linesOf, someOfEachKind, titleOf, type Line } from './digest-words.ts';
import type { CountedFinding, DigestResult, SiteDigest } from './digest.ts';

/** A comment on a pull request holds 65,536 characters. */
const MOST_SITES = 25;
const MOST_FAILURES = 50;

/** Plain text that no renderer takes for markup. The zero-width space keeps `@name` from calling a person. */
function plain(text: string): string {
  return text
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\\`*_[\]|~$]|(?<!&)#/g, '\\$&')
    .replaceAll('@', '@&#8203;');
}

/** One of our messages, whose backticks set off outside text. Markup in it is escaped rather than trusted to a code span. */
export function inline(text: string): string {
  return visible(text)
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 && !/[<>[\]]/.test(part) ? `\`${part}\`` : plain(part)))
    .join('');
}

const item = ([label, text]: Line): string => `- **${inline(label)}:** ${inline(text)}`;

function siteBlocks(site: SiteDigest): string[] {
  return [
    `## ${inline(site.origin)}`,
    ...site.groups.flatMap((group) => [
      `### ${inline(titleOf(group, site))}`,
      addressesOf(group, site).map(inline).join(', '),
      linesOf(group, site).map(item).join('\n'),
    ]),
    ...(site.files.length > 0 ? ['### The site’s files', site.files.map(item).join('\n')] : []),
  ];
}

function failureBlocks({ failures, advice }: DigestResult): string[] {
  const items = failures
    .slice(0, MOST_FAILURES)
    .flatMap(({ sentence, details }) => [
      `- ${inline(sentence)}`,
      ...details.map((line) => `  - ${inline(line).replace(/^[-+]/, '\\$&')}`),
    ]);
  if (failures.length > MOST_FAILURES) items.push(`- and ${failures.length - MOST_FAILURES} more, on standard error`);
  return items.length > 0 ? ['## Failed checks', items.join('\n'), ...advice.map(inline), '## This run'] : [];
}

function findingItem({ finding, pages, pageCount }: CountedFinding): string {
  return [
    `- **${finding.severity}** \`${finding.id}\`, ${inline(describePlace(finding))}: ${inline(finding.message)}`,
    `  - Fix: ${inline(finding.fix)}`,
    `  - On ${inline(namePages(pages, pageCount))}`,
  ].join('\n');
}

/** For a pull request or a job summary. */
export function digestMarkdown(digest: DigestResult): string {
  const { headline, caveats, sites, findings } = digest;
  const { shown, rest } = someOfEachKind(findings);
  const blocks = [
    '# Trust Inspector',
    ...failureBlocks(digest),
    `**${inline(headline)}**`,
    ...caveats.map(inline),
    ...sites.slice(0, MOST_SITES).flatMap(siteBlocks),
    ...(sites.length > MOST_SITES
      ? [`${count(sites.length - MOST_SITES, 'more site')} are in the formats html and json.`]
      : []),
    '## Findings',
    shown.map(findingItem).join('\n') || 'None.',
    ...(rest ? [rest] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
