// The rows of several plans, under the columns of all.
import { NO_SOURCE, type Source } from '../../common/index.ts';
import type { Assignment, Column, Plan } from '../../plan/index.ts';
import type { DataType, Value } from '../../types/index.ts';
import type { Analysis } from '../analysis.ts';

export function constant(analysis: Analysis, name: string, type: DataType, value: Value): Assignment {
  return { column: analysis.newColumn(name, type), value: { kind: 'literal', type, value, source: NO_SOURCE } };
}

/** Each name in the order in which it first appears, with the columns that the branches have under it. */
function byName(branches: readonly Plan[]): Map<string, Column[]> {
  const found = new Map<string, Column[]>();
  for (const column of branches.flatMap(({ output }) => output))
    found.set(column.name, [...(found.get(column.name) ?? []), column]);
  return found;
}

/** Null gives way to any type. `onConflict` makes the column for a name that has several. */
export function unite(
  analysis: Analysis,
  source: Source,
  branches: readonly Plan[],
  onConflict: (name: string, columns: readonly Column[]) => Column,
): void {
  const shown = [...byName(branches)].map(([name, all]) => {
    const typed = all.filter(({ type }) => type !== 'null');
    const [model = all.find(({ isUntyped }) => isUntyped) ?? all[0]] = typed;
    if (typed.some((it) => it.type !== model.type || (it.unusable && it.branches))) return onConflict(name, typed);
    const field = typed.every((it) => it.field === model.field) ? model.field : undefined;
    return analysis.newColumn(name, model, { unusable: model.unusable, field });
  });
  const columns = shown.flatMap((column) => [column, ...(column.branches ?? [])]);
  const inputs = branches.flatMap(({ root, output }) => {
    const own = new Map(output.map((column) => [column.name, column]));
    const assignments: Assignment[] = [];
    const build = (): void => {
      analysis.scope.columns = columns.map(({ name, type }) => {
        const named = own.get(name);
        const found = [named, ...(named?.branches ?? [])].find((column) => column?.type === type);
        if (!found) assignments.push(constant(analysis, name, type, null));
        return found ?? assignments[assignments.length - 1].column;
      });
      analysis.push({ kind: 'eval', source: NO_SOURCE, assignments }, [root]);
    };
    return analysis.branch(build) ?? [];
  });
  analysis.scope.columns = shown;
  analysis.push(
    { kind: 'union', source, columns, outputs: inputs.map(({ output }) => output) },
    inputs.map(({ root }) => root),
  );
}
