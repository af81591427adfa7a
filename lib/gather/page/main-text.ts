import { defaultTreeAdapter, parse, type DefaultTreeAdapterMap } from 'parse5';
import { isSuccess, type Artifact } from '../artifact.ts';
import { decodeHtml, pageFromArtifact } from '../fetch-page.ts';

type Element = DefaultTreeAdapterMap['element'];
type Parent = DefaultTreeAdapterMap['parentNode'];

export interface MainText {
  /** What a browser sets on lines of their own, in order, with white space collapsed. An empty one stands for what was left out. */
  lines: string[];
  /** A clause. */
  whyUnread?: string;
}

const names = (list: string): Set<string> => new Set(list.split(/\s+/));
const NO_TEXT = names('head script style noscript template svg iframe object');
const NO_PROSE = names('nav aside footer dialog select textarea button label');
const BLOCKS = names(
  `address article blockquote br dd details div dl dt fieldset figure form h1 h2 h3 h4 h5 h6 header hr li main ol p pre
   section summary table td th tr ul`,
);
const FURNITURE_ROLE = /^(navigation|banner|contentinfo|complementary|(alert)?dialog|menu(bar)?|search)$/;
const FURNITURE_NAME =
  /cookie|consent|onetrust|usercentrics|footer|navbar|breadcrumb|newsletter|announcement|drawer|(^|[\s_-])(nav|navigation|menu|modal|popup|sidebar|topbar|minicart)($|[\s_-])/i;
const HIDDEN_STYLE = /display\s*:\s*none|visibility\s*:\s*hidden/i;
/** The whole tree is held, which a page that is made to be large must not be able to turn against us. */
const MOST_ELEMENTS = 200_000;
const DEEPEST = 600;

const attributeOf = ({ attrs }: Element, wanted: string): string | undefined =>
  attrs.find(({ name }) => name === wanted)?.value;
const isMain = (element: Element): boolean => element.tagName === 'main' || attributeOf(element, 'role') === 'main';

function isHidden(element: Element): boolean {
  return attributeOf(element, 'hidden') !== undefined || HIDDEN_STYLE.test(attributeOf(element, 'style') ?? '');
}

function isFurniture(element: Element): boolean {
  return NO_PROSE.has(element.tagName) || FURNITURE_ROLE.test(attributeOf(element, 'role') ?? '');
}

/** A wrapper of the whole page can be called `has-sidebar`, so a name does not count around the main heading. */
function isNamedFurniture(element: Element): boolean {
  const name = `${attributeOf(element, 'id') ?? ''} ${attributeOf(element, 'class') ?? ''}`;
  return element.tagName !== 'body' && (element.tagName === 'header' || FURNITURE_NAME.test(name));
}

function* elementsIn(parent: Parent): Generator<Element> {
  const waiting = [parent];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if ('tagName' in node) yield node;
    for (const child of node.childNodes.toReversed()) if ('tagName' in child && !isHidden(child)) waiting.push(child);
  }
}

function linesOf(document: Parent): string[] {
  const elements = [...elementsIn(document)];
  const main = elements.find(isMain);
  const aroundHeading = new Set<Parent>();
  for (const heading of elements.filter(({ tagName }) => tagName === 'h1'))
    for (
      let node: Parent | null = heading;
      node && 'tagName' in node && !aroundHeading.has(node);
      node = node.parentNode
    )
      aroundHeading.add(node);

  const lines: string[] = [];
  let line = '';
  const endLine = (): void => {
    const text = line.replace(/\s+/g, ' ').trim();
    if (text) lines.push(text);
    line = '';
  };
  const walk = (parent: Parent, depth: number): void => {
    for (const node of parent.childNodes) {
      if ('value' in node) line += node.value;
      if (!('tagName' in node) || NO_TEXT.has(node.tagName)) continue;
      const isLeftOut =
        depth > DEEPEST || isHidden(node) || isFurniture(node) || (isNamedFurniture(node) && !aroundHeading.has(node));
      if (isLeftOut || BLOCKS.has(node.tagName)) endLine();
      if (isLeftOut) lines.push('');
      else walk(node, depth + 1);
      if (BLOCKS.has(node.tagName)) endLine();
    }
  };
  walk(main ?? document, 0);
  endLine();
  return lines;
}

function parseWithinLimit(html: string): Parent | null {
  let created = 0;
  const createElement: typeof defaultTreeAdapter.createElement = (...parts) => {
    if (++created > MOST_ELEMENTS) throw new RangeError();
    return defaultTreeAdapter.createElement(...parts);
  };
  try {
    return parse(html, { treeAdapter: { ...defaultTreeAdapter, createElement } });
  } catch {
    return null;
  }
}

const unread = (whyUnread: string): MainText => ({ lines: [], whyUnread });

function read(artifact: Artifact): MainText {
  // It holds the limits on nesting and attributes, without which parse5 can take minutes.
  const page = pageFromArtifact(artifact.url, artifact);
  if (!page.reached) return unread(page.why);
  if (!isSuccess(artifact) || page.hasText === undefined) return unread('it is not an HTML page');
  if (page.cutShort) return unread(page.cutShort);
  if (page.isLoginForm) return unread('it is a password form');
  if (page.refresh) return unread('it only leads on to another page');
  const document = parseWithinLimit(decodeHtml(artifact));
  if (!document) return unread('it has too many elements');
  const lines = linesOf(document);
  return lines.some(Boolean) && !page.isShell ? { lines } : unread('it has no text of its own until its scripts run');
}

/** The pages of a crawl share their site's few legal pages. */
const known = new WeakMap<Artifact, MainText>();

/** A page's own text, without its menus, banners and footers. */
export function readMainText(artifact: Artifact): MainText {
  const text = known.get(artifact) ?? read(artifact);
  known.set(artifact, text);
  return text;
}
