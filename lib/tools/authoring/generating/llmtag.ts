import { lineEndOf, linesWithEnds, splitLines } from '#lib/base/text/lines.ts';
import { botFor } from '#lib/policy/bots/registry.ts';
import { readFields, type Field } from '#lib/policy/formats/fields.ts';
import { versionFault } from '#lib/policy/formats/llmtag.ts';
import { sameToken } from '#lib/report/tokens.ts';
import { botsIn, generalUses, sameUses, usesFor, type UseChoices, type Writer, type WriterContext } from './intent.ts';
import { DISABLED } from './robots/marks.ts';

const HEADING = '# Made with Trust Inspector';
const NEW_FILE = `spec_version: 3.0\n${HEADING}\n`;
/** Each line of ours stands below this one. */
const NEXT_IS_ADDED = '# Added by Trust Inspector:';
/** Heads a file from a release that did not mark its lines there. */
const UNMARKED_HEADING = '# Written by Trust Inspector';

const USE_WORDS = { search: ['search_indexing'], aiAnswers: ['generative_synthesis', 'personal_assistance'] };

interface Line {
  /** With its ending. */
  raw: string;
  field?: Field;
  isOurs: boolean;
}

/** The global lines, and then each scope. */
function readScopes(text: string): Line[][] {
  const scopes: Line[][] = [[]];
  const raws = linesWithEnds(text);
  raws.forEach((raw, index) => {
    if (raw.startsWith(NEXT_IS_ADDED)) return;
    const [field] = readFields([raw.trimEnd()]);
    const opens = ({ key = '' }: Partial<Field> = {}): boolean => key === 'user-agent' || key === 'path';
    if (opens(field) && !opens(scopes.at(-1)?.findLast((line) => line.field)?.field)) scopes.push([]);
    scopes.at(-1)?.push({ raw, field, isOurs: raws[index - 1]?.startsWith(NEXT_IS_ADDED) ?? false });
  });
  return scopes;
}

function render(scopes: readonly Line[][], original: string): string {
  const ending = lineEndOf(original);
  const text = scopes
    .flat()
    .flatMap(({ raw, isOurs }) => (isOurs ? [NEXT_IS_ADDED, raw] : [raw]))
    .map((raw) => (/[\r\n]$/.test(raw) ? raw : raw + ending))
    .join('');
  return /[\r\n]$/.test(original) ? text : text.replace(/(\r\n|\r|\n)$/, '');
}

/** In a file with no marks, a line is ours if the choices that robots.txt shows would have written it. */
function withMarks(text: string, { robotsTxt, earlier }: WriterContext): string {
  if (!text.includes(UNMARKED_HEADING)) return text;
  const excepted = earlier.exceptions.flatMap(({ token }) => [token, botFor(token).controls?.token ?? token]);
  const statesUses = /^Content-Signal: search=\w+, ai-input=/m.test(robotsTxt);
  const scopes = readScopes(text.replace(UNMARKED_HEADING, HEADING));
  for (const scope of scopes.filter((lines) => !lineFor(lines, 'path'))) {
    const agent = lineFor(scope, 'user-agent')?.field?.value.toLowerCase();
    if (agent !== undefined && !excepted.some((token) => agent.includes(token.toLowerCase()))) continue;
    for (const line of scope) {
      const key = line.field?.key;
      line.isOurs = key === 'user-agent' || key === 'ai_training_data' || (key === 'ai_use' && statesUses);
    }
  }
  return render(scopes, text);
}

const ourLine = (raw: string): Line => ({ raw, field: readFields([raw])[0], isOurs: true });
const lineFor = (scope: readonly Line[], key: string): Line | undefined =>
  scope.findLast(({ field }) => field?.key === key);

function set(scope: Line[], key: string, value: string): void {
  const old = lineFor(scope, key);
  if (old?.field?.value.toLowerCase() === value) return;
  const line = ourLine(`${key}: ${value}`.trimEnd());
  if (old)
    scope.splice(scope.indexOf(old), 1, ...(old.isOurs ? [] : [{ raw: DISABLED + old.raw, isOurs: false }]), line);
  else scope.splice(scope.findLastIndex(({ field, raw }) => field ?? raw.startsWith(HEADING)) + 1, 0, line);
}

function setUses(scope: Line[], uses: UseChoices, global: readonly Line[]): void {
  if (uses.training) set(scope, 'ai_training_data', uses.training === 'allow' ? 'allow' : 'disallow');
  const stated = (lineFor(scope, 'ai_use') ?? lineFor(global, 'ai_use'))?.field?.value;
  // `ai_use` is a closed list, so a new one answers for search and for AI answers at once.
  if (stated === undefined ? !uses.search || !uses.aiAnswers : !uses.search && !uses.aiAnswers) return;
  const words = new Set(
    (stated ?? '')
      .toLowerCase()
      .split(/[\s,"']+/)
      .filter((word) => word && word !== 'none'),
  );
  for (const use of ['search', 'aiAnswers'] as const)
    for (const word of uses[use] ? USE_WORDS[use] : []) words[uses[use] === 'allow' ? 'add' : 'delete'](word);
  set(scope, 'ai_use', [...words].join(', '));
}

const agentOf = (scope: readonly Line[]): string | undefined =>
  scope[0]?.isOurs && scope[0].field?.key === 'user-agent' ? scope[0].field.value : undefined;

/** The owner's scopes for single paths and bots are finer rules, and stay. */
export const llmtagWriter: Writer = {
  obstacle: (text) => versionFault(readFields(splitLines(text)))?.invalid,
  ownText(text, context) {
    if (!text.includes('Trust Inspector')) return text;
    const restored = ({ raw }: Line): Line => ({
      raw: raw.startsWith(DISABLED) ? raw.slice(DISABLED.length) : raw,
      isOurs: false,
    });
    const scopes = readScopes(withMarks(text, context)).map((scope) => {
      const owners = scope.filter(({ isOurs }) => !isOurs);
      // A directive that the owner added to a scope of ours needs its `User-agent` line.
      const opening = agentOf(scope) && owners.some(({ field }) => field) ? scope.slice(0, 1) : [];
      return { lines: [...opening, ...owners.map(restored)], isOurs: agentOf(scope) !== undefined };
    });
    const withoutGaps = scopes.map(({ lines }, index) =>
      scopes[index + 1]?.isOurs && lines.at(-1)?.raw.trim() === '' ? lines.slice(0, -1) : lines,
    );
    const own = render(withoutGaps, text);
    return splitLines(own.trim()).join('\n') === NEW_FILE.trim() ? '' : own;
  },
  write(text, choices, context) {
    const bots = botsIn(choices);
    const general = generalUses(choices);
    const objects = (uses: UseChoices): boolean => Object.values(uses).includes('block');
    if (text === '' && !objects(general) && !bots.some((bot) => objects(usesFor(choices, bot)))) return text;
    const start = withMarks(text, context) || NEW_FILE;
    const scopes = readScopes(start);
    const known = new Set(scopes);
    const unchanged = render(scopes, start);
    const [global = []] = scopes;
    setUses(global, general, global);

    const differing = bots.filter((bot) => !sameUses(usesFor(choices, bot), general));
    // Agents match as substrings, so a scope for Googlebot would also catch Googlebot-Image. Readers let the later line win.
    const caught = bots
      .filter((bot) => differing.some(({ token }) => bot.token.toLowerCase().includes(token.toLowerCase())))
      .sort((a, b) => a.token.length - b.token.length);
    for (const { token } of caught.filter((bot) => !scopes.some((scope) => sameToken(agentOf(scope) ?? '', bot.token))))
      scopes.push([ourLine(`User-agent: ${token}`)]);
    for (const scope of scopes) {
      const token = agentOf(scope);
      if (token) setUses(scope, usesFor(choices, botFor(token)), global);
      else if (isForEveryBot(scope)) setUses(scope, general, global);
    }

    // A scope with no directive would run on into the next.
    const speaking = scopes.filter((scope) => !agentOf(scope) || scope.some(({ field }, index) => index > 0 && field));
    speaking.forEach((scope, index) => {
      const next = speaking[index + 1];
      if (next && !known.has(next)) scope.push({ raw: '', isOurs: false });
    });
    const written = render(speaking, start);
    return written === unchanged ? text : written;
  },
};

function isForEveryBot(scope: readonly Line[]): boolean {
  return lineFor(scope, 'user-agent')?.field?.value === '*' && !lineFor(scope, 'path');
}
