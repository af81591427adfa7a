import { BOTS } from '../../../../policy/bots/registry.ts';
import { code, metaStep, staticFiles, type Layers, type Step } from './layers.ts';

/** https://developers.cloudflare.com/ruleset-engine/rules-language/expressions/ */
const MAX_EXPRESSION_LENGTH = 4096;

const NOT_A_POLICY_FILE = `not http.request.uri.path in {"/robots.txt" "/llmtag.txt"}
and not starts_with(http.request.uri.path, "/.well-known/")`;

/** `matches` could ask for whole tokens, but it needs a Business plan. */
const agentHas = (token: string): string => `lower(http.user_agent) contains "${token}"`;

/** Spares each known bot that is not refused but has the token in its User-Agent, as Googlebot-Image has Googlebot. */
function testFor(token: string, refused: readonly string[]): string {
  const spared = BOTS.filter(({ purpose }) => purpose !== 'control')
    .filter((bot) => (bot.userAgent ?? bot.token).toLowerCase().includes(token))
    .map((bot) => bot.token.toLowerCase())
    .filter((other) => !refused.includes(other));
  return spared.length > 0 ? `(${[token, ...spared].map(agentHas).join(' and not ')})` : agentHas(token);
}

const expressionOf = (tests: readonly string[]): string => `${NOT_A_POLICY_FILE}\nand (${tests.join('\nor ')})`;

/** As few expressions as the length limit allows. */
function expressionsFor(tokens: readonly string[]): string[] {
  const refused = tokens.map((token) => token.toLowerCase());
  const batches: string[][] = [];
  for (const test of refused.map((token) => testFor(token, refused))) {
    const last = batches.at(-1);
    if (last && expressionOf([...last, test]).length < MAX_EXPRESSION_LENGTH) last.push(test);
    else batches.push([test]);
  }
  return batches.map(expressionOf);
}

function headerStep({ noai }: Layers): Step[] {
  if (!noai) return [];
  const note =
    'Under Rules, create one for all incoming requests. Choose Add static, because Set static would replace an X-Robots-Tag that your site sends.';
  const fields = code('Header name: X-Robots-Tag', `Value: ${noai}`);
  return [{ layer: 'Header', file: 'a Response Header Transform Rule', note, code: fields }];
}

function refusalStep({ tokens }: Layers): Step[] {
  const expressions = expressionsFor(tokens);
  if (expressions.length === 0) return [];
  const note = [
    'Under Security, create a custom rule, paste this into its expression editor, and choose the action Block.',
    expressions.length > 1 &&
      `It is too long for one rule, so make ${expressions.length} rules, one for each paragraph. The Free plan has five.`,
    'It needs no paid plan and runs no Worker. It covers only hostnames that Cloudflare proxies.',
  ]
    .filter(Boolean)
    .join(' ');
  return [{ layer: 'Hard 403', file: 'a WAF custom rule', note, code: code(expressions.join('\n\n')) }];
}

export function cloudflare(layers: Layers): Step[] {
  return [
    staticFiles(
      'your own server’s document root',
      'Check that Cloudflare’s managed robots.txt is off, or agrees, and purge the old file from its cache.',
    ),
    ...metaStep(layers, 'your layout'),
    ...headerStep(layers),
    ...refusalStep(layers),
  ];
}
