import { join } from 'node:path';
import { quote } from '../../lib/base/text/visible.ts';
import { SITE_FILES } from '../../lib/policy/formats/index.ts';
import type { Target } from '../../lib/tools/discover/selection.ts';
import { isSameFile, refuseToOverwrite } from '../files.ts';
import { filesBehind } from '../folder/static-site.ts';
import { keyFileOf } from '../inspector/key-files.ts';
import { formatFor } from '../output/exporters.ts';
import type { OutputFormat } from '../output/formats.ts';
import { UsageError } from '../usage-error.ts';
import type { CheckFlags } from './flags.ts';

/** Refuses an `--output` that would destroy something that the run reads. */
export function planOutput(flags: CheckFlags): { format: OutputFormat; isBaseline: boolean } {
  const { output, input, expect, cacert, baseline, draft = [], shopList = [], authority = [] } = flags;
  const keyFiles = authority.map(({ jwksUrl }) => keyFileOf(jwksUrl));
  refuseToOverwrite(output, [input, expect, cacert, ...draft.map(([, path]) => path), ...shopList, ...keyFiles]);
  const format = flags.format ?? formatFor(output);
  const isBaseline = output !== undefined && output !== '-' && baseline !== undefined && isSameFile(output, baseline);
  if (isBaseline && format !== 'json' && format !== 'jsonl')
    throw new UsageError(`--output would replace the baseline ${quote(output)} with ${format}. Add --format json.`);
  return { format, isBaseline };
}

/** A report may be written into the folder, but not over a file that answers for the site. */
export function refuseToOverwriteFolder({ folder, output }: CheckFlags, targets: readonly Target[]): void {
  if (folder === undefined) return;
  const own = ['/_headers', '/_redirects', '/sitemap.xml', ...Object.values(SITE_FILES).map(({ path }) => path)];
  const paths = [...own, ...targets.flatMap(({ url }) => filesBehind(new URL(url)))];
  refuseToOverwrite(
    output,
    paths.map((path) => join(folder, path)),
  );
}
