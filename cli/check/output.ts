import { existsSync } from 'node:fs';
import { quote } from '../../lib/base/text/visible.ts';
import { SITE_FILES } from '../../lib/policy/formats/index.ts';
import type { Target } from '../../lib/tools/discover/selection.ts';
import { isSameFile, refuseToOverwrite } from '../files.ts';
import { filesBehind, pathIn } from '../folder/built-files.ts';
import type { StaticSite } from '../folder/static-site.ts';
import { keyFileOf } from '../inspector/key-files.ts';
import { formatFor } from '../output/exporters.ts';
import type { OutputFormat } from '../output/formats.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';

/** Refuses an `--output` that would destroy something that the run reads. */
export function planOutput(flags: CheckFlags): { format: OutputFormat; isBaseline: boolean } {
  const { output, input, config, expect, cacert, baseline, draft = [], shopList = [], authority = [] } = flags;
  const keyFiles = authority.map(({ jwksUrl }) => keyFileOf(jwksUrl));
  refuseToOverwrite(output, [
    input,
    config,
    expect,
    cacert,
    ...draft.map(([, path]) => path),
    ...shopList,
    ...keyFiles,
  ]);
  const format = flags.format ?? formatFor(output);
  const isBaseline = output !== undefined && output !== '-' && baseline !== undefined && isSameFile(output, baseline);
  if (isBaseline && format !== 'json' && format !== 'jsonl')
    throw new UsageError(`--output would replace the baseline ${quote(output)} with ${format}. Add --format json.`);
  return { format, isBaseline };
}

/** A report may be written into the folder, but not over a file that answers for the site. */
export function refuseToOverwriteFolder(
  { output, crawl }: CheckFlags,
  folder: StaticSite | undefined,
  targets: readonly Target[],
): void {
  if (!folder || output === undefined || !existsSync(output)) return;
  const { files, used } = folder;
  const own = ['/_headers', '/_redirects', '/sitemap.xml', ...Object.values(SITE_FILES).map(({ path }) => path)];
  const paths = [
    ...own.map((path) => files.base + path.slice(1)),
    // A crawl would take an HTML report in the folder for a page.
    ...(crawl ? folder.pages() : []),
    ...targets.flatMap(({ url }) => filesBehind(pathIn(new URL(url)))),
  ];
  refuseToOverwrite(output, [...used, ...paths.map((path) => files.placeOf(path))]);
}
