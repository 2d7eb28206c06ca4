import { NO_SOURCE, type Source } from '../../common/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { DataType, Value } from '../../types/index.ts';
import { upperName, type Analysis } from '../analysis.ts';
import type { Assignment, Branch, Column } from '../plan.ts';

const BRANCH_COLUMN = '_fork';

function constant(analysis: Analysis, name: string, type: DataType, value: Value): Assignment {
  return { column: analysis.newColumn(name, type), value: { kind: 'literal', type, value, source: NO_SOURCE } };
}

/** Leaves the analysis as it found it, but for the problems. */
function analyzeBranch(
  analysis: Analysis,
  commands: readonly ast.Command[],
  name: string,
  analyzeCommand: (command: ast.Command) => void,
): Branch {
  const { columns, steps, done } = analysis;
  const [stepsBefore, doneBefore] = [steps.length, done.length];
  for (const command of commands) {
    if (analysis.unresolved.length === 0) analyzeCommand(command);
    done.push(command);
  }
  const label = constant(analysis, BRANCH_COLUMN, 'keyword', name);
  analysis.add([label.column]);
  steps.push({ kind: 'eval', source: NO_SOURCE, assignments: [label] }, analysis.resultLimit());
  const branch = { steps: steps.splice(stepsBefore), output: analysis.columns };
  done.length = doneBefore;
  analysis.columns = columns;
  return branch;
}

/** The columns of all branches, in the order in which they first appear. */
function mergedColumns(analysis: Analysis, source: Source, branches: readonly Branch[]): Column[] {
  const merged = new Map<string, Column>();
  for (const { name, type, unusable } of branches.flatMap(({ output }) => output)) {
    const known = merged.get(name);
    if (!known || known.type === 'null') merged.set(name, analysis.newColumn(name, type, { unusable }));
    else if (type !== known.type && type !== 'null') {
      const types = `[${upperName(type)}] and [${upperName(known.type)}]`;
      analysis.refuse(source, `Column [${name}] has conflicting data types in FORK branches: ${types}`);
    }
  }
  return [...merged.values()];
}

/** Gives a branch each of FORK's columns, with nulls in those that it lacks. */
function aligned(analysis: Analysis, { steps, output }: Branch, columns: readonly Column[]): Branch {
  const assignments: Assignment[] = [];
  const all = columns.map(({ name, type }) => {
    const own = output.find((column) => column.name === name);
    if (!own) assignments.push(constant(analysis, name, type, null));
    return own ?? assignments[assignments.length - 1].column;
  });
  return { steps: [...steps, { kind: 'eval', source: NO_SOURCE, assignments }], output: all };
}

export function analyzeFork(
  analysis: Analysis,
  { source, branches: written }: ast.Fork,
  analyzeCommand: (command: ast.Command) => void,
): void {
  if ([...analysis.done, ...written.flat()].some(({ kind }) => kind === 'fork')) {
    return analysis.fail(source, 'Only a single FORK command is supported, but found multiple');
  }
  const branches = written.map((commands, i) => analyzeBranch(analysis, commands, `fork${i + 1}`, analyzeCommand));
  const columns = mergedColumns(analysis, source, branches);
  analysis.columns = columns;
  analysis.steps.push({
    kind: 'fork',
    source,
    columns,
    branches: branches.map((branch) => aligned(analysis, branch, columns)),
  });
}
