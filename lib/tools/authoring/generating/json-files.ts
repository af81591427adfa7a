import canonicalize from 'canonicalize';
import { isRecord } from '#lib/base/collections.ts';
import { jsonValue, parseJson } from '#lib/base/text/json.ts';
import { splitLines } from '#lib/base/text/lines.ts';
import { readableJson } from '#lib/base/text/readable-json.ts';
import { isAiBot } from '#lib/policy/bots/registry.ts';
import { coversSite } from '#lib/policy/rfc9309/syntax.ts';
import { botsIn, choiceFor, siteWideTraining, type Choices, type Writer, type WriterContext } from './intent.ts';
import { MARK, membersOf, valueAt, withMembers, withoutMembers, withValue, type Members } from './json-edits.ts';
import { hasCurrentRecord } from './robots/record.ts';

function jsonObstacle(text: string, wrongShape: (value: unknown) => string | undefined): string | undefined {
  const json = parseJson(text);
  if (!json.ok) return json.problem + (json.line === null ? '' : ` at line ${json.line}`);
  return json.hasDuplicateKeys() ? 'an object in it has the same key twice' : wrongShape(json.value);
}

/** The releases that marked no JSON wrote these files whenever training was chosen. There a file of ours is known by its shape. */
export function mayBeUnmarked({ robotsTxt, earlier }: WriterContext): boolean {
  return earlier.purposes.training !== undefined && !hasCurrentRecord(robotsTxt);
}

/**
 * What the choices make of a value for AI agents' access. Training has members of its own, so a choice on it alone
 * says nothing here. The owner's `denied` is loosened only by an explicit allow.
 */
function accessFor(choices: Choices, stated: unknown): unknown {
  const { purposes } = choices;
  if (!purposes['ai-search'] && !purposes.user) return stated;
  const forAgents = new Set(
    botsIn(choices)
      .filter((bot) => isAiBot(bot) && bot.purpose !== 'control')
      .map((bot) => choiceFor({ ...choices, leftAlone: [] }, bot)),
  );
  if (forAgents.size === 1) return forAgents.has('block') ? 'denied' : stated && 'allowed';
  const chosen = [purposes['ai-search'], purposes.user];
  return chosen.includes(stated === 'denied' ? 'allow' : 'block') ? 'restricted' : stated;
}

const TRUST_BLOCKS = ['site_identity', 'trust_status', 'ai_policy', 'ai_training'];
const NEW_TRUST_FILE = {
  robot_trust_version: '1.0',
  site_identity: {},
  trust_status: { certificate_status: 'self-declared', certificate_issuer: 'self' },
  ai_policy: {},
  ai_training: {},
};
const DOMAIN = 'site_identity.domain';
const REFUSAL = {
  'ai_policy.training': 'denied',
  'ai_training.training_allowed': false,
  'ai_training.commercial_training_allowed': false,
};

const memberOf = (text: string, name: string): unknown => valueAt(text, name.split('.'));
const isNewTrustFile = (text: string): boolean => canonicalize(jsonValue(text)) === canonicalize(NEW_TRUST_FILE);

function trustMarkOf(text: string, context: WriterContext): Members {
  const mark = memberOf(text, MARK);
  if (mark !== undefined || !mayBeUnmarked(context)) return membersOf(mark);
  const names = [DOMAIN, 'trust_status.robot_access', 'ai_policy.agents', ...Object.keys(REFUSAL)];
  const wrote = Object.fromEntries(
    names.map((name) => [name, memberOf(text, name)]).filter(([, is]) => is !== undefined),
  );
  return isNewTrustFile(withoutMembers(text, [], { wrote })) ? { made: 'file', wrote } : {};
}

/** The file's other members stay: its certificate may have been paid for. */
export const robotsTrustWriter: Writer = {
  obstacle: (text) =>
    jsonObstacle(text, (file) => {
      if (!isRecord(file)) return 'it is not a JSON object';
      const odd = TRUST_BLOCKS.find((block) => block in file && !isRecord(file[block]));
      return odd && `its \`${odd}\` is not an object`;
    }),
  ownText(text, context) {
    const mark = trustMarkOf(text, context);
    const own = withoutMembers(text, [], mark);
    return mark.made && isNewTrustFile(own) ? '' : own;
  },
  write(own, choices, context) {
    const stated = (name: string): unknown => memberOf(own, name);
    if (stated('robot_trust_version') == null && choices.purposes.training !== 'block') return own;
    const policy = stated('ai_policy.training');
    const flag = stated('ai_training.training_allowed');
    const training = siteWideTraining(choices, (policy ?? flag) !== undefined);
    // Allowing only turns an objection round. Commercial use is the owner's own to grant.
    const lifted = {
      'ai_policy.training': policy === undefined ? undefined : 'allowed',
      'ai_training.training_allowed': flag === undefined ? undefined : true,
    };
    const members = {
      robot_trust_version: stated('robot_trust_version') ?? '1.0',
      [DOMAIN]: context.domain ?? membersOf(trustMarkOf(context.today, context).wrote)[DOMAIN],
      'trust_status.robot_access': accessFor(choices, stated('trust_status.robot_access')),
      'ai_policy.agents': accessFor(choices, stated('ai_policy.agents')),
      ...(training && (training === 'block' ? REFUSAL : lifted)),
    };
    if (own) return withMembers(own, [], members);
    return readableJson(JSON.parse(withMembers(JSON.stringify(NEW_TRUST_FILE), [], members, 'file')));
  },
};

const RESERVATION = 'tdm-reservation';
const entriesIn = (text: string): Members[] => ((jsonValue(text) ?? []) as unknown[]).map(membersOf);
const isSiteWide = ({ location }: Members): boolean =>
  typeof location === 'string' && coversSite({ pattern: location });

/**
 * Entries for narrower paths stay, ahead of the site-wide one, because the first match decides. A reservation of
 * rights has legal force, so allowing training leaves the owner's own in place.
 */
export const tdmrepWriter: Writer = {
  obstacle: (text) => jsonObstacle(text, (file) => (Array.isArray(file) ? undefined : 'it is not a JSON array')),
  ownText(text, context) {
    const entries = entriesIn(text);
    const index = entries.findIndex((entry) => MARK in entry);
    const reservation = context.earlier.purposes.training === 'block' ? 1 : 0;
    const unmarked = JSON.stringify([{ location: '/', [RESERVATION]: reservation }], null, 2);
    if (index === -1) return mayBeUnmarked(context) && splitLines(text.trim()).join('\n') === unmarked ? '' : text;
    const { [MARK]: mark, ...entry } = entries[index] ?? {};
    const { made } = membersOf(mark);
    const isUntouched = made && canonicalize(entry) === canonicalize({ location: '/', [RESERVATION]: 1 });
    if (!isUntouched) return withoutMembers(text, [index]);
    return made === 'file' && entries.length === 1 ? '' : withValue(text, [index], undefined);
  },
  write(own, choices) {
    const index = entriesIn(own).findIndex(isSiteWide);
    if (siteWideTraining(choices, index !== -1) !== 'block') return own;
    if (index !== -1) return withMembers(own, [index], { [RESERVATION]: 1 });
    const entry = { location: '/', [RESERVATION]: 1, [MARK]: { made: own ? 'entry' : 'file' } };
    return own ? withValue(own, [entriesIn(own).length], entry) : readableJson([entry]);
  },
};
