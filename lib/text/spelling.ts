import distance from 'damerau-levenshtein';

/** Lower case, with letters and digits only. */
export function squash(word: string): string {
  return word.toLowerCase().replace(/[^a-z\d]/g, '');
}

export function isNear(word: string, candidate: string, edits = 1): boolean {
  return Math.abs(word.length - candidate.length) <= edits && distance(word, candidate).steps <= edits;
}

/** The candidate that `word` most likely misspells, if any. */
export function suggest(word: string, candidates: readonly string[], edits = 2): string | undefined {
  const typed = squash(word);
  for (let allowed = 0; allowed <= edits; allowed++) {
    const match = candidates.find((candidate) => isNear(typed, squash(candidate), allowed));
    if (match) return match;
  }
  return undefined;
}
