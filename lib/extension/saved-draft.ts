import * as z from 'zod/mini';
import { isRecord } from '#lib/base/collections.ts';
import { splitLines } from '#lib/base/text/lines.ts';
import { PLATFORM_IDS } from '#lib/tools/authoring/deploying/snippets/platform-ids.ts';
import { EXTRAS } from '#lib/tools/authoring/drafts/extras.ts';
import { draftIds, without, type Work } from '#lib/tools/authoring/drafts/work.ts';
import { GENERATED_IDS } from '#lib/tools/authoring/generating/generated-sources.ts';
import { CHOICES, CHOSEN_PURPOSES } from '#lib/tools/authoring/generating/intent.ts';
import { DRAFT_IDS, type DraftId, type TextDrafts } from '#lib/tools/authoring/sources/draft-sources.ts';
import { migrate, type Migrations, type Stored } from './stored-format.ts';

/** One site's drafts, as they are kept on disk. */
export interface SavedDraft extends Work {
  version: number;
  /** The addresses of the editor's matrix, one a line. */
  paths: string;
  /** Those of them that lost a query on their way to the disk. */
  shortenedPaths?: string[];
}

/** Version 1 stored what the form made among the drafts, the edits by hand beside them, and a fingerprint for a base. */
function withoutWhatTheFormMade({ drafts, beforeForm, bases, ...rest }: Stored): Stored {
  const hasForm = formSchema.safeParse(rest.form).success;
  const edits = hasForm ? { ...without(textsIn(drafts), GENERATED_IDS), ...textsIn(beforeForm) } : drafts;
  const fingerprints = Object.entries(textsIn(bases)).map(([id, fingerprint]) => [id, { fingerprint }]);
  return { ...rest, edits, bases: bases === undefined ? undefined : Object.fromEntries(fingerprints) };
}

/** In version 2 a form wrote every extra that was not unticked, and all work had the hard 403 unless it was. */
function withTickedExtras({ skipsRefusal, ...rest }: Stored): Stored {
  const { form, edits, wentLive } = rest;
  if (!isRecord(form) && !wentLive && draftIds(textsIn(edits)).length === 0) return rest;
  const leftOut: unknown[] = isRecord(form) ? [form.leftOut].flat() : [...GENERATED_IDS];
  const extras = EXTRAS.filter((id) => (id === 'refusal' ? skipsRefusal !== true : !leftOut.includes(id)));
  return { ...rest, extras };
}

const MIGRATIONS: Migrations = [withoutWhatTheFormMade, withTickedExtras];

const choice = z.enum(CHOICES);
const formSchema = z.object({
  purposes: z.partialRecord(z.enum(CHOSEN_PURPOSES), z.optional(choice)),
  exceptions: z.array(z.object({ token: z.string(), choice })),
  privatePaths: z.array(z.string()),
  reopenedPaths: z.optional(z.array(z.string())),
  endedExceptions: z.optional(z.array(z.string())),
  startsOver: z.optional(z.boolean()),
  undo: z.optional(z.boolean()),
  allBots: z.optional(z.boolean()),
  replaced: z.optional(z.array(z.enum(GENERATED_IDS))),
});

const texts = z.array(z.string());
const baseSchema = z.object({ fingerprint: z.string(), text: z.optional(z.string()), page: z.optional(z.url()) });
const beforeSchema = z.object({ page: z.url(), headers: z.optional(texts), refused: texts });

function partsIn<Part>(stored: unknown, schema: z.ZodMiniType<Part>): Partial<Record<DraftId, Part>> {
  const parts = DRAFT_IDS.map((id) => [id, schema.safeParse(isRecord(stored) ? stored[id] : undefined).data]);
  return Object.fromEntries(parts.filter(([, part]) => part !== undefined));
}

const textsIn = (stored: unknown): TextDrafts => partsIn(stored, z.string());

/** A damaged part loses no other. */
export function readSavedDraft(stored: unknown): SavedDraft {
  const data = migrate(stored, MIGRATIONS);
  return {
    ...data,
    edits: textsIn(data.edits),
    form: formSchema.safeParse(data.form).data,
    endedForm: formSchema.safeParse(data.endedForm).data,
    bases: data.bases === undefined ? undefined : partsIn(data.bases, baseSchema),
    before: beforeSchema.safeParse(data.before).data,
    wentLive:
      data.wentLive === undefined
        ? undefined
        : partsIn(data.wentLive, z.object({ text: z.string(), base: z.optional(baseSchema) })),
    extras: z.array(z.enum(EXTRAS)).check(z.minLength(1)).safeParse(data.extras).data,
    paths: z.catch(z.string(), '').parse(data.paths),
    shortenedPaths: texts.safeParse(data.shortenedPaths).data,
    platform: z.enum(PLATFORM_IDS).safeParse(data.platform).data,
  };
}

const withoutQuery = (line: string): string => line.replace(/[?#].*/, '');

/** A query or a fragment can hold a token or a search, so neither is written to disk. */
export function forDisk(saved: SavedDraft): SavedDraft {
  const lines = splitLines(saved.paths);
  const shortened = [...(saved.shortenedPaths ?? []), ...lines.filter((line) => line.includes('?')).map(withoutQuery)];
  const paths = [...new Set(lines.map(withoutQuery))];
  return { ...saved, paths: paths.join('\n'), shortenedPaths: paths.filter((path) => shortened.includes(path)) };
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
    edits: merge(base.edits, mine.edits, theirs.edits),
    bases: merge(base.bases ?? {}, mine.bases ?? {}, theirs.bases ?? {}),
  };
}
