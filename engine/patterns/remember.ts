const CAPACITY = 64;

/** Keeps the latest results of a compiler: a pattern is compiled once to check it, and again for each query it is in. */
export function remember<Args extends unknown[], Result>(
  compile: (...args: Args) => Result,
): (...args: Args) => Result {
  const results = new Map<string, Result>();
  return (...args) => {
    const key = JSON.stringify(args);
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = compile(...args);
    if (results.size === CAPACITY) results.clear();
    results.set(key, result);
    return result;
  };
}
