import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { getMimeType } from 'hono/utils/mime';
import { listOf } from '../../lib/base/text/english.ts';
import type { OpenResponse } from '../../lib/gather/fetcher.ts';
import type { Notify } from '../check/targets.ts';
import { fileError, readUserText } from '../files.ts';
import { readHeadersFile } from './headers-file.ts';

/** A static host reads these, and does not serve them. */
const HOST_FILES = ['/_headers', '/_redirects'];

/** The files that can answer for a path, in the order in which a static host tries them. */
export function filesBehind({ pathname }: URL): string[] {
  const path = unescape(pathname);
  // URL has resolved plain dot segments, so what is left was escaped to lead out of the folder.
  if (/(^|[/\\])\.\.([/\\]|$)|\0/.test(path) || HOST_FILES.includes(path)) return [];
  return path.endsWith('/')
    ? [`${path}index.html`, ...(path === '/' ? [] : [`${path.slice(0, -1)}.html`])]
    : [path, `${path}.html`, `${path}/index.html`];
}

async function* nothing(): AsyncIterable<Uint8Array> {}

/** Opened only when it is read, so that a body which nobody wants holds no file open. */
async function* contentOf(path: string): AsyncIterable<Uint8Array> {
  yield* createReadStream(path);
}

/** Answers requests from a built folder, as a static host would. */
export async function openStaticSite(folder: string, notify: Notify): Promise<(url: URL) => Promise<OpenResponse>> {
  const names = await readdir(folder).catch((error: Error) =>
    Promise.reject(fileError('read the folder', folder, error)),
  );
  const headersPath = join(folder, '_headers');
  const { headersFor, unreadable } = readHeadersFile(names.includes('_headers') ? await readUserText(headersPath) : '');
  if (unreadable.length > 0)
    notify(
      `${headersPath}: line ${listOf(unreadable.map(String), 5)} cannot be read. Write an address pattern, and below it lines of Name: value.`,
    );
  if (names.includes('_redirects'))
    notify(`${join(folder, '_redirects')} is not applied, so an address that only it answers is a 404.`);

  return async (url) => {
    const answer = { url: url.href, isPrivate: false };
    for (const file of filesBehind(url).map((path) => join(folder, path))) {
      if (!(await stat(file).catch(() => undefined))?.isFile()) continue;
      // The page's own markup says what its encoding is.
      const type = getMimeType(file)?.split(';')[0] ?? 'application/octet-stream';
      const headers = new Map([['content-type', type], ...headersFor(url)]);
      return { ...answer, status: 200, headers: [...headers], body: contentOf(file) };
    }
    return { ...answer, status: 404, headers: [], body: nothing() };
  };
}
