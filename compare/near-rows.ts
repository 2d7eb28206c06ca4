import type { Row } from '../engine/index.ts';
import { cellsAgree, fingerprint, type CellRule } from './cells.ts';

/** Keeps the search linear where many rows share their values. */
const CANDIDATES_PER_ROW = 24;

/**
 * Of rows that found no equal, finds those that are one row with some cells altered, so that a difference can name
 * the cell. Gives, for each left position that has one, its right position. It has no bearing on the verdict.
 */
export function pairNearRows(
  left: readonly Row[],
  right: readonly Row[],
  rules: readonly CellRule[],
  sameRowCount: boolean,
): Map<number, number> {
  const columns = [...rules.keys()].filter((column) => !rules[column].ignored);
  const keysOf = (row: Row): string[] =>
    columns.map((column) => {
      const { exact, numbers } = fingerprint(row[column], rules[column]);
      return `${column}:${exact}:${numbers.map((number) => number.toPrecision(5)).join()}`;
    });
  const keys = right.map(keysOf);
  const holders = new Map<string, Set<number>>();
  keys.forEach((rowKeys, position) => {
    for (const key of rowKeys) holders.set(key, (holders.get(key) ?? new Set<number>()).add(position));
  });

  const pairs = new Map<number, number>();
  const free = new Set(right.keys());
  const nearest = (row: Row, leastAgreeing: number): number | undefined => {
    const sharing = keysOf(row).flatMap((key) => holders.get(key) ?? []);
    let [best, bestScore, tried]: [number | undefined, number, number] = [undefined, leastAgreeing - 1, 0];
    for (const positions of sharing.sort((a, b) => a.size - b.size)) {
      for (const position of positions) {
        if (tried++ === CANDIDATES_PER_ROW || bestScore === columns.length - 1) return best;
        const score = columns.filter((at) => cellsAgree(row[at], right[position][at], rules[at])).length;
        if (score > bestScore) [best, bestScore] = [position, score];
      }
    }
    return best;
  };

  // Rows that differ in one cell choose first, so that a poor likeness does not take their partner.
  for (const leastAgreeing of [columns.length - 1, sameRowCount ? 1 : Math.ceil(columns.length / 2)]) {
    left.forEach((row, position) => {
      const partner = pairs.has(position) ? undefined : nearest(row, Math.max(1, leastAgreeing));
      if (partner === undefined) return;
      pairs.set(position, partner);
      free.delete(partner);
      for (const key of keys[partner]) holders.get(key)?.delete(partner);
    });
  }

  // With one column, or one row on each side, there is nothing to recognise a row by, and no need to.
  const rest = [...left.keys()].filter((position) => !pairs.has(position));
  if (sameRowCount && (columns.length === 1 || (rest.length === 1 && free.size === 1))) {
    [...free].slice(0, rest.length).forEach((partner, at) => pairs.set(rest[at], partner));
  }
  return pairs;
}
