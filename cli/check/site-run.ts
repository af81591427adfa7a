import type { Selection, Target } from '../../lib/tools/discover/selection.ts';
import { Walk, type Visit } from '../../lib/tools/discover/walk.ts';
import { GateError } from '../../lib/tools/gates/failure.ts';
import { openStaticSite, type StaticSite } from '../folder/static-site.ts';
import type { CheckedPage, Inspector } from '../inspector/inspector.ts';
import { startProgress, type Progress } from '../output/progress.ts';
import { notify } from '../process.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';

export async function openFolder({ folder, platform, base, crawl }: CheckFlags): Promise<StaticSite | undefined> {
  if (folder !== undefined) {
    const site = await openStaticSite(folder, { platform, base }, notify);
    if (crawl) site.files.all();
    return site;
  }
  if (platform ?? base)
    throw new UsageError(`--${platform ? 'platform' : 'base'} says how a folder is served, so it needs --folder.`);
  return undefined;
}

interface SiteRun {
  flags: CheckFlags;
  inspector: Inspector;
  folder: StaticSite | undefined;
  aliased(url: string): string;
  earlier?: Iterable<string>;
  signal: AbortSignal;
}

/** Reads the sitemaps, and gives every page of the run as it is checked, with a progress bar that the caller stops. */
export async function startWalk(
  selection: Selection,
  { flags, inspector, ...run }: SiteRun,
): Promise<{ pages: AsyncIterable<CheckedPage & { target: Target }>; progress: Progress }> {
  const check = (visit: Visit): Promise<CheckedPage> =>
    inspector.check(visit).finally(() => progress.advance(selection.targets.length));
  const walk = new Walk(selection, check, { ...flags, ...run, client: inspector.client, notify });
  await walk
    .start()
    .catch((error: unknown) => Promise.reject(error instanceof GateError ? new UsageError(error.message) : error));
  const progress = startProgress(selection.size, flags.crawl);
  return { pages: walk.pages(), progress };
}
