import { strToU8, zipSync } from 'fflate';
import { changedLines, type DiffLine } from '#lib/base/text/diff.ts';
import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { SITE_FILES } from '#lib/policy/formats/index.ts';
import { draftIds } from '../drafts/work.ts';
import { fileFor } from '../sources/apply-drafts.ts';
import type { DraftId, TextDrafts } from '../sources/draft-sources.ts';
import { bytesFor, liveText } from '../sources/live-text.ts';
import { stepText, stepTitle, type Step } from './deployment.ts';

/** The address of a source that is a file, without its first slash. */
export function pathOfDraft(id: DraftId, live: Artifacts): string | undefined {
  if (id === 'rsl') return 'license.xml';
  const file = fileFor(id, live);
  return file && SITE_FILES[file]?.path.slice(1);
}

function instructionsFor(id: DraftId, draft: string, live: Artifacts): string {
  const path = pathOfDraft(id, live);
  if (path) return draft.trim() === '' ? `Delete /${path} from the site.` : `Upload site/${path} as /${path}.`;
  const lines = changedLines(liveText(id, live), draft);
  const section = (kind: DiffLine['kind'], title: string): string[] => {
    const texts = lines.filter((line) => line.kind === kind).map(({ text }) => `    ${text}`);
    return texts.length > 0 ? [title, ...texts] : [];
  };
  const place =
    id === 'meta'
      ? 'the <head> of every page'
      : 'the response headers of every page, in the way that the steps below say';
  return [...section('removed', `Take this out of ${place}:`), ...section('added', `Add this to ${place}:`)].join('\n');
}

/** The files as they go on the site, each in its live encoding, and beside them the steps that are not files. */
export function zipOf(drafts: TextDrafts, live: Artifacts, platform: string, steps: readonly Step[]): Uint8Array {
  const ids = draftIds(drafts);
  const downloads = steps.flatMap(({ download }) => (download ? [[download.name, download.content()] as const] : []));
  const files = ids.flatMap((id) => {
    const [path, text = ''] = [pathOfDraft(id, live), drafts[id]];
    return path && text.trim() !== '' ? [[`site/${path}`, bytesFor(id, text, live)] as const] : [];
  });
  const guide = [
    ...ids.map((id) => instructionsFor(id, drafts[id] ?? '', live)),
    `On ${platform}:`,
    ...steps.map((step) => `==> ${stepTitle(step)} <==\n\n${stepText(step)}`.trimEnd()),
  ];
  return zipSync({
    ...Object.fromEntries([...files, ...downloads]),
    'how-to-deploy.txt': strToU8(`${guide.join('\n\n')}\n`),
  });
}
