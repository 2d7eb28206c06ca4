import { descendantsOf, type ast, type Findings, type Release } from '../../../engine/index.ts';
import type { Fields } from '../../schema/fields.ts';

/** An ES|QL query that has been analysed. */
export interface Analysed {
  readonly query: ast.Query;
  /** With those of its subqueries and branches. */
  readonly commands: readonly ast.Command[];
  readonly columns: Findings['columns'];
  readonly fields: Fields;
  readonly dialect: Release;
}

export function isOperation(
  node: ast.Expression,
  ...operators: ast.Operator[]
): node is ast.Operation & { readonly isIt?: true } {
  return node.kind === 'operation' && operators.includes(node.operator);
}

export function operandsOf(node: ast.Expression, operator: 'and' | 'or'): ast.Expression[] {
  return isOperation(node, operator) ? node.args.flatMap((it) => operandsOf(it, operator)) : [node];
}

export function namesIn(node: ast.Expression): ast.Name[] {
  return descendantsOf(node).filter((it) => it.kind === 'name');
}

export function stringOf(node: ast.Expression): string | undefined {
  return node.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** What the rows of a pipeline must meet, in all its WHERE commands. */
export function conjunctsOf(commands: readonly ast.Command[]): ast.Expression[] {
  return commands.flatMap((command) => (command.kind === 'where' ? operandsOf(command.condition, 'and') : []));
}
