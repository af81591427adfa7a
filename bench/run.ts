// Usage: npm run bench [-- PART...]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { table } from '#lib/base/collections.ts';
import { auditFigures, scaleFigures, watchFigures } from './audit.ts';
import { baselineFigures } from './baseline.ts';
import { denseFigures } from './dense.ts';
import { print, type Figure } from './figures.ts';
import { hostRuleFigures } from './host-rules.ts';
import { libraryFigures } from './library.ts';
import { listFigures } from './lists.ts';
import { logFigures } from './logs.ts';
import { pageLoadFigures } from './page-load.ts';
import { popupFigures } from './popup.ts';
import { robotsFigures } from './robots.ts';
import { siteFigures, snapshotFigures } from './site.ts';
import { startFigures } from './start.ts';
import { typingFigures } from './typing.ts';

const PARTS = table<(scratch: string) => AsyncGenerator<Figure>>({
  start: startFigures,
  robots: robotsFigures,
  page: pageLoadFigures,
  popup: popupFigures,
  lists: listFigures,
  typing: typingFigures,
  dense: denseFigures,
  audit: auditFigures,
  scale: scaleFigures,
  watch: watchFigures,
  site: siteFigures,
  snapshot: snapshotFigures,
  rules: hostRuleFigures,
  library: libraryFigures,
  baseline: baselineFigures,
  logs: logFigures,
});

const names = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
const unknown = names.find((name) => !PARTS.has(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark named ${unknown}. Choose from: ${[...PARTS.keys()].join(', ')}.`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'trust-inspector-bench-'));
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
try {
  for (const name of names) for await (const figure of PARTS.get(name)?.(scratch) ?? []) print(figure);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
