import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SITE_FILES } from '../../lib/policy/formats/index.ts';
import { DRAFT_IDS, DRAFT_SOURCES, type DraftId } from '../../lib/tools/authoring/sources/draft-sources.ts';
import { fileError, readUserFile } from '../files.ts';
import { UsageError } from '../usage-error.ts';
import { replaceFiles } from '../whole-file.ts';

/** The policy files that a folder holds, also those that are only read. */
export async function readFolder(folder: string): Promise<Partial<Record<DraftId, Uint8Array>>> {
  const found: Partial<Record<DraftId, Uint8Array>> = {};
  for (const id of DRAFT_IDS) {
    const file = SITE_FILES[DRAFT_SOURCES[id].file ?? ''];
    const path = file && join(folder, file.path);
    if (path && existsSync(path)) found[id] = await readUserFile(path);
  }
  return found;
}

export function writeAllOrNone(files: ReadonlyMap<string, Uint8Array>): void {
  try {
    replaceFiles(files);
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    throw new UsageError(`${fileError('write', failure.path ?? '', failure).message} Nothing was changed.`);
  }
}
