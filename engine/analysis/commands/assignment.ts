import type { Source } from '../../common/index.ts';
import type { Expression } from '../../evaluation/index.ts';
import type { ast } from '../../syntax/index.ts';
import { COUNTERS, TEMPORAL_AMOUNTS } from '../../types/index.ts';
import { lastOfEachName, type Analysis } from '../analysis.ts';
import { refuseSpecialFunctions } from '../placement.ts';
import type { Assignment } from '../../plan/index.ts';
import { resolveExpression } from '../resolve-expression.ts';
import { addUnmapped } from '../unmapped-fields.ts';

/** A field without a name goes by its text, backticks and all. */
export function fieldName(field: ast.Field): string {
  return field.name ?? field.source.text;
}

export function originOf(analysis: Analysis, written: ast.Expression): ast.Expression {
  return analysis.options.findings?.columns.get(written)?.origin ?? written;
}

export function assign(analysis: Analysis, name: string, value: Expression, written: ast.Expression): Assignment {
  const field = value.kind === 'column' ? value.field : undefined;
  return { column: analysis.newColumn(name, value, { field, origin: originOf(analysis, written) }), value };
}

/** Each field sees the columns of the fields before it. */
export function analyzeEval(analysis: Analysis, source: Source, fields: readonly ast.Field[]): void {
  const assignments: Assignment[] = [];
  for (const field of fields) {
    // Elasticsearch suggests nothing for a column that is copied to its own name.
    const isCopy = field.value.kind === 'name' && field.value.name === fieldName(field);
    const value = resolveExpression(analysis, field.value, !isCopy);
    if (!value) continue;
    if (TEMPORAL_AMOUNTS.includes(value.type) || COUNTERS.includes(value.type) || value.type === '_source') {
      const what = `type [${value.type}] as the return data type of expression [${value.source.text}]`;
      analysis.refuse(field.source, `EVAL does not support ${what}`);
    }
    refuseSpecialFunctions(analysis, value);
    const assignment = assign(analysis, fieldName(field), value, field.value);
    assignments.push(assignment);
    analysis.add([assignment.column]);
  }
  analysis.push({ kind: 'eval', source, assignments });
}

/** The fields of ROW do not see each other, and one that a later one shadows is not looked at. */
export function analyzeRow(analysis: Analysis, source: Source, fields: readonly ast.Field[]): void {
  const assignments = lastOfEachName(fields.map((field) => ({ ...field, name: fieldName(field) }))).flatMap((field) => {
    const value = resolveExpression(analysis, field.value);
    if (!value) return [];
    if (TEMPORAL_AMOUNTS.includes(value.type)) {
      analysis.refuse(value.source, `cannot use [${value.source.text}] directly in a row assignment`);
    }
    refuseSpecialFunctions(analysis, value);
    return [assign(analysis, field.name, value, field.value)];
  });
  analysis.add(assignments.map(({ column }) => column));
  const unmapped = addUnmapped(analysis, source, false).map(({ column }): Assignment => ({
    column,
    value: { kind: 'literal', type: 'null', value: null, source },
  }));
  analysis.push({ kind: 'one row', source });
  analysis.push({ kind: 'eval', source, assignments: [...assignments, ...unmapped] });
}
