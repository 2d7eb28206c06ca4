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

  const runs: number[] = [];
  primary.forEach((row, at) => {
    const ties = at > 0 && !isTotallyOrdered && keys.every((key) => mayTie(primary[at - 1][key], row[key], cells[key]));
    if (ties) runs[runs.length - 1]++;
    else runs.push(1);
  });
  if (!mayBeCut) return { model: 'primary', runs, spares: [] };

  const lastRun = primary.length - (runs.at(-1) ?? 0);
  const lastRows = [...primary.slice(lastRun), ...shadow.slice(lastRun)];
  const loose = keys.findIndex((key) => lastRows.some((row) => isMultivalue(row[key]) || Object.is(row[key], -0)));
  return { model: 'primary', runs, spares: [], tiedColumns: loose < 0 ? keys : keys.slice(0, loose) };
}

/** A multivalue sorts by its least or its greatest value, so two that tie have a value in common. */
function mayTie(a: Cell, b: Cell, rule: CellRule): boolean {
  const values = (cell: Cell): readonly Cell[] => (isMultivalue(cell) ? cell : [cell]);
  return values(a).some((first) => values(b).some((second) => first === second || cellsAgree(first, second, rule)));
}
