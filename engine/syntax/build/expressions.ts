import { parsingError, type Source } from '../../common/index.ts';
import type { DataType } from '../../types/index.ts';
import type { Expression, Literal, Operator, OptionMap } from '../ast.ts';
import { spanning } from '../read/read-tree.ts';
import type { Token } from '../read/tokenize.ts';
import type * as tree from '../read/tree.ts';
import { buildAmount } from './amounts.ts';
import type { Context } from './context.ts';
import { buildItem, buildList, unquote } from './literals.ts';
import { buildName, identifierOf } from './names.ts';
import { castTypeNamed } from './cast-types.ts';

function operation(source: Source, operator: Operator, ...args: Expression[]): Expression {
  return { kind: 'operation', source, operator, args };
}

export function buildExpression(node: tree.Expression, context: Context): Expression {
  const { source } = node;
  switch (node.kind) {
    case 'integer':
    case 'decimal':
    case 'string':
    case 'boolean':
      return buildItem(node);
    case 'list':
      return buildList(node);
    case 'amount':
      return buildAmount(node);
    case 'null':
      return { kind: 'literal', source, type: 'null', value: null };
    case 'star':
      return { kind: 'literal', source, type: 'keyword', value: '*' };
    case 'param':
      return buildParam(node.token, source, context);
    case 'name':
      if (node.parts.length === 1 && node.parts[0].kind === 'param') return buildParam(node.parts[0], source, context);
      return buildName(node, context);
    case 'group':
      return buildExpression(node.value, context);
    case 'prefix': {
      const value = buildExpression(node.value, context);
      if (node.operator.kind === '+') return value;
      return operation(source, node.operator.kind === '-' ? 'negate' : 'not', value);
    }
    case 'chain':
      return buildChain(node, context);
    case 'cast':
      return buildCast(node, context);
    case 'call':
      return buildCall(node, context);
    case 'test':
      return buildTest(node, context);
    case 'match':
      return operation(source, ':', buildExpression(node.field, context), buildExpression(node.query, context));
  }
}

function buildParam(token: Token, source: Source, context: Context): Expression {
  const param = context.params.get(token);
  if (param?.role !== 'value') return { kind: 'name', source, name: identifierOf(token, context) };
  return { kind: 'literal', source, type: param.type, value: param.value };
}

function buildChain({ source, first, links }: tree.Chain, context: Context): Expression {
  let left = buildExpression(first, context);
  for (const [token, operand] of links) {
    const operator = token.kind.toLowerCase() as Operator;
    left = operation(
      spanning(context.query, source, operand.source),
      operator,
      left,
      buildExpression(operand, context),
    );
  }
  return left;
}

function buildCast(node: tree.Cast, context: Context): Expression {
  const types = node.types.map((token): DataType => castTypeNamed(identifierOf(token, context), token));
  let value = buildExpression(node.value, context);
  types.forEach((type, index) => {
    value = { kind: 'cast', source: spanning(context.query, node.source, node.types[index]), value, type };
  });
  return value;
}

function buildCall({ source, name: token, args: nodes, map }: tree.Call, context: Context): Expression {
  const name = identifierOf(token, context);
  const args = nodes.map((node) => buildExpression(node, context));
  return { kind: 'call', source, name, args, ...(map && { options: buildOptions(map, context) }) };
}

function buildOptions({ source, entries: nodes }: tree.OptionMap, context: Context): OptionMap {
  const entries = new Map<string, Literal>();
  for (const node of nodes) {
    const value = buildExpression(node.value, context);
    if (value.kind !== 'literal') throw parsingError(source, 'Invalid named function argument');
    entries.set(unquote(node.key.source), value);
  }
  return { source, entries };
}

function buildTest({ source, value, test, negated, args: nodes }: tree.Test, context: Context): Expression {
  const args = [value, ...nodes].map((node) => buildExpression(node, context));
  if (test === 'is null') return operation(source, negated ? 'is not null' : 'is null', args[0]);
  // A list of one is an equality, with the type rules and the wording of `==`.
  const operator = test === 'in' && nodes.length === 1 ? '==' : test;
  const plain: Expression = { kind: 'operation', source, operator, args };
  return negated ? operation(source, 'not', plain) : plain;
}
