import { childrenOf, Engine, NO_SOURCE, withChildren, type ast, type Cell } from '../../engine/index.ts';

/** The value of an expression that is the same in all rows, as an answer would hold it. */
export interface Constant {
  readonly type: string;
  readonly value: Cell;
}

/** What Elasticsearch's planner can compute before it reads a row. */
export interface Constants {
  /** Sees through the columns that ROW and EVAL set. */
  of(node: ast.Expression): Constant | undefined;
  /** Also true where a constant settles the result whatever a column in it holds, as in `true OR x`. */
  mayBe(node: ast.Expression): boolean;
  /** The argument that constant conditions choose of a CASE, or null if they choose none. */
  chosenBy(node: ast.Expression): ast.Expression | null | undefined;
}

/** `meanings` has, for a use of a computed column, the expression that it was computed by. */
export function constantsOf(meanings: ReadonlyMap<ast.Expression, ast.Expression>): Constants {
  const engine = new Engine();
  const known = new Map<ast.Expression, Constant | undefined>();

  const of = (node: ast.Expression): Constant | undefined => {
    if (!known.has(node)) known.set(node, compute(node));
    return known.get(node);
  };
  const inlined = (node: ast.Expression): ast.Expression => {
    const meaning = meanings.get(node);
    return meaning ? inlined(meaning) : withChildren(node, liveChildren(node).map(inlined));
  };
  const chosenBy = (node: ast.Expression): ast.Expression | null | undefined => {
    if (node.kind !== 'call' || node.name.toLowerCase() !== 'case') return undefined;
    for (let at = 0; at < node.args.length - 1; at += 2) {
      const condition = of(node.args[at]);
      if (!condition) return undefined;
      if (condition.value === true) return node.args[at + 1];
    }
    return node.args.length % 2 === 1 ? node.args[node.args.length - 1] : null;
  };
  const liveChildren = (node: ast.Expression): readonly ast.Expression[] => {
    const operator = node.kind === 'operation' ? node.operator : '';
    const isLogic = operator === 'and' || operator === 'or';
    const chosen = isLogic ? childrenOf(node).find((it) => of(it)?.value === (operator === 'or')) : chosenBy(node);
    return childrenOf(node).map((child) =>
      chosen === undefined || child === chosen || of(child)
        ? child
        : { kind: 'literal', type: 'null', value: null, source: child.source },
    );
  };
  const compute = (node: ast.Expression): Constant | undefined => {
    const meaning = meanings.get(node);
    if (node.kind === 'name') return meaning && of(meaning);
    if (!liveChildren(node).every((child) => child.kind === 'literal' || of(child))) return undefined;
    const fields = [{ source: NO_SOURCE, name: 'x', value: inlined(node) }];
    const answer = engine.answer(
      { query: 'ROW x = 0' },
      { tree: { commands: [{ kind: 'row', source: NO_SOURCE, fields }] } },
    );
    return answer.ok ? { type: answer.columns[0].type, value: answer.rows[0][0] } : undefined;
  };

  const mayBe = (node: ast.Expression): boolean => {
    const meaning = meanings.get(node);
    if (node.kind === 'name') return meaning !== undefined && mayBe(meaning);
    const args = childrenOf(node);
    const name = node.kind === 'call' ? node.name.toLowerCase() : node.kind === 'operation' ? node.operator : '';
    if (name === 'and' || name === 'or') return args.some(mayBe);
    if (name === 'case' || name === 'coalesce') return mayBe(args[0]);
    return args.every(mayBe) || args.some((argument) => of(argument)?.value === null);
  };
  return { of, mayBe, chosenBy };
}
