import { unsupported } from '../../common/index.ts';
import { columnsUsed, isCallOf, type Expression } from '../../evaluation/index.ts';
import type { Column, LooseNode } from '../../plan/index.ts';
import { descendantsOf, type ast } from '../../syntax/index.ts';
import type { Analysis } from '../analysis.ts';
import { checkKeyTypes } from '../join-keys.ts';
import { refuseStatsFunctions, requireCondition } from '../placement.ts';
import { resolveExpression } from '../resolve-expression.ts';

type Conditions = Pick<LooseNode<'join'>, 'keys' | 'comparisons' | 'filters'>;

function conjuncts(node: Expression): Expression[] {
  return isCallOf(node, 'and') ? node.args.flatMap(conjuncts) : [node];
}

/** Splits the condition of a LOOKUP JOIN, and adds the lookup index's columns to the scope. */
export function resolveJoinCondition(
  analysis: Analysis,
  written: ast.Expression,
  lookup: readonly Column[],
): Conditions {
  const left = analysis.scope.columns;
  for (const node of descendantsOf(written)) {
    const name = node.kind === 'name' ? node.name : undefined;
    if (![left, lookup].every((side) => side.some((column) => column.name === name && !column.isUntyped))) continue;
    analysis.fail(node.source, `Found ambiguous reference to [${name}]; it is a column of both sides of the join`);
  }
  analysis.add(lookup);
  const condition = resolveExpression(analysis, written);
  const found = {
    keys: [] as Conditions['keys'][number][],
    comparisons: [] as Expression[],
    filters: [] as Expression[],
  };
  if (!condition) return found;
  requireCondition(analysis, condition);
  refuseStatsFunctions(analysis, condition);

  const columnAmong = (columns: readonly Column[], { args }: { args: readonly Expression[] }): Column | undefined =>
    columns.find(({ id }) => args.some((argument) => argument.kind === 'column' && argument.id === id));
  for (const part of conjuncts(condition)) {
    const [own, other] = isCallOf(part, '==', '!=', '<', '<=', '>', '>=')
      ? [columnAmong(left, part), columnAmong(lookup, part)]
      : [];
    if (own && other) {
      checkKeyTypes(analysis, part.source, own, other, true);
      if (isCallOf(part, '==')) found.keys.push({ left: own, field: other.name });
      else found.comparisons.push(part);
    } else if (columnsUsed(part).every((id) => lookup.some((column) => column.id === id))) found.filters.push(part);
    else if (columnAmong(left, { args: [part, ...('args' in part ? part.args : [])] })?.isUntyped) return found;
    else throw unsupported(`[${part.source.text}] in the condition of a LOOKUP JOIN`);
  }
  if (found.keys.length + found.comparisons.length === 0) {
    const rule = 'must contain at least one condition relating the left index and the lookup index';
    analysis.refuse(written.source, `JOIN ON clause with expressions ${rule}`);
  }
  return found;
}
