import { memoised } from '#lib/base/collections.ts';
import { SHARED_TRAINING_TOKEN } from '#lib/policy/bots/registry.ts';
import { matches, normalisePath } from '#lib/policy/rfc9309/pattern.ts';
import type { Group, Rule } from '#lib/policy/rfc9309/syntax.ts';
import { isShut, narrowerRules, pathMatching, rulesOf, splitAtStar, tokensIn } from '../../sources/robots-rules.ts';
import { RobotsEditor } from './editor.ts';
import { isAdded } from './marks.ts';

function liesWithin(pattern: string, path: string): boolean {
  if (pattern === path || (!/[*$]/.test(path) && pattern.startsWith(path))) return true;
  return pattern.endsWith('$') && !pattern.includes('*') && matches(path, pathMatching(pattern));
}

/**
 * The longest pattern decides, so `Allow: /*.pdf$` opens `/hr/pay.pdf` under `Disallow: /hr/`. This gives the
 * longer pattern that closes again what the two have in common: `/hr/*.pdf$`.
 */
function outranking(allowed: string, path: string): string[] {
  if (allowed.length < path.length) return [];
  // Further stars match nothing more, and count towards the length.
  const padded = path.replace(/\*|(?=\$$)|$/, (star) => '*'.repeat(allowed.length - path.length + 1) + star);
  const [[head, tail], [pathHead, pathTail]] = [splitAtStar(allowed), splitAtStar(path)];
  const isOpenEnded = !path.endsWith('$');
  if (matches(allowed, pathMatching(path))) return isOpenEnded || pathTail ? [padded] : [];
  if (tail && pathTail) return head.startsWith(pathHead) || pathHead.startsWith(head) ? [padded] : [];
  if (pathTail) return head.startsWith(pathHead) && !allowed.endsWith('$') ? [allowed + pathTail] : [];
  if (!tail || !isOpenEnded || !path.startsWith(head)) return [];
  // In `/*/files/` the slash can be the private path's own last one.
  return /^\*+[^*/]*\$?$/.test(tail) && path.endsWith('/') ? [path + tail] : [padded];
}

/** Closes each path in every group, because a bot with its own group ignores the * group. */
export function withPrivatePaths(text: string, paths: readonly string[]): string {
  if (paths.length === 0) return text;
  const editor = new RobotsEditor(text);
  const { file } = editor.robots;
  if (!file.names('*'))
    editor.addGroup(
      ['*'],
      paths.map((path) => `Disallow: ${path}`),
    );
  const isShutOut = memoised((token: string) => isShut(file.groupsNaming(token)));
  // The * group has them even while it is shut, so that they hold when its owner opens it.
  const needsThem = (token: string): boolean => token === '*' || (token !== SHARED_TRAINING_TOKEN && !isShutOut(token));
  for (const group of editor.groups.filter((one) => tokensIn(one).some(needsThem))) {
    const rules = rulesOf([group]).map((rule) => ({ ...rule, pattern: normalisePath(rule.pattern) }));
    const closing = new Set(paths);
    for (const { pattern, line } of rules.filter(({ allow }) => allow)) {
      if (paths.some((path) => liesWithin(pattern, path))) editor.switchOff(line);
      else for (const longer of paths.flatMap((path) => outranking(pattern, path))) closing.add(longer);
    }
    for (const { allow, pattern } of rules) if (!allow) closing.delete(pattern);
    editor.addTo(
      group,
      [...closing].map((pattern) => `Disallow: ${pattern}`),
    );
  }
  return editor.result();
}

/** One of the longer rules that go with a private path. */
const serves = (pattern: string, path: string): boolean =>
  pattern.includes('*') && matches(path, pathMatching(pattern));

/**
 * The paths that earlier runs closed, and that the * group still closes. A bot's group in our block is no evidence,
 * since it also repeats the owner's rules.
 */
export function privatePathsIn(editor: RobotsEditor, recorded: readonly string[]): string[] {
  const { file } = editor.robots;
  const forAll = file.groupsNaming('*');
  const disallows = (groups: readonly Group[]): Rule[] => narrowerRules(groups).filter(({ allow }) => !allow);
  const ours = [
    ...disallows(forAll).filter(({ line }) => editor.isOurs(line)),
    ...disallows(editor.groups).filter(({ line }) => isAdded(file.lineText(line))),
  ].map(({ pattern }) => pattern);
  const all = [...new Set([...recorded, ...ours])];
  const isCompanion = (pattern: string): boolean =>
    !recorded.includes(pattern) && all.some((other) => other.length < pattern.length && serves(pattern, other));
  const closed = new Set(disallows(forAll).map(({ pattern }) => normalisePath(pattern)));
  return all.filter((pattern) => closed.has(pattern) && !isCompanion(pattern));
}
