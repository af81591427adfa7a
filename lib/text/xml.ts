import { XmlElement, XmlError, parseXml } from '@rgrove/parse-xml';
import { LIMITS } from '../limits.ts';

export interface XmlNode {
  namespace: string;
  /** Without its prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlNode[];
  text: string;
  line: number;
  /** The start of the element as written. */
  markup: string;
}

export type XmlResult = { ok: true; root: XmlNode } | { ok: false; problem: string; line: number | null };

/** Offsets must be asked for in rising order, as a walk in document order does. */
function lineCounter(text: string): (offset: number) => number {
  let position = 0;
  let line = 1;
  return (offset) => {
    for (; position < offset; position++) if (text[position] === '\n') line++;
    return line;
  };
}

/** XML with namespaces and line numbers. The parser expands no entity but the five of XML itself. */
export function readXml(written: string): XmlResult {
  const text = written.replace(/\r\n?/g, '\n');
  // White space before the declaration is a template's doing, and an error to a strict parser.
  const lenient = text.replace(/^\s+<\?xml [^>]*\?>/, (opening) => opening.replace(/\S/g, ' '));
  const lineAt = lineCounter(text);

  const convert = (element: XmlElement, outer: (prefix: string) => string, depth: number): XmlNode => {
    if (depth > LIMITS.nesting) throw new RangeError();
    const { attributes, start, end } = element;
    const resolve = (prefix: string): string => attributes[prefix ? `xmlns:${prefix}` : 'xmlns'] ?? outer(prefix);
    const colon = element.name.indexOf(':');
    const children = element.children.filter((child) => child instanceof XmlElement);
    return {
      namespace: resolve(element.name.slice(0, Math.max(colon, 0))),
      name: element.name.slice(colon + 1),
      attributes,
      line: lineAt(start),
      markup: text.slice(start, Math.min(end, start + 300)),
      text: children.length === 0 ? element.text.trim() : '',
      children: children.map((child) => convert(child, resolve, depth + 1)),
    };
  };

  try {
    return { ok: true, root: convert(parseXml(lenient, { includeOffsets: true }).root as XmlElement, () => '', 1) };
  } catch (error) {
    if (!(error instanceof XmlError))
      return { ok: false, problem: `it is nested deeper than the limit of ${LIMITS.nesting} levels`, line: null };
    const cause = error.message.replace(/ \(line \d+[^]*/, '').slice(0, 100);
    const entities = /entity/i.test(cause) ? '; entities are not expanded' : '';
    return { ok: false, problem: `it is not well-formed XML (${cause}${entities})`, line: error.line };
  }
}
