import { childrenOf, parseQuery, withChildren, withExpressions, type ast, type Source } from '../../engine/index.ts';

export type Edit =
  | {
      readonly node: ast.Expression;
      /** May hold the node itself, and its parts. */
      readonly becomes: ast.Expression;
      /** The engine still warns at the node, where Elasticsearch sees nothing amiss. */
      readonly isSilent?: boolean;
    }
  | { readonly after: ast.Command; readonly inserts: readonly ast.Command[] };

/** Parses an expression whose names stand for `parts`. What is new in it is reported at `source`. */
export function template(text: string, source: Source, parts: Record<string, ast.Expression> = {}): ast.Expression {
  const fill = (node: ast.Expression): ast.Expression =>
    node.kind === 'name' ? parts[node.name] : withChildren({ ...node, source }, childrenOf(node).map(fill));
  const [, command] = parseQuery(`ROW x = 0 | WHERE ${text}`).commands;
  return fill((command as Extract<ast.Command, { kind: 'where' }>).condition);
}

export function applyEdits(commands: readonly ast.Command[], edits: readonly Edit[]): ast.Query {
  const edited = commands.flatMap((command) => [
    command,
    ...edits.flatMap((edit) => ('after' in edit && edit.after === command ? edit.inserts : [])),
  ]);
  const rewrite = (node: ast.Expression, pending: readonly Edit[]): ast.Expression => {
    const own = pending.filter((edit) => 'node' in edit).find((edit) => edit.node === node);
    if (own) return rewrite(own.becomes, pending.toSpliced(pending.indexOf(own), 1));
    return withChildren(
      node,
      childrenOf(node).map((child) => rewrite(child, pending)),
    );
  };
  return { commands: edited.map((command) => withExpressions(command, (node) => rewrite(node, edits))) };
}
