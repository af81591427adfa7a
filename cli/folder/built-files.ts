import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join, sep } from 'node:path';
import { unescape } from 'node:querystring';
import { fileError } from '../files.ts';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A name that is too long, or that goes on below a file, is not there either.
    return undefined;
  }
}

/** Every file below a folder, as `/a/b.html`, in the same order on every system. Hidden folders and packages hold no pages. */
export function* filesBelow(
  folder: string,
  path = '',
  above: readonly string[] = [],
  real?: string,
): Generator<string> {
  if (real === undefined && !statOf(folder + path)?.isDirectory()) return;
  real ??= realpathSync(folder + path);
  // A link can lead back up.
  if (above.includes(real)) return;
  let entries;
  try {
    entries = readdirSync(folder + path, { withFileTypes: true });
  } catch (error) {
    throw fileError('read the folder', folder + path, error as Error);
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const own = `${path}/${entry.name}`;
    if ((entry.isSymbolicLink() ? statOf(folder + own) : entry)?.isFile()) yield own;
    else if (!/^(\.(?!well-known$)|node_modules$)/.test(entry.name))
      yield* filesBelow(folder, own, [...above, real], entry.isDirectory() ? real + sep + entry.name : undefined);
  }
}

/** A built folder, by the paths that its files have on the site. Those are not escaped, and start with the base. */
export class BuiltFiles {
  private listed: Set<string> | undefined;

  /** `base` starts and ends with a slash. */
  constructor(
    readonly folder: string,
    readonly base = '/',
  ) {}

  /** Where the file is on disk, whether or not it exists. */
  placeOf(path: string): string | undefined {
    // URL has resolved plain dot segments, so what is left was escaped to lead out of the folder.
    if (/(^|[/\\])\.\.([/\\]|$)|\0/.test(path) || !path.startsWith(this.base)) return undefined;
    return join(this.folder, path.slice(this.base.length));
  }

  has(path: string): boolean {
    // A static host reads these two, and does not serve them.
    if (/^_(headers|redirects)$/.test(path.slice(this.base.length))) return false;
    if (this.listed?.has(path)) return true;
    const place = this.placeOf(path);
    return place !== undefined && !path.endsWith('/') && (statOf(place)?.isFile() ?? false);
  }

  /** False where a link leads out of the folder. */
  holds(path: string): boolean {
    return realpathSync(this.placeOf(path) ?? '').startsWith(realpathSync(this.folder) + sep);
  }

  /** The folder is walked once. From then on, a file that it had costs no look at the disk. */
  all(): ReadonlySet<string> {
    return (this.listed ??= new Set(Array.from(filesBelow(this.folder), (path) => this.base + path.slice(1))));
  }
}

export const pathIn = ({ pathname }: URL): string => unescape(pathname);

/** The files that can answer for a path, in the order in which a static host tries them. */
export function filesBehind(path: string): string[] {
  return path.endsWith('/')
    ? [`${path}index.html`, ...(path === '/' ? [] : [`${path.slice(0, -1)}.html`])]
    : [path, `${path}.html`, `${path}/index.html`];
}
