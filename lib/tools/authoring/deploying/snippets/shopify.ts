import type { Group } from '../../../../policy/rfc9309/syntax.ts';
import { RobotsEditor, directiveAt, ownersText } from '../../generating/robots/editor.ts';
import { isClosed, robotsFrom, rulesOf, tokensIn } from '../../sources/robots-rules.ts';
import { code, metaStep, serverStep, type Layers, type Step } from './layers.ts';

/** Every tag opens with a brace. A `raw` block would not do, because the text could end it. */
const asText = (text: string): string => text.replaceAll('{', "{{ '{' }}");

/** Liquid's strings have no escapes, so a list is captured, and searched with `contains`. */
const captureList = (name: string, items: readonly string[]): string =>
  `{%- capture ${name} -%}|${items.map((item) => `${asText(item)}|`).join('')}{%- endcapture -%}`;

const isForEveryone = (group: Group): boolean => tokensIn(group).includes('*');

/**
 * Captures Shopify's current rules for every bot. Those that the owner's file has are left out, so that none is
 * repeated and none that we switched off comes back.
 */
function storeRules(robotsTxt: string): string {
  const own = rulesOf(robotsFrom(ownersText(robotsTxt)).file.syntax.groups.filter(isForEveryone));
  const keys = own.map(({ allow, pattern }) => `${allow ? 'Allow' : 'Disallow'}:${pattern}`);
  return `${captureList('listed_rules', keys)}
{%- capture store_rules -%}
  {%- for group in robots.default_groups -%}
    {%- if group.user_agent.value == '*' -%}
      {%- for rule in group.rules -%}
        {%- capture key -%}|{{ rule.directive }}:{{ rule.value }}|{%- endcapture -%}
        {%- unless listed_rules contains key -%}
          {{ rule.directive }}: {{ rule.value }}
{% endunless -%}
      {%- endfor -%}
    {%- endif -%}
  {%- endfor -%}
{%- endcapture -%}`;
}

/**
 * The file as text. A bot with a group of ours no longer reads the * group, so Shopify's rules go into both.
 * A closed group gets none, because an Allow among them would open it.
 */
function ownGroups(editor: RobotsEditor): string {
  const everyone = editor.groups.filter(isForEveryone);
  const takesRules = (group: Group): boolean =>
    isForEveryone(group)
      ? group === everyone[0] && !isClosed(everyone)
      : editor.isOurs(group.agents[0]?.line ?? 0) && !isClosed([group]);
  const lastAgentLines = new Set(editor.groups.filter(takesRules).map(({ agents }) => agents.at(-1)?.line));
  const lines = editor.robots.file.syntax.lines.map(
    (text, index) => `${asText(text)}\n${lastAgentLines.has(index + 1) ? '{{ store_rules }}' : ''}`,
  );
  // RFC 9309 §2.2: a group with no rule would run on into the next.
  const ending = editor.groups.at(-1)?.rules.length === 0 ? 'Disallow:' : '';
  return (lines.join('') + ending).trimEnd();
}

/** Shopify's groups for the bots that the file does not name. They too get what we told every bot. */
function storeGroups(editor: RobotsEditor): string {
  const forEveryBot = editor.groups
    .filter(isForEveryone)
    .flatMap(({ records, rules }) => [...records, ...rules.filter(({ allow, pattern }) => !allow && pattern !== '')])
    .filter(({ line }) => editor.isOurs(line))
    .map(({ line }) => `${asText(directiveAt(editor.robots, line))}\n`);
  return `{% for group in robots.default_groups -%}
  {%- capture key -%}|{{ group.user_agent.value | downcase }}|{%- endcapture -%}
  {%- unless named_bots contains key %}
User-agent: {{ group.user_agent.value }}
${forEveryBot.join('')}{% for rule in group.rules -%}
{{ rule.directive }}: {{ rule.value }}
{% endfor -%}
  {%- endunless -%}
  {%- if group.user_agent.value == '*' and group.sitemap != blank %}
{{ group.sitemap }}
{% endif -%}
{%- endfor %}`;
}

function template(robotsTxt: string): string {
  const editor = new RobotsEditor(robotsTxt);
  const named = captureList('named_bots', [...new Set(editor.groups.flatMap(tokensIn))]);
  return code(named, storeRules(robotsTxt), ownGroups(editor), storeGroups(editor));
}

export function shopify(layers: Layers): Step[] {
  return [
    {
      layer: 'robots.txt',
      file: 'templates/robots.txt.liquid',
      note: 'In your theme’s code editor, add a template for robots.txt and replace its content. Shopify’s own rules and sitemap keep updating beside yours. Shopify lets you put no files at /.well-known/ or /llmtag.txt, so leave the other generated files out.',
      code: template(layers.robotsTxt),
    },
    ...metaStep(layers, 'layout/theme.liquid'),
    ...serverStep(layers, {
      file: 'nothing that Shopify lets you edit',
      note: 'Shopify lets a store set no response header and answer no request with a 403. A bot that ignores robots.txt still gets your pages.',
    }),
  ];
}
