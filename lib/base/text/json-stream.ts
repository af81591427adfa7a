import { describeSize, LIMITS } from '../limits.ts';
import { parseJson } from './json.ts';

export class JsonStreamError extends Error {
  constructor(
    readonly line: number,
    problem: string,
  ) {
    super(problem);
  }
}

const [NEWLINE, QUOTE, BACKSLASH, OPEN, CLOSE] = [...'\n"\\{}'].map((character) => character.charCodeAt(0));

function parseItem(text: string, line: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const fault = parseJson(text);
    throw fault.ok
      ? new JsonStreamError(line, 'it is not JSON')
      : new JsonStreamError(line + (fault.line ?? 1) - 1, fault.problem);
  }
}

/**
 * The objects of a JSON array, of JSON Lines or of a file with just one, holding one at a time. It only finds where each ends,
 * and leaves the reading to `JSON.parse`, which is far quicker than a parser that streams every token.
 */
export async function* jsonObjects(texts: AsyncIterable<string> | Iterable<string>): AsyncIterable<unknown> {
  let [line, depth, isInString, isEscaped, isInArray] = [1, 0, false, false, false];
  let item = { text: '', line };
  for await (const text of texts) {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) line++;
      if (isEscaped) isEscaped = false;
      else if (isInString) {
        isEscaped = code === BACKSLASH;
        isInString = code !== QUOTE;
      } else if (code === OPEN) {
        if (depth++ === 0) [item, start] = [{ text: '', line }, at];
      } else if (depth > 0) {
        isInString = code === QUOTE;
        if (code === CLOSE && --depth === 0) yield parseItem(item.text + text.slice(start, at + 1), item.line);
      } else if (text[at] === (isInArray ? ']' : '[')) isInArray = !isInArray;
      else if (!/[\s,]/.test(text.charAt(at))) throw new JsonStreamError(line, 'it is not a JSON object');
    }
    if (depth > 0) item.text += text.slice(start);
    if (item.text.length > LIMITS.userFileBytes)
      throw new JsonStreamError(item.line, `one object is larger than ${describeSize(LIMITS.userFileBytes)}`);
  }
  if (depth > 0 || isInArray) throw new JsonStreamError(line, 'the file breaks off here');
}
