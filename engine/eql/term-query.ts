// Elasticsearch answers a test of a field against constants from its index, and so does the engine: that is what makes
// normalizers, rounded dates, CIDR blocks and the precision of `float` count.
import type { JsonObject } from '../common/index.ts';
import { describeArgument, isConstant, type ColumnExpression, type Expression } from '../evaluation/index.ts';
import { DATES, NUMBERS, type DataType } from '../types/index.ts';
import { literally, PATTERN_KINDS, type PatternKind } from './functions/index.ts';
import { WRITTEN_AS_STRINGS } from './lower.ts';
import type { Scope } from './scope.ts';

type Constant = string | number | bigint | boolean;

const BOUNDS = new Map(Object.entries({ '<': 'lt', '<=': 'lte', '>': 'gt', '>=': 'gte' }));
const MIRRORED = new Map(Object.entries({ '==': '==', '<': '>', '<=': '>=', '>': '<', '>=': '<=' }));
const AROUND = new Map(Object.entries({ startsWith: ['', '*'], endsWith: ['*', ''], stringContains: ['*', '*'] }));

const NUMERAL = /^-?\d+(\.\d+)?$/;

const anyOf = (should: readonly JsonObject[]): JsonObject => (should.length === 1 ? should[0] : { bool: { should } });

function fits(field: DataType, constant: DataType): boolean {
  if (NUMBERS.includes(constant)) return NUMBERS.includes(field) || DATES.includes(field);
  return field === constant || (constant === 'keyword' && WRITTEN_AS_STRINGS.includes(field));
}

/** A comparison has no type check: the field reads the constant as its own type. */
function isReadable(field: DataType, constant: Constant | null): boolean {
  if (field === 'boolean') return constant === 'true' || constant === 'false';
  return field === 'keyword' || (NUMBERS.includes(field) && typeof constant === 'string' && NUMERAL.test(constant));
}

function patternKindOf(name: string, [first]: readonly Constant[]): PatternKind | undefined {
  const [before, after] = AROUND.get(name.replace('~', '')) ?? [];
  if (before === undefined || first === '') return PATTERN_KINDS.get(name);
  return { query: 'wildcard', ignoresCase: name.endsWith('~'), translate: (part) => before + literally(part) + after };
}

function queryOn(
  { name: field, type }: ColumnExpression,
  test: string,
  values: readonly Constant[],
): JsonObject | undefined {
  // The mapping's own format plays no part in reading the query's dates.
  const format = DATES.includes(type) ? 'strict_date_optional_time_nanos||epoch_millis' : undefined;
  const range = (bounds: JsonObject): JsonObject => ({ range: { [field]: { ...bounds, ...(format && { format }) } } });
  const bound = BOUNDS.get(test);
  if (bound) return range({ [bound]: values[0] });
  if (test === '==' || test === 'in' || (test === 'cidr_match' && type === 'ip')) {
    return format ? anyOf(values.map((value) => range({ gte: value, lte: value }))) : { terms: { [field]: values } };
  }
  const kind = type === 'keyword' ? patternKindOf(test, values) : undefined;
  if (!kind) return undefined;
  const options = kind.ignoresCase ? { case_insensitive: true } : {};
  return anyOf(
    values.map((value) => ({ [kind.query]: { [field]: { value: kind.translate(String(value)), ...options } } })),
  );
}

/** The Query DSL for a test, if it has that form. `test` is the name of its definition. */
export function termQuery(test: string, args: readonly Expression[], scope: Scope): JsonObject | undefined {
  const [first, ...rest] = args;
  const mirrored = MIRRORED.get(test);
  if (mirrored && isConstant(first) && rest[0].kind === 'column') return termQuery(mirrored, [rest[0], first], scope);
  const column = first && scope.exact(first);
  if (column?.kind !== 'column' || rest.length === 0) return undefined;
  const wanted = test === 'in' ? rest.filter(({ type }) => type !== 'null') : rest;
  if (wanted.length === 0 || !wanted.every(isConstant)) return undefined;
  const values = wanted.map((value) => describeArgument(value, scope.context).constant() as Constant | null);
  const isFit = wanted.every(({ type }) => fits(column.type, type)) || (mirrored && isReadable(column.type, values[0]));
  return !isFit || values.includes(null) ? undefined : queryOn(column, test, values as Constant[]);
}
