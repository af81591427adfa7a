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
import { Inspector as Engine } from '../inspector/inspector.ts';
import { checkAuthority, keyFileOf } from '../inspector/key-files.ts';
import { openShopLists } from '../lists/shop-lists.ts';
import { addressOf, GIVEN_PAGE, instanceOf, optionsOf } from '../options/arguments.ts';
import { asTypeError, readArgument, readLibraryOptions } from '../options/read.ts';
import type { InspectorOptions, LibrarySettings } from '../options/table.ts';
import { agent } from '../options/value-types.ts';
import { Renderer } from '../render/renderer.ts';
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

/** Opens it at first use, and again when it is older than `maxAgeMs` or could not be opened. */
function renewed<Value>(open: () => Promise<Value>, maxAgeMs: number): () => Promise<Value> {
  let kept: { value: Promise<Value>; until: number } | undefined;
  return () => {
    if (kept && Date.now() <= kept.until) return kept.value;
    const own = (kept = { value: open().catch(asTypeError), until: Infinity });
    own.value.then(
      () => (own.until = Date.now() + maxAgeMs),
      () => (own.until = 0),
    );
    return own.value;
  };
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
  const openSite = renewed(async () => (site = await openStaticSite(folder ?? '', { platform, base }, say)), maxAgeMs);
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
  // A list that could not be read would clear every shop, so it is held to what a gate asks.
  const lists = renewed(() => openShopLists({ shopList, failOn: true }, client, say), HOUR);
  const keyFiles = renewed(() => checkKeyFiles(authorities), Infinity);
  const matchLists = shopList.length > 0 ? async (url: URL) => (await lists())(url) : undefined;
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
    await Promise.all([folder !== undefined && openSite(), needsAll && keyFiles()]);
    return url.href;
  }

  return {
    async mayFetch(url, name, more = {}) {
      const bot = readArgument('token', agent, name);
      const { signal } = optionsOf(SIGNAL, more);
      return engine.mayFetch(await open(url, false, signal), bot, signal);
    },
    async inspect(url, more = {}) {
      const { signal, html, ...rest } = optionsOf({ ...GIVEN_PAGE, ...SIGNAL }, more);
      const [stray] = html === undefined ? Object.keys(rest) : [];
      if (stray) throw new TypeError(`\`${stray}\` describes a page that you give, so it needs \`html\`.`);
      const page = html === undefined ? undefined : { html, ...rest };
      const address = await open(url, true, signal);
      if (renderer && !page) await engine.run(address, signal, () => renderer.start().catch(asTypeError));
      return (await engine.check({ url: address, page }, signal)).report;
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
