import { groupBy } from '#lib/base/collections.ts';
import type { Finding } from '#lib/report/schema.ts';
import type { Change } from './change.ts';

/** A page can have a fault several times, as for each of its translations. One more is a new fault. */
export function faultChanges(
  before: readonly string[] | undefined,
  after: readonly string[] | undefined,
  findings: readonly Finding[] = [],
): Change[] {
  if (!before || !after) return [];
  const old = groupBy(before, String);
  const next = groupBy(after, String);
  const added = [...next].filter(([id, { length }]) => length > (old.get(id)?.length ?? 0));
  return [
    ...added.map(([id]): Change => {
      const sentence = findings.findLast((finding) => finding.id === id)?.message ?? id;
      return { subject: 'fault', effect: 'worse', sentence, cause: id, from: null, to: id };
    }),
    ...[...old.keys()]
      .filter((id) => !next.has(id))
      .map((id): Change => ({
        subject: 'fault',
        effect: 'harmless',
        sentence: `The fault ${id} is mended.`,
        from: id,
        to: null,
      })),
  ];
}

/** Whether a fault is about the address that a canonical names. */
export const namesWrongTarget = (id: unknown): boolean => /^canonical-(?!in-body)/.test(String(id));

/** It says more than that the canonical address has changed. */
export const isCanonicalFault = ({ subject, to }: Change): boolean => subject === 'fault' && namesWrongTarget(to);
