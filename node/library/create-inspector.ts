import { existsSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { HOUR, LONGEST_TIMER_MS } from '#lib/base/text/time.ts';
import { withoutWww } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { mayBePlainHttp, withWorkingScheme } from '#lib/gather/local-scheme.ts';
import type { Report } from '#lib/report/schema.ts';
import { DEFAULT_AUTHORITIES, withAuthorities, type Authority } from '#lib/trust/trstd/authority.ts';
import { openStaticSite, type StaticSite } from '../folder/static-site.ts';
import { createClient } from '../http/client.ts';
import { checkKeyFiles } from '../inspector/check-key-files.ts';
import { Inspector as Engine, type PageToCheck } from '../inspector/inspector.ts';
import { checkAuthority, keyFileOf } from '../inspector/key-files.ts';
import { renewedShopLists } from '../lists/shop-lists.ts';
import { addressOf, GIVEN_PAGE, givenPage, instanceOf, optionsOf, text } from '../options/arguments.ts';
import { asTypeError, readArgument, readLibraryOptions } from '../options/read.ts';
import type { InspectorOptions, LibrarySettings } from '../options/table.ts';
import * as types from '../options/value-types.ts';
import { Renderer } from '../render/renderer.ts';
import { renewed } from '../renewed.ts';
import type { Inspector } from './types.ts';

const SIGNAL = {
  signal: instanceOf<AbortSignal>((value) => typeof Object(value).throwIfAborted === 'function', 'an AbortSignal'),
};
const MOST_SITES = 10_000;

function authorityOf(typed: Authority): Authority {
  const authority = checkAuthority(typed);
  const file = keyFileOf(authority.jwksUrl);
  if (file && !existsSync(file))
    throw new TypeError(`The key set ${quote(typed.jwksUrl)} is neither an https:// URL nor a file.`);
  return authority;
}

function inspectorWith(options: LibrarySettings): Inspector {
  const { folder, platform, base, shopList = [], connectTo = [], maxAgeMs, timeoutMs } = options;
  if (folder !== undefined && !existsSync(folder)) throw new TypeError(`There is no folder ${quote(folder)}.`);
  if (folder === undefined && (platform ?? base))
    throw new TypeError('`platform` and `base` say how a folder is served, so they need `folder`.');
  const headers = Object.fromEntries(
    Object.entries(options.headers ?? {}).map(([name, value]) => [name.toLowerCase(), String(value)]),
  );
  const authorities = withAuthorities(DEFAULT_AUTHORITIES, (options.authorities ?? []).map(authorityOf));
  const asked = new LRUCache<string, true>({ max: 2 * MOST_SITES });
  const say = (): void => {};
  let site: StaticSite | undefined;
  const openSite = renewed(
    async () => (site = await openStaticSite(folder ?? '', { platform, base }, say)),
    () => maxAgeMs,
  );
  const client = createClient({
    ...options,
    connectTo,
    timeoutMs: Math.min(timeoutMs, LONGEST_TIMER_MS),
    rate: folder === undefined || (base ?? '/') !== '/' ? options.rate : undefined,
    named: {
      headers: { get: (origin) => (asked.has(origin) ? headers : undefined) },
      folderFor: (url) => (asked.has(withoutWww(url.host)) && site?.covers(url) ? site : undefined),
    },
  });
  const lists = renewedShopLists(shopList, client, say);
  const keyFiles = renewed(
    () => checkKeyFiles(authorities),
    () => Infinity,
  );
  const matchLists =
    shopList.length > 0 ? async (url: URL) => (await lists().catch(asTypeError)).match(url) : undefined;
  const { context, agent: agents, allBots, domainAge, seller } = options;
  const renderer = options.render ? new Renderer(client.timeoutMs) : undefined;
  const engine = new Engine(client, {
    authorities,
    context,
    agents,
    allBots,
    domainAge,
    seller,
    matchLists,
    maxAgeMs,
    renderer,
    takesAsServed: options.render === false,
  });
  const schemes = new LRUCache<string, string>({ max: MOST_SITES, ttl: HOUR });

  /** A bare `localhost:3000` is tried over http when https fails. The page itself is not asked. */
  async function open(given: unknown, needsAll: boolean, signal?: AbortSignal): Promise<string> {
    const url = addressOf(given);
    if (folder === undefined && mayBePlainHttp(String(given))) {
      const known = schemes.get(url.host);
      const tried =
        known ??
        (await engine.run(url.href, signal, ({ fetch }) => withWorkingScheme(`${url.origin}/robots.txt`, fetch)));
      // A server that is not up yet counts as https, and is tried again.
      if (tried.startsWith('http:')) schemes.set(url.host, tried);
      url.href = url.href.replace(/^https:/, new URL(tried).protocol);
    }
    asked.set(url.origin, true).set(withoutWww(url.host), true);
    await Promise.all([folder !== undefined && openSite(), needsAll && keyFiles()]).catch(asTypeError);
    return url.href;
  }

  /** For a call that reads the page, and runs its scripts if it is told to. */
  async function targetFor(given: unknown, page: PageToCheck['page'], signal?: AbortSignal): Promise<PageToCheck> {
    const url = await open(given, true, signal);
    if (renderer && !page) await engine.run(url, signal, () => renderer.start().catch(asTypeError));
    return { url, page };
  }

  return {
    async mayFetch(url, name, more = {}) {
      const bot = readArgument('token', types.agent, name);
      const { signal } = optionsOf(SIGNAL, more);
      return engine.mayFetch(await open(url, false, signal), bot, signal);
    },
    async mayUse(url, name, wanted, more = {}) {
      const bot = readArgument('token', types.agent, name);
      const use = readArgument('use', types.use, wanted);
      const { signal, ...given } = optionsOf({ ...GIVEN_PAGE, ...SIGNAL }, more);
      return engine.mayUse(await targetFor(url, givenPage(given), signal), bot, use, signal);
    },
    async checkShop(url, more = {}) {
      const { signal, context: intent, ...given } = optionsOf({ ...GIVEN_PAGE, ...SIGNAL, context: text() }, more);
      const own = intent && readArgument('context', types.context, intent);
      return engine.checkShop(await targetFor(url, givenPage(given), signal), own, signal);
    },
    async inspect(url, more = {}) {
      const { signal, ...given } = optionsOf({ ...GIVEN_PAGE, ...SIGNAL }, more);
      return (await engine.check(await targetFor(url, givenPage(given), signal), signal)).report;
    },
    close: () => engine.close(),
  };
}

/** Holds the connections, the cache and the rate limits for any number of pages and sites. Bad arguments give a `TypeError`. */
export function createInspector(options: InspectorOptions = {}): Inspector {
  try {
    return inspectorWith(readLibraryOptions(options));
  } catch (error) {
    asTypeError(error);
  }
}

/** Inspects one page, with nothing kept from any other call. It rejects only for bad arguments. */
export async function inspect(url: string | URL, options: InspectorOptions = {}): Promise<Report> {
  const inspector = createInspector(options);
  return inspector.inspect(url).finally(inspector.close);
}
