import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { GateError } from '#lib/tools/gates/failure.ts';
import { readSnapshot, snapshotText, type StoredSnapshot } from '#lib/tools/site/snapshot-file.ts';
import type { Snapshot } from '#lib/tools/site/snapshot.ts';
import { fileError, readUserText } from '../node/files.ts';
import { UsageError } from '../node/usage-error.ts';
import { replaceFiles } from '../node/whole-file.ts';

export interface SnapshotFile extends StoredSnapshot {
  /** Missing if there is no such file yet. */
  text?: string;
}

/** What a config file calls its snapshot, and where that is. `named` is what the file says, if it says anything. */
export function snapshotBeside(config: string, named?: unknown): { name: string; path: string } {
  const name = typeof named === 'string' ? named : `${basename(config).replace(/\.json$/i, '')}.snapshot.json`;
  return { name, path: isAbsolute(name) ? name : join(dirname(config), name) };
}

/** A damaged file is never replaced, since it may be another file altogether. `advice` says how to get a new one. */
export async function loadSnapshot(
  path: string,
  advice: string,
  hide: (text: string) => string,
): Promise<SnapshotFile> {
  if (!existsSync(path)) return { snapshot: new Map() };
  const text = await readUserText(path);
  try {
    return { ...readSnapshot(hide(text)), text };
  } catch (error) {
    if (!(error instanceof GateError)) throw error;
    throw new UsageError(`${path}: ${error.message} It is left as it is. Restore it, or delete it ${advice}.`);
  }
}

/** The snapshot's text, unless the file has it already. Git may have changed the file's line endings. */
export function changedText(snapshot: Snapshot, { text: earlier }: Pick<SnapshotFile, 'text'>): string | undefined {
  const text = snapshotText(snapshot);
  return text === earlier?.replaceAll('\r\n', '\n') ? undefined : text;
}

/** Writes those that have a text: all of them, or none. */
export function saveFiles(...files: (readonly [path: string, text: string | undefined])[]): void {
  try {
    replaceFiles(new Map(files.flatMap(([path, text]) => (text === undefined ? [] : [[path, text]]))));
  } catch (error) {
    throw fileError('write', (error as NodeJS.ErrnoException).path ?? '', error as Error);
  }
}
