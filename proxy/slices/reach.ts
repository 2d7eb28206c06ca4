import {
  descendantsOf,
  Engine,
  isJsonArray,
  printExpression,
  tryParseQuery,
  type ast,
  type Cell,
  type JsonObject,
} from '../../engine/index.ts';
import type { Question } from '../questions/question.ts';

type TypeOf = (field: string) => string | undefined;

const NUMBERS = ['long', 'integer', 'double', 'float'];
const DATES = ['date', 'date_nanos'];
const MAX_TERMS = 500;

/** Which bounds a comparison puts on a field to its left. They include their ends, which can only widen the reach. */
const BOUNDS: Partial<Record<ast.Operator, readonly ('gte' | 'lte')[]>> = {
  '>': ['gte'],
  '>=': ['gte'],
  '<': ['lte'],
  '<=': ['lte'],
  '==': ['gte', 'lte'],
};

let calculator: Engine | undefined;

/**
 * Clauses of the Query DSL that every document passes which gets through the query's leading WHEREs. What cannot be
 * put that way is left out. No mismatch hangs on their being right: both sides are then held to them alike.
 */
export function reachOfConditions({ request, language }: Question, typeOf: TypeOf): JsonObject[] {
  const [source, ...commands] = (language === 'esql' && tryParseQuery(request)?.commands) || [];
  if (source?.kind !== 'from') return [];
  const replaced = new Set<string>();
  const typeOfField: TypeOf = (name) => (replaced.has(name) ? undefined : typeOf(name));
  const clauses: JsonObject[] = [];
  for (const command of commands) {
    if (command.kind === 'where') {
      const clause = clauseOf(command.condition, typeOfField);
      if (clause) clauses.push(clause);
    } else if (command.kind === 'eval') {
      for (const { name, source: place } of command.fields) replaced.add(name ?? place.text);
    } else if (command.kind === 'rename') {
      for (const { to } of command.renamings) replaced.add(to);
    } else if (!['keep', 'drop', 'sort'].includes(command.kind)) break;
  }
  return clauses;
}

export function allOf(clauses: readonly (JsonObject | undefined)[]): JsonObject {
  const filter = clauses.filter((clause) => clause !== undefined);
  return filter.length > 0 ? { bool: { filter } } : { match_all: {} };
}

function clauseOf(node: ast.Expression, typeOf: TypeOf): JsonObject | undefined {
  if (node.kind !== 'operation' && node.kind !== 'call') return undefined;
  const operator = node.kind === 'call' ? node.name.toLowerCase() : node.operator;
  if (operator === 'and' || operator === 'or') {
    const clauses = node.args.map((argument) => clauseOf(argument, typeOf));
    if (operator === 'and') return clauses.some(Boolean) ? allOf(clauses) : undefined;
    return clauses.every(Boolean) ? { bool: { should: clauses as JsonObject[] } } : undefined;
  }
  if (node.kind === 'call' && node.options) return undefined;
  if (operator === 'qstr') {
    const query = valueOf(node.args[0]);
    return typeof query === 'string' ? { query_string: { query } } : undefined;
  }

  const bounds = BOUNDS[operator as ast.Operator];
  const isFlipped = bounds !== undefined && node.args[0].kind !== 'name';
  const [subject, ...others] = isFlipped ? node.args.toReversed() : node.args;
  const type = subject?.kind === 'name' ? typeOf(subject.name) : undefined;
  if (subject?.kind !== 'name' || type === undefined || others.length > MAX_TERMS) return undefined;
  const field = subject.name;
  const isDate = DATES.includes(type);
  const isExact = isDate || type === 'keyword' || NUMBERS.includes(type);
  if (operator === 'is not null') return isExact ? { exists: { field } } : undefined;
  if (!bounds && !['in', 'like', 'starts_with', 'match', ':'].includes(operator)) return undefined;

  const values = others.map((other) => valueOf(other, isDate));
  const fits = (value: Cell): boolean =>
    NUMBERS.includes(type)
      ? typeof value !== 'string' &&
        value !== null &&
        Math.abs(Number(value)) < (type === 'integer' ? 2 ** 31 : 2 ** 63)
      : typeof value === 'string';
  if (values.length === 0 || !values.every(fits)) return undefined;
  const [value] = values;
  if (operator === 'match' || operator === ':') return type === 'text' ? { match: { [field]: value } } : undefined;
  if (type === 'keyword' && (operator === 'in' || operator === '==')) return { terms: { [field]: values } };
  if (operator === 'in') return NUMBERS.includes(type) ? { terms: { [field]: values } } : undefined;
  if (!bounds) {
    const kind = operator === 'like' ? 'wildcard' : 'prefix';
    return type === 'keyword' ? { bool: { should: values.map((it) => ({ [kind]: { [field]: it } })) } } : undefined;
  }
  if (!isDate && !NUMBERS.includes(type)) return undefined;
  const ends = bounds.map((end) => [isFlipped === (end === 'gte') ? 'lte' : 'gte', value]);
  return {
    range: { [field]: { ...Object.fromEntries(ends), format: isDate ? 'strict_date_optional_time' : undefined } },
  };
}

/** Null unless the expression is a constant with one value. */
function valueOf(node: ast.Expression | undefined, isDate = false): Cell {
  if (!node || descendantsOf(node).some(({ kind }) => kind === 'name')) return null;
  if (!isDate && node.kind === 'literal' && typeof node.value === 'string' && node.type === 'keyword')
    return node.value;
  const text = printExpression(node);
  const answer = (calculator ??= new Engine()).answer({ query: `ROW x = ${isDate ? `TO_DATETIME(${text})` : text}` });
  const value = answer.ok ? answer.rows[0][0] : null;
  return isJsonArray(value) ? null : value;
}
