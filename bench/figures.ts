export interface Figure {
  work: string;
  ratio: number;
  /** What the ratio is of, and the two measurements. */
  detail: string;
  goal?: { atLeast: number } | { atMost: number };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** Each contender's median. They take turns, in changing order, so that a busy moment hits all alike. */
export async function inTurns(rounds: number, ...contenders: (() => number | Promise<number>)[]): Promise<number[]> {
  const runs = contenders.map((measure) => ({ measure, results: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    const first = round % runs.length;
    for (const { measure, results } of [...runs.slice(first), ...runs.slice(0, first)]) results.push(await measure());
  }
  return runs.map(({ results }) => median(results));
}

export const milliseconds = (value: number): string => `${Number(value.toPrecision(3))} ms`;

export function print({ work, ratio, detail, goal }: Figure): void {
  const isMet = goal && ('atLeast' in goal ? ratio >= goal.atLeast : ratio <= goal.atMost);
  const verdict = goal
    ? `; goal ${'atLeast' in goal ? `≥ ${goal.atLeast}` : `≤ ${goal.atMost}`}: ${isMet ? 'met' : 'MISSED'}`
    : '';
  console.log(`${work}: ${ratio.toFixed(2)}× ${detail}${verdict}`);
}
