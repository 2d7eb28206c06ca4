import { EXACT, type Certainty, type Determinacy, type Success, type WarningDeterminacy } from '../engine/index.ts';
import { cellRule, type CellRule } from './cells.ts';
import { compareColumnNames } from './columns.ts';
import type { CompareOptions, ExpectationOptions } from './options.ts';
import { pairRows } from './pairing.ts';
import type { RowRule } from './rows.ts';
import type { SideName } from './verdict.ts';

/** What two successful answers with the same columns must have in common. */
export interface Criteria {
  readonly cells: readonly CellRule[];
  readonly rows: RowRule;
  readonly warnings: WarningDeterminacy;
  /** Why the rows may rightly differ, if they may. */
  readonly doubt?: string;
}

const ALL_WARNINGS: WarningDeterminacy = { required: [], optionalAt: [] };

export function criteriaFor(primary: Success, shadow: Success, options: CompareOptions): Criteria {
  if (options.expectation) return fromExpectation(shadow, options.expectation);
  if (shadow.determinacy) return fromEngine('shadow', shadow, shadow.determinacy);
  if (primary.determinacy) return fromEngine('primary', primary, primary.determinacy);
  const { reference } = options;
  if (reference?.ok && reference.determinacy?.rows.kind === 'determined' && hasSameShape(reference, primary)) {
    return borrow(fromEngine('primary', reference, reference.determinacy), reference, primary);
  }
  return { cells: cellRules(primary, []), rows: inAnyOrder('primary', primary), warnings: ALL_WARNINGS };
}

function cellRules({ columns }: Success, certainties: readonly Certainty[], digits?: number): CellRule[] {
  return columns.map(({ type }, column) => cellRule(type, certainties.at(column) ?? EXACT, digits));
}

function inAnyOrder(model: SideName, { rows }: Success): RowRule {
  return { model, runs: [rows.length], spares: [] };
}

function fromEngine(model: SideName, answer: Success, { rows, columns, warnings }: Determinacy): Criteria {
  const cells = cellRules(answer, columns);
  if (rows.kind === 'undetermined') return { cells, warnings, rows: inAnyOrder(model, answer), doubt: rows.reason };
  return { cells, warnings, rows: { model, runs: rows.runs, spares: rows.spares } };
}

/** A spec's author vouches for each value, so one that the engine calls volatile is checked too. */
function fromExpectation(actual: Success, { ignoreOrder, significantDigits }: ExpectationOptions): Criteria {
  const asWritten: RowRule = { model: 'shadow', runs: actual.rows.map(() => 1), spares: [] };
  const { determinacy } = actual;
  const criteria = determinacy
    ? fromEngine('shadow', actual, determinacy)
    : { rows: asWritten, warnings: ALL_WARNINGS };
  const certainties = (determinacy?.columns ?? []).map((certainty): Certainty =>
    certainty.precision === 'volatile' ? { ...certainty, precision: 'float' } : certainty,
  );
  return {
    ...criteria,
    cells: cellRules(actual, certainties, significantDigits),
    rows: ignoreOrder ? { ...criteria.rows, runs: [actual.rows.length] } : criteria.rows,
  };
}

function hasSameShape(a: Success, b: Success): boolean {
  return a.rows.length === b.rows.length && compareColumnNames(a.columns, b.columns).length === 0;
}

/** Restates the engine's spares for the primary, which may have made another choice among the tied rows. */
function borrow(criteria: Criteria, reference: Success, primary: Success): Criteria {
  const { runs, spares } = criteria.rows;
  const lastRun = reference.rows.length - (runs.at(-1) ?? 0);
  const candidates = [...reference.rows.slice(lastRun), ...spares];
  const { left, right } = pairRows(primary.rows.slice(lastRun), candidates, criteria.cells);
  return { ...criteria, rows: { ...criteria.rows, spares: left.length > 0 ? [] : right.map((at) => candidates[at]) } };
}
