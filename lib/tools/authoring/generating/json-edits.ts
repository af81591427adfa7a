import { applyEdits, findNodeAtLocation, modify, parseTree } from 'jsonc-parser';
import { isRecord } from '#lib/base/collections.ts';
import { jsonValue, type JsonPath } from '#lib/base/text/json.ts';

/** JSON has no comments, so this member says what we wrote into its object, and what stood there before. */
export const MARK = 'trust_inspector';

/** Values by their dotted names, such as `ai_policy.training`. */
export type Members = Record<string, unknown>;

export const membersOf = (value: unknown): Members => (isRecord(value) ? value : {});

export function valueAt(text: string, path: JsonPath): unknown {
  return path.reduce<unknown>((parent, key) => (parent as Members | undefined)?.[key], jsonValue(text));
}

/** Sets a value, or with `undefined` takes it out. The owner's order, spacing and numbers stay as they are written. */
export function withValue(text: string, path: JsonPath, value: unknown): string {
  const tree = parseTree(text);
  const siblings = (tree && findNodeAtLocation(tree, path.slice(0, -1))?.children) ?? [];
  const [last, previous] = siblings.toReversed();
  // Taking out an array's last item, the library cuts one character too few.
  if (value === undefined && path.at(-1) === siblings.length - 1 && previous && last)
    return text.slice(0, previous.offset + previous.length) + text.slice(last.offset + last.length);
  const gap = text.slice(text.slice(0, last?.offset).trimEnd().length, last?.offset);
  const edits = modify(text, [...path], value, {});
  return applyEdits(
    text,
    edits.map((edit) => ({ ...edit, content: edit.content.replace(/^,/, `,${gap}`) })),
  );
}

/** Writes members into the object at `place`, with the mark that undoes it. */
export function withMembers(text: string, place: JsonPath, members: Members, made?: string): string {
  const wrote: Members = {};
  const replaced: Members = {};
  let result = text;
  for (const [name, value] of Object.entries(members)) {
    const path = [...place, ...name.split('.')];
    const old = valueAt(result, path);
    if (value === undefined || value === old) continue;
    if (old !== undefined) replaced[name] = old;
    else if (valueAt(result, path.slice(0, -1)) === undefined) wrote[name.replace(/\..*/, '')] = {};
    wrote[name] = value;
    result = withValue(result, path, value);
  }
  if (result === text && !made) return text;
  // A mark that is there already goes back further, so it has the owner's values.
  const earlier = membersOf(valueAt(text, [...place, MARK]));
  for (const name of Object.keys(membersOf(earlier.wrote))) delete replaced[name];
  return withValue(result, [...place, MARK], {
    made: made ?? earlier.made,
    wrote: { ...membersOf(earlier.wrote), ...wrote },
    replaced: { ...replaced, ...membersOf(earlier.replaced) },
  });
}

/** Takes back what a mark lists, except a value that the owner has changed since. */
export function withoutMembers(text: string, place: JsonPath, mark = valueAt(text, [...place, MARK])): string {
  const { wrote, replaced } = membersOf(mark);
  let result = valueAt(text, [...place, MARK]) === undefined ? text : withValue(text, [...place, MARK], undefined);
  for (const [name, value] of Object.entries(membersOf(wrote)).reverse()) {
    const path = [...place, ...name.split('.')];
    if (JSON.stringify(valueAt(result, path)) === JSON.stringify(value))
      result = withValue(result, path, membersOf(replaced)[name]);
  }
  return result;
}
