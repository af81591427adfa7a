import type { Failure } from '../gates/failure.ts';
import type { Report } from '../schema.ts';

/** Writes a run piece by piece, so that it streams and is whole whenever `end` is called. */
export interface Exporter {
  start(): string;
  add(report: Report, failures: readonly Failure[]): string;
  end(): string;
}

export function exportAll(exporter: Exporter, reports: readonly Report[]): string {
  return exporter.start() + reports.map((report) => exporter.add(report, [])).join('') + exporter.end();
}

/** The status when signed, and else the state. */
export function trustWord({ trust }: Report): string {
  return trust.state === 'signed' ? trust.status : trust.state;
}

export function countOf({ findings }: Report, wanted: 'error' | 'warning'): number {
  return findings.filter(({ severity }) => severity === wanted).length;
}

export function crawlOf({ bots }: Report, token: string): Report['bots'][number]['crawl'] | undefined {
  return bots.find((bot) => bot.token.toLowerCase() === token.toLowerCase())?.crawl;
}
