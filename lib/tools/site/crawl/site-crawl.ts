import { SITE_LIMITS } from '#lib/base/limits.ts';
import { count } from '#lib/base/text/english.ts';
import { isSameSite } from '#lib/base/text/url.ts';
import { clip } from '#lib/base/text/visible.ts';
import type { PageLinks } from '#lib/gather/page/page.ts';
import { endedAtSignIn } from '#lib/gather/sign-in.ts';
import { loadSiteFile } from '#lib/gather/site-files.ts';
import { UNNAMED_BOT } from '#lib/policy/bots/registry.ts';
import { ROBOTS_TXT } from '#lib/policy/formats/page-load-files.ts';
import { siteRobots, type SiteRobots } from '#lib/policy/formats/robots-txt/site-robots.ts';
import { withHint } from '../../flag-hints.ts';
import { crawlAddress, Examples, linkedPage, looksEndless } from './links.ts';
import type { Folder, WalkOptions } from './options.ts';
import type { Selection, Target } from './selection.ts';

/** Past this many, the links that were looked at already are forgotten. That costs time, and changes nothing. */
const MOST_REMEMBERED_LINKS = 200_000;

/** The crawl of one origin: what its links lead to, and for a folder the files that they do not. */
export class SiteCrawl {
  /** Every address that was checked, is to be, or was ruled out. */
  private readonly seen = new Set<string>();
  /** Most links are on every page, and parsing one costs more than looking it up. */
  private readonly seenLinks = new Set<string>();
  private readonly takenFiles = new Set<string>();
  /** The links of this round. They wait for its end, when it is known where its pages redirected to. */
  private found = new Map<string, Target>();
  private readonly leftOut = { closed: new Examples(), elsewhere: new Examples(), dead: new Examples() };
  private readonly folder: Folder | undefined;
  /** Missing where the crawl need not keep to it. */
  private robots: SiteRobots | undefined;
  private delayMs = 0;
  private nextTurnAt = 0;
  private size = 0;
  private depth = 0;
  private isCut = false;
  private isEndless = false;
  private hasWalkedFolder = false;

  /** `site` has the user's login, if they gave one. */
  constructor(
    private readonly site: URL,
    private readonly selection: Selection,
    private readonly options: WalkOptions,
    isInFolder: boolean,
  ) {
    this.folder = isInFolder ? options.folder : undefined;
  }

  async open(): Promise<void> {
    const { client, ignoreRobots, rate, notify } = this.options;
    if (ignoreRobots || this.folder) return;
    this.robots = siteRobots(
      await loadSiteFile(ROBOTS_TXT, this.site.origin, client.loggedInAs(this.site.href).services),
    );
    const seconds = Math.min(rate ? 0 : (this.robots.file.crawlDelay('*') ?? 0), SITE_LIMITS.crawlDelaySeconds);
    this.delayMs = seconds * 1000;
    const pace = `${this.site.host} asks for ${seconds} s between pages, and gets that.`;
    if (seconds >= 1) notify(withHint(pace, this.selection.options.hints?.crawlDelay));
  }

  /** A folder answers for its site with or without `www.`. */
  covers(url: URL): boolean {
    return this.folder ? isSameSite(url, this.site) && this.folder.covers(url) : url.origin === this.site.origin;
  }

  /** Waits out the site's crawl delay. */
  async turn(): Promise<void> {
    if (this.delayMs === 0) return;
    const { now, sleep } = this.options.client.services;
    const wait = this.nextTurnAt - now();
    this.nextTurnAt = Math.max(this.nextTurnAt, now()) + this.delayMs;
    if (wait > 0) await sleep(wait, this.options.signal);
  }

  /** Notes a page that is checked at this address, so that no link brings it in again. */
  take(url: URL): void {
    const address = crawlAddress(url);
    if (url.search || (this.seen.has(address) && !this.found.has(address))) return;
    if (!this.found.delete(address)) this.size++;
    this.seen.add(address);
    const file = this.folder?.fileAt(url);
    if (file) this.takenFiles.add(file);
  }

  /** Whether to follow a linked page's redirect. If not, the link is no page of its own. */
  follows(from: URL, to: URL): boolean {
    const address = crawlAddress(to);
    if (address === crawlAddress(from)) return true;
    if (this.selection.skips(address)) return false;
    if (!this.covers(to) && !isSameSite(from, to) && !endedAtSignIn(from, to)) this.leftOut.elsewhere.add(from.href);
    else if (this.covers(to) && this.isClosed(address)) this.leftOut.closed.add(from.href);
    else if (endedAtSignIn(from, to)) return true;
    else if (!this.isTaken(to)) {
      this.take(new URL(address));
      return true;
    }
    return false;
  }

  addLinks(page: URL, { hrefs, baseUrl, isWhole }: PageLinks, publicOnly: boolean): void {
    const { selection, folder, options } = this;
    // A fallback page has the same HTML at every address, so its relative links would lead ever deeper.
    if (folder && !options.render && !folder.fileAt(page)) return;
    if (!isWhole && !folder) selection.gaps.add(`a page of ${page.host} is too large for all its links to be read`);
    if (this.seenLinks.size > MOST_REMEMBERED_LINKS) this.seenLinks.clear();
    const isOwnBase = baseUrl.startsWith(`${page.origin}/`);
    for (const href of hrefs) {
      if (href.startsWith('#') || (isOwnBase && this.seenLinks.has(href))) continue;
      if (selection.hasGivenUp(this.site)) return;
      if (selection.size + this.found.size > selection.options.limit) return void (this.isCut = true);
      // A piece of the page's text would keep all of that text in memory, so a copy is kept.
      if (isOwnBase && /^(\/|https?:\/\/|mailto:|tel:)/.test(href)) this.seenLinks.add(structuredClone(href));
      const url = linkedPage(href, baseUrl, options.aliased);
      if (url && this.covers(url))
        this.addLink(url, { url: url.href, foundIn: 'link', linkedFrom: page.href, publicOnly });
    }
  }

  /** Adds the pages that the last round led to. When it led to none, a folder's other files are next. */
  nextRound(): void {
    const { selection, site } = this;
    const found = [...this.found.values()];
    this.found = new Map();
    if (selection.hasGivenUp(site)) return;
    if (found.length === 0) return this.addFiles();
    if (++this.depth > SITE_LIMITS.linkDepth && selection.options.limit === Infinity)
      return this.noteEndless(found[0]?.url);
    for (const target of found) {
      const file = this.folder?.fileAt(new URL(target.url));
      if (file && this.takenFiles.has(file)) continue;
      if (file) this.takenFiles.add(file);
      selection.add(target, site);
    }
  }

  finish(): void {
    if (this.isCut) this.selection.stopCounting();
    const { closed, elsewhere, dead } = this.leftOut;
    const note = (links: Examples, what: string, hint?: string): void => {
      const text = `The crawl left out ${count(links.size, 'linked address', 'linked addresses')} ${what}: ${links}.`;
      if (links.size > 0) this.selection.notes.push({ text: withHint(text, hint), isFault: false });
    };
    note(closed, 'that robots.txt closes to it', this.selection.options.hints?.closedToCrawl);
    note(elsewhere, 'with a redirect to another site');
    note(dead, 'that the folder has nothing for');
  }

  private isClosed(address: string): boolean {
    return this.robots?.isBlocked(UNNAMED_BOT, address) ?? false;
  }

  private isTaken(url: URL): boolean {
    const address = crawlAddress(url);
    return (this.seen.has(address) && !this.found.has(address)) || this.takenFiles.has(this.folder?.fileAt(url) ?? '');
  }

  private addLink(url: URL, target: Target): void {
    const { selection, site } = this;
    if (this.seen.has(url.href)) return;
    if (selection.skips(url.href)) return selection.add(target, site);
    const file = this.folder?.fileAt(url);
    // A folder's index has one address, so that it does not depend on how a link spells it.
    if (file && (!/\.(html?|pdf)$/i.test(file) || file.endsWith('/index.html'))) return void this.seen.add(url.href);
    if (++this.size > SITE_LIMITS.gatedPages && selection.options.limit === Infinity) return selection.giveUp(site);
    this.seen.add(url.href);
    if (file === null) this.leftOut.dead.add(`${url.href} (on ${target.linkedFrom})`);
    // RFC 9309 §2.3.1.4: a crawler that cannot get the file stays away.
    else if (this.robots?.isKnown === false)
      selection.gaps.add(`robots.txt of ${site.host} could not be read, so no link was followed`);
    else if (this.isClosed(url.href)) this.leftOut.closed.add(url.href);
    else if (!file && looksEndless(url)) this.noteEndless(url.href);
    else this.found.set(url.href, target);
  }

  private noteEndless(example = ''): void {
    if (this.isEndless) return;
    this.isEndless = true;
    const gap = `the links of ${this.site.host} seem to have no end, as at ${clip(example, 120)}`;
    this.selection.gaps.add(withHint(gap, this.selection.options.hints?.endlessLinks));
  }

  private addFiles(): void {
    const { folder, selection, site } = this;
    if (!folder || this.hasWalkedFolder) return;
    this.hasWalkedFolder = true;
    const files = [...folder.pages()].filter((file) => !this.takenFiles.has(file));
    if (files.length + this.takenFiles.size > SITE_LIMITS.gatedPages && selection.options.limit === Infinity)
      return selection.giveUp(site);
    // The sitemap knows whether the site has `www.`.
    const listed = selection.targets.find(({ foundIn, url }) => foundIn === 'sitemap' && isSameSite(url, site));
    const { origin } = new URL(listed?.url ?? site);
    for (const file of files) {
      const url = origin + folder.addressOf(file, origin);
      this.takenFiles.add(file);
      this.seen.add(url);
      selection.add({ url, foundIn: 'folder' }, site);
    }
  }
}
