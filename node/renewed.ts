/** Opens it at first use, and again when it is older than `maxAgeMs` or could not be opened. */
export function renewed<Value>(open: () => Promise<Value>, maxAgeMs: (value: Value) => number): () => Promise<Value> {
  let kept: { value: Promise<Value>; until: number } | undefined;
  return () => {
    if (kept && Date.now() <= kept.until) return kept.value;
    const own = (kept = { value: open(), until: Infinity });
    own.value.then(
      (value) => (own.until = Date.now() + maxAgeMs(value)),
      () => (own.until = 0),
    );
    return own.value;
  };
}
