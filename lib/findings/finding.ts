import { groupBy, uniqueBy } from '../collections.ts';
import { LIMITS } from '../limits.ts';
import type { Finding } from '../report/schema.ts';
import { SEVERITIES, type FindingSource } from '../report/vocabulary.ts';
import { count } from '../text/english.ts';
import { clip } from '../text/visible.ts';
import { SEVERITY_OF, type FindingId } from './catalogue.ts';

/** Where a finding points. */
export interface Place {
  source: FindingSource;
  line?: number | null;
  text?: string;
}

/** `message` names the thing, the cause and the consequence; `fix` the next step. */
export function finding(
  id: FindingId,
  { source, line = null, text, message, fix }: Place & { message: string; fix: string },
): Finding {
  return { id, severity: SEVERITY_OF[id], source, line, ...(text && { text: clip(text) }), message, fix };
}

export function invalidValue(place: Place, problem: string, fix: string): Finding {
  return finding('invalid-value', { ...place, message: `${problem}, so it is ignored.`, fix });
}

/** Worst first, with no repeats, and no kind allowed to drown the others. */
export function arrangeFindings(findings: readonly Finding[]): Finding[] {
  const distinct = uniqueBy(findings, ({ id, source, line, message }) => `${id} ${source} ${line} ${message}`);
  const capped = [...groupBy(distinct, ({ id, source }) => `${id} ${source}`).values()].flatMap((kind) => {
    const [first] = kind;
    const hidden = kind.length - LIMITS.findingsOfAKind;
    if (!first || hidden <= 0) return kind;
    const note = finding('too-many-findings', {
      source: first.source,
      message: `${count(hidden, 'more finding')} of the kind ${first.id} ${hidden === 1 ? 'is' : 'are'} not listed: the limit is ${LIMITS.findingsOfAKind}.`,
      fix: 'Fix those that are listed, and check again.',
    });
    return [...kind.slice(0, LIMITS.findingsOfAKind), note];
  });
  return capped.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}
