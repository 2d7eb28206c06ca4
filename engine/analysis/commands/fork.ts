import { NO_SOURCE, type Source } from '../../common/index.ts';
import type { Assignment, Column, Plan } from '../../plan/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { DataType, Value } from '../../types/index.ts';
import { upperName, type Analysis } from '../analysis.ts';
import { limitResult } from './rows.ts';

const BRANCH_COLUMN = '_fork';

function constant(analysis: Analysis, name: string, type: DataType, value: Value): Assignment {
  return { column: analysis.newColumn(name, type), value: { kind: 'literal', type, value, source: NO_SOURCE } };
}

/** The columns of all branches, in the order in which they first appear. */
function mergedColumns(analysis: Analysis, source: Source, branches: readonly Plan[]): Column[] {
  const merged = new Map<string, Column>();
  for (const column of branches.flatMap(({ output }) => output)) {
    const { name, type, unusable } = column;
    const known = merged.get(name);
    if (!known || (known.type === 'null' && (type !== 'null' || column.isUntyped))) {
      merged.set(name, analysis.newColumn(name, column, { unusable }));
    } else if (type !== known.type && type !== 'null') {
      const types = `[${upperName(type)}] and [${upperName(known.type)}]`;
      analysis.refuse(source, `Column [${name}] has conflicting data types in FORK branches: ${types}`);
    }
  }
  return [...merged.values()];
}

/** Gives a branch each of the columns, with nulls in those that it lacks. */
function aligned(analysis: Analysis, { root, output }: Plan, columns: readonly Column[]): Plan | undefined {
  return analysis.branch(() => {
    const assignments: Assignment[] = [];
    analysis.scope.columns = columns.map(({ name, type }) => {
      const own = output.find((column) => column.name === name);
      if (!own) assignments.push(constant(analysis, name, type, null));
      return own ?? assignments[assignments.length - 1].column;
    });
    analysis.push({ kind: 'eval', source: NO_SOURCE, assignments }, [root]);
  });
}

/** As in Elasticsearch, each branch has its own run of the commands before the FORK. */
export function analyzeFork(analysis: Analysis, { source, branches: written }: ast.Fork): void {
  if ([...analysis.scope.done, ...written.flat()].some(({ kind }) => kind === 'fork')) {
    return analysis.fail(source, 'Only a single FORK command is supported, but found multiple');
  }
  const branches = written.flatMap(
    (commands, at) =>
      analysis.branch(() => {
        analysis.follow(analysis, commands);
        const label = constant(analysis, BRANCH_COLUMN, 'keyword', `fork${at + 1}`);
        analysis.add([label.column]);
        analysis.push({ kind: 'eval', source: NO_SOURCE, assignments: [label] });
        limitResult(analysis);
      }) ?? [],
  );
  const columns = mergedColumns(analysis, source, branches);
  const inputs = branches.flatMap((branch) => aligned(analysis, branch, columns) ?? []);
  analysis.scope.columns = columns;
  analysis.push(
    { kind: 'union', source, columns, outputs: inputs.map(({ output }) => output) },
    inputs.map(({ root }) => root),
  );
}
