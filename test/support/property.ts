import fc from 'fast-check';

/** Seeded and quick, so that CI is repeatable. `npm run test:fuzz` runs many more cases from a new seed. */
const isLong = import.meta.env.MODE === 'fuzz';

export function holds(property, runs = 100) {
  return fc.assert(property, {
    numRuns: isLong ? runs * 20 : runs,
    seed: Number(process.env.SEED ?? (isLong ? Date.now() : 9309)),
  });
}
