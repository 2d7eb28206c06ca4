import type { Row } from '../engine/index.ts';
import {
  areClose,
  compareFingerprints,
  fingerprint,
  type CellRule,
  type Fingerprint,
  type Tolerance,
} from './cells.ts';

/** The positions of the rows that found no partner, in ascending order. */
export interface Unpaired {
  readonly left: readonly number[];
  readonly right: readonly number[];
}

interface Entry extends Fingerprint {
  readonly position: number;
  partner?: Entry;
}

/** Rows that are identical but for their inexact numbers. */
interface Group {
  readonly tolerances: readonly Tolerance[];
  readonly left: Entry[];
  readonly right: Entry[];
}

/**
 * Pairs as many agreeing rows as can be paired. Closeness is not transitive, so taking the first row that fits could
 * leave rows over although a full pairing exists: this is a maximum bipartite matching.
 */
export function pairRows(left: readonly Row[], right: readonly Row[], rules: readonly CellRule[]): Unpaired {
  const groups = new Map<string, Group>();
  const enter = (side: 'left' | 'right', row: Row, position: number): Entry => {
    const cells = rules.map((rule, column) => fingerprint(row[column], rule));
    const exact = cells.map((cell) => cell.exact).join('|');
    let group = groups.get(exact);
    if (!group) {
      const tolerances = rules.flatMap(({ tolerance }, at) =>
        tolerance ? cells[at].numbers.map(() => tolerance) : [],
      );
      groups.set(exact, (group = { tolerances, left: [], right: [] }));
    }
    const entry = {
      exact: '',
      numbers: group.tolerances.length ? cells.flatMap((cell) => cell.numbers) : [],
      position,
    };
    group[side].push(entry);
    return entry;
  };
  const leftEntries = left.map((row, position) => enter('left', row, position));
  const rightEntries = right.map((row, position) => enter('right', row, position));
  for (const group of groups.values()) {
    pairInSortedOrder(group);
    if (group.left.some(isFree) && group.right.some(isFree)) pairByAugmenting(group);
  }
  const positions = (entries: Entry[]): number[] => entries.filter(isFree).map(({ position }) => position);
  return { left: positions(leftEntries), right: positions(rightEntries) };
}

function isFree(entry: Entry): boolean {
  return entry.partner === undefined;
}

function agree(a: Entry, b: Entry, tolerances: readonly Tolerance[]): boolean {
  return tolerances.every((tolerance, at) => areClose(a.numbers[at], b.numbers[at], tolerance));
}

function link(a: Entry, b: Entry): void {
  a.partner = b;
  b.partner = a;
}

/** Settles nearly every row in one pass. */
function pairInSortedOrder({ left, right, tolerances }: Group): void {
  left.sort(compareFingerprints);
  right.sort(compareFingerprints);
  for (let l = 0, r = 0; l < left.length && r < right.length;) {
    if (agree(left[l], right[r], tolerances)) link(left[l++], right[r++]);
    else if (compareFingerprints(left[l], right[r]) < 0) l++;
    else r++;
  }
}

/** Looks for partners only among the rows that are close in the number that tells most rows apart. */
function pairByAugmenting({ left, right, tolerances }: Group): void {
  const spreads = tolerances.map((_, at) => new Set(right.map(({ numbers }) => numbers[at].toPrecision(6))).size);
  const axis = spreads.reduce((best, spread, at) => (spread > spreads[best] ? at : best), 0);
  const { relative, absolute } = tolerances[axis];
  right.sort((a, b) => a.numbers[axis] - b.numbers[axis]);

  // A row that a failed search reached leads to no free row, so it stays visited until a search succeeds.
  const reachedFrom = new Map<Entry, Entry>();
  const findFreePartner = (start: Entry): Entry | undefined => {
    const queue = [start];
    for (const entry of queue) {
      const value = entry.numbers[axis];
      const reach = 2 * (absolute + relative * Math.abs(value));
      for (let at = firstAtLeast(right, axis, value - reach); at < right.length; at++) {
        const candidate = right[at];
        if (candidate.numbers[axis] > value + reach) break;
        if (!agree(entry, candidate, tolerances) || reachedFrom.has(candidate)) continue;
        reachedFrom.set(candidate, entry);
        if (!candidate.partner) return candidate;
        queue.push(candidate.partner);
      }
    }
    return undefined;
  };

  for (const start of left.filter(isFree)) {
    let end = findFreePartner(start);
    if (!end) continue;
    for (let from = reachedFrom.get(end); end && from; from = end && reachedFrom.get(end)) {
      const released: Entry | undefined = from.partner;
      link(from, end);
      end = released;
    }
    reachedFrom.clear();
  }
}

function firstAtLeast(sorted: readonly Entry[], axis: number, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle].numbers[axis] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
