import { diagnose, followConstants, type Schema } from '../analysis/index.ts';
import { ElasticsearchError, type Cell } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import { isCallOf, newContext, type Expression } from '../evaluation/index.ts';
import { childrenOf, type ast } from '../syntax/index.ts';
import { isList, responseName, typeModule, type DataType } from '../types/index.ts';
import { constantFolder } from './fold-constants.ts';

/** The value of an expression that is the same in all rows, as an answer would hold it. */
export interface Constant {
  readonly type: string;
  readonly value: Cell;
}

/** What Elasticsearch's planner can compute before it reads a row. */
export interface Constants {
  /** Sees through the columns that ROW and EVAL set. */
  of(node: ast.Expression): Constant | undefined;
  /** Also true where a constant may settle the result whatever a column in it holds, as in `true OR x`. */
  mayBe(node: ast.Expression): boolean;
  /** The argument that constant conditions choose of a CASE, or null if they choose none. */
  chosenBy(node: ast.Expression): ast.Expression | null | undefined;
}

/** What the plan of a query tells of its written expressions. */
export interface QueryFacts {
  readonly constants: Constants;
  typeOf(node: ast.Expression): DataType | undefined;
  /** For a use of a computed or renamed column, the expression that it stands for. */
  readonly meanings: ReadonlyMap<ast.Expression, ast.Expression>;
}

export function factsOf(query: ast.Query, schema: Schema, dialect: Dialect): QueryFacts {
  const context = newContext({ dialect, now: BigInt(Date.now()) });
  const { plan, findings } = diagnose(query, schema, context);
  const folder = constantFolder(context, []);
  const fold = (node: Expression): Expression => {
    try {
      return folder(node);
    } catch (error) {
      if (error instanceof ElasticsearchError) return node;
      throw error;
    }
  };
  const { inline } = followConstants(plan, (runs, inlined) => ({ runs, comesTo: fold(inlined(runs)) }));
  const meanings = new Map([...findings.columns].flatMap(([use, { origin }]) => (origin ? [[use, origin]] : [])));

  const known = new Map<ast.Expression, Constant | undefined>();
  const compute = (node: ast.Expression): Constant | undefined => {
    const resolved = node.kind === 'literal' ? node : findings.resolved.get(node);
    const folded = resolved && fold(inline(resolved));
    const meaning = meanings.get(node);
    if (folded?.kind !== 'literal') return meaning && of(meaning);
    const { type, value } = folded;
    const { toCell } = typeModule(type);
    return {
      type: responseName(type),
      value: isList(value) ? value.map((item) => toCell(item)) : value === null ? null : toCell(value),
    };
  };
  const of = (node: ast.Expression): Constant | undefined => {
    if (!known.has(node)) known.set(node, compute(node));
    return known.get(node);
  };
  const isCall = (node: ast.Expression, ...names: string[]): boolean => {
    const resolved = findings.resolved.get(node);
    return resolved !== undefined && isCallOf(resolved, ...names);
  };
  const chosenBy = (node: ast.Expression): ast.Expression | null | undefined => {
    if (!isCall(node, 'case')) return undefined;
    const args = childrenOf(node);
    for (let at = 0; at < args.length - 1; at += 2) {
      const condition = of(args[at]);
      if (!condition) return undefined;
      if (condition.value === true) return args[at + 1];
    }
    return args.length % 2 === 1 ? args[args.length - 1] : null;
  };
  const mayBe = (node: ast.Expression): boolean => {
    const meaning = meanings.get(node);
    if (node.kind === 'name') return meaning !== undefined && mayBe(meaning);
    const args = childrenOf(node);
    if (isCall(node, 'and', 'or')) return args.some(mayBe);
    if (isCall(node, 'case', 'coalesce')) return mayBe(args[0]);
    return args.every(mayBe) || args.some((argument) => of(argument)?.value === null);
  };
  const typeOf = (node: ast.Expression): DataType | undefined =>
    node.kind === 'literal' ? node.type : findings.resolved.get(node)?.type;
  return { meanings, typeOf, constants: { of, mayBe, chosenBy } };
}
