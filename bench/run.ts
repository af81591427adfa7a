// Usage: npm run bench [-- robots page popup typing audit scale]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { auditFigures } from './audit.ts';
import { browserFigures } from './browser.ts';
import { print } from './figures.ts';
import { robotsFigures } from './robots.ts';

const names = process.argv.slice(2);
const wanted = (name: string): boolean => names.length === 0 || names.includes(name);
const scratch = mkdtempSync(join(tmpdir(), 'trust-inspector-bench-'));

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
try {
  for (const figures of [
    wanted('robots') ? robotsFigures() : [],
    browserFigures(scratch, wanted),
    auditFigures(scratch, wanted),
  ]) {
    for await (const figure of figures) print(figure);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
