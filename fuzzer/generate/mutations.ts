import {
  childrenOf,
  descendantsOf,
  expressionsOf,
  findFunction,
  withChildren,
  withExpressions,
  type ast,
} from '../../engine/index.ts';
import { column, NULL } from '../nodes.ts';
import { replaceInCommand } from '../rewrite.ts';
import { VALUES } from '../world/values.ts';
import { generateValue } from './expressions.ts';
import { generateLiteral } from './literals.ts';
import type { Scope } from './scope.ts';

/** The arguments of BUCKET are left alone: a large number among them keeps Elasticsearch busy for minutes. */
function changeableParts(command: ast.Command): ast.Expression[] {
  const parts = expressionsOf(command).flatMap(descendantsOf);
  const buckets = parts.filter((part) => part.kind === 'call' && findFunction(part.name)?.kind === 'grouping');
  const spared = new Set(buckets.flatMap(childrenOf).flatMap(descendantsOf));
  return parts.filter((part) => !spared.has(part));
}

/** A mistake such as a user makes: a value of another type, an unknown name, or an argument too few or too many. */
export function withMistake(scope: Scope, command: ast.Command): ast.Command {
  const { random, columns } = scope;
  const parts = changeableParts(command);
  if (parts.length === 0) return command;
  const part = random.pick(parts);
  const wrong = random.oneOf<ast.Expression>(
    [4, () => generateValue(scope)],
    [columns.length > 0 ? 4 : 0, () => column(random.pick(columns).name)],
    [1, () => column(`${columns.at(0)?.name ?? 'nothing'}s`)],
    [part.kind === 'call' ? 3 : 0, () => withChildren(part, random.pick([[], [...childrenOf(part), NULL]]))],
  );
  return replaceInCommand(command, part, wrong);
}

/** Moves a command of a corpus into this world: a column that is not here becomes one that is, and some values change. */
export function transplant(scope: Scope, command: ast.Command): ast.Command {
  const { random, columns } = scope;
  const changeable = new Set(changeableParts(command));
  const adopted = new Map(columns.map(({ name }) => [name, name]));
  const move = (node: ast.Expression): ast.Expression => {
    if (node.kind === 'name') {
      if (!adopted.has(node.name) && columns.length > 0) adopted.set(node.name, random.pick(columns).name);
      return column(adopted.get(node.name) ?? node.name);
    }
    const isChanged = node.kind === 'literal' && VALUES[node.type] && changeable.has(node) && random.chance(0.3);
    return isChanged ? generateLiteral(scope, node.type) : withChildren(node, childrenOf(node).map(move));
  };
  return withExpressions(command, move);
}
