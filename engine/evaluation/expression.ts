import type { ColumnId } from '../columns/index.ts';
import type { Source } from '../common/index.ts';
import type { AggregateFunction, CallSite, ScalarFunction } from '../functions/index.ts';
import type { FullTextCall } from '../search/index.ts';
import type { DataType, Value } from '../types/index.ts';

interface Typed<Kind extends string> {
  readonly kind: Kind;
  readonly type: DataType;
  /** The schema does not give its type, for which `null` stands. */
  readonly isUntyped?: boolean;
  readonly source: Source;
}

export interface LiteralExpression extends Typed<'literal'> {
  readonly value: Value;
  /** It was not written here: it stands for a column that is the same in all rows, or was computed from one. */
  readonly propagated?: boolean;
}

export interface ColumnExpression extends Typed<'column'> {
  readonly id: ColumnId;
  readonly name: string;
  /** The field of the index that it holds unchanged, if it does. */
  readonly field?: string;
}

export interface CallExpression extends Typed<'call'> {
  readonly definition: ScalarFunction;
  readonly args: readonly Expression[];
  readonly options?: CallSite['options'];
}

/** Lives only inside STATS, whose operator evaluates it. */
export interface AggregateExpression extends Typed<'aggregate'> {
  readonly definition: AggregateFunction;
  readonly args: readonly Expression[];
}

/** The cast of a field whose type differs between indices: one argument for each type, null for the other indices. */
export interface UnionExpression extends Typed<'union'> {
  readonly args: readonly Expression[];
}

/** A full-text function. `call` is set once its query has been folded. */
export interface SearchExpression extends Typed<'search'> {
  readonly name: string;
  readonly args: readonly Expression[];
  readonly options?: CallSite['options'];
  readonly call?: FullTextCall;
  /** It searches the values of its first argument, and no index. */
  readonly searchesValues?: boolean;
}

/** An expression whose names and types are resolved. `unresolved` stands in for one that is wrong or unsupported. */
export type Expression =
  | LiteralExpression
  | ColumnExpression
  | CallExpression
  | AggregateExpression
  | UnionExpression
  | SearchExpression
  | Typed<'unresolved'>;

export function argumentsOf(expression: Expression): readonly Expression[] {
  return 'args' in expression ? expression.args : [];
}

export function mapArguments(expression: Expression, change: (argument: Expression) => Expression): Expression {
  return 'args' in expression ? { ...expression, args: expression.args.map(change) } : expression;
}

/** The expression and all within it, outermost first. */
export function descendants(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  for (const argument of argumentsOf(expression)) descendants(argument, found);
  return found;
}

export function columnsUsed(expression: Expression): ColumnId[] {
  return descendants(expression).flatMap((node) => (node.kind === 'column' ? [node.id] : []));
}

/** What an error calls it. A converted union type has a hidden column of its own. */
export function nameInErrors(expression: Expression): string {
  if (expression.kind !== 'union') return expression.kind === 'column' ? expression.name : expression.source.text;
  const field = descendants(expression).find((node) => node.kind === 'column');
  return `$$${field?.name}$converted_to$${expression.type}`;
}

/** Made of literals and scalar functions alone. */
export function isConstant(expression: Expression): boolean {
  return expression.kind === 'literal' || (expression.kind === 'call' && expression.args.every(isConstant));
}

/** Constant as it was written, with no column in it. */
export function isFoldable(expression: Expression): boolean {
  if (expression.kind === 'literal') return !expression.propagated;
  return expression.kind === 'call' && expression.args.every(isFoldable);
}

export function isCallOf(expression: Expression, ...names: string[]): expression is CallExpression {
  return expression.kind === 'call' && names.includes(expression.definition.name);
}

/** Equal for two expressions that compute the same thing in the same way, wherever they are written. */
export function fingerprint(expression: Expression): string {
  const args = argumentsOf(expression).map(fingerprint).join(',');
  switch (expression.kind) {
    case 'literal':
      return `${expression.type}:${valueFingerprint(expression.value)}`;
    case 'column':
      return `#${expression.id}`;
    case 'unresolved':
      return `?${expression.source.text}`;
    case 'union':
      return `union(${args})`;
    case 'aggregate':
      return `${expression.definition.name}(${args})`;
    case 'call':
      return `${expression.definition.name}(${args})${expression.options?.source.text ?? ''}`;
    case 'search':
      return `${expression.name}(${args})${expression.options?.source.text ?? ''}`;
  }
}

export function valueFingerprint(value: Value | readonly Value[]): string {
  return JSON.stringify(value, (_key, part: unknown) => {
    if (Object.is(part, -0)) return '-0';
    return typeof part === 'bigint' || typeof part === 'number' ? String(part) : part;
  });
}
