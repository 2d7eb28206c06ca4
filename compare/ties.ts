import { isDeepStrictEqual } from 'node:util';
import type { Cell, QueryDeterminacy, Row } from '../engine/index.ts';
import { cellsAgree, isMultivalue, type CellRule } from './cells.ts';
import type { RowRule } from './rows.ts';

/** Reads the runs of tied rows off the primary's sort keys. Where it cannot tell whether two rows tie, they do. */
export function rowRuleFromKeys(
  primary: readonly Row[],
  shadow: readonly Row[],
  cells: readonly CellRule[],
  determinacy: QueryDeterminacy,
): RowRule {
  const { sortColumns, isTotallyOrdered, mayBeCut } = determinacy;
  // Sums that are equal on one cluster may be an ulp apart on the other, where no later key gets a say.
  const wobbling = sortColumns.findIndex((column) => determinacy.columns[column].wobbles);
  const keys = wobbling < 0 ? sortColumns : sortColumns.slice(0, wobbling + 1);

  const runs = runsOf(primary, (a, b) => !isTotallyOrdered && keys.every((key) => mayTie(a[key], b[key], cells[key])));
  if (!mayBeCut) return { model: 'primary', runs, spares: [] };

  const lastRun = primary.length - (runs.at(-1) ?? 0);
  const lastRows = [...primary.slice(lastRun), ...shadow.slice(lastRun)];
  const loose = keys.findIndex((key) => lastRows.some((row) => isMultivalue(row[key]) || Object.is(row[key], -0)));
  return { model: 'primary', runs, spares: [], tiedColumns: loose < 0 ? keys : keys.slice(0, loose) };
}

/** The runs of rows that tie for certain. */
export function runsOfEqualKeys(rows: readonly Row[], { sortColumns, hasHiddenKeys }: QueryDeterminacy): number[] {
  return runsOf(rows, (a, b) => !hasHiddenKeys && sortColumns.every((key) => isDeepStrictEqual(a[key], b[key])));
}

function runsOf(rows: readonly Row[], tie: (a: Row, b: Row) => boolean): number[] {
  const runs: number[] = [];
  rows.forEach((row, at) => runs.push(at > 0 && tie(rows[at - 1], row) ? (runs.pop() ?? 0) + 1 : 1));
  return runs;
}

/** A multivalue sorts by its least or its greatest value, so two that tie have a value in common. */
function mayTie(a: Cell, b: Cell, rule: CellRule): boolean {
  const values = (cell: Cell): readonly Cell[] => (isMultivalue(cell) ? cell : [cell]);
  return values(a).some((first) => values(b).some((second) => first === second || cellsAgree(first, second, rule)));
}
