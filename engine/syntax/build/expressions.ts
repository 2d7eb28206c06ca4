import { verificationError, type Source } from '../../common/index.ts';
import type { Expression, Operator } from '../ast.ts';
import { spanning } from '../read/read-tree.ts';
import type { Token } from '../read/tokenize.ts';
import type * as tree from '../read/tree.ts';
import { buildAmount } from './amounts.ts';
import { buildCall } from './calls.ts';
import { castTarget, RETYPINGS, typeNamed } from './cast-types.ts';
import { inside, type Context } from './context.ts';
import { checkPatterns } from './like.ts';
import { buildItem, buildList } from './literals.ts';
import { buildName, identifierOf } from './names.ts';

function operation(source: Source, operator: Operator, args: Expression[]): Expression {
  return { kind: 'operation', source, operator, args };
}

export function buildExpression(node: tree.Expression, outer: Context): Expression {
  const { source } = node;
  if (node.kind === 'chain') return buildChain(node, outer);
  if (node.kind === 'cast') return buildCast(node, outer);
  // Elasticsearch counts a pair of parentheses as two levels.
  const context = inside(source, outer, node.kind === 'group' ? 2 : 1);
  const build = (part: tree.Expression): Expression => buildExpression(part, context);
  switch (node.kind) {
    case 'integer':
    case 'decimal':
    case 'string':
    case 'boolean':
      return buildItem(node);
    case 'list':
      return buildList(node);
    case 'amount':
      return buildAmount(node, context);
    case 'null':
      return { kind: 'literal', source, type: 'null', value: null };
    case 'param':
      return buildParam(node.token, source, context);
    case 'name':
      return buildName(node, context);
    case 'group':
      return build(node.value);
    case 'prefix':
      if (node.operator.kind === '+') return build(node.value);
      return operation(source, node.operator.kind === '-' ? 'negate' : 'not', [build(node.value)]);
    case 'call':
      return buildCall(node, build, context);
    case 'test':
      if (node.query) {
        const test: Expression = {
          kind: 'in subquery',
          source,
          args: [build(node.value)],
          query: context.subquery(node.query, context),
        };
        return node.negated ? operation(source, 'not', [test]) : test;
      }
      return buildTest(node, [node.value, ...node.args].map(build));
    case 'match':
      return operation(source, ':', [node.field, node.query].map(build));
  }
}

function buildParam(token: Token, source: Source, context: Context): Expression {
  const { role, type, value } = context.params.get(token);
  if (role === 'pattern') throw verificationError([{ source, message: `Unresolved pattern [${String(value)}]` }]);
  return role === 'value' ? { kind: 'literal', source, type, value } : { kind: 'name', source, name: String(value) };
}

/** For `a + b + c`, which nests to the left: the source and the context of each step, the innermost first. */
function stepsTo(ends: readonly Source[], start: Source, outer: Context): { source: Source; context: Context }[] {
  let context = outer;
  const steps = ends.toReversed().map((end) => {
    const source = spanning(outer.query, start, end);
    return { source, context: (context = inside(source, context)) };
  });
  return steps.reverse();
}

function buildChain({ source, first, links }: tree.Chain, outer: Context): Expression {
  const steps = stepsTo(
    links.map(([, operand]) => operand.source),
    source,
    outer,
  );
  let left = buildExpression(first, steps[0].context);
  for (const [index, [token, operand]] of links.entries()) {
    const right = buildExpression(operand, steps[index].context);
    left = operation(steps[index].source, token.kind.toLowerCase() as Operator, [left, right]);
  }
  return left;
}

function buildCast(node: tree.Cast, outer: Context): Expression {
  const { dialect } = outer;
  const steps = stepsTo(node.types, node.source, outer);
  // The last type is checked first.
  const types = node.types
    .toReversed()
    .map((token, index) => {
      const name = typeNamed(identifierOf(token, outer), token, dialect);
      return RETYPINGS.includes(name)
        ? { name: `to_${name}` }
        : castTarget(name, steps[steps.length - 1 - index].source);
    })
    .reverse();
  return types.reduce(
    (value: Expression, type, index): Expression =>
      typeof type === 'string'
        ? { kind: 'cast', source: steps[index].source, value, type }
        : { kind: 'call', source: steps[index].source, ...type, args: [value] },
    buildExpression(node.value, steps[0].context),
  );
}

function buildTest(node: tree.Test, args: Expression[]): Expression {
  const { source, test, negated } = node;
  if (test === 'is null') return operation(source, negated ? 'is not null' : 'is null', args);
  if (test !== 'in') checkPatterns(node, args.slice(1));
  // A list of one is an equality, with the type rules and the wording of `==`.
  const plain = operation(source, test === 'in' && args.length === 2 ? '==' : test, args);
  return negated ? operation(source, 'not', [plain]) : plain;
}
