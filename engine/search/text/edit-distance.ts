/**
 * The number of insertions, deletions, substitutions and, if they count as one, swaps of neighbours that turn one list
 * of characters into another. Any distance beyond `limit` is given as `limit + 1`.
 */
export function editDistance(a: readonly string[], b: readonly string[], limit: number, swaps: boolean): number {
  const from = (start: number, other: number, left: number): number => {
    let [i, j] = [start, other];
    while (i < a.length && a[i] === b[j]) [i, j] = [i + 1, j + 1];
    if (i === a.length || j === b.length) return a.length - i + b.length - j;
    if (left === 0) return 1;
    const costs = [from(i + 1, j, left - 1), from(i, j + 1, left - 1), from(i + 1, j + 1, left - 1)];
    if (swaps && a[i] === b[j + 1] && a[i + 1] === b[j]) costs.push(from(i + 2, j + 2, left - 1));
    return 1 + Math.min(...costs);
  };
  return Math.abs(a.length - b.length) > limit ? limit + 1 : Math.min(from(0, 0, limit), limit + 1);
}
