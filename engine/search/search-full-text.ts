import { illegalArgument, ValueFailure, type JsonObject } from '../common/index.ts';
import { dialectHas } from '../dialect/index.ts';
import type { IndexView } from '../store/index.ts';
import { isList, parseHexVector, toList, typeModule, type DataType, type Value } from '../types/index.ts';
import type { Matches } from './scoring/run-query.ts';
import { searchByDsl } from './search-by-dsl.ts';
import type { SearchContext } from './shard.ts';
import { vectorScores } from './vector-scores.ts';

/** A call of a full-text function, with its field resolved and its query folded. */
export interface FullTextCall {
  /** The name of its definition. */
  readonly name: string;
  readonly field?: string;
  readonly query: { readonly type: DataType; readonly value: Value };
  readonly options: JsonObject;
}

/** Elasticsearch searches for a list as Java prints it, with each string as its bytes. */
function queryText(type: DataType, value: Value): string {
  if (!isList(value)) return value === null ? '' : typeModule(type).print(value);
  const bytesOf = (text: string): string => `[${Array.from(Buffer.from(text), (byte) => byte.toString(16)).join(' ')}]`;
  return `[${value.map((item) => (typeof item === 'string' ? bytesOf(item) : queryText(type, item))).join(', ')}]`;
}

function vectorOf(value: Value): number[] {
  try {
    return toList(value).flatMap((part) =>
      typeof part === 'string' ? parseHexVector(part) : Math.fround(Number(part)),
    );
  } catch (error) {
    throw error instanceof ValueFailure ? illegalArgument(error.message) : error;
  }
}

function asDsl({ name, field = '', query: { type, value }, options }: FullTextCall): JsonObject {
  const body = { ...options, query: queryText(type, value) };
  switch (name) {
    case 'qstr':
      return { query_string: body };
    case 'kql':
      return { kql: body };
    case 'match_phrase':
      return { match_phrase: { [field]: body } };
    default:
      return { match: { [field]: { lenient: true, ...body } } };
  }
}

export function searchFullText(index: IndexView, call: FullTextCall, context: SearchContext): Matches {
  const { name, field = '', query, options } = call;
  if (name === 'knn') return vectorScores(index, field, vectorOf(query.value), options);
  if (name === 'qstr' && options.boost !== undefined && !dialectHas(context.dialect, 'qstr_boost'))
    throw illegalArgument('illegal query_string option [boost]');
  const isInZone = context.timeZone !== undefined && (name === 'qstr' || name === 'kql');
  return searchByDsl(
    index,
    asDsl(isInZone ? { ...call, options: { time_zone: context.timeZone, ...options } } : call),
    context,
  );
}
