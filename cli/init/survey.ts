import { isUnrenderedShell } from '../../lib/report/queries.ts';
import type { Selection } from '../../lib/tools/discover/selection.ts';
import { Accidents } from '../../lib/tools/gates/describing/accidents.ts';
import { SiteDescription } from '../../lib/tools/gates/describing/site-description.ts';
import { aliasing } from '../check/aliases.ts';
import type { CheckFlags } from '../check/flags.ts';
import { openInspector } from '../check/open-inspector.ts';
import { refuseToOverwriteFolder } from '../check/output.ts';
import { openFolder, startWalk } from '../check/site-run.ts';
import { namedPages } from '../check/targets.ts';
import { notify } from '../process.ts';
import { UsageError } from '../usage-error.ts';

export interface Survey {
  selection: Selection;
  description: SiteDescription;
  accidents: Accidents;
  /** How many pages are empty script shells, whose scripts were not run. */
  shells: number;
}

/** Crawls the site as a gate would. */
export async function survey(site: string, flags: CheckFlags, signal: AbortSignal): Promise<Survey> {
  const selection = await namedPages([site], flags, true, notify);
  const urls = selection.named.map(({ url }) => url);
  const aliased = aliasing(flags.alias ?? [], urls);
  const folder = await openFolder(flags);
  const inspector = await openInspector(
    urls,
    flags,
    { aliased, folder, hasExpectations: true, showsShop: false },
    notify,
  );
  const found = { selection, description: new SiteDescription(), accidents: new Accidents(), shells: 0 };
  const { pages, progress } = await startWalk(selection, { flags, inspector, folder, aliased, signal });
  refuseToOverwriteFolder(flags, folder, selection.targets);
  for await (const { gated } of pages) {
    found.description.add(gated);
    found.accidents.add(gated.report);
    found.shells += Number(isUnrenderedShell(gated.report));
  }
  progress.stop();
  if (flags.render) await inspector.close();
  if (selection.mistakes.length > 0) throw new UsageError(selection.mistakes.join('\n'));
  return found;
}
