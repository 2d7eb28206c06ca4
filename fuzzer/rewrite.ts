import { childrenOf, withChildren, withExpressions, type ast } from '../engine/index.ts';

/** `change` sees each node before its parts, and gives nothing to leave it as it is and go on to them. */
export function rewriteCommand(
  command: ast.Command,
  change: (node: ast.Expression) => ast.Expression | undefined,
): ast.Command {
  const rewrite = (node: ast.Expression): ast.Expression =>
    change(node) ?? withChildren(node, childrenOf(node).map(rewrite));
  return withExpressions(command, rewrite);
}

export function replaceInCommand(command: ast.Command, old: ast.Expression, fresh: ast.Expression): ast.Command {
  return rewriteCommand(command, (node) => (node === old ? fresh : undefined));
}

/** The query with other commands in place of the one at a position. */
export function withCommands(query: ast.Query, at: number, ...others: readonly ast.Command[]): ast.Query {
  return { ...query, commands: query.commands.toSpliced(at, 1, ...others) };
}
