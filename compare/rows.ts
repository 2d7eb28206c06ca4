import type { AnswerColumn, Cell, Row } from '../engine/index.ts';
import { cellsAgree, ignoring, isMultivalue, showCell, type CellRule } from './cells.ts';
import { pairNearRows } from './near-rows.ts';
import { pairRows, type Unpaired } from './pairing.ts';
import { MAX_DIFFERENCES, type Difference, type DifferenceKind, type SideName } from './verdict.ts';

/** What is determined about the rows, in terms of one side's answer. */
export interface RowRule {
  /** The side whose rows `runs` counts. */
  readonly model: SideName;
  /** The sizes of the consecutive runs of tied rows. */
  readonly runs: readonly number[];
  /** Rows that may stand in for those of the last run. */
  readonly spares: readonly Row[];
  /** Set where unknown rows may stand in for those of the last run: the columns in which they would tie with it. */
  readonly tiedColumns?: readonly number[];
}

export interface Tables {
  readonly columns: readonly AnswerColumn[];
  readonly cells: readonly CellRule[];
  readonly primary: readonly Row[];
  readonly shadow: readonly Row[];
}

const SHOWN_LENGTH = 80;

export function compareRows(tables: Tables, rule: RowRule): Difference[] {
  const model = tables[rule.model];
  const other = tables[rule.model === 'primary' ? 'shadow' : 'primary'];
  const candidates = [...model, ...rule.spares];
  const anywhere = (): Unpaired => pairRows(other, candidates, tables.cells);
  const describe = (unpaired: Unpaired): Difference[] => describeUnpaired(tables, rule, other, candidates, unpaired);

  if (model.length !== other.length) {
    const counts = `${countRows(tables.primary.length)} against ${tables.shadow.length}`;
    return [{ kind: 'rows', message: counts }, ...(rule.tiedColumns ? [] : describe(anywhere()))];
  }
  const inPlace = pairWithinRuns(other, candidates, tables.cells, rule);
  if (inPlace.left.length === 0) return [];
  if (rule.runs.length === 1) return describe(inPlace);
  const regardless = anywhere();
  if (regardless.left.length > 0) return describe(regardless.left.length < inPlace.left.length ? regardless : inPlace);
  const [row] = inPlace.left;
  return [{ kind: 'order', message: `the order differs from row ${row + 1} on`, primaryRow: row, shadowRow: row }];
}

function countRows(count: number): string {
  return `${count} row${count === 1 ? '' : 's'}`;
}

function pairWithinRuns(other: readonly Row[], candidates: Row[], cells: readonly CellRule[], rule: RowRule): Unpaired {
  const left: number[] = [];
  const right: number[] = [];
  let start = 0;
  for (const size of rule.runs) {
    const isLast = start + size === other.length;
    const tied = isLast ? rule.tiedColumns : undefined;
    const rules = tied ? ignoring(cells, (column) => !tied.includes(column)) : cells;
    const own = candidates.slice(start, isLast ? undefined : start + size);
    const unpaired = pairRows(other.slice(start, start + size), own, rules);
    for (const position of unpaired.left) left.push(start + position);
    for (const position of unpaired.right) right.push(start + position);
    start += size;
  }
  return { left, right };
}

function describeUnpaired(
  tables: Tables,
  rule: RowRule,
  other: readonly Row[],
  candidates: readonly Row[],
  { left, right }: Unpaired,
): Difference[] {
  const modelCount = tables[rule.model].length;
  const place = (otherRow?: number, candidate?: number): Pick<Difference, 'primaryRow' | 'shadowRow'> => {
    const modelRow = candidate !== undefined && candidate < modelCount ? candidate : undefined;
    const [primaryRow, shadowRow] = rule.model === 'primary' ? [modelRow, otherRow] : [otherRow, modelRow];
    return { ...(primaryRow !== undefined && { primaryRow }), ...(shadowRow !== undefined && { shadowRow }) };
  };
  const near = pairNearRows(
    left.map((at) => other[at]),
    right.map((at) => candidates[at]),
    tables.cells,
    modelCount === other.length,
  );

  const differences: Difference[] = [];
  const lone = (row: Row, where: Pick<Difference, 'primaryRow' | 'shadowRow'>): void => {
    const change = where.primaryRow === undefined ? 'extra' : 'missing';
    const cells = row.map((cell, column) => (tables.cells[column].ignored ? '…' : showCell(cell)));
    differences.push({ kind: 'rows', message: `${change} row [${shorten(cells.join(', '))}]`, ...where });
  };
  for (const [index, position] of left.entries()) {
    if (differences.length >= MAX_DIFFERENCES) return differences;
    const partner = near.get(index);
    if (partner === undefined) {
      lone(other[position], place(position));
      continue;
    }
    const pair = [candidates[right[partner]], other[position]];
    const [primary, shadow] = rule.model === 'primary' ? pair : pair.reverse();
    const altered = compareCells(tables, primary, shadow);
    // An equal row that was left over stands in another run.
    if (altered.length === 0) altered.push({ kind: 'order', message: `row ${position + 1} is out of place` });
    for (const difference of altered) differences.push({ ...difference, ...place(position, right[partner]) });
  }

  // Where spares stand in, some of the model's rows are rightly absent, and nothing tells which.
  const taken = new Set(near.values());
  const absent = right.filter((position, index) => position < modelCount && !taken.has(index));
  const firstReplaceable = rule.spares.length > 0 ? modelCount - (rule.runs.at(-1) ?? 0) : modelCount;
  for (const position of absent.filter((at) => at < firstReplaceable).slice(0, MAX_DIFFERENCES)) {
    lone(candidates[position], place(undefined, position));
  }
  return differences;
}

function compareCells({ columns, cells }: Tables, primary: Row, shadow: Row): Difference[] {
  return columns.flatMap(({ name }, column) => {
    const [a, b] = [primary[column], shadow[column]];
    if (cellsAgree(a, b, cells[column])) return [];
    return [
      { kind: kindOf(a, b), message: `${name}: ${shorten(showCell(a))} against ${shorten(showCell(b))}`, column },
    ];
  });
}

function kindOf(a: Cell, b: Cell): DifferenceKind {
  if (a === null || b === null) return 'null';
  return isMultivalue(a) || isMultivalue(b) ? 'multivalue' : 'value';
}

function shorten(text: string): string {
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH).toWellFormed()}…` : text;
}
