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

type Contender<Result> = () => Result | Promise<Result>;

/** Each contender's results. They take turns, in changing order, so that a busy moment hits all alike. */
export async function takeTurns<Result>(rounds: number, ...contenders: Contender<Result>[]): Promise<Result[][]> {
  const runs = contenders.map((measure) => ({ measure, results: [] as Result[] }));
  for (let round = 0; round < rounds; round++) {
    const first = round % runs.length;
    for (const { measure, results } of [...runs.slice(first), ...runs.slice(0, first)]) results.push(await measure());
  }
  return runs.map(({ results }) => results);
}

/** Each contender's median. */
export async function inTurns(rounds: number, ...contenders: Contender<number>[]): Promise<number[]> {
  return (await takeTurns(rounds, ...contenders)).map(median);
}

export const milliseconds = (value: number): string => `${Number(value.toPrecision(3))} ms`;
export const seconds = (value: number): string => `${value.toFixed(1)} s`;
export const megabytes = (value: number): string => `${value.toFixed(0)} MB`;

export function print({ work, ratio, detail, goal }: Figure): void {
  const isMet = goal && ('atLeast' in goal ? ratio >= goal.atLeast : ratio <= goal.atMost);
  const verdict = goal
    ? `; goal ${'atLeast' in goal ? `≥ ${goal.atLeast}` : `≤ ${goal.atMost}`}: ${isMet ? 'met' : 'MISSED'}`
    : '';
  console.log(`${work}: ${ratio.toFixed(ratio < 2 ? 3 : 1)}× ${detail}${verdict}`);
}
