import { typeOf, type PageElement } from './element.ts';
import type { Tree } from './goods.ts';

/** More than "Loading…". */
const FEWEST_CHARACTERS = 20;
/** A notice that the page is loading can be a sentence or two. */
const LONGEST_NOTICE = 100;
const UNSEEN = /^(script|style|noscript|title|head|#document-fragment)$/;
const WAITING = /loading|wait|…|\.\.\./i;
/** The ids and names that frameworks give to the element which they fill. */
const MOUNT_POINT = /^_*(root|next|nuxt|gatsby|svelte|splash)$|^(\w+-)?app\b/i;
const MEDIA = /^(img|video|audio|iframe|embed|object|form)$/;

const isProgram = (element: PageElement): boolean =>
  element.name === 'script' && /^(module|.*javascript|)$/.test(typeOf(element));

/** Follows the parser, and tells a page that scripts have yet to fill from one that only has little to say. */
export class ShellDetector<Node> {
  /** The page has a main heading, or more than a few words. Nothing more is looked at then. */
  hasText = false;
  private words = '';
  private hasMedia = false;
  private readonly emptyMountPoints = new Set<Node>();

  constructor(private readonly tree: Tree<Node>) {}

  addElement(node: Node): void {
    if (this.hasText) return;
    const name = this.tree.nameOf(node);
    this.hasMedia ||= MEDIA.test(name);
    const isMountPoint = MOUNT_POINT.test(name) || MOUNT_POINT.test(this.tree.attributeOf(node, 'id') ?? '');
    if (isMountPoint && !UNSEEN.test(name)) this.emptyMountPoints.add(node);
  }

  addText(text: string, parent: Node): void {
    const { nameOf, parentOf } = this.tree;
    if (this.hasText || UNSEEN.test(nameOf(parent)) || text.trim() === '') return;
    this.words += text.trim();
    const isNotice = WAITING.test(this.words) || this.emptyMountPoints.has(parent);
    this.hasText = isNotice
      ? this.words.length > LONGEST_NOTICE
      : this.words.length >= FEWEST_CHARACTERS || nameOf(parent) === 'h1';
    // A bare word in the mount point itself is a placeholder, in whatever language.
    for (let node = parentOf(parent); node; node = parentOf(node)) this.emptyMountPoints.delete(node);
  }

  /** `tags` are the page's `script` elements, among others. */
  isShell(tags: readonly PageElement[]): boolean {
    if (this.hasText || !tags.some(isProgram)) return false;
    return this.emptyMountPoints.size > 0 || WAITING.test(this.words) || (this.words === '' && !this.hasMedia);
  }
}
