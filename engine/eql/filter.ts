import type { JsonObject } from '../common/index.ts';
import type { Expression } from '../evaluation/index.ts';
import { definitionOf, lower, lowerApplication, nullTest } from './lower.ts';
import { refuse, type Scope } from './scope.ts';
import { termQuery } from './term-query.ts';
import type * as tree from './tree.ts';

/** A condition with its negations moved to the leaves. */
export type Filter =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Filter[] }
  /** Never null. Negated, it holds for an event that lacks the field. */
  | { readonly kind: 'query'; readonly query: JsonObject }
  /** Holds if the expression comes out as `wanted` for any choice among the values of its fields. Null is neither. */
  | { readonly kind: 'script'; readonly expression: Expression; readonly wanted: boolean };

const OPPOSITES = new Map(Object.entries({ '<': '>=', '<=': '>', '>': '<=', '>=': '<' }));

function query(positive: JsonObject, wanted: boolean): Filter {
  return { kind: 'query', query: wanted ? positive : { bool: { must_not: positive } } };
}

function script(expression: Expression, wanted: boolean): Filter {
  const { type, source } = expression;
  if (type === 'boolean' || type === 'null') return { kind: 'script', expression, wanted };
  return refuse(source, `Condition expression needs to be boolean, found [${type.toUpperCase()}]`);
}

function testFilter(node: tree.Application, wanted: boolean, scope: Scope): Filter {
  const { name } = definitionOf(node, scope);
  const args = node.args.map((argument) => lower(argument, scope));
  const column = args.find((argument) => argument.kind === 'column');
  if (column && nullTest(node, args)) return query({ exists: { field: column.name } }, wanted === (name === '!='));
  // `not a < 1` is `a >= 1`, which needs a value.
  const opposite = wanted ? undefined : OPPOSITES.get(name);
  const positive = termQuery(opposite ?? (name === '!=' ? '==' : name), args, scope);
  if (!positive) return script(lowerApplication(node, args, scope), wanted);
  return query(positive, opposite !== undefined || wanted !== (name === '!='));
}

export function filterOf(node: tree.Expression, scope: Scope, wanted = true): Filter {
  if (node.kind !== 'operation' && node.kind !== 'call') return script(lower(node, scope), wanted);
  if (node.name === 'not') return filterOf(node.args[0], scope, !wanted);
  if (node.name !== 'and' && node.name !== 'or') return testFilter(node, wanted, scope);
  const parts = node.args.map((part) => filterOf(part, scope, wanted));
  return { kind: (node.name === 'and') === wanted ? 'and' : 'or', parts };
}

export function categoryTest({ source, name }: NonNullable<tree.Events['category']>, field: string): tree.Expression {
  const args: tree.Expression[] = [
    { kind: 'field', source, name: field, isOptional: false },
    { kind: 'literal', source, value: name },
  ];
  return { kind: 'operation', source, name: '==', args };
}
