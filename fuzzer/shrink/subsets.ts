/** Each part alone, then each part left out, in halves, then in quarters, and so on down to single items. */
export function* subsetsOf<T>(items: readonly T[]): Generator<T[]> {
  for (let size = Math.ceil(items.length / 2); items.length > 1; size = Math.ceil(size / 2)) {
    const starts = Array.from({ length: Math.ceil(items.length / size) }, (_, at) => at * size);
    for (const start of starts)
      yield starts.length === 2 ? items.slice(start, start + size) : items.toSpliced(start, size);
    if (size === 1) return;
  }
}

const MOST_TRIALS = 300;

/** As few of the items as it finds for which `holds` is still true. */
export async function shrinkList<T>(
  items: readonly T[],
  holds: (fewer: readonly T[]) => Promise<boolean>,
): Promise<readonly T[]> {
  if (items.length === 0 || (await holds([]))) return [];
  let left = MOST_TRIALS;
  const step = async (best: readonly T[]): Promise<readonly T[] | undefined> => {
    for (const fewer of subsetsOf(best)) {
      if (left-- <= 0) break;
      if (await holds(fewer)) return fewer;
    }
    return undefined;
  };
  let best = items;
  for (let next = await step(best); next; next = await step(best)) best = next;
  return best;
}
