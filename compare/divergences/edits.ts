import { childrenOf, parseQuery, withChildren, type ast, type Source } from '../../engine/index.ts';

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
  return { commands: edited.map((command) => mapExpressions(command, (node) => rewrite(node, edits))) };
}

function mapExpressions(command: ast.Command, map: (node: ast.Expression) => ast.Expression): ast.Command {
  const mapValue = <T extends { value: ast.Expression }>(holder: T): T => ({ ...holder, value: map(holder.value) });
  switch (command.kind) {
    case 'row':
    case 'eval':
      return { ...command, fields: command.fields.map(mapValue) };
    case 'where':
      return { ...command, condition: map(command.condition) };
    case 'sort':
      return { ...command, keys: command.keys.map(mapValue) };
    case 'dissect':
    case 'grok':
      return { ...command, input: map(command.input) };
    case 'stats': {
      const aggregates = command.aggregates.map((it) => ({ ...mapValue(it), where: it.where && map(it.where) }));
      return { ...command, aggregates, by: command.by.map(mapValue) };
    }
    default:
      return command;
  }
}
