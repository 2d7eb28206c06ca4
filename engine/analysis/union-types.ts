// Columns whose type differs from one index to the next, and that Elasticsearch converts unasked.
import type { Source } from '../common/index.ts';
import { dialectHas } from '../dialect/index.ts';
import type { Expression } from '../evaluation/index.ts';
import { findConversion } from '../functions/index.ts';
import type { Assignment, Column } from '../plan/index.ts';
import type { DataType } from '../types/index.ts';
import { reference, type Analysis } from './analysis.ts';

/** Converts the branches of each column for which `targetOf` gives a type. An explicit cast still starts from them. */
export function convertBranches(
  analysis: Analysis,
  source: Source,
  targetOf: (column: Column, branches: readonly Column[]) => DataType | undefined,
): void {
  const assignments: Assignment[] = [];
  analysis.scope.columns = analysis.scope.columns.map((column) => {
    const { name, branches } = column;
    const type = branches && targetOf(column, branches);
    const definition = type && findConversion(type);
    if (!type || !definition) return column;
    const args = branches.map((branch): Expression => {
      const value = reference(branch, source);
      return branch.type === type ? value : { kind: 'call', definition, args: [value], type, source };
    });
    const converted = analysis.newColumn(name, type, { branches, field: branches[0].field });
    assignments.push({ column: converted, value: { kind: 'union', args, type, source } });
    return converted;
  });
  if (assignments.length > 0) analysis.push({ kind: 'eval', source, assignments });
}

export function widenDates(analysis: Analysis, source: Source): void {
  if (!dialectHas(analysis.context.dialect, 'dates_widen_to_nanos')) return;
  convertBranches(analysis, source, ({ unusable }, branches) =>
    unusable && branches.every(({ type }) => type === 'datetime' || type === 'date_nanos') ? 'date_nanos' : undefined,
  );
}
