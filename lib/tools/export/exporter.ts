import { toVisibleJson } from '#lib/base/text/visible.ts';
import type { Report } from '#lib/report/schema.ts';
import type { Failure } from '../gates/failure.ts';
import type { Cause } from '../site/causes.ts';
import type { Shortfall } from './coverage.ts';
import { digestOf } from './digest/index.ts';
import type { FindingHints } from './digest/mending.ts';
import { RunInBrief } from './digest/run.ts';
import type { Document } from './document.ts';

/** What broke since a snapshot or a baseline, and how to say that it is meant. */
export interface Breakage {
  causes: Cause[];
  advice: string[];
}

/** Writes a run piece by piece, so that it streams and is whole whenever `end` is called. */
export interface Exporter {
  start(): string;
  add(report: Report, failures: readonly Failure[]): string;
  /** In pieces, since a long run's can be more than one string holds. */
  end(shortfalls: readonly Shortfall[], broken?: Breakage): string[];
}

/** For a format that groups pages, and so can write nothing before the last one. */
export function digestExporter(render: (digest: Document) => string, hints?: FindingHints): Exporter {
  const run = new RunInBrief();
  return {
    start: () => '',
    add(report, failures) {
      run.add(report, failures);
      return '';
    },
    end: (shortfalls, broken) => [render(digestOf(run, { shortfalls, broken, hints }))],
  };
}

export function jsonExporter(): Exporter {
  let written = 0;
  return {
    start: () => '[',
    add: (report) => `${written++ === 0 ? '' : ','}\n${toVisibleJson(report, 2)}`,
    end: () => ['\n]\n'],
  };
}

export function exportAll(exporter: Exporter, reports: readonly Report[]): string {
  return exporter.start() + reports.map((report) => exporter.add(report, [])).join('') + exporter.end([]).join('');
}
