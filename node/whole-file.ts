import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export type Content = string | Uint8Array | Iterable<Uint8Array>;

const MOST_LINKS = 40;

export const temporaryIn = (folder: string): string => join(folder, `.trust-inspector-${randomUUID()}.tmp`);

/** Where a path leads through any links, also when no file is there yet. */
export function targetOf(path: string): string {
  let target = resolve(path);
  for (let links = 0; links < MOST_LINKS && fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++)
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  return target;
}

export function writeAll(descriptor: number, content: Content): void {
  const isPiece = typeof content === 'string' || content instanceof Uint8Array;
  for (const piece of isPiece ? [content] : content) fs.writeFileSync(descriptor, piece);
}

let areSignalsHeld = false;

/** With a listener, a signal waits until the synchronous work is done. Then it ends the process as it would have. */
function holdSignals(): void {
  if (areSignalsHeld) return;
  areSignalsHeld = true;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(name, () => process.listenerCount(name) === 0 && process.kill(process.pid, name));
}

function writeBeside(target: string, temporary: string, content: Content): void {
  const earlier = fs.statSync(target, { throwIfNoEntry: false });
  // Renaming needs no leave to write the file, and would get round a read-only one.
  if (earlier) fs.accessSync(target, fs.constants.W_OK);
  const descriptor = fs.openSync(temporary, 'wx', earlier?.mode);
  try {
    writeAll(descriptor, content);
    if (earlier) fs.fchmodSync(descriptor, earlier.mode);
    if (earlier && process.getuid?.() === 0) fs.fchownSync(descriptor, earlier.uid, earlier.gid);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * Replaces every file whole, or none of them. Each is written beside its place, and all are moved there only then.
 * A link stays a link, a file keeps its mode, and nothing is left behind. An error's `path` is the file that failed.
 * `null` deletes a file.
 */
export function replaceFiles(files: ReadonlyMap<string, Content | null>): void {
  holdSignals();
  const undo: (() => void)[] = [];
  let current = '';
  try {
    const staged = [...files].map(([path, content]) => {
      const target = targetOf((current = path));
      if (content === null) return { path, target };
      const folder = fs.mkdirSync(dirname(target), { recursive: true });
      if (folder) undo.push(() => fs.rmSync(folder, { recursive: true }));
      const temporary = temporaryIn(dirname(target));
      undo.push(() => fs.rmSync(temporary, { force: true }));
      writeBeside(target, temporary, content);
      return { path, target, temporary };
    });
    for (const { path, target, temporary } of staged) {
      current = path;
      const earlier = files.size > 1 && fs.existsSync(target) ? fs.readFileSync(target) : undefined;
      if (temporary) fs.renameSync(temporary, target);
      else fs.rmSync(target, { force: true });
      undo.push(() => (earlier ? fs.writeFileSync(target, earlier) : fs.rmSync(target)));
    }
  } catch (error) {
    for (const step of undo.reverse())
      try {
        step();
      } catch {
        // The first error is the one to tell of, and the other steps can still be undone.
      }
    throw Object.assign(error as Error, { path: current });
  }
}

export function replaceFile(path: string, content: Content): void {
  replaceFiles(new Map([[path, content]]));
}
