import { describeUse } from '../report/labels.ts';
import type { BotReport, ProbeResult } from '../report/schema.ts';
import { USES, type SourceId } from '../report/vocabulary.ts';

export type ProbeOutcome = 'served' | 'refused' | 'unknown';

/** A 429, a 5xx or no answer can be load or chance, so none of them shows a rule. */
export function outcomeOf(status: number | null | undefined): ProbeOutcome {
  if (status == null || status === 429 || status >= 500) return 'unknown';
  return status < 400 ? 'served' : 'refused';
}

export function describeStatus(status: number | null): string {
  return status === null ? 'no answer' : `HTTP ${status}`;
}

export const LAYER_NAMES = ['robots.txt says', 'Meta tag says', 'Header says', 'Page request', 'robots.txt request'];

/** A bot's token, and what each layer does to it, in the order of `LAYER_NAMES`. */
export function layersOf({ token, crawl, uses }: BotReport, probe: ProbeResult): string[] {
  const said = (...sources: SourceId[]): string => {
    const words = USES.flatMap((use) =>
      uses[use].evidence
        .filter(({ source }) => sources.includes(source))
        .map(({ verdict }) => describeUse(use, verdict)),
    );
    return [...new Set(words)].join(', ') || 'nothing';
  };
  const page = describeStatus(probe.status) + (probe.redirectedTo ? ', redirected' : '');
  return [
    token,
    crawl.verdict,
    said('meta'),
    said('x-robots-tag', 'headers'),
    page,
    describeStatus(probe.robotsStatus),
  ];
}
