import {
  childrenOf,
  parseQuery,
  withChildren,
  withExpressions,
  type ast,
  type Cell,
  type JsonObject,
  type Source,
} from '../../engine/index.ts';

/** Replaces an expression, or adds commands, or does both, or replaces the request's filter. */
export type Edit =
  | {
      readonly node: ast.Expression;
      /** May hold the node itself, and its parts. */
      readonly becomes: ast.Expression;
      /** Elasticsearch may lose the warnings within the node, or give them at other places in it. */
      readonly isSilent?: boolean;
      /** The end of a warning that Elasticsearch gives there, and the engine does not. */
      readonly warning?: RegExp;
      /** Without it, an edit that changes the type of a column does not fit the query. */
      readonly changesType?: boolean;
      /** Stands in for the query's first command. */
      readonly from?: ast.Command;
      /** Elasticsearch's value is anything at all. The cells that the edit changes are let off, and no others. */
      readonly isArbitrary?: boolean;
    }
  | { readonly after: ast.Command; readonly inserts: readonly ast.Command[] }
  | { readonly filter: JsonObject };

/** Parses an expression whose names stand for `parts`. What is new in it is reported at `source`. */
export function template(text: string, source: Source, parts: Record<string, ast.Expression> = {}): ast.Expression {
  const fill = (node: ast.Expression): ast.Expression =>
    node.kind === 'name' ? parts[node.name] : withChildren({ ...node, source }, childrenOf(node).map(fill));
  const [, command] = parseQuery(`ROW x = 0 | WHERE ${text}`).commands;
  return fill((command as Extract<ast.Command, { kind: 'where' }>).condition);
}

export function alwaysNull({ node }: { readonly node: ast.Expression }): Edit {
  return { node, becomes: template('CASE(false, node)', node.source, { node }), isSilent: true };
}

/** A double in which `-0.0` is less than `0.0`, as it is wherever Elasticsearch goes by a double's bits. */
export function withZerosApart(x: ast.Expression): ast.Expression {
  return template('CASE(MV_CONCAT(x::keyword, ",") == "-0.0", -1e-323, x)', x.source, { x });
}

/** A list of strings as Java writes a list of Lucene's byte arrays. */
export function writtenOut(texts: readonly Cell[], source: Source): ast.Literal {
  const bytes = texts.map((text) => `[${[...Buffer.from(String(text))].map((it) => it.toString(16)).join(' ')}]`);
  return { kind: 'literal', type: 'keyword', value: `[${bytes.join(', ')}]`, source };
}

export function applyEdits(commands: readonly ast.Command[], edits: readonly Edit[]): ast.Query {
  const edited = commands.flatMap((command, at) => [
    (at === 0 && edits.filter((edit) => 'node' in edit).find(({ from }) => from)?.from) || command,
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
