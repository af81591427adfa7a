import * as z from 'zod/mini';
import { isRecord } from '../base/collections.ts';
import { splitLines } from '../base/text/decode.ts';
import { PLATFORM_IDS, type Platform } from '../tools/authoring/deploying/snippets/index.ts';
import { draftIds, type Work } from '../tools/authoring/drafts/work.ts';
import { GENERATED_IDS } from '../tools/authoring/generating/generate.ts';
import { CHOICES, CHOSEN_PURPOSES } from '../tools/authoring/generating/intent.ts';
import { DRAFT_IDS, type TextDrafts } from '../tools/authoring/sources/draft-sources.ts';
import { migrate, type Migrations } from './stored-format.ts';

/** One site's drafts, as they are kept on disk. */
export interface SavedDraft extends Work {
  version: number;
  /** The addresses of the editor's matrix, one a line. */
  paths: string;
  platform?: Platform;
}

const MIGRATIONS: Migrations = [];

const choice = z.enum(CHOICES);
const fileIds = z.optional(z.array(z.enum(GENERATED_IDS)));
const formSchema = z.object({
  purposes: z.partialRecord(z.enum(CHOSEN_PURPOSES), z.optional(choice)),
  exceptions: z.array(z.object({ token: z.string(), choice })),
  privatePaths: z.array(z.string()),
  reopenedPaths: z.optional(z.array(z.string())),
  startsOver: z.optional(z.boolean()),
  allBots: z.optional(z.boolean()),
  leftOut: fileIds,
  replaced: fileIds,
});

function textsIn(stored: unknown): TextDrafts {
  const texts = isRecord(stored) ? stored : {};
  return Object.fromEntries(DRAFT_IDS.flatMap((id) => (typeof texts[id] === 'string' ? [[id, texts[id]]] : [])));
}

/** A damaged part loses no other. */
export function readSavedDraft(stored: unknown): SavedDraft {
  const data = migrate(stored, MIGRATIONS);
  const form = formSchema.safeParse(data.form).data;
  return {
    ...data,
    drafts: textsIn(data.drafts),
    paths: z.catch(z.string(), '').parse(data.paths),
    bases: data.bases === undefined ? undefined : textsIn(data.bases),
    form,
    beforeForm: form && textsIn(data.beforeForm),
    platform: z.enum(PLATFORM_IDS).safeParse(data.platform).data,
  };
}

export const holdsWork = ({ drafts, form }: Work): boolean => form !== undefined || draftIds(drafts).length > 0;

/** A query or a fragment can hold a token or a search, so neither is written to disk. */
export function forDisk(saved: SavedDraft): SavedDraft {
  const paths = splitLines(saved.paths).map((line) => line.replace(/[?#].*/, ''));
  return { ...saved, paths: [...new Set(paths)].join('\n') };
}

/** Takes in what another tab saved since `base`. Where both changed the same draft or field, `mine` stands. */
export function mergeSaved(base: SavedDraft, mine: SavedDraft, theirs: SavedDraft): SavedDraft {
  const merge = <Fields extends object>(old: Fields, own: Fields, other: Fields): Fields => {
    const keys = Object.keys({ ...old, ...own, ...other }) as (keyof Fields)[];
    const isSame = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
    const entries = keys.map((key) => [key, (isSame(own[key], old[key]) ? other : own)[key]]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Fields;
  };
  return {
    ...merge(base, mine, theirs),
    drafts: merge(base.drafts, mine.drafts, theirs.drafts),
    bases: merge(base.bases ?? {}, mine.bases ?? {}, theirs.bases ?? {}),
  };
}
